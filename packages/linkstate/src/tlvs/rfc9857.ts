/** SR Policy candidate paths (RFC 9857). */
import {
  bandwidth,
  bitField,
  type Codec,
  depending,
  field,
  flagsField,
  ipv4,
  ipv6,
  OWN_MODULE,
  octets,
  type Part,
  reserved,
  rowsOf,
  sequence,
  struct,
  table,
  text,
  tlvs,
  u8,
  u16,
  u32,
  worded,
} from '../codec/index.ts';
import { candidatePathFlags } from '../flags.ts';
import type {
  AffinityConstraint,
  BidirectionalGroupConstraint,
  CandidatePathConstraints,
  CandidatePathDescriptor,
  CandidatePathState,
  DisjointGroupConstraint,
  MetricConstraint,
  NodeDescriptors,
  PolicyBindingSid,
  PolicySegment,
  PolicySrv6BindingSid,
  SegmentList,
  SegmentListMetric,
  SrPolicyAttributes,
  SrPolicyNlri,
} from '../model/index.ts';
import { asAdminGroups, asMetricType } from '../wording/forms.ts';
import { sidDetailRows } from './rfc9514.ts';

const SOURCE = 'RFC 9857';
const { once, repeats } = rowsOf<SrPolicyAttributes>(SOURCE);
const headEnd = rowsOf<NodeDescriptors>(SOURCE);
const constraint = rowsOf<CandidatePathConstraints>(SOURCE);
const inList = rowsOf<SegmentList>(SOURCE);

const IPV6_ENDPOINT = 0x80;
const IPV6_ORIGINATOR = 0x40;
const SRV6_DATA_PLANE = 0x8000;

const familyOf = (flags: number, bit: number): Codec<string> => (flags & bit ? ipv6 : ipv4);

/** Section 4. */
const candidatePath: Codec<CandidatePathDescriptor> = {
  read(reader) {
    const protocolOrigin = reader.u8();
    const flags = reader.u8();
    reader.note(flags & ~(IPV6_ENDPOINT | IPV6_ORIGINATOR));
    reader.note(reader.u16());
    return {
      protocolOrigin,
      endpoint: familyOf(flags, IPV6_ENDPOINT).read(reader),
      color: reader.u32(),
      originatorAs: reader.u32(),
      originatorAddress: familyOf(flags, IPV6_ORIGINATOR).read(reader),
      discriminator: reader.u32(),
    };
  },
  write(writer, path) {
    const flags =
      (path.endpoint.includes(':') ? IPV6_ENDPOINT : 0) |
      (path.originatorAddress.includes(':') ? IPV6_ORIGINATOR : 0);
    writer.uint(path.protocolOrigin, 1);
    writer.uint(flags | writer.recall(0), 1);
    writer.uint(writer.recall(0), 2);
    familyOf(flags, IPV6_ENDPOINT).write(writer, path.endpoint);
    writer.uint(path.color, 4);
    writer.uint(path.originatorAs, 4);
    familyOf(flags, IPV6_ORIGINATOR).write(writer, path.originatorAddress);
    writer.uint(path.discriminator, 4);
  },
};

const stackLabel = bitField(4, 20, 12);
const label = field('label', stackLabel);
const sid = field('sid', ipv6);
const sidDetails = tlvs(table('SRv6 SIDs of an SR Policy', sidDetailRows));

const bindingLabels = sequence<PolicyBindingSid>(label, field('specifiedLabel', stackLabel));
const bindingSids = sequence<PolicyBindingSid>(sid, field('specifiedSid', ipv6));

const bindingSid = struct<PolicyBindingSid>(
  field('flags', u16),
  reserved(2),
  depending(({ flags }) => (flags & SRV6_DATA_PLANE ? bindingSids : bindingLabels)),
);

const srv6BindingSid = struct<PolicySrv6BindingSid>(
  field('flags', u16),
  reserved(2),
  bindingSids,
  sidDetails,
);

const state = struct<CandidatePathState>(
  field('priority', u8),
  reserved(1),
  flagsField(candidatePathFlags, u16),
  field('preference', u32),
);

const AFFINITIES = ['excludeAny', 'includeAny', 'includeAll'] as const;

/** Section 5.6.1: the three sizes, in words, and then the three masks. */
const affinity: Codec<AffinityConstraint> = {
  read(reader) {
    const sizes = AFFINITIES.map((name) => ({ name, length: reader.u8() }));
    reader.note(reader.u8());
    const masks: AffinityConstraint = {};
    for (const { name, length } of sizes) {
      if (4 * length > reader.left) reader.fail();
      else if (length > 0) masks[name] = Array.from({ length }, () => reader.u32());
    }
    return masks;
  },
  write(writer, masks) {
    for (const name of AFFINITIES) writer.uint(masks[name]?.length ?? 0, 1);
    writer.uint(writer.recall(0), 1);
    for (const word of AFFINITIES.flatMap((name) => masks[name] ?? [])) writer.uint(word, 4);
  },
  wording: { members: Object.fromEntries(AFFINITIES.map((name) => [name, asAdminGroups])) },
};

const groupId = field('groupId', octets(4));
const disjointGroup = struct<DisjointGroupConstraint>(
  field('requestFlags', u8),
  field('statusFlags', u8),
  reserved(2),
  groupId,
);
const bidirectionalGroup = struct<BidirectionalGroupConstraint>(field('flags', u16), reserved(2), groupId);

