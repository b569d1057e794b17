import type { GraphEdge, LinkLoad } from '@bgpls/api';
import { formatBandwidth } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { findNode } from '../names.ts';
import type { Page } from '../panels/page.ts';
import { useResource } from '../resource.ts';
import { goTo, typeInto } from '../view.ts';
import type { WhatIf } from './answers.ts';
import { DemandParts, Fullness } from './loads.tsx';
import { Answer, Pair } from './parts.tsx';
import { useRun } from './run.ts';
import { edgesNamed, pairValue, replacing, splitMetric, valuesOf } from './scenario.ts';

export function ChosenLink({
  page: { graph, view, revision },
  edge,
  whatIf,
}: {
  page: Page;
  edge: GraphEdge;
  whatIf: WhatIf;
}): JSX.Element {
  const pair = useMemo(() => pairValue(graph, edge), [graph, edge]);
  const { data: detail } = useResource('GET /link', { speaker: graph.speaker, id: edge.id }, revision);
  const namesIt = (text: string): boolean => edgesNamed(graph, text).includes(edge);
  const failures = valuesOf(view, 'failLinks').filter(namesIt);
  const metrics = valuesOf(view, 'setMetric').filter((value) => namesIt(splitMetric(value)[0]));
  const toggle = (): void =>
    goTo({ failLinks: replacing(view, 'failLinks', failures, failures.length > 0 ? [] : [pair ?? edge.id]) });
  // An ID stands for one direction, and the one out of a LAN has no metric.
  const directions = [
    { id: edge.id, from: edge.from, metric: detail?.forward.link.igpMetric },
    { id: edge.reverse, from: edge.to, metric: detail?.reverse?.link.igpMetric },
  ].filter(({ id, from }) => id && !findNode(graph, from)?.pseudonode);
  const setMetric = (text: string): void => {
    const metric = text.replace(/[\s,;=]/g, '');
    const added = (pair ? [pair] : directions.map(({ id }) => id)).map((link) => `${link}=${metric}`);
    typeInto('setMetric', replacing(view, 'setMetric', metrics, metric ? added : []));
  };
  const present = [...new Set(directions.flatMap(({ metric }) => metric ?? []))];
  const loads = whatIf.loads.data?.links.filter(({ id }) => id === edge.id || id === edge.reverse);
  return (
    <>
      <div class="link-changes">
        <button type="button" onClick={toggle}>
          {failures.length > 0 ? 'Restore it' : 'Fail it'}
        </button>
        <label class="choice">
          IGP metric
          <input
            type="text"
            inputMode="numeric"
            autocomplete="off"
            placeholder={present.join(' / ')}
            value={splitMetric(metrics[0] ?? '')[1]}
            onInput={({ currentTarget }) => setMetric(currentTarget.value)}
          />
        </label>
      </div>
      {loads?.map((link) => (
        <Direction key={link.id} link={link} whatIf={whatIf} />
      ))}
    </>
  );
}

function Direction({ link, whatIf }: { link: LinkLoad; whatIf: WhatIf }): JSX.Element {
  const { scope, scenario, showsBefore, file, revision } = whatIf;
  const isUsed = Boolean(file && link.load);
  const input =
    scope && isUsed ? { ...scope, ...(!showsBefore && scenario), link: link.id, limit: 1 } : undefined;
  const run = useRun('POST /load', input, revision, file);
  return (
    <section>
      <h3 class="direction">
        <span>
          <Pair {...link} />
        </span>
        <span>
          {link.capacity !== undefined && link.load !== undefined && (
            <span class="muted">
              {formatBandwidth(link.load)} of {formatBandwidth(link.capacity)}{' '}
            </span>
          )}
          <Fullness {...link} />
        </span>
      </h3>
      {isUsed && (
        <Answer run={run} omitsAssumptions>
          {({ behind = [] }) => <DemandParts parts={behind} heading="On it" />}
        </Answer>
      )}
    </section>
  );
}
