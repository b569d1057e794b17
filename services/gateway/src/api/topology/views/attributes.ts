// A decoded route as rows of text. A member that the tables below do not know is still shown, under its own name.
import type { Attribute } from '@bgpls/api';
import { formatBandwidth, formatDelay } from '@bgpls/api/format';
import type { AsPathSegment } from '@bgpls/bgp';
import { type GraphRoute, groupNumbers } from '@bgpls/graph';
import {
  adjacencySidFlags,
  bindingSidFlags,
  type DelayRange,
  formatIsisArea,
  igpFlags,
  type Measurement,
  type Msd,
  mplsProtocolFlags,
  type Nlri,
  nodeFlags,
  peerSidFlags,
  prefixAttributeFlags,
  prefixSidFlags,
  rangeFlags,
  type SidRange,
  type Srv6SidStructure,
  srCapabilityFlags,
  srv6EndXFlags,
  standardApplications,
} from '@bgpls/linkstate';

type Format = (value: never, protocolId: number) => string;
type FlagNames = (flags: never, protocolId: number) => Record<string, boolean | undefined>;

/** The rows that matter most come first, in this order. */
const NAMES = new Map(
  Object.entries({
    nodeName: 'Host name',
    linkName: 'Link name',
    igpMetric: 'IGP metric',
    prefixMetric: 'Metric',
    teMetric: 'TE metric',
    delay: 'Delay',
    delayRange: 'Delay range',
    ipv4InterfaceAddress: 'IPv4 address',
    ipv4NeighborAddress: 'IPv4 neighbour',
    ipv6InterfaceAddress: 'IPv6 address',
    ipv6NeighborAddress: 'IPv6 neighbour',
    linkIds: 'Link IDs',
    maxBandwidth: 'Max. bandwidth',
    maxReservableBandwidth: 'Max. reservable bandwidth',
    unreservedBandwidth: 'Unreserved bandwidth',
    adminGroup: 'Admin groups',
    extendedAdminGroup: 'Extended admin groups',
    localIpv4RouterIds: 'IPv4 router ID',
    localIpv6RouterIds: 'IPv6 router ID',
    remoteIpv4RouterIds: 'Remote IPv4 router ID',
    remoteIpv6RouterIds: 'Remote IPv6 router ID',
    isisAreas: 'IS-IS areas',
    srCapabilities: 'SRGB',
    srLocalBlock: 'SRLB',
    srlgs: 'SRLGs',
    adjacencySids: 'Adjacency SIDs',
    lanAdjacencySids: 'LAN adjacency SIDs',
    srv6EndXSids: 'SRv6 End.X SIDs',
    srv6LanEndXSids: 'SRv6 LAN End.X SIDs',
  }),
);
const ORDER = [...NAMES.keys()];

const OTHER_NAMES = new Map(
  Object.entries({
    bgpLsId: 'BGP-LS ID',
    identifier: 'Instance',
    multiTopologyId: 'Multi-topology ID',
    localPref: 'Local preference',
    unknown: 'Unknown TLVs',
    undecoded: 'Unreadable TLVs',
    unrecognized: 'Unknown path attributes',
  }),
);

const SPELLINGS = new Map(
  'AS AIGP BGP ERO ID IDs IGP IPv4 IPv6 L2 LAN LDP LFA MED MPLS MSDs OSPF PHP RSVP SID SIDs SR SRLGs SRMS SRv6 TE'
    .split(' ')
    .map((word) => [word.toLowerCase(), word]),
);

const FLAGS_OF = new Map<string, FlagNames>(
  Object.entries({
    adjacencySids: adjacencySidFlags,
    lanAdjacencySids: adjacencySidFlags,
    peerNodeSids: peerSidFlags,
    peerAdjacencySids: peerSidFlags,
    peerSetSids: peerSidFlags,
    prefixSids: prefixSidFlags,
    bindingSids: bindingSidFlags,
    ranges: rangeFlags,
    srCapabilities: srCapabilityFlags,
    srv6EndXSids: srv6EndXFlags,
    srv6LanEndXSids: srv6EndXFlags,
  }),
);

const MSD_TYPES = new Map([
  [1, 'MPLS labels'],
  [2, 'readable labels'],
  [41, 'segments left'],
  [42, 'end pop'],
  [44, 'H.Encaps'],
  [45, 'end D'],
]);

const bandwidth = (octets: number): string => formatBandwidth(octets * 8);
const anomaly = (anomalous: boolean): string => (anomalous ? ' (anomalous)' : '');
const msds = (all: Msd[]): string =>
  all.map(({ type, value }) => `${MSD_TYPES.get(type) ?? `type ${type}`}: ${value}`).join('\n');

function groups(words: number[]): string {
  const bits = groupNumbers(words);
  return bits.length === 0 ? 'none' : `${bits.length === 1 ? 'bit' : 'bits'} ${bits.join(', ')}`;
}

function flagsAs(names: FlagNames): Format {
  return (flags, protocolId) => {
    const set = Object.entries(names(flags, protocolId)).flatMap(([name, isSet]) =>
      isSet ? words(name) : [],
    );
    const raw = typeof flags === 'number' ? Number(flags).toString(16) : flags;
    return set.join(' + ') || (/^0*$/.test(raw) ? 'none' : `0x${raw}`);
  };
}