const metric = sequence<MetricConstraint>(
  field('metricType', worded(u8, asMetricType)),
  field('flags', u8),
  reserved(2),
  field('margin', u32),
  field('bound', u32),
);

/** How both the constraints and a segment list begin. */
const scope = sequence<CandidatePathConstraints | SegmentList>(
  field('flags', u16),
  reserved(2),
  field('multiTopologyId', u16),
  field('algorithm', u8),
  reserved(1),
);

const inConstraints = table('SR Candidate Path Constraints', [
  constraint.once(1208, 'SR Affinity Constraint', 'affinity', affinity, OWN_MODULE),
  constraint.merges(1209, 'SR SRLG Constraint', 'excludeSrlgs', u32, OWN_MODULE),
  constraint.once(1210, 'SR Bandwidth Constraint', 'bandwidth', bandwidth, OWN_MODULE),
  constraint.once(1211, 'SR Disjoint Group Constraint', 'disjointGroup', disjointGroup, OWN_MODULE),
  constraint.once(
    1214,
    'SR Bidirectional Group Constraint',
    'bidirectionalGroup',
    bidirectionalGroup,
    OWN_MODULE,
  ),
  constraint.repeats(1215, 'SR Metric Constraint', 'metrics', struct(metric), OWN_MODULE),
]);

const algorithm = field('algorithm', u8);
const localIpv4 = field('localAddress', ipv4);
const localIpv6 = field('localAddress', ipv6);
const remoteIpv6 = field('remoteAddress', ipv6);
const localInterface = field('localInterfaceId', u32);
const ipv6Interfaces = [localIpv6, localInterface, remoteIpv6, field('remoteInterfaceId', u32)];

/** The SID and the descriptor of each segment type (section 5.7.1.1). */
const SEGMENT_FORMS: Record<number, Part<PolicySegment>[]> = {
  1: [label, algorithm],
  2: [sid, algorithm],
  3: [label, algorithm, localIpv4],
  4: [label, algorithm, localIpv6],
  5: [label, localIpv4, localInterface],
  6: [label, localIpv4, field('remoteAddress', ipv4)],
  7: [label, ...ipv6Interfaces],
  8: [label, localIpv6, remoteIpv6],
  9: [sid, algorithm, localIpv6],
  10: [sid, ...ipv6Interfaces],
  11: [sid, localIpv6, remoteIpv6],
};

const segmentType: Codec<number> = {
  read(reader) {
    const type = reader.u8();
    if (!SEGMENT_FORMS[type]) reader.fail(`segment type ${type} is not known`);
    return type;
  },
  write(writer, type) {
    if (!SEGMENT_FORMS[type]) throw new RangeError(`segment type ${type} is not known`);
    writer.uint(type, 1);
  },
};

const segment = struct<PolicySegment>(
  field('type', segmentType),
  reserved(1),
  field('flags', u16),
  depending(({ type }) => sequence(...(SEGMENT_FORMS[type] ?? []))),
  sidDetails,
);

const inSegmentList = table('SR Segment List', [
  inList.repeats(1206, 'SR Segment', 'segments', segment, OWN_MODULE),
  inList.repeats(
    1207,
    'SR Segment List Metric',
    'metrics',
    struct<SegmentListMetric>(metric, field('value', u32)),
    OWN_MODULE,
  ),
  inList.once(1216, 'SR Segment List Bandwidth', 'bandwidth', bandwidth, OWN_MODULE),
  inList.once(1217, 'SR Segment List Identifier', 'identifier', u32, OWN_MODULE),
]);

const constraints = struct<CandidatePathConstraints>(scope, tlvs(inConstraints));
const segmentList = struct<SegmentList>(scope, field('weight', u32), tlvs(inSegmentList));

export const nodeDescriptorRows = [
  headEnd.once(1028, 'IPv4 Router-ID of Local Node', 'ipv4RouterId', ipv4, OWN_MODULE),
  headEnd.once(1029, 'IPv6 Router-ID of Local Node', 'ipv6RouterId', ipv6, OWN_MODULE),
];

export const candidatePathRow = rowsOf<SrPolicyNlri>(SOURCE).once(
  554,
  'SR Policy Candidate Path Descriptor',
  'candidatePath',
  candidatePath,
  OWN_MODULE,
);

export const policyRows = [
  once(512, 'Autonomous System', 'producerAs', u32, OWN_MODULE),
  once(516, 'BGP Router-ID', 'producerBgpRouterId', ipv4, OWN_MODULE),
  once(517, 'BGP Confederation Member', 'producerMemberAs', u32, OWN_MODULE),
  once(1201, 'SR Binding SID', 'policyBindingSid', bindingSid, OWN_MODULE),
  once(1202, 'SR Candidate Path State', 'candidatePathState', state, OWN_MODULE),
  once(1203, 'SR Candidate Path Name', 'candidatePathName', text, OWN_MODULE),
  once(1204, 'SR Candidate Path Constraints', 'candidatePathConstraints', constraints, OWN_MODULE),
  repeats(1205, 'SR Segment List', 'segmentLists', segmentList, OWN_MODULE),
  repeats(1212, 'SRv6 Binding SID', 'policySrv6BindingSids', srv6BindingSid, OWN_MODULE),
  once(1213, 'SR Policy Name', 'policyName', text, OWN_MODULE),
];
