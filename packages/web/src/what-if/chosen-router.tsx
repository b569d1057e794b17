import type { GraphNode, Protection } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { Section } from '../controls/parts.tsx';
import { findNode } from '../names.ts';
import type { Page } from '../panels/page.ts';
import { goTo } from '../view.ts';
import type { WhatIf } from './answers.ts';
import { Answer, Switch } from './parts.tsx';
import { useRun } from './run.ts';
import { nodeValue, replacing, valuesOf } from './scenario.ts';

const BACKUPS = { link: 'If a link fails', node: 'If a next hop fails' };
const PREFIXES_SHOWN = 4;

export function ChosenRouter({
  page: { graph, view },
  node,
  whatIf: { scope, scenario, revision },
}: {
  page: Page;
  node: GraphNode;
  whatIf: WhatIf;
}): JSX.Element {
  const namesIn = (part: 'failNodes' | 'overload'): string[] =>
    valuesOf(view, part).filter((value) => findNode(graph, value) === node);
  const toggle = (part: 'failNodes' | 'overload', assume: string, undo: string): JSX.Element => {
    const names = namesIn(part);
    const added = names.length > 0 ? [] : [nodeValue(graph, node)];
    return (
      <button type="button" onClick={() => goTo({ [part]: replacing(view, part, names, added) })}>
        {names.length > 0 ? undo : assume}
      </button>
    );
  };
  const routes = !node.pseudonode && namesIn('failNodes').length === 0;
  const backup = view.backup === 'node' ? 'node' : 'link';
  const input = scope && routes ? ({ ...scope, ...scenario, node: node.id, backup } as const) : undefined;
  const protection = useRun('GET /protection', input, revision);
  return (
    <>
      <p class="actions">
        {toggle('failNodes', 'Fail it', 'Restore it')}
        {routes && toggle('overload', 'Overload it', 'End its overload')}
      </p>
      {routes && (
        <Section title="Fast reroute" note={scenario ? 'TI-LFA, under the scenario' : 'TI-LFA'}>
          <Switch label="Protection" field="backup" options={BACKUPS} chosen={backup} />
          <Answer run={protection}>{({ routers: [own] }) => <Coverage coverage={own} />}</Answer>
        </Section>
      )}
    </>
  );
}

function Coverage({ coverage }: { coverage: Protection['routers'][number] | undefined }): JSX.Element {
  const { repaired = 0, ecmp = 0, unprotected = 0, gaps = [] } = coverage ?? {};
  const total = repaired + ecmp + unprotected;
  return (
    <>
      {total === 0 ? (
        <p class="muted">It has no route to protect.</p>
      ) : (
        <p class={`notice ${unprotected > 0 ? 'warning' : 'good'}`}>
          {repaired + ecmp} of {formatCount(total, 'route')} protected: {repaired} by a repair, {ecmp} by
          ECMP.
        </p>
      )}
      <ul class="reasons" aria-label="Unprotected">
        {gaps.map(({ message, count, prefixes }) => (
          <li key={message}>
            {message}: <span class="mono">{prefixes.slice(0, PREFIXES_SHOWN).join(', ')}</span>
            {count > PREFIXES_SHOWN && `, and ${count - PREFIXES_SHOWN} more`}
          </li>
        ))}
      </ul>
    </>
  );
}
