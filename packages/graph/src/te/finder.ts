import type { Link, Router } from '../lsdb/facts.ts';
import type { Network } from '../network.ts';
import type { LinkTest, Terrain } from '../spf/frontier.ts';
import { Search } from '../spf/search.ts';
import type { Weights } from '../view/adjacency.ts';
import { type Bound, cheapestWithin } from './bounds.ts';
import { equalCostPaths } from './equal-cost.ts';
import { hyphenated } from './parameters.ts';
import type { Plane } from './plane.ts';
import type { Metric, PathQuery } from './query.ts';
import { allOf, type Rule, weightsOf } from './rules.ts';

/** The source, the waypoints and the destination. */
export type Stops = readonly [Router, ...Router[]];

export function sumOf(weights: Weights, links: readonly Link[]): number {
  return links.reduce((sum, link) => sum + weights.of(link), 0);
}

function boundsOf(network: Network, plane: Plane, query: Partial<PathQuery>): Bound[] {
  const metrics = { maxCost: plane.metric, maxDelay: 'delay', maxHops: 'hops' } as const satisfies Record<
    string,
    Metric
  >;
  return (Object.keys(metrics) as (keyof typeof metrics)[]).flatMap((name) => {
    const [limit, metric] = [query[name], metrics[name]];
    if (limit === undefined) return [];
    return [
      { constraint: hyphenated(name), metric, limit, weights: weightsOf(network, { ...plane, metric }) },
    ];
  });
}

/** Finds single paths through a query's stops, under its rules and within its bounds. */
export class PathFinder {
  readonly network: Network;
  readonly plane: Plane;
  readonly stops: Stops;
  readonly terrain: Terrain;
  readonly bounds: readonly Bound[];
  /** How many routers all its searches have visited. */
  visited = 0;
  cutShort = false;

  constructor(
    network: Network,
    plane: Plane,
    stops: Stops,
    rules: readonly Rule[],
    query: Partial<PathQuery>,
  ) {
    this.network = network;
    this.plane = plane;
    this.stops = stops;
    this.bounds = boundsOf(network, plane, query);
    const obeys = rules.length > 0 ? allOf(rules) : undefined;
    // A search lets an overloaded router begin a path, but a waypoint only begins a leg.
    const isNoTransit: LinkTest = ({ from, slot }) =>
      from === this.source || network.adjacency.firstHopOnly[slot] === 0;
    const allows: LinkTest | undefined =
      stops.length > 2 ? (link, slot) => isNoTransit(link) && (obeys?.(link, slot) ?? true) : obeys;
    this.terrain = { weights: weightsOf(network, plane), allows };
  }

  get source(): Router {
    return this.stops[0];
  }

  get destination(): Router {
    return this.stops.at(-1) as Router;
  }

  costOf(links: readonly Link[]): number {
    return sumOf(this.terrain.weights, links);
  }

  /** Whether a path of allowed links passes every waypoint in order and stays within the bounds. */
  accepts(links: readonly Link[]): boolean {
    const reached = links.reduce((count, { to }) => count + Number(to === this.stops[count]), 1);
    return (
      reached === this.stops.length &&
      this.bounds.every(({ weights, limit }) => sumOf(weights, links) <= limit)
    );
  }

  /** Whatever the bounds: the path with the least sum of some weights. */
  shortest(terrain: Terrain = this.terrain): Link[] | undefined {
    const legs = this.#legs(terrain, (search, _, goal) => search.pathTo(goal));
    return legs.every((leg) => leg !== undefined) ? legs.flat() : undefined;
  }

  cheapest(alsoAllows: LinkTest): Link[] | undefined {
    const { weights, allows } = this.terrain;
    const terrain: Terrain = {
      weights,
      allows: (link, slot) => (allows?.(link, slot) ?? true) && alsoAllows(link),
    };
    const shortest = this.shortest(terrain);
    return !shortest || this.accepts(shortest) ? shortest : this.#withinBounds(terrain, shortest);
  }

  /** Up to `limit` of the cheapest paths. Where the bounds rule out all those tried, one that keeps within them. */
  equalCost(limit: number): Link[][] {
    const legs = this.#legs(this.terrain, (search, start, goal) =>
      equalCostPaths(search, start, goal, limit),
    );
    const joined = legs.reduce<Link[][]>(
      (heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, ...tail])).slice(0, limit),
      [[]],
    );
    const accepted = joined.filter((links) => this.accepts(links));
    const dearer = accepted.length === 0 && joined[0] && this.#withinBounds(this.terrain, joined[0]);
    return dearer ? [dearer] : accepted;
  }

  #legs<Result>(terrain: Terrain, find: (search: Search, start: Router, goal: Router) => Result): Result[] {
    return this.stops.slice(1).map((goal, leg) => {
      const start = this.stops[leg] as Router;
      const search = new Search(this.network.adjacency, start, terrain);
      const result = find(search, start, goal);
      this.visited += search.visited;
      return result;
    });
  }

  #withinBounds(terrain: Terrain, shortest: readonly Link[]): Link[] | undefined {
    const isHopeless = this.bounds.some(
      ({ metric, limit }) => metric === this.plane.metric && this.costOf(shortest) > limit,
    );
    if (isHopeless) return undefined;
    const { links, visited, cutShort } = cheapestWithin(
      this.network.adjacency,
      this.stops,
      terrain,
      this.bounds,
    );
    this.visited += visited;
    this.cutShort ||= cutShort;
    return links;
  }
}
