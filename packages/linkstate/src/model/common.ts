import type { RawTlv } from '@bgpls/bgp';

/** A TLV of a known type that has the wrong size or an impossible value, or that repeats where it may not. */
export interface UndecodedTlv extends RawTlv {
  reason: string;
}

/** Whatever holds TLVs also holds, in wire order, those that could not be read. */
export interface TlvHolder {
  unknown?: RawTlv[];
  undecoded?: UndecodedTlv[];
}

/** Exactly one member is present: the length on the wire says which. */
export interface Sid {
  /** A 20-bit MPLS label. */
  label?: number;
  /** An index into the SRGB. */
  index?: number;
  /** The 16-octet SID of the early drafts. */
  ipv6Sid?: string;
}

/** A maximum SID depth (RFC 8814). */
export interface Msd {
  type: number;
  value: number;
}

/** The lengths, in bits, of an SRv6 SID's parts. */
export interface Srv6SidStructure {
  locatorBlock: number;
  locatorNode: number;
  function: number;
  argument: number;
}

export interface Srv6EndpointBehavior {
  behavior: number;
  flags: number;
  algorithm: number;
}
