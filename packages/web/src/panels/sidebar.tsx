import type { Checks, NodeDetail, Paths } from '@bgpls/api';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Peers } from '../peers/peers.tsx';
import type { PolicyAnswers } from '../policies/answers.ts';
import { PoliciesPanel } from '../policies/policies.tsx';
import type { Resource } from '../resource.ts';
import type { Lookup } from '../routing/lookup.ts';
import { useRestoredScroll } from '../scroll.ts';
import { hrefTo, type Visit } from '../view.ts';
import type { WhatIf } from '../what-if/answers.ts';
import { WhatIfPanel } from '../what-if/panel.tsx';
import { WHAT_IF_TAB } from '../what-if/scenario.ts';
import { ChangesPanel } from './changes.tsx';
import { ChecksPanel, countFindings } from './checks.tsx';
import { LinkPanel } from './link.tsx';
import { NodePanel } from './node.tsx';
import { Overview } from './overview.tsx';
import type { Page } from './page.ts';
import { PathPanel } from './path.tsx';

interface Resources {
  paths: Resource<Paths>;
  checks: Resource<Checks>;
  node: Resource<NodeDetail>;
  lookup: Lookup;
  policies: PolicyAnswers;
  whatIf: WhatIf | undefined;
}

const TABS = [
  { tab: undefined, title: 'Network' },
  { tab: 'path', title: 'Path' },
  { tab: WHAT_IF_TAB, title: 'What if' },
  { tab: 'peers', title: 'Peers' },
  { tab: 'changes', title: 'Changes' },
  { tab: 'checks', title: 'Checks' },
  { tab: 'policies', title: 'Policies' },
];

export function Sidebar({
  page,
  visit,
  resources,
}: {
  page: Page;
  visit: Visit;
  resources: Resources;
}): JSX.Element {
  const { speaker, view } = page;
  const panel = useRef<HTMLDivElement>(null);
  useRestoredScroll(visit, panel);
  const { errors, warnings } = countFindings(resources.checks.data?.checks ?? []);
  const peersDown = speaker.peers - speaker.establishedPeers;
  const current = TABS.find(({ tab }) => tab === view.tab)?.tab;
  return (
    <aside class="sidebar">
      <nav aria-label="Panels">
        {TABS.filter(({ tab }) => tab !== 'policies' || resources.policies.isInUse).map(({ tab, title }) => (
          <a key={title} href={hrefTo({ tab })} aria-current={tab === current ? 'page' : undefined}>
            {title}
            {tab === 'peers' && <Badge count={peersDown} tone="warning" meaning="not established" />}
            {tab === 'checks' && (
              <Badge count={errors + warnings} tone={errors > 0 ? 'error' : 'warning'} meaning="found" />
            )}
          </a>
        ))}
      </nav>
      <div ref={panel} class="panel" key={current ?? view.link ?? view.node}>
        <Panel page={page} {...resources} />
      </div>
    </aside>
  );
}

function Badge({
  count,
  tone,
  meaning,
}: {
  count: number;
  tone: string;
  meaning: string;
}): JSX.Element | null {
  if (count === 0) return null;
  return (
    <span class={`badge ${tone}`} title={`${count} ${meaning}`}>
      {count > 99 ? '99+' : count}
    </span>
  );
}

function Panel({
  page,
  paths,
  checks,
  node: detail,
  lookup,
  policies,
  whatIf,
}: { page: Page } & Resources): JSX.Element {
  const { tab, link, node } = page.view;
  if (tab === 'path') return <PathPanel page={page} paths={paths} />;
  if (whatIf) return <WhatIfPanel page={page} whatIf={whatIf} />;
  if (tab === 'peers') return <Peers {...page} />;
  if (tab === 'changes') return <ChangesPanel page={page} />;
  if (tab === 'checks') return <ChecksPanel page={page} checks={checks} />;
  if (tab === 'policies') return <PoliciesPanel view={page.view} answers={policies} />;
  if (link) return <LinkPanel page={page} id={link} />;
  if (node) return <NodePanel page={page} name={node} detail={detail} lookup={lookup} />;
  return <Overview page={page} checks={checks.data} />;
}