const FORMATS = new Map<string, Format>(
  Object.entries({
    maxBandwidth: bandwidth,
    maxReservableBandwidth: bandwidth,
    residualBandwidth: bandwidth,
    availableBandwidth: bandwidth,
    utilizedBandwidth: bandwidth,
    unreservedBandwidth: byPriority,
    adminGroup: (word: number) => groups([word]),
    extendedAdminGroup: groups,
    excludeAny: groups,
    includeAny: groups,
    includeAll: groups,
    delay: ({ value, anomalous }: Measurement) => formatDelay(value) + anomaly(anomalous),
    delayRange: ({ min, max, anomalous }: DelayRange) =>
      `${formatDelay(min)} to ${formatDelay(max)}${anomaly(anomalous)}`,
    delayVariation: formatDelay,
    // RFC 8570 section 4.4: the unit is 0.000003 %.
    loss: ({ value, anomalous }: Measurement) => `${(value * 3) / 1e6} %${anomaly(anomalous)}`,
    metricType: (type: number) => ['IGP', 'delay', 'TE'][type] ?? `${type}`,
    isisAreas: (areas: string[]) => areas.map(formatIsisArea).join(', '),
    structure: (it: Srv6SidStructure) => `${it.locatorBlock}/${it.locatorNode}/${it.function}/${it.argument}`,
    nodeMsds: msds,
    linkMsds: msds,
    nodeFlags: flagsAs(nodeFlags),
    igpFlags: flagsAs(igpFlags),
    mplsProtocols: flagsAs(mplsProtocolFlags),
    prefixAttributeFlags: flagsAs(prefixAttributeFlags),
    standardApplications: flagsAs(standardApplications),
    asPath: (path: AsPathSegment[]) =>
      path
        .map(({ type, asns }) => (type === 'sequence' ? asns.join(' ') : `${type} {${asns.join(' ')}}`))
        .join(' '),
    communities: (all: number[]) => all.map((value) => `${value >>> 16}:${value & 0xffff}`).join(', '),
  }),
);

/** Runs of equal values share a line: `0–3: 10 Gbit/s`. */
function byPriority(values: number[]): string {
  const texts = values.map(bandwidth);
  const starts = [...texts.keys()].filter((priority) => texts[priority] !== texts[priority - 1]);
  if (starts.length === 1) return texts[0] ?? '';
  const lines = starts.map((first, run) => {
    const last = (starts[run + 1] ?? texts.length) - 1;
    return `${first === last ? first : `${first}–${last}`}: ${texts[first]}`;
  });
  return lines.join('\n');
}

function words(key: string): string {
  return key
    .split(/(?=[A-Z])/)
    .map((word) => SPELLINGS.get(word.toLowerCase()) ?? word.toLowerCase())
    .join(' ');
}

function nameOf(key: string): string {
  return NAMES.get(key) ?? OTHER_NAMES.get(key) ?? words(key).replace(/^./, (letter) => letter.toUpperCase());
}

function isSidRange(value: object): value is SidRange & { label: number } {
  return 'size' in value && 'label' in value;
}

function describeValue(key: string, value: unknown, protocolId: number): string {
  const format = FORMATS.get(key);
  if (format) return format(value as never, protocolId);
  if (Array.isArray(value)) {
    return value
      .map((item) => describeValue(key, item, protocolId))
      .join(typeof value[0] === 'object' ? '\n' : ', ');
  }
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (isSidRange(value)) return `${value.label}–${value.label + value.size - 1}`;
  return describeMembers(key, value, protocolId);
}

/** `label 24001, weight 0, flags value + local`: the SID first, and the flags last. */
function describeMembers(key: string, value: object, protocolId: number): string {
  const rank = (member: string): number =>
    ['label', 'index', 'sid', 'ranges'].includes(member) ? -1 : Number(member === 'flags');
  const members = Object.entries(value).filter(
    ([member, inner]) => inner !== undefined && !(member === 'flags' && inner === 0),
  );
  return members
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([member, inner]) => {
      const flagNames = member === 'flags' ? FLAGS_OF.get(key) : undefined;
      const text = flagNames
        ? flagsAs(flagNames)(inner as never, protocolId)
        : describeValue(member, inner, protocolId).replaceAll('\n', '; ');
      return member === 'ranges' || member === 'sid' ? text : `${words(member)} ${text}`;
    })
    .join(', ');
}

function rows(members: object, protocolId: number, prefix = ''): Attribute[] {
  const rank = (key: string): number => (NAMES.has(key) ? ORDER.indexOf(key) : ORDER.length);
  return Object.entries(members)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([key, value]) => ({
      name: prefix
        ? `${prefix} ${nameOf(key).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`
        : nameOf(key),
      value: describeValue(key, value, protocolId) || 'empty',
    }));
}

export function peerOf(route: GraphRoute): string {
  return 'peer' in route && typeof route.peer === 'string' ? route.peer : '';
}

/** Everything that a node, link or prefix route says. Names are unique within it. */
export function describeRoute(route: GraphRoute): Attribute[] {
  const { nlri, linkState, path } = route.decoded;
  if (!('local' in nlri)) return [];
  const { kind, protocolId, local, remote, unknown, undecoded, linkIds, ...descriptors } =
    nlri as typeof nlri & Partial<Omit<Extract<Nlri, { kind: 'link' }>, 'kind'>>;
  return [
    ...(route.stale ? [{ name: 'Stale', value: 'yes' }] : []),
    ...rows({ ...linkState, ...descriptors, linkIds: linkIds ?? linkState?.linkIds }, protocolId),
    ...rows({ unknown, undecoded }, protocolId, 'NLRI'),
    ...rows(local, protocolId, kind === 'link' ? 'Local' : 'Node'),
    ...rows(remote ?? {}, protocolId, 'Remote'),
    ...rows(path, protocolId, 'BGP'),
    { name: 'Learned from', value: peerOf(route) },
  ];
}
