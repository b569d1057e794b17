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
  /** The head end of an SR Policy, or the TE router IDs of an inter-AS link's own end. */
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

export interface LinkDescriptors {
  linkIds?: LinkIdentifiers;
  ipv4InterfaceAddress?: string;
  ipv4NeighborAddress?: string;
  ipv6InterfaceAddress?: string;
  ipv6NeighborAddress?: string;
  multiTopologyId?: number;
}

export interface LinkNlri extends DescribedNlri, LinkDescriptors {
  kind: 'link';
  remote: NodeDescriptors;
}

/** One direction of a link to another AS, whose far end the IGP knows only by its AS and TE router IDs. */
export interface InterAsLink extends DescribedNlri, LinkDescriptors {
  remoteAs?: number;
  remoteIpv4AsbrId?: string;
  remoteIpv6AsbrId?: string;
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

/**
 * Any other type. A kind is part of a route's subject, of subscribers' filters and of the `.proto` file's union, so the
 * set of kinds is closed: a further type that is decoded stays of this kind, and gets a member here.
 */
export interface UnknownNlri {
  kind: 'unknown';
  type: number;
  /** What follows the type and length. */
  value: Hex;
  /** Type 7, unless it is malformed. */
  interAsLink?: InterAsLink;
}

export type Nlri = NodeNlri | LinkNlri | PrefixNlri | Srv6SidNlri | SrPolicyNlri | TeLspNlri | UnknownNlri;

export type NlriKind = Nlri['kind'];
