import type { Checks, Paths } from '@bgpls/api';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Resource, useResource } from '../resource.ts';
import { hrefTo } from '../view.ts';
import { ChangesPanel } from './changes.tsx';
import { ChecksPanel, countFindings } from './checks.tsx';
import { LinkPanel } from './link.tsx';
import { NodePanel } from './node.tsx';
import { Overview } from './overview.tsx';
import type { Page } from './page.ts';
import { PathPanel } from './path.tsx';
import { Peers } from './peers.tsx';

const FINDINGS_FOR_EACH_CHECK = 50;
const LARGE_NETWORK = 1000;
const TICKS_BETWEEN_CHECKS = 5;

const TABS = [
  { tab: undefined, title: 'Network' },
  { tab: 'path', title: 'Path' },
  { tab: 'peers', title: 'Peers' },
  { tab: 'changes', title: 'Changes' },
  { tab: 'checks', title: 'Checks' },
];

/** Checking a large network is much work for the gateway, so there it follows changes only while it is on show. */
function useChecks({ speaker, graph, view, revision, tick }: Page): Resource<Checks> {
  const isPrompt = view.tab === 'checks' || graph.nodes.length < LARGE_NETWORK;
  const sampled = useMemo(
    () => revision,
    [isPrompt ? revision : Math.floor(tick / TICKS_BETWEEN_CHECKS), isPrompt],
  );
  return useResource('GET /checks', { speaker: speaker.name, limit: FINDINGS_FOR_EACH_CHECK }, sampled);
}

export function Sidebar({ page, paths }: { page: Page; paths: Resource<Paths> }): JSX.Element {
  const { speaker, view } = page;
  const checks = useChecks(page);
  const { errors, warnings } = countFindings(checks.data?.checks ?? []);
  const peersDown = speaker.peers - speaker.establishedPeers;
  const current = TABS.find(({ tab }) => tab === view.tab)?.tab;
  return (
    <aside class="sidebar">
      <nav aria-label="Panels">
        {TABS.map(({ tab, title }) => (
          <a key={title} href={hrefTo({ tab })} aria-current={tab === current ? 'page' : undefined}>
            {title}
            {tab === 'peers' && <Badge count={peersDown} tone="warning" meaning="not established" />}
            {tab === 'checks' && (
              <Badge count={errors + warnings} tone={errors > 0 ? 'error' : 'warning'} meaning="found" />
            )}
          </a>
        ))}
      </nav>
      <div class="panel" key={current ?? view.link ?? view.node}>
        <Panel page={page} paths={paths} checks={checks} />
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
}: {
  page: Page;
  paths: Resource<Paths>;
  checks: Resource<Checks>;
}): JSX.Element {
  const { tab, link, node } = page.view;
  if (tab === 'path') return <PathPanel page={page} paths={paths} />;
  if (tab === 'peers') return <Peers page={page} />;
  if (tab === 'changes') return <ChangesPanel page={page} />;
  if (tab === 'checks') return <ChecksPanel checks={checks} />;
  if (link) return <LinkPanel page={page} id={link} />;
  if (node) return <NodePanel page={page} name={node} />;
  return <Overview page={page} checks={checks.data} />;
}
