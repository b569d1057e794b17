import type { Hex } from '@bgpls/bgp';
import type { Srv6EndpointBehavior, Srv6SidStructure, TlvHolder } from './common.ts';

/** Labels, or SRv6 SIDs if the D flag (0x8000) is set. */
export interface PolicyBindingSid {
  flags: number;
  label?: number;
  specifiedLabel?: number;
  sid?: string;
  specifiedSid?: string;
}

/** What may follow an SRv6 SID in a policy. */
export interface Srv6SidDetails extends TlvHolder {
  endpointBehavior?: Srv6EndpointBehavior;
  structure?: Srv6SidStructure;
}

export interface PolicySrv6BindingSid extends Srv6SidDetails {
  flags: number;
  sid: string;
  specifiedSid: string;
}

export interface CandidatePathState {
  priority: number;
  /** See `candidatePathFlags`. */
  flags: number;
  preference: number;
}

/** Extended admin groups, as 32-bit words. */
export interface AffinityConstraint {
  excludeAny?: number[];
  includeAny?: number[];
  includeAll?: number[];
}

export interface DisjointGroupConstraint {
  requestFlags: number;
  statusFlags: number;
  /** Four octets, or a whole PCEP association object. */
  groupId: Hex;
}

export interface BidirectionalGroupConstraint {
  flags: number;
  /** Four octets, or a whole PCEP association object. */
  groupId: Hex;
}

export interface MetricConstraint {
  metricType: number;
  flags: number;
  margin: number;
  bound: number;
}

export interface CandidatePathConstraints extends TlvHolder {
  flags: number;
  multiTopologyId: number;
  algorithm: number;
  affinity?: AffinityConstraint;
  excludeSrlgs?: number[];
  bandwidth?: number;
  disjointGroup?: DisjointGroupConstraint;
  bidirectionalGroup?: BidirectionalGroupConstraint;
  metrics?: MetricConstraint[];
}

/** The type (1 to 11, for A to K of RFC 9256) says which members are present. */
export interface PolicySegment extends Srv6SidDetails {
  type: number;
  flags: number;
  label?: number;
  sid?: string;
  algorithm?: number;
  /** The node's address, or the local one of an adjacency. */
  localAddress?: string;
  localInterfaceId?: number;
  remoteAddress?: string;
  remoteInterfaceId?: number;
}

export interface SegmentListMetric extends MetricConstraint {
  value: number;
}

export interface SegmentList extends TlvHolder {
  flags: number;
  multiTopologyId: number;
  algorithm: number;
  weight: number;
  /** In path order. */
  segments?: PolicySegment[];
  metrics?: SegmentListMetric[];
  bandwidth?: number;
  identifier?: number;
}

export interface SrPolicyAttributes {
  policyBindingSid?: PolicyBindingSid;
  candidatePathState?: CandidatePathState;
  candidatePathName?: string;
  candidatePathConstraints?: CandidatePathConstraints;
  segmentLists?: SegmentList[];
  policySrv6BindingSids?: PolicySrv6BindingSid[];
  policyName?: string;
  /** These three name a PCE that reports the path for its head end. */
  producerAs?: number;
  producerBgpRouterId?: string;
  producerMemberAs?: number;
}
