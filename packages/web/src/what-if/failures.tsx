import type { Graph, WorstFailures } from '@bgpls/api';
import { formatBandwidth, formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { findEdge, findNode } from '../names.ts';
import { hrefTo, NO_SELECTION, type View } from '../view.ts';
import { Fullness, HowRead } from './loads.tsx';
import { Pair } from './parts.tsx';
import { NO_SCENARIO, nodeValue, pairValue } from './scenario.ts';

type Failure = WorstFailures['failures'][number];

function scenarioFor(graph: Graph, { kind, id }: Failure): View {
  if (kind === 'srlg') return { failSrlgs: id };
  if (kind === 'node') {
    const node = findNode(graph, id);
    return { failNodes: node ? nodeValue(graph, node) : id };
  }
  const edge = findEdge(graph, id);
  return { failLinks: (edge && pairValue(graph, edge)) ?? id };
}

export function FailuresResult({ graph, ranking }: { graph: Graph; ranking: WorstFailures }): JSX.Element {
  const { failures, normal, tried } = ranking;
  const hasDemands = ranking.demands !== undefined;
  const hrefOf = (failure: Failure): string =>
    hrefTo({
      ...NO_SELECTION,
      ...NO_SCENARIO,
      ...scenarioFor(graph, failure),
      loads: undefined,
      ask: hasDemands && failure.cutOff === 0 ? 'load' : undefined,
    });
  return (
    <>
      <HowRead {...ranking} />
      <p class="muted">
        The worst of {formatCount(tried, 'single failure')}, each tried alone, without a scenario. Click one
        to assume it.{' '}
        {normal.fullest && (
          <>
            With none, the fullest link has <Fullness {...normal.fullest} />
          </>
        )}
        {!hasDemands && 'Without demands, only what is cut off ranks them.'}
      </p>
      <table class="ranking" aria-label="Worst failures">
        <thead>
          <tr>
            <th>Failure</th>
            <th class="number">Cut off</th>
            {hasDemands && <th class="number">Lost</th>}
            {hasDemands && <th class="number">Fullest link</th>}
          </tr>
        </thead>
        <tbody>
          {failures.map((failure) => (
            <tr key={`${failure.kind} ${failure.id}`}>
              <td>
                <a href={hrefOf(failure)}>
                  {failure.kind === 'srlg' && 'SRLG '}
                  {failure.title}
                </a>
              </td>
              <td class="number">{failure.cutOff > 0 ? formatCount(failure.cutOff, 'router') : '–'}</td>
              {hasDemands && (
                <td class="number">{failure.unrouted > 0 ? formatBandwidth(failure.unrouted) : '–'}</td>
              )}
              {hasDemands && (
                <td class="number">
                  <Fullness {...failure.fullest} />
                  {failure.fullest && (
                    <div class="aside">
                      <Pair {...failure.fullest} />
                    </div>
                  )}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
