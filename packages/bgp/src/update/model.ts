/** Octets as lower-case hexadecimal text, so that decoded values are plain data. */
export type Hex = string;

export type Origin = 'igp' | 'egp' | 'incomplete';

export interface AsPathSegment {
  type: 'set' | 'sequence' | 'confed-sequence' | 'confed-set';
  asns: number[];
}

export interface Aggregator {
  as: number;
  address: string;
}

export interface LabelBlock {
  base: number;
  size: number;
}

/** A TLV as it was received. */
export interface RawTlv {
  code: number;
  value: Hex;
}

/** RFC 8669. */
export interface BgpPrefixSid {
  labelIndex?: number;
  originatorSrgb?: LabelBlock[];
  unknown?: RawTlv[];
}

export interface UnrecognizedAttribute {
  type: number;
  /** Optional is 0x80, transitive 0x40 and partial 0x20. */
  flags: number;
  value: Hex;
}

/** The ordinary path attributes. An optional list is absent, never empty. */
export interface PathAttributes {
  origin: Origin;
  /** With AS4_PATH merged in. */
  asPath: AsPathSegment[];
  /** From MP_REACH_NLRI; IPv4 or IPv6. */
  nextHop?: string;
  linkLocalNextHop?: string;
  med?: number;
  localPref?: number;
  atomicAggregate?: boolean;
  aggregator?: Aggregator;
  /** The AS is the upper 16 bits of each. */
  communities?: number[];
  originatorId?: string;
  clusterList?: string[];
  /** Eight octets each. */
  extendedCommunities?: Hex[];
  /** Each as `global:local1:local2`. */
  largeCommunities?: string[];
  /** A 64-bit metric, in decimal. */
  aigp?: string;
  prefixSid?: BgpPrefixSid;
  unrecognized?: UnrecognizedAttribute[];
}
