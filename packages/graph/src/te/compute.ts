import { networkOf, type TeGraph } from '../graph.ts';
import { resolveRouter } from '../identity/names.ts';
import { type Link, twinsOf } from '../lsdb/facts.ts';
import { IPV6_TOPOLOGY } from '../lsdb/scope.ts';
import type { Network } from '../network.ts';
import { Routing } from '../routing/routing.ts';
import { type Hop, hopsOf, linksOfHop } from '../spf/hop.ts';
import { Search } from '../spf/search.ts';
import { type SegmentList, segmentList } from '../sr/segment-list.ts';
import { describePath } from './describe-path.ts';
import { disjointPair } from './disjoint.ts';
import { PathFinder, type Stops } from './finder.ts';
import { describeEnds, explainNoPath } from './no-path.ts';
import { choosePlane } from './plane.ts';
import { MAX_PATHS, type PathConstraints, type PathQuery, type PathResult } from './query.ts';
import { requestRules } from './rules.ts';

/** How many more equal-cost paths are tried in place of those that cannot be steered. */
const SPARE_PATHS = 16;
const SHARED = {
  link: 'link',
  node: 'link or router',
  srlg: 'link or SRLG',
  'node-srlg': 'link, router or SRLG',
};

type Outcome = Pick<PathResult, 'paths'> & Partial<PathResult>;
type Steer = (links: readonly Link[]) => SegmentList | undefined;

/** Whether traffic may as well take `other`: it meets the request, and is no worse than `shown` in any sum that counts. */
function standsIn({ terrain, bounds }: PathFinder, other: Hop, shown: Hop): boolean {
  const [ours, theirs] = [linksOfHop(shown), linksOfHop(other)];
  const sums = [terrain, ...bounds].map(({ weights }) => weights);
  const isNoWorse = (link: Link, than: Link): boolean =>
    (terrain.allows?.(link) ?? true) && sums.every((weights) => weights.of(link) <= weights.of(than));
  return theirs.every((link, at) => twinsOf(link).some((twin) => isNoWorse(twin, ours[at] ?? shown.link)));
}

function steering(
  finder: PathFinder,
  { dataplane = 'sr-mpls', disjoint, algorithm = 0, topology }: PathQuery,
): Steer {
  if (dataplane === 'none') return () => undefined;
  const routing = new Routing(finder.network, {
    // An SRv6 SID is looked up in the one IPv6 table, whatever its algorithm.
    algorithm: dataplane === 'srv6' ? 0 : algorithm,
    topology: topology === 0 || topology === IPV6_TOPOLOGY ? undefined : topology,
  });
  const request = { routing, dataplane, algorithm, source: finder.source };
  // A path of a disjoint pair that spread over parallel links could meet the other.
  const mayAlsoTake = disjoint
    ? undefined
    : (other: Hop, shown: Hop): boolean => standsIn(finder, other, shown);
  return (links) => segmentList({ ...request, hops: hopsOf(links) }, mayAlsoTake);
}

function shortestPaths(finder: PathFinder, steer: Steer, { maxPaths = 1 }: PathQuery): Outcome {
  const wanted = Math.min(Math.max(maxPaths, 1), MAX_PATHS);
  const found = finder.equalCost(wanted + SPARE_PATHS);
  const tried: { links: Link[]; list: SegmentList | undefined }[] = [];
  for (const links of found) {
    if (tried.filter(({ list }) => !list?.cause).length === wanted) break;
    tried.push({ links, list: steer(links) });
  }
  tried.sort((a, b) => Number(a.list?.cause !== undefined) - Number(b.list?.cause !== undefined));
  const paths = tried.slice(0, wanted).map(({ links, list }) => describePath(finder, links, list));
  return { paths, morePaths: found.length > wanted, cutShort: finder.cutShort };
}

function disjointPaths(finder: PathFinder, steer: Steer, kind: keyof typeof SHARED): Outcome {
  const found = disjointPair(finder, kind);
  const cutShort = found.cutShort || finder.cutShort;
  if (found.pair) {
    const paths = found.pair.map((links) => describePath(finder, links, steer(links)));
    return { paths: paths.sort((a, b) => a.cost - b.cost), cutShort };
  }
  if (!finder.cheapest(() => true)) return { paths: [], cutShort: finder.cutShort };
  const wanted = `two paths ${describeEnds(finder)} that share no ${SHARED[kind]}`;
  const message = cutShort ? `the search was cut short before it found ${wanted}` : `there are no ${wanted}`;
  return { paths: [], cutShort, noPath: { constraint: 'disjoint', message } };
}

function stopsOf(network: Network, { source, via = [], destination }: PathQuery): Stops {
  const named = [source, ...via, destination].map((name) => resolveRouter(network, name));
  return named.filter((router, at) => router !== named[at - 1]) as unknown as Stops;
}

/** The shortest paths that meet the constraints, or the reason why there is none. Throws a `NameError`. */
export function computePaths(graph: TeGraph, query: PathQuery): PathResult {
  const network = networkOf(graph);
  const stops = stopsOf(network, query);
  const common = { morePaths: false, cutShort: false, staleRoutes: graph.counts.staleRoutes };
  const plane = choosePlane(network, stops[0], stops.at(-1) ?? stops[0], query);
  if ('constraint' in plane) return { ...common, metric: query.metric ?? 'igp', paths: [], noPath: plane };
  const rules = requestRules(network, plane, query);
  const solve = (finder: PathFinder): Outcome => {
    const steer = steering(finder, query);
    return query.disjoint
      ? disjointPaths(finder, steer, query.disjoint)
      : shortestPaths(finder, steer, query);
  };
  // Links that carry the data plane come first. The others are used only where those give no answer.
  const { dataplane = 'sr-mpls' } = query;
  const steerable =
    dataplane === 'none'
      ? undefined
      : solve(new PathFinder(network, { ...plane, dataplane }, stops, rules, query));
  if (steerable?.paths.length) return { ...common, metric: plane.metric, ...steerable };
  const finder = new PathFinder(network, plane, stops, rules, query);
  const outcome = solve(finder);
  const noPath =
    outcome.noPath ?? (outcome.paths.length > 0 ? undefined : explainNoPath(finder, rules, query));
  return { ...common, metric: plane.metric, ...outcome, ...(noPath && { noPath }) };
}

/**
 * The cost of the shortest path from one node to each of many, in a single search; infinite where there is none.
 * Throws a `NameError`.
 */
export function pathCosts(
  graph: TeGraph,
  source: string,
  destinations: readonly string[],
  constraints: PathConstraints = {},
): number[] {
  const network = networkOf(graph);
  const start = resolveRouter(network, source);
  const ends = destinations.map((name) => network.routers.get(name) ?? resolveRouter(network, name));
  const plane = choosePlane(network, start, start, constraints);
  if ('constraint' in plane) return ends.map(() => Number.POSITIVE_INFINITY);
  const { terrain } = new PathFinder(
    network,
    plane,
    [start],
    requestRules(network, plane, constraints),
    constraints,
  );
  const search = new Search(network.adjacency, start, terrain);
  return ends.map((end) => search.distanceTo(end));
}
