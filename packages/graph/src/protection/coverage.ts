import { networkOf, type TeGraph } from '../graph.ts';
import { resolveRouter } from '../identity/names.ts';
import { finish, type Job } from '../job.ts';
import type { Router } from '../lsdb/facts.ts';
import type { Assumption, GraphNode } from '../model.ts';
import { obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { noteRouter, noteRoutes } from '../routing/doubts.ts';
import { Routing, type TableChoice } from '../routing/routing.ts';
import { WhatIfError } from '../scenario/edits.ts';
import { type Protected, Repairs, type Unprotected } from './repair.ts';

const MOST_ROUTES = 2_000_000;
const PREFIXES_SHOWN = 20;
const ROUTES_A_TURN = 16;

export interface CoverageQuery extends TableChoice {
  /** By default every router. */
  readonly node?: string;
  readonly backup?: Protected;
}

export interface RouterCoverage {
  readonly node: GraphNode;
  /** How many of its routes have a repair, have another equal-cost next hop, and have neither. */
  readonly repaired: number;
  readonly ecmp: number;
  readonly unprotected: number;
  /** With the first few prefixes of each. */
  readonly gaps: readonly (Unprotected & { readonly count: number; readonly prefixes: readonly string[] })[];
}

export interface Coverage {
  readonly routers: readonly RouterCoverage[];
  readonly assumptions: readonly Assumption[];
}

function* coverageOf(routing: Routing, router: Router, query: CoverageQuery): Job<RouterCoverage> {
  const repairs = new Repairs(routing, query, query.backup ?? 'link');
  const counts = { repaired: 0, ecmp: 0, unprotected: 0 };
  const gaps = new Map<string, Unprotected & { count: number; prefixes: string[] }>();
  let done = 0;
  noteRouter(routing, router);
  for (const destination of routing.network.prefixes.destinations.sorted.from()) {
    if (++done % ROUTES_A_TURN === 0) yield;
    const routes = routing.routes(router, destination);
    noteRoutes(routing, routes);
    const protection = routes[0] && repairs.of(routes[0]);
    if (protection === 'ecmp') counts.ecmp++;
    else if (protection && 'hops' in protection) counts.repaired++;
    else if (protection && protection.reason !== 'destination') {
      const gap = obtain(gaps, protection.message, () => ({ ...protection, count: 0, prefixes: [] }));
      if (gap.count++ < PREFIXES_SHOWN) gap.prefixes.push(destination.prefix);
      counts.unprotected++;
    }
  }
  return { node: router.node, ...counts, gaps: [...gaps.values()].sort((a, b) => b.count - a.count) };
}

export function checkCoverageSize({ routers, prefixes }: Network, { node }: CoverageQuery): void {
  if (node !== undefined || routers.byId.size * prefixes.destinations.size <= MOST_ROUTES) return;
  const most = MOST_ROUTES.toLocaleString('en-US');
  throw new WhatIfError(`all routers together have over ${most} routes: ask about one router`);
}

export function* covering(network: Network, query: CoverageQuery): Job<Coverage> {
  checkCoverageSize(network, query);
  const all =
    query.node === undefined ? [...network.routers.sorted.from()] : [resolveRouter(network, query.node)];
  const chosen = all.filter(({ pseudonode, scopes }) => !pseudonode && scopes.some(({ isIgp }) => isIgp));
  const [routing, routers] = [new Routing(network, query), [] as RouterCoverage[]];
  for (const router of chosen) {
    routers.push(yield* coverageOf(routing, router, query));
    yield { done: routers.length, total: chosen.length };
  }
  return { routers, assumptions: routing.assumptions.list() };
}

/** Which routes TI-LFA can protect. Throws a `NameError` or a `WhatIfError`. */
export function protectionOf(graph: TeGraph, query: CoverageQuery = {}): Coverage {
  return finish(covering(networkOf(graph), query));
}
