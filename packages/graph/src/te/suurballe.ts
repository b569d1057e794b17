import type { Link, Router } from '../lsdb/facts.ts';
import { MultiMap } from '../multi-map.ts';
import type { Terrain } from '../spf/frontier.ts';
import { Heap } from '../spf/heap.ts';
import { Search } from '../spf/search.ts';
import type { Adjacency } from '../view/adjacency.ts';

export interface PairProblem {
  readonly adjacency: Adjacency;
  readonly terrain: Terrain;
  readonly source: Router;
  readonly destination: Router;
  /** Whether the two paths may not both pass through a node. */
  isExclusive(node: Router): boolean;
}

/**
 * The shortest path in the residual network of `first`, whose links it may only take backwards. Distances from
 * the first search, capped at the destination's, serve as potentials that keep every cost non-negative.
 * A node that `first` holds exclusively has two states, as a path that enters it from outside must turn back at once.
 */
function augmentingPath(
  { adjacency, terrain, source, destination, isExclusive }: PairProblem,
  first: Link[],
): Link[] {
  const search = new Search(adjacency, source, terrain);
  const cap = search.distanceTo(destination);
  const potential = (router: Router): number => Math.min(search.knownDistance(router), cap);
  const taken = new Set(first.map((link) => link.wire));
  const backwards = new Map(first.map((link) => [link.to, link]));
  const stateOf = ({ slot }: Router, mustTurnBack = false): number => 2 * slot + Number(mustTurnBack);
  const distances = new Float64Array(2 * adjacency.routers.items.length).fill(Number.POSITIVE_INFINITY);
  const via = new Map<number, { link: Link; previous: number }>();
  const heap = new Heap();
  const offer = (state: number, distance: number, link: Link, previous: number): void => {
    if (distance >= (distances[state] ?? 0)) return;
    distances[state] = distance;
    via.set(state, { link, previous });
    heap.push(distance, state);
  };
  distances[stateOf(source)] = 0;
  heap.push(0, stateOf(source));
  while (heap.size > 0 && heap.leastKey < (distances[stateOf(destination)] ?? 0)) {
    const distance = heap.leastKey;
    const state = heap.pop();
    if (distance > (distances[state] ?? 0)) continue;
    const router = adjacency.routers.at(state >> 1);
    const back = backwards.get(router);
    if (back) offer(stateOf(back.from), distance, back, state);
    for (const link of state === stateOf(router) ? adjacency.linksFrom(router) : []) {
      if (taken.has(link.wire)) continue;
      const mustTurnBack = link.to !== destination && backwards.has(link.to) && isExclusive(link.to);
      const total = distance + search.costOf(link) + potential(router) - potential(link.to);
      offer(stateOf(link.to, mustTurnBack), total, link, state);
    }
  }
  const path: Link[] = [];
  for (let step = via.get(stateOf(destination)); step; step = via.get(step.previous)) path.push(step.link);
  return path;
}

/** Takes one path out of a flow, dropping any zero-cost loop on the way. */
function takePath(flow: MultiMap<Router, Link>, source: Router, destination: Router): Link[] {
  const path: Link[] = [];
  for (let [link] = flow.get(source); link; [link] = link.to === destination ? [] : flow.get(link.to)) {
    const { from, to } = link;
    flow.remove(from, link);
    path.push(link);
    const loop = path.findIndex((earlier) => earlier.from === to);
    if (loop >= 0) path.length = loop;
  }
  return path;
}

/** The two paths without a common wire or exclusive node whose costs have the least sum, by Suurballe's algorithm. */
export function suurballePair(problem: PairProblem): [Link[], Link[]] | undefined {
  const { adjacency, terrain, source, destination } = problem;
  const first = new Search(adjacency, source, terrain).pathTo(destination);
  const second = first ? augmentingPath(problem, first) : [];
  if (second.length === 0) return undefined;
  const links = new Set(first);
  for (const link of second) if (!links.delete(link)) links.add(link);
  const flow = new MultiMap<Router, Link>();
  for (const link of links) flow.add(link.from, link);
  return [takePath(flow, source, destination), takePath(flow, source, destination)];
}
