import type { DecodedRoute } from '@bgpls/linkstate';

/**
 * What the graph needs of a Loc-RIB route. The client library's routes have this shape. The graph keeps the route but
 * no part of `decoded`, so a route that decodes its wire bytes on demand stays small.
 */
export interface GraphRoute {
  /** The NLRI in base64. */
  readonly key: string;
  readonly stale: boolean;
  readonly decoded: DecodedRoute;
}

export type ProtocolFamily = 'isis' | 'ospf' | 'ospfv3' | 'bgp' | 'other';

export interface LabelRange {
  readonly first: number;
  readonly size: number;
}

/** Administrative groups, as bit numbers. */
export interface Affinities {
  readonly excludeAny?: readonly number[];
  readonly includeAny?: readonly number[];
  readonly includeAll?: readonly number[];
}

export interface AlgorithmDefinition extends Affinities {
  readonly algorithm: number;
  readonly priority: number;
  /** Absent when the definition uses a metric, calculation or constraint that the graph does not know. */
  readonly metric?: 'igp' | 'te' | 'delay';
  readonly excludeSrlgs?: readonly number[];
  /** The M flag: between areas, a prefix counts with its metric for this algorithm (RFC 9350 section 13.1). */
  readonly usesPrefixMetric?: boolean;
}

/**
 * A router or a LAN, merged over its areas, levels and IGPs. Where it is in several IGPs, its identity is that in
 * the first, with IS-IS before OSPF. Like links and prefixes, it is replaced and never changed.
 */
export interface GraphNode {
  /** `domain:igpId`, such as `isis:0:65000:0000.0000.0001`. */
  readonly id: string;
  /** The IGP that holds the node: `family:instance:AS`. */
  readonly domain: string;
  readonly family: ProtocolFamily;
  readonly instance: string;
  readonly asn?: number;
  /** The dotted system ID or OSPF router ID, with a suffix for a pseudonode. */
  readonly igpId: string;
  readonly pseudonode: boolean;
  /** The host name, else the first router ID, else `igpId`. */
  readonly name: string;
  readonly hostname?: string;
  readonly routerIds: readonly string[];
  /** `level-1`, `level-2` or dotted OSPF areas, sorted. */
  readonly areas: readonly string[];
  /** In any area or topology. */
  readonly overloaded: boolean;
  readonly srgb: readonly LabelRange[];
  readonly algorithms: readonly number[];
  readonly definitions: readonly AlgorithmDefinition[];
  readonly mplsMsd?: number;
  readonly srv6Msd?: number;
  readonly stale: boolean;
  /** One node route for each area; none when only links or prefixes name the node. */
  readonly routes: readonly GraphRoute[];
}

/** The link attributes that may differ from one application to another (RFC 9294). */
export interface TeAttributes {
  readonly teMetric?: number;
  /** Microseconds. */
  readonly delay?: number;
  /** Bit numbers. */
  readonly adminGroups: readonly number[];
  readonly srlgs: readonly number[];
}

/** One direction of a link, in one area and topology. Bandwidths are in bit/s. */
export interface GraphLink extends TeAttributes {
  /** The route's key. */
  readonly id: string;
  /** Node IDs. */
  readonly from: string;
  readonly to: string;
  /** Its IGP, as in a node's `domain`. */
  readonly domain: string;
  readonly area: string;
  /** The multi-topology ID. */
  readonly topology: number;
  readonly localIpv4?: string;
  readonly remoteIpv4?: string;
  readonly localIpv6?: string;
  readonly remoteIpv6?: string;
  readonly localId?: number;
  readonly remoteId?: number;
  readonly igpMetric?: number;
  readonly maxBandwidth?: number;
  readonly reservableBandwidth?: number;
  /** By priority, 0 to 7. */
  readonly unreservedBandwidth?: readonly number[];
  readonly stale: boolean;
  readonly route: GraphRoute;
}

export interface PrefixSid {
  readonly algorithm: number;
  /** An index into the SRGB, or else a label. */
  readonly index?: number;
  readonly label?: number;
}

export interface GraphPrefix {
  /** The route's key. */
  readonly id: string;
  /** The advertising node's ID. */
  readonly node: string;
  readonly prefix: string;
  readonly domain: string;
  readonly area: string;
  readonly topology: number;
  readonly metric?: number;
  /** The node passes it on from another area, level or protocol. */
  readonly readvertised: boolean;
  /** The node offers no way to it: a mapping server binds SIDs to it, or it is kept out of unicast routing. */
  readonly unrouted?: boolean;
  readonly sids: readonly PrefixSid[];
  readonly stale: boolean;
  readonly route: GraphRoute;
}

/** An addition has no `before`, and a removal no `after`. */
export type GraphChange =
  | {
      readonly kind: 'node';
      readonly before?: GraphNode;
      readonly after?: GraphNode;
      /** On a removal: the router is not gone, but is now the node with this ID. */
      readonly mergedInto?: string;
    }
  | { readonly kind: 'link'; readonly before?: GraphLink; readonly after?: GraphLink }
  | { readonly kind: 'prefix'; readonly before?: GraphPrefix; readonly after?: GraphPrefix };

/** Something that the feed does not settle, and on which an answer rests. */
export interface Assumption {
  readonly kind:
    | 'doubtful-link'
    | 'parallel-links'
    | 'legacy-attributes'
    | 'other-definition'
    | 'missing-metric'
    | 'missing-area'
    | 'missing-links'
    | 'stub-area'
    | 'unmarked-leak'
    | 'several-igps'
    | 'leaks-follow';
  readonly message: string;
}

/** Why two things that the feed names apart are taken for one. */
export interface Evidence {
  readonly kind:
    | 'router-id'
    | 'igp-id'
    | 'loopback'
    | 'host-name'
    | 'address'
    | 'interface-id'
    | 'lan'
    | 'only-link'
    | 'likeness';
  readonly message: string;
  /** The feed would also fit another pairing. */
  readonly doubtful: boolean;
}
