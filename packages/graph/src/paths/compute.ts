import { networkOf, type TeGraph } from '../graph.ts';
import { resolveVertex } from '../names.ts';
import { Forwarding } from '../segments/forwarding.ts';
import { type SegmentList, segmentList } from '../segments/segment-list.ts';
import type { Edge, Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import { costOfPath, disjointPair } from './disjoint.ts';
import { equalCostPaths } from './equal-cost.ts';
import type { Terrain } from './frontier.ts';
import { explainNoPath } from './no-path.ts';
import { choosePlane } from './plane.ts';
import { MAX_PATHS, type Path, type PathConstraints, type PathQuery, type PathResult } from './query.ts';
import { allOf, type Plane, type Rule, requestRules, weightsOf } from './rules.ts';
import { Search } from './search.ts';

/** How many more equal-cost paths are tried in place of those that exceed the MSD. */
const SPARE_PATHS = 4;

interface Problem {
  readonly network: Network;
  readonly source: Vertex;
  readonly destination: Vertex;
  readonly plane: Plane;
  readonly terrain: Terrain;
  readonly query: PathQuery;
}

type Outcome = Pick<PathResult, 'paths'> & Partial<PathResult>;

function terrainOf(network: Network, plane: Plane, rules: readonly Rule[]): Terrain {
  return { weights: weightsOf(network, plane), allows: rules.length > 0 ? allOf(rules) : undefined };
}

function segmentsOf({ network, plane, query }: Problem, edges: Edge[]): SegmentList | undefined {
  const { dataplane = 'sr-mpls' } = query;
  return dataplane === 'none' ? undefined : segmentList(new Forwarding(network, plane, edges), dataplane);
}

function describePath({ source, terrain }: Problem, edges: Edge[], list: SegmentList | undefined): Path {
  const nodes = [source.node, ...edges.map((edge) => edge.to.node)];
  const links = edges.flatMap(({ link, reverse }) => (reverse ? [link, reverse.link] : link));
  return {
    cost: costOfPath(terrain, edges),
    hops: nodes.filter((node, position) => !node.pseudonode || position === 0 || position === edges.length),
    links: edges
      .filter((edge) => !edge.from.node.pseudonode || edge.from === source)
      .map((edge) => edge.link),
    segments: list?.segments,
    segmentsProblem: list?.problem,
    stale: [...nodes, ...links, ...(list?.segments ?? [])].some((part) => part.stale),
  };
}

function shortestPaths(problem: Problem): Outcome {
  const { network, source, destination, terrain, query } = problem;
  const wanted = Math.min(Math.max(query.maxPaths ?? 1, 1), MAX_PATHS);
  const search = new Search(network, source, terrain);
  const found = equalCostPaths(search, source, destination, wanted + SPARE_PATHS);
  const fitting: Path[] = [];
  const tooDeep: Path[] = [];
  for (const edges of found) {
    if (fitting.length === wanted) break;
    const list = segmentsOf(problem, edges);
    (list?.tooDeep ? tooDeep : fitting).push(describePath(problem, edges, list));
  }
  return { paths: [...fitting, ...tooDeep].slice(0, wanted), morePaths: found.length > wanted };
}

function disjointPaths(problem: Problem): Outcome {
  const { network, source, destination, terrain, query } = problem;
  const { pair, cutShort } = disjointPair({ ...problem, srlgs: query.disjoint === 'srlg' });
  if (pair) {
    const paths = pair.map((edges) => describePath(problem, edges, segmentsOf(problem, edges)));
    return { paths: paths.sort((a, b) => a.cost - b.cost), cutShort };
  }
  if (!new Search(network, source, terrain).reaches(destination)) return { paths: [] };
  const shared = query.disjoint === 'srlg' ? 'link or SRLG' : 'link';
  const wanted = `two paths from ${source.node.name} to ${destination.node.name} that share no ${shared}`;
  const message = cutShort ? `the search was cut short before it found ${wanted}` : `there are no ${wanted}`;
  return { paths: [], cutShort, noPath: { constraint: 'disjoint', message } };
}

/** The shortest paths that meet the constraints, or the reason why there is none. Throws a `NameError`. */
export function computePaths(graph: TeGraph, query: PathQuery): PathResult {
  const network = networkOf(graph);
  const source = resolveVertex(network, query.source);
  const destination = resolveVertex(network, query.destination);
  const common = { morePaths: false, cutShort: false, staleRoutes: graph.counts.staleRoutes };
  const plane = choosePlane(network, source, query);
  if ('constraint' in plane) return { ...common, metric: query.metric ?? 'igp', paths: [], noPath: plane };
  const rules = requestRules(network, plane, query);
  const problem = { network, source, destination, plane, query, terrain: terrainOf(network, plane, rules) };
  const outcome = query.disjoint ? disjointPaths(problem) : shortestPaths(problem);
  const result = { ...common, metric: plane.metric, ...outcome };
  if (outcome.paths.length > 0 || outcome.noPath) return result;
  return { ...result, noPath: explainNoPath(problem, rules) };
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
  const start = resolveVertex(network, source);
  const ends = destinations.map((name) => network.vertices.get(name) ?? resolveVertex(network, name));
  const plane = choosePlane(network, start, constraints);
  if ('constraint' in plane) return ends.map(() => Number.POSITIVE_INFINITY);
  const terrain = terrainOf(network, plane, requestRules(network, plane, constraints));
  const search = new Search(network, start, terrain);
  return ends.map((end) => search.distanceTo(end));
}
