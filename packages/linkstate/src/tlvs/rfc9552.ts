/** The base attribute TLVs (RFC 9552 section 5.3). */
import {
  adminGroup,
  bandwidth,
  type Codec,
  field,
  ipAddress,
  ipv4,
  ipv6,
  list,
  OWN_MODULE,
  octets,
  rowsOf,
  struct,
  text,
  u8,
  u32,
  u64,
  worded,
} from '../codec/index.ts';
import { igpFlags, mplsProtocolFlags, nodeFlags } from '../flags.ts';
import type { LinkIdentifiers, LinkStateAttributes, NodeTopology } from '../model/index.ts';
import { isOspf } from '../protocol.ts';
import { formatIsisArea } from '../router-id.ts';
import { asFlags, asMask, formatOctetsPerSecond, shownAs } from '../wording/forms.ts';

const { once, repeats, merges } = rowsOf<LinkStateAttributes>('RFC 9552');

export const linkIdentifiers = struct<LinkIdentifiers>(field('local', u32), field('remote', u32));

const nodeTopology: Codec<NodeTopology> = {
  read(reader) {
    const entry = reader.u16();
    return { id: entry & 0xfff, flags: entry >> 12 };
  },
  write: (writer, { id, flags }) => writer.uint(flags * 0x1000 + id, 2),
};

/** Early routers send IS-IS's three octets. */
const teMetric: Codec<number> = {
  read(reader) {
    const size = reader.left === 3 ? 3 : 4;
    reader.note(size);
    return reader.uint(size);
  },
  write: (writer, metric) => writer.uint(metric, writer.recall(4)),
};

/**
 * One octet for IS-IS narrow metrics, two for OSPF and three for IS-IS wide metrics; routers do not keep to that.
 * A single octet is read whole. The RFC has its top two bits zero, and FRR uses them for metrics from 64 to 255.
 */
const igpMetric: Codec<number> = {
  read(reader) {
    const size = reader.left;
    if (size < 1 || size > 4) reader.fail();
    reader.note(size);
    return reader.uint(size);
  },
  write(writer, metric) {
    const wide = metric > 0xff_ffff ? 4 : 3;
    writer.uint(metric, writer.recall(isOspf(writer.protocolId) && metric <= 0xffff ? 2 : wide));
  },
};

/** RFC 5307 puts the mask in the first octet. Some routers send a 16-bit number, which puts it in the second. */
const linkProtection: Codec<number> = {
  read(reader) {
    const first = reader.u8();
    const second = reader.u8();
    reader.note(first === 0 ? -1 : second);
    return first || second;
  },
  write(writer, mask) {
    const second = writer.recall(0);
    writer.uint(second < 0 ? 0 : mask, 1);
    writer.uint(second < 0 ? mask : second, 1);
  },
  wording: asMask,
};

/** Runs of equal values share a line: `0–3: 10 Gbit/s`. */
function byPriority(values: number[]): string {
  const texts = values.map(formatOctetsPerSecond);
  const starts = [...texts.keys()].filter((priority) => texts[priority] !== texts[priority - 1]);
  if (starts.length === 1) return texts[0] ?? '';
  const lines = starts.map((first, run) => {
    const last = (starts[run + 1] ?? texts.length) - 1;
    return `${first === last ? first : `${first}–${last}`}: ${texts[first]}`;
  });
  return lines.join('\n');
}

const unreservedBandwidth = worded(list(bandwidth, 8, 8), { briefList: byPriority });

export const nodeRows = [
  merges(263, 'Multi-Topology Identifier', 'topologies', nodeTopology, 'topology-identifier'),
  once(1024, 'Node Flag Bits', 'nodeFlags', worded(u8, asFlags(nodeFlags)), 'node-flags'),
  repeats(1025, 'Opaque Node Attribute', 'opaqueNode', octets(), OWN_MODULE),
  once(1026, 'Node Name', 'nodeName', text, 'dynamic-hostname', { label: 'Host name' }),
  repeats(
    1027,
    'IS-IS Area Identifier',
    'isisAreas',
    worded(octets(1, 20), shownAs(formatIsisArea)),
    'isis-area-id',
    { label: 'IS-IS areas' },
  ),
  repeats(
    1028,
    'IPv4 Router-ID of Local Node',
    'localIpv4RouterIds',
    ipv4,
    'ipv4-router-id, local-ipv4-router-id',
    { alsoOn: 'link', label: 'IPv4 router ID' },
  ),
  repeats(
    1029,
    'IPv6 Router-ID of Local Node',
    'localIpv6RouterIds',
    ipv6,
    'ipv6-router-id, local-ipv6-router-id',
    { alsoOn: 'link', label: 'IPv6 router ID' },
  ),
];

export const trafficEngineeringRows = [
  once(1088, 'Administrative Group', 'adminGroup', adminGroup, 'admin-group', { label: 'Admin groups' }),
  once(1089, 'Maximum Link Bandwidth', 'maxBandwidth', bandwidth, 'max-link-bandwidth', {
    label: 'Max. bandwidth',
  }),
  once(
    1090,
    'Maximum Reservable Bandwidth',
    'maxReservableBandwidth',
    bandwidth,
    'max-reservable-bandwidth',
    { label: 'Max. reservable bandwidth' },
  ),
  once(1091, 'Unreserved Bandwidth', 'unreservedBandwidth', unreservedBandwidth, 'unreserved-bandwidth'),
  once(1092, 'TE Default Metric', 'teMetric', teMetric, 'te-metric'),
  once(1093, 'Link Protection Type', 'linkProtection', linkProtection, 'link-protection'),
  merges(1096, 'Shared Risk Link Group', 'srlgs', u32, 'shared-risk-link-groups'),
];

export const linkRows = [
  once(
    258,
    'Link Local/Remote Identifiers',
    'linkIds',
    linkIdentifiers,
    'link-local-identifier, link-remote-identifier',
    { label: 'Link IDs' },
  ),
  repeats(1030, 'IPv4 Router-ID of Remote Node', 'remoteIpv4RouterIds', ipv4, 'remote-ipv4-router-id', {
    label: 'Remote IPv4 router ID',
  }),
  repeats(1031, 'IPv6 Router-ID of Remote Node', 'remoteIpv6RouterIds', ipv6, 'remote-ipv6-router-id', {
    label: 'Remote IPv6 router ID',
  }),
  once(1094, 'MPLS Protocol Mask', 'mplsProtocols', worded(u8, asFlags(mplsProtocolFlags)), 'mpls-protocol'),
  once(1095, 'IGP Metric', 'igpMetric', igpMetric, 'metric'),
  repeats(1097, 'Opaque Link Attribute', 'opaqueLink', octets(), 'opaque-link'),
  once(1098, 'Link Name', 'linkName', text, 'link-name'),
];

export const prefixRows = [
  once(1152, 'IGP Flags', 'igpFlags', worded(u8, asFlags(igpFlags)), 'igp-bits'),
  merges(1153, 'IGP Route Tag', 'routeTags', u32, 'route-tags'),
  merges(1154, 'IGP Extended Route Tag', 'extendedRouteTags', u64, 'extended-tags'),
  once(1155, 'Prefix Metric', 'prefixMetric', u32, 'prefix-metric', { label: 'Metric' }),
  once(1156, 'OSPF Forwarding Address', 'ospfForwardingAddress', ipAddress, 'ospf-forwarding-address'),
  repeats(1157, 'Opaque Prefix Attribute', 'opaquePrefix', octets(), OWN_MODULE),
];
