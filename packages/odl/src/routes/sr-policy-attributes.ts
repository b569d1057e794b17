/** The state of an SR Policy candidate path (RFC 9857). OpenDaylight has no model for it, so all is in `bgpls`. */
import {
  type CandidatePathConstraints,
  candidatePathFlags,
  type MetricConstraint,
  type PolicySegment,
  type SegmentList,
  type SrPolicyAttributes,
  type Srv6SidDetails,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { bandwidthBinary, hexBinary } from './binary.ts';
import { bits, ifPresent, unreadTlvs } from './members.ts';
import { endpointBehavior, sidStructure } from './srv6.ts';

function srv6Details(details: Srv6SidDetails): DataObject {
  return {
    'srv6-endpoint-behavior': ifPresent(details.endpointBehavior, endpointBehavior),
    'srv6-sid-structure': ifPresent(details.structure, sidStructure),
    ...unreadTlvs(details),
  };
}

function metric({ metricType, flags, margin, bound }: MetricConstraint): DataObject {
  return { 'metric-type': metricType, flags, margin, bound };
}

function constraints(path: CandidatePathConstraints): DataObject {
  return {
    flags: path.flags,
    'multi-topology-id': path.multiTopologyId,
    algorithm: path.algorithm,
    'exclude-any': path.affinity?.excludeAny,
    'include-any': path.affinity?.includeAny,
    'include-all': path.affinity?.includeAll,
    'exclude-srlg': path.excludeSrlgs,
    bandwidth: ifPresent(path.bandwidth, bandwidthBinary),
    'disjoint-group': ifPresent(path.disjointGroup, (group) => ({
      'request-flags': group.requestFlags,
      'status-flags': group.statusFlags,
      'group-id': hexBinary(group.groupId),
    })),
    'bidirectional-group': ifPresent(path.bidirectionalGroup, ({ flags, groupId }) => ({
      flags,
      'group-id': hexBinary(groupId),
    })),
    metric: path.metrics?.map(metric),
    ...unreadTlvs(path),
  };
}

function segment(hop: PolicySegment): DataObject {
  return {
    type: hop.type,
    flags: hop.flags,
    label: hop.label,
    sid: hop.sid,
    algorithm: hop.algorithm,
    'local-address': hop.localAddress,
    'local-interface-id': hop.localInterfaceId,
    'remote-address': hop.remoteAddress,
    'remote-interface-id': hop.remoteInterfaceId,
    ...srv6Details(hop),
  };
}

function segmentList(list: SegmentList): DataObject {
  return {
    identifier: list.identifier,
    flags: list.flags,
    'multi-topology-id': list.multiTopologyId,
    algorithm: list.algorithm,
    weight: list.weight,
    bandwidth: ifPresent(list.bandwidth, bandwidthBinary),
    segment: list.segments?.map(segment),
    metric: list.metrics?.map((each) => ({ ...metric(each), value: each.value })),
    ...unreadTlvs(list),
  };
}

function stateFlags(word: number): string {
  const { onDemand, dropUponInvalid, ...others } = candidatePathFlags(word);
  return bits({ ...others, 'on-demand': onDemand, 'drop-upon-invalid': dropUponInvalid });
}

export function srPolicyAttributes(policy: SrPolicyAttributes): DataObject {
  return {
    'policy-name': policy.policyName,
    'candidate-path-name': policy.candidatePathName,
    'candidate-path-state': ifPresent(policy.candidatePathState, ({ priority, flags, preference }) => ({
      priority,
      flags: stateFlags(flags),
      preference,
    })),
    'binding-sid': ifPresent(policy.policyBindingSid, (binding) => ({
      flags: binding.flags,
      label: binding.label,
      'specified-label': binding.specifiedLabel,
      sid: binding.sid,
      'specified-sid': binding.specifiedSid,
    })),
    'srv6-binding-sid': policy.policySrv6BindingSids?.map((binding) => ({
      flags: binding.flags,
      sid: binding.sid,
      'specified-sid': binding.specifiedSid,
      ...srv6Details(binding),
    })),
    constraints: ifPresent(policy.candidatePathConstraints, constraints),
    'segment-list': policy.segmentLists?.map(segmentList),
    'producer-as': policy.producerAs,
    'producer-bgp-router-id': policy.producerBgpRouterId,
    'producer-member-as': policy.producerMemberAs,
  };
}
