import type { Affinities, GraphLink, GraphNode } from '../model.ts';

export const METRICS = ['igp', 'te', 'delay', 'hops'] as const;
export type Metric = (typeof METRICS)[number];

export const MAX_PATHS = 64;

export interface PathConstraints extends Affinities {
  /** The default is `igp`, or the metric of `algorithm`. */
  readonly metric?: Metric;
  /** The multi-topology ID. The default is 0; for SRv6 it is 2 where the source has links in that topology. */
  readonly topology?: number;
  /** A flexible algorithm, 128 to 255. */
  readonly algorithm?: number;
  /** Bit/s that must be unreserved at `priority`. */
  readonly bandwidth?: number;
  /** 0 to 7; the default is 7. */
  readonly priority?: number;
  /** Host names, router IDs, system IDs or node IDs. */
  readonly excludeNodes?: readonly string[];
  /** Interface addresses, link IDs, or `A--B` for every link between two nodes. Both directions go. */
  readonly excludeLinks?: readonly string[];
  readonly excludeSrlgs?: readonly number[];
}

export interface PathQuery extends PathConstraints {
  readonly source: string;
  readonly destination: string;
  /** How many equal-cost paths to give at most. The default is 1. */
  readonly maxPaths?: number;
  /** Asks for the cheapest pair of paths that share no link, or no link and no SRLG. */
  readonly disjoint?: 'link' | 'srlg';
  /** The default is `sr-mpls`. */
  readonly dataplane?: 'sr-mpls' | 'srv6' | 'none';
}

export interface Segment {
  readonly type: 'node' | 'adjacency';
  /** The router that the segment leads to. */
  readonly to: GraphNode;
  /** An MPLS label as the router at the segment's start reads it, or an SRv6 SID. */
  readonly sid: number | string;
  readonly stale: boolean;
}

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
  /** One of its nodes, links or SIDs comes from a stale route. */
  readonly stale: boolean;
}

export type Constraint =
  | 'connectivity'
  | 'topology'
  | 'two-way'
  | 'overload'
  | 'algorithm'
  | 'metric'
  | 'exclude-nodes'
  | 'exclude-links'
  | 'exclude-srlgs'
  | 'exclude-any'
  | 'include-any'
  | 'include-all'
  | 'bandwidth'
  | 'disjoint';

export interface NoPath {
  /** The constraint that removed the last path, when they are applied in the order of `Constraint`. */
  readonly constraint: Constraint;
  readonly message: string;
}

export interface PathResult {
  readonly metric: Metric;
  readonly paths: readonly Path[];
  /** Present when `paths` is empty. */
  readonly noPath?: NoPath;
  /** There are more equal-cost paths than `maxPaths`. */
  readonly morePaths: boolean;
  /** The search for a disjoint pair reached its limit, so a pair, or a cheaper one, may exist. */
  readonly cutShort: boolean;
  /** Stale routes in the whole graph. Any of them may have swayed the result. */
  readonly staleRoutes: number;
}
