import type { Hex } from '@bgpls/bgp';
import type { Msd, Sid, Srv6SidStructure, TlvHolder } from './common.ts';
import type { LinkIdentifiers } from './nlri.ts';

/** Also a BGP peering SID. See `adjacencySidFlags` and `peerSidFlags`. */
export interface AdjacencySid extends Sid {
  flags: number;
  weight: number;
}

export interface LanAdjacencySid extends AdjacencySid {
  /** An IS-IS system ID (`0000.0000.0042`) or an OSPF router ID (`10.0.0.1`). */
  neighbor: string;
}

export interface Srv6EndXSid extends TlvHolder {
  behavior: number;
  /** See `srv6EndXFlags`. */
  flags: number;
  algorithm: number;
  weight: number;
  sid: string;
  structure?: Srv6SidStructure;
}

export interface Srv6LanEndXSid extends Srv6EndXSid {
  /** An IS-IS system ID or an OSPFv3 router ID. */
  neighbor: string;
}

export interface Measurement {
  anomalous: boolean;
  value: number;
}

export interface DelayRange {
  anomalous: boolean;
  min: number;
  max: number;
}

/** Bandwidths are in octets a second, and may be NaN or infinite. Delays are in microseconds. */
export interface TrafficEngineering {
  adminGroup?: number;
  maxBandwidth?: number;
  maxReservableBandwidth?: number;
  /** Eight values, by priority. */
  unreservedBandwidth?: number[];
  teMetric?: number;
  /** The mask of RFC 5307: 1 is extra traffic, 2 unprotected, 4 shared, 8 1:1, 16 1+1 and 32 enhanced. */
  linkProtection?: number;
  srlgs?: number[];
  delay?: Measurement;
  delayRange?: DelayRange;
  delayVariation?: number;
  /** In units of 0.000003 %. */
  loss?: Measurement;
  residualBandwidth?: number;
  availableBandwidth?: number;
  utilizedBandwidth?: number;
  /** 32-bit words; the first holds groups 0 to 31. */
  extendedAdminGroup?: number[];
}

export interface ApplicationAttributes extends TrafficEngineering, TlvHolder {
  /** A bit mask, usually of 0, 4 or 8 octets. See `standardApplications`. With both masks empty, all applications are meant. */
  standardApplications: Hex;
  userApplications: Hex;
}

/** What both a link and a member of its bundle can have. */
export interface AdjacencyAttributes extends TrafficEngineering {
  adjacencySids?: AdjacencySid[];
  lanAdjacencySids?: LanAdjacencySid[];
  srv6EndXSids?: Srv6EndXSid[];
  srv6LanEndXSids?: Srv6LanEndXSid[];
  applicationAttributes?: ApplicationAttributes[];
}

export interface L2BundleMember extends AdjacencyAttributes, TlvHolder {
  /** The member's link-local identifier. */
  descriptor: number;
}

export interface LinkAttributes extends AdjacencyAttributes {
  linkIds?: LinkIdentifiers;
  linkMsds?: Msd[];
  remoteIpv4RouterIds?: string[];
  remoteIpv6RouterIds?: string[];
  /** LDP is 0x80 and RSVP-TE 0x40. */
  mplsProtocols?: number;
  igpMetric?: number;
  opaqueLink?: Hex[];
  linkName?: string;
  peerNodeSids?: AdjacencySid[];
  peerAdjacencySids?: AdjacencySid[];
  peerSetSids?: AdjacencySid[];
  l2BundleMembers?: L2BundleMember[];
}
