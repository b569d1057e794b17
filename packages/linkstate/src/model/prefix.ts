import type { Hex } from '@bgpls/bgp';
import type { Sid, TlvHolder } from './common.ts';

export interface PrefixSid extends Sid {
  /** See `prefixSidFlags`. */
  flags: number;
  algorithm: number;
}

/** From the early drafts. */
export interface Ipv6PrefixSid {
  flags: number;
  algorithm: number;
}

/** One hop of an explicit route: an address, or an unnumbered interface of the router with that address as its ID. */
export interface EroHop {
  backup: boolean;
  loose: boolean;
  address: string;
  interfaceId?: number;
}

/** What a range and a binding SID can both hold. */
export interface SidHolder extends TlvHolder {
  prefixSids?: PrefixSid[];
  ipv6PrefixSids?: Ipv6PrefixSid[];
  sids?: Sid[];
}

/** From the early drafts. */
export interface BindingSid extends SidHolder {
  weight: number;
  /** See `bindingSidFlags`. */
  flags: number;
  eroMetric?: number;
  /** In path order. */
  eroHops?: EroHop[];
}

export interface PrefixRange extends SidHolder {
  /** See `rangeFlags`. */
  flags: number;
  size: number;
  bindingSids?: BindingSid[];
}

export interface FlexAlgoPrefixMetric {
  algorithm: number;
  flags: number;
  metric: number;
}

export interface Srv6Locator extends TlvHolder {
  flags: number;
  algorithm: number;
  metric: number;
}

export interface PrefixAttributes {
  flexAlgoPrefixMetrics?: FlexAlgoPrefixMetric[];
  /** See `igpFlags`. */
  igpFlags?: number;
  routeTags?: number[];
  /** 64-bit tags, in decimal. */
  extendedRouteTags?: string[];
  prefixMetric?: number;
  ospfForwardingAddress?: string;
  opaquePrefix?: Hex[];
  prefixSids?: PrefixSid[];
  ranges?: PrefixRange[];
  bindingSids?: BindingSid[];
  srv6Locators?: Srv6Locator[];
  ipv6PrefixSids?: Ipv6PrefixSid[];
  /** As long as the IGP made it. See `prefixAttributeFlags`. */
  prefixAttributeFlags?: Hex;
  sourceRouterIds?: string[];
  sourceOspfRouterIds?: string[];
}
