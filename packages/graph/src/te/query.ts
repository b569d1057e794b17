import type { Assumption, GraphLink, GraphNode } from '../model.ts';
import { type Hyphenated, PATH_PARAMETERS, type PathParameters } from './parameters.ts';

export { MAX_PATHS } from './parameters.ts';

export type Metric = keyof typeof PATH_PARAMETERS.metric.choices;
export const METRICS = Object.keys(PATH_PARAMETERS.metric.choices) as readonly string[] as readonly [
  Metric,
  ...Metric[],
];

/** Those that apply to each link on its own. */
export type PathConstraints = Omit<
  PathParameters,
  'maxPaths' | 'disjoint' | 'dataplane' | 'via' | 'maxCost' | 'maxDelay' | 'maxHops'
>;

export interface PathQuery extends PathParameters {
  /** A host name, router ID, system ID, address or node ID. */
  readonly source: string;
  readonly destination: string;
}

export interface Segment {
  readonly type: 'node' | 'adjacency';
  /** The router that the segment leads to. */
  readonly to: GraphNode;
  /** An MPLS label as the router at the segment's start reads it, or an SRv6 SID. */
  readonly sid: number | string;
  readonly stale: boolean;
}

/** Why a path has no segment list. */
export type SegmentsCause =
  /** No SID takes traffic from `node` along the path's next link. With `no-srgb`, that is because `node` has no SRGB. */
  | { readonly kind: 'no-sid' | 'no-srgb'; readonly node: GraphNode }
  /** The list is deeper than the source can impose, or than an SRv6 endpoint on the way can process. */
  | {
      readonly kind: 'msd' | 'endpoint-msd';
      readonly node: GraphNode;
      readonly needed: number;
      readonly limit: number;
    };

export interface Path {
  readonly cost: number;
  /** The routers from source to destination, both included. */
  readonly hops: readonly GraphNode[];
  /** The link by which each router but the last leaves. Across a LAN, that is its link to the pseudonode. */
  readonly links: readonly GraphLink[];
  /** The fewest segments that keep traffic on exactly this path, first to last. */
  readonly segments?: readonly Segment[];
  /** Why there are no segments. */
  readonly segmentsProblem?: string;
  readonly segmentsCause?: SegmentsCause;
  /** What the feed leaves open about this path. Absent if nothing. */
  readonly assumptions?: readonly Assumption[];
  /** One of its nodes, links or SIDs comes from a stale route. */
  readonly stale: boolean;
}

/** A parameter of the query, or one of the rules that hold for every path. */
export type Constraint = 'connectivity' | 'two-way' | 'overload' | Hyphenated<keyof PathParameters>;

export interface NoPath {
  /** The constraint that removed the last path, when they are applied one more at a time. */
  readonly constraint: Constraint;
  readonly message: string;
  /** For a bandwidth or a bound: the best that any path offers, in the parameter's unit. */
  readonly best?: number;
}

export interface PathResult {
  readonly metric: Metric;
  readonly paths: readonly Path[];
  /** Present when `paths` is empty. */
  readonly noPath?: NoPath;
  /** There are more equal-cost paths than `maxPaths`. */
  readonly morePaths: boolean;
  /** The search for a disjoint pair or within bounds reached its limit, so a path, or a cheaper one, may exist. */
  readonly cutShort: boolean;
  /** Stale routes in the whole graph. Any of them may have swayed the result. */
  readonly staleRoutes: number;
}
