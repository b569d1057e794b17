import type { Graph } from '@bgpls/api';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { hrefTo, NO_SELECTION } from '../view.ts';
import { AREA_COLOURS } from './palette.ts';

const SYMBOLS = { lan: 'LAN', overloaded: 'Overloaded', 'one-way': 'One-way', down: 'Down', stale: 'Stale' };

/** The areas, each a link that brings it forward, and the symbols that are in use. */
export function Legend({ graph, chosen }: { graph: Graph; chosen: string | undefined }): JSX.Element {
  const inUse = useMemo(() => {
    const states = [...graph.nodes, ...graph.edges].map(({ state }) => state);
    return new Set<string | undefined>([
      ...states,
      graph.nodes.some((node) => node.pseudonode) ? 'lan' : undefined,
    ]);
  }, [graph]);
  return (
    <ul class="legend" aria-label="Legend">
      {graph.areas.map((area, index) => (
        <li key={area}>
          <a
            href={hrefTo({ ...NO_SELECTION, area: area === chosen ? undefined : area })}
            aria-current={area === chosen}
          >
            <i class="symbol" style={{ background: `var(--area-${index % AREA_COLOURS})` }} />
            {area}
          </a>
        </li>
      ))}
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
