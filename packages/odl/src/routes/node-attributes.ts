import {
  type FlexAlgoDefinition,
  type NodeAttributes,
  nodeFlags,
  type SidBlock,
  type SidRange,
  srCapabilityFlags,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { hexBinary } from './binary.ts';
import {
  afterFirst,
  bits,
  enumerated,
  extras,
  ifPresent,
  unlessEmpty,
  unlessNone,
  unreadTlvs,
} from './members.ts';
import { ALGORITHMS, msd, newerSidLeaf, sidLeaf } from './sids.ts';

const METRIC_TYPES = { 0: 'igp', 1: 'delay', 2: 'te' };
const SRV6_OAM = 0x4000;
const TOPOLOGY_OVERLOAD = 8;
const TOPOLOGY_ATTACHED = 4;

/** No flag but M, the first (RFC 9351 section 3.4). */
const ONLY_M_FLAG = /^(80)?(00)*$/;

function srCapabilities({ flags, ranges: [first] }: SidBlock, protocolId: number): DataObject {
  const { mplsIpv4 = false, mplsIpv6 = false, srIpv6 = false } = srCapabilityFlags(flags, protocolId);
  return {
    'mpls-ipv4': mplsIpv4,
    'mpls-ipv6': mplsIpv6,
    'sr-ipv6': srIpv6,
    'range-size': first?.size,
    ...ifPresent(first, sidLeaf),
  };
}

function algorithms(numbers: readonly number[]): DataObject {
  return {
    algorithms: unlessNone(numbers.flatMap((number) => ALGORITHMS[number] ?? [])),
    'bgpls:additional-algorithms': unlessNone(numbers.filter((number) => !ALGORITHMS[number])),
  };
}

function sidRange(range: SidRange): DataObject {
  return { 'range-size': range.size, ...newerSidLeaf(range) };
}

function srMplsCapabilities(node: NodeAttributes, protocolId: number): DataObject | undefined {
  const flags = node.srCapabilities && srCapabilityFlags(node.srCapabilities.flags, protocolId);
  return unlessEmpty({
    'mpls-ipv4': flags && flags.mplsIpv4 === true,
    'mpls-ipv6': flags && flags.mplsIpv6 === true,
    srgb: node.srCapabilities?.ranges.map(sidRange),
    srlb: node.srLocalBlock?.ranges.map(sidRange),
    preference: node.srmsPreference,
    ...ifPresent(node.srAlgorithms, algorithms),
  });
}

function flexAlgoSubTlvs(definition: FlexAlgoDefinition): DataObject | undefined {
  const { flags } = definition;
  return unlessEmpty({
    'exclude-any': definition.excludeAny,
    'include-any': definition.includeAny,
    'include-all': definition.includeAll,
    flags: ifPresent(flags, (hex) => bits({ 'inter-area': hex >= '8' })),
    'bgpls:raw-flags': flags === undefined || ONLY_M_FLAG.test(flags) ? undefined : hexBinary(flags),
    'exclude-srlg': definition.excludeSrlgs,
    'unsupported-tlv': ifPresent(definition.unsupported, ({ protocolId, types }) => ({
      'protocol-id': protocolId,
      'protocol-type': types,
    })),
    ...unreadTlvs(definition),
  });
}

function flexAlgoDefinition(definition: FlexAlgoDefinition): DataObject {
  return {
    'flex-algo': definition.algorithm,
    ...enumerated('metric-type', METRIC_TYPES, definition.metricType),
    'calc-type': definition.calculationType,
    priority: definition.priority,
    'flex-algo-subtlvs': flexAlgoSubTlvs(definition),
  };
}

function segmentRouting(node: NodeAttributes, protocolId: number): DataObject | undefined {
  return unlessEmpty({
    'sr-mpls-capabilities': srMplsCapabilities(node, protocolId),
    'srv6-capabilities': ifPresent(node.srv6CapabilityFlags, (flags) => ({
      'o-flag': (flags & SRV6_OAM) !== 0,
    })),
    'node-msd': node.nodeMsds?.map(msd),
    'flex-algo-definition': ifPresent(node.flexAlgoDefinitions, (definitions) => ({
      'flex-algo-definition-tlv': definitions.map(flexAlgoDefinition),
    })),
  });
}

function topologiesWith({ topologies }: NodeAttributes, flag: number): number[] | undefined {
  return unlessNone(topologies?.filter(({ flags }) => flags & flag).map(({ id }) => id));
}

export function nodeAttributes(node: NodeAttributes, protocolId: number): DataObject {
  return {
    'topology-identifier': node.topologies?.map(({ id }) => id),
    'node-flags': ifPresent(node.nodeFlags, (flags) => bits(nodeFlags(flags))),
    'isis-area-id': node.isisAreas?.map(hexBinary),
    'dynamic-hostname': node.nodeName,
    'ipv4-router-id': node.localIpv4RouterIds?.[0],
    'ipv6-router-id': node.localIpv6RouterIds?.[0],
    'sr-capabilities': node.srCapabilities && srCapabilities(node.srCapabilities, protocolId),
    'sr-algorithm': ifPresent(node.srAlgorithms, algorithms),
    'segment-routing': segmentRouting(node, protocolId),
    ...extras({
      'additional-ipv4-router-id': afterFirst(node.localIpv4RouterIds),
      'additional-ipv6-router-id': afterFirst(node.localIpv6RouterIds),
      'overloaded-topologies': topologiesWith(node, TOPOLOGY_OVERLOAD),
      'attached-topologies': topologiesWith(node, TOPOLOGY_ATTACHED),
      'opaque-node': node.opaqueNode?.map(hexBinary),
    }),
  };
}
