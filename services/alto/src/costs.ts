import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Metric, pathCosts, type TeGraph } from '@bgpls/graph';

export const COST_MODES = ['numerical', 'ordinal'] as const;

/** `hopcount` and `delay-ow` are those of RFC 9439. */
export const COST_METRICS = {
  routingcost: { metric: 'igp', description: 'The least sum of IGP metrics' },
  hopcount: { metric: 'hops', description: 'The fewest links' },
  'delay-ow': { metric: 'delay', description: 'The least sum of link delays, in microseconds' },
  'priv:te-metric': { metric: 'te', description: 'The least sum of TE metrics' },
} as const satisfies Record<string, { metric: Metric; description: string }>;

export interface CostType {
  'cost-mode': (typeof COST_MODES)[number];
  'cost-metric': keyof typeof COST_METRICS;
}

/** A PID or an endpoint as the answer names it, and the ID of its node, if it has one. */
export type Place = readonly [name: string, node: string | undefined];

export interface CostQuery {
  readonly type: CostType;
  readonly sources: readonly Place[];
  readonly destinations: readonly Place[];
  readonly constraints: readonly ((cost: number) => boolean)[];
}

type Row = [name: string, cost: number][];

/** How long searches may keep other requests and the change stream waiting. */
const TURN_MS = 10;

function row(
  graph: TeGraph,
  metric: Metric,
  source: string | undefined,
  destinations: readonly Place[],
): Row {
  // A node can go between two turns.
  if (source === undefined || !graph.node(source)) return [];
  const known = destinations.filter(
    (place): place is [string, string] => graph.node(place[1] ?? '') !== undefined,
  );
  const nodes = known.map(([, node]) => node);
  const costs = pathCosts(graph, source, nodes, { metric });
  return known
    .map(([name], position): Row[number] => [name, costs[position] ?? Number.POSITIVE_INFINITY])
    .filter(([, cost]) => Number.isFinite(cost));
}

/** Ranks run from 1 over the whole answer, and equal costs share one (RFC 7285 section 6.1.2.2). */
function ranked(rows: readonly Row[]): Row[] {
  const costs = new Set<number>();
  for (const each of rows) for (const [, cost] of each) costs.add(cost);
  const ranks = new Map([...costs].sort((a, b) => a - b).map((cost, position) => [cost, position + 1]));
  return rows.map((each) => each.map(([name, cost]) => [name, ranks.get(cost) ?? 0]));
}

/** A pair without a path, or that fails a constraint, is left out. */
export async function costTable(
  graph: TeGraph,
  { type, sources, destinations, constraints }: CostQuery,
): Promise<Record<string, Record<string, number>>> {
  const { metric } = COST_METRICS[type['cost-metric']];
  const rows: Row[] = [];
  let turnStart = performance.now();
  for (const [, node] of sources) {
    rows.push(row(graph, metric, node, destinations));
    if (performance.now() - turnStart < TURN_MS) continue;
    await nextTurn();
    turnStart = performance.now();
  }
  const values = type['cost-mode'] === 'ordinal' ? ranked(rows) : rows;
  return Object.fromEntries(
    sources.flatMap(([name], position) => {
      const kept = values[position]?.filter(([, cost]) => constraints.every((holds) => holds(cost))) ?? [];
      return kept.length > 0 ? [[name, Object.fromEntries(kept)]] : [];
    }),
  );
}
