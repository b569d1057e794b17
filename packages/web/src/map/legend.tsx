import type { Graph } from '@bgpls/api';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { details, goTo, hrefTo, type View } from '../view.ts';
import type { Sketch } from './emphasis.ts';
import { PAINTS } from './paints.ts';
import { areaColourNumber } from './palette.ts';

const SYMBOLS = {
  lan: 'LAN',
  overloaded: 'Overloaded',
  'one-way': 'One-way',
  doubtful: 'Doubtful pairing',
  down: 'Down',
  stale: 'Stale',
};

const MAX_LISTED = 8;

function areaView(area: string): View {
  return { ...details({}), area };
}

/** The areas, each a link that brings it forward, and the symbols that are in use. */
export function Legend({
  graph,
  chosen,
  sketch,
}: {
  graph: Graph;
  chosen: string | undefined;
  sketch?: Sketch;
}): JSX.Element {
  const inUse = useMemo(() => {
    const states = [...graph.nodes, ...graph.edges].map(({ state }) => state);
    return new Set<string | undefined>([
      ...states,
      ...(sketch?.paints.values() ?? []),
      graph.nodes.some((node) => node.pseudonode) ? 'lan' : undefined,
      graph.edges.some((edge) => edge.doubtful) ? 'doubtful' : undefined,
    ]);
  }, [graph, sketch]);
  return (
    <ul class="legend" aria-label="Legend">
      {Object.entries(PAINTS)
        .filter(([paint]) => inUse.has(paint))
        .map(([paint, text]) => (
          <li key={paint}>
            <span>
              <i class="symbol" style={{ background: `var(--${paint})` }} />
              {text}
            </span>
          </li>
        ))}
      {graph.areas
        .slice(0, graph.areas.length > MAX_LISTED ? MAX_LISTED / 2 : undefined)
        .map((area, index) => (
          <li key={area}>
            <a href={hrefTo(areaView(area === chosen ? '' : area))} aria-current={area === chosen}>
              <i class="symbol" style={{ background: `var(--area-${areaColourNumber(index)})` }} />
              {area}
            </a>
          </li>
        ))}
      {graph.areas.length > MAX_LISTED && (
        <li>
          <select
            aria-label="Area"
            value={chosen ?? ''}
            onChange={(event) => goTo(areaView(event.currentTarget.value))}
          >
            <option value="">All {graph.areas.length} areas</option>
            {graph.areas.map((area) => (
              <option key={area}>{area}</option>
            ))}
          </select>
        </li>
      )}
      {Object.entries(SYMBOLS)
        .filter(([symbol]) => inUse.has(symbol))
        .map(([symbol, text]) => (
          <li key={symbol}>
            <span>
              <i class={`symbol ${symbol}`} />
              {text}
            </span>
          </li>
        ))}
    </ul>
  );
}
