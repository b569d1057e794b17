import type { Hex } from '@bgpls/bgp';
import type { Msd, Sid, TlvHolder } from './common.ts';

/** `size` SIDs, from the given one on. */
export interface SidRange extends Sid {
  size: number;
}

export interface SidBlock {
  flags: number;
  ranges: SidRange[];
}

/** The IGP's sub-TLV types that the producer could not pass on. */
export interface FlexAlgoUnsupported {
  protocolId: number;
  types: number[];
}

/** Affinities are extended admin groups, as 32-bit words. */
export interface FlexAlgoDefinition extends TlvHolder {
  algorithm: number;
  /** 0 is the IGP metric, 1 the minimum delay and 2 the TE metric. */
  metricType: number;
  calculationType: number;
  priority: number;
  excludeAny?: number[];
  includeAny?: number[];
  includeAll?: number[];
  flags?: Hex;
  excludeSrlgs?: number[];
  unsupported?: FlexAlgoUnsupported;
}

/** One entry of a node's multi-topology TLV. */
export interface NodeTopology {
  id: number;
  /** The upper four bits of the entry. In IS-IS, 8 is overload and 4 is attached. */
  flags: number;
}

export interface NodeAttributes {
  topologies?: NodeTopology[];
  nodeMsds?: Msd[];
  /** See `nodeFlags`. */
  nodeFlags?: number;
  opaqueNode?: Hex[];
  /** Read as UTF-8, with U+FFFD for other bytes. It may hold control characters. */
  nodeName?: string;
  isisAreas?: Hex[];
  /** Also on links. */
  localIpv4RouterIds?: string[];
  localIpv6RouterIds?: string[];
  /** The SRGB. See `srCapabilityFlags`. */
  srCapabilities?: SidBlock;
  srAlgorithms?: number[];
  srLocalBlock?: SidBlock;
  srmsPreference?: number;
  /** 16 bits; the O flag is 0x4000. */
  srv6CapabilityFlags?: number;
  flexAlgoDefinitions?: FlexAlgoDefinition[];
}
