import type { PathAttributes } from '@bgpls/bgp';
import type { Srv6EndpointBehavior, Srv6SidStructure, TlvHolder } from './common.ts';
import type { LinkAttributes } from './link.ts';
import type { Nlri } from './nlri.ts';
import type { NodeAttributes } from './node.ts';
import type { PrefixAttributes } from './prefix.ts';
import type { SrPolicyAttributes } from './sr-policy.ts';

export interface Srv6BgpPeerNode {
  /** See `srv6EndXFlags`. */
  flags: number;
  weight: number;
  peerAs: number;
  peerBgpId: string;
}

export interface Srv6SidAttributes {
  srv6EndpointBehavior?: Srv6EndpointBehavior;
  srv6BgpPeerNodes?: Srv6BgpPeerNode[];
  srv6SidStructure?: Srv6SidStructure;
}

/**
 * The link-state attribute. Any TLV may come with any kind of NLRI (RFC 9552 section 8.2.2), so there is one type for
 * all. TLVs that repeat are lists in wire order. An optional list is absent, never empty.
 */
export interface LinkStateAttributes
  extends NodeAttributes,
    LinkAttributes,
    PrefixAttributes,
    Srv6SidAttributes,
    SrPolicyAttributes,
    TlvHolder {}

/** Plain data. Routes of one UPDATE may share `path` and `linkState`, so treat it as read-only. */
export interface DecodedRoute {
  nlri: Nlri;
  path: PathAttributes;
  /** Absent if the route came without the attribute, or the attribute was discarded. */
  linkState?: LinkStateAttributes;
}
