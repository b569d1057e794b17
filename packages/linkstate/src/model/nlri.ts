import type { Hex } from '@bgpls/bgp';
import type { TlvHolder } from './common.ts';

export interface NodeDescriptors extends TlvHolder {
  as?: number;
  bgpLsId?: number;
  /** Dotted. */
  ospfAreaId?: string;
  /**
   * `0000.0000.0042` (IS-IS), `0000.0000.0042.01` (IS-IS pseudonode), `10.0.0.1` (OSPF), `10.0.0.1-10.1.1.1`
   * (OSPF pseudonode: designated router and its interface) or an IPv6 address. See `parseIgpRouterId`.
   */
  igpRouterId?: string;
  bgpRouterId?: string;
  memberAs?: number;
  /** The head end of an SR Policy. */
  ipv4RouterId?: string;
  ipv6RouterId?: string;
}

export interface LinkIdentifiers {
  local: number;
  remote: number;
}

interface NlriBase {
  /** See `Protocol` and `protocolName`. */
  protocolId: number;
  /** The 64-bit routing instance, in decimal. */
  identifier: string;
}

/** A router may leave any descriptor out, so `local` can be empty. */
interface DescribedNlri extends NlriBase, TlvHolder {
  local: NodeDescriptors;
}

export interface NodeNlri extends DescribedNlri {
  kind: 'node';
}

export interface LinkNlri extends DescribedNlri {
  kind: 'link';
  remote: NodeDescriptors;
  linkIds?: LinkIdentifiers;
  ipv4InterfaceAddress?: string;
  ipv4NeighborAddress?: string;
  ipv6InterfaceAddress?: string;
  ipv6NeighborAddress?: string;
  multiTopologyId?: number;
}

export interface PrefixNlri extends DescribedNlri {
  kind: 'prefix';
  ipVersion: 4 | 6;
  multiTopologyId?: number;
  ospfRouteType?: number;
  /** Such as `10.0.0.20/30`. */
  prefix?: string;
}

export interface Srv6SidNlri extends DescribedNlri {
  kind: 'srv6-sid';
  multiTopologyId?: number;
  sid?: string;
}

export interface CandidatePathDescriptor {
  protocolOrigin: number;
  endpoint: string;
  color: number;
  originatorAs: number;
  originatorAddress: string;
  discriminator: number;
}

export interface SrPolicyNlri extends DescribedNlri {
  kind: 'sr-policy';
  candidatePath?: CandidatePathDescriptor;
}

/** The RSVP-TE LSP of the early drafts. Both addresses are IPv4, or both IPv6. */
export interface TeLspNlri extends NlriBase {
  kind: 'te-lsp';
  sender: string;
  tunnelId: number;
  lspId: number;
  endpoint: string;
}

export interface UnknownNlri {
  kind: 'unknown';
  type: number;
  /** What follows the type and length. */
  value: Hex;
}

export type Nlri = NodeNlri | LinkNlri | PrefixNlri | Srv6SidNlri | SrPolicyNlri | TeLspNlri | UnknownNlri;

export type NlriKind = Nlri['kind'];
