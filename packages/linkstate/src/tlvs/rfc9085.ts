/** Segment Routing over MPLS (RFC 9085). */
import {
  bitField,
  type Codec,
  field,
  flagsField,
  ipAddress,
  ipv4,
  ipv6,
  list,
  octets,
  type Part,
  type Row,
  reserved,
  rowsOf,
  sequence,
  struct,
  systemId,
  type Table,
  tlvEnd,
  tlvs,
  u8,
  u16,
  u24,
  u32,
  worded,
} from '../codec/index.ts';
import {
  adjacencySidFlags,
  prefixAttributeFlags,
  prefixSidFlags,
  rangeFlags,
  srCapabilityFlags,
} from '../flags.ts';
import type {
  AdjacencySid,
  L2BundleMember,
  LanAdjacencySid,
  LinkStateAttributes,
  PrefixRange,
  PrefixSid,
  Sid,
  SidBlock,
  SidHolder,
  SidRange,
} from '../model/index.ts';
import { isIsis, isOspf } from '../protocol.ts';
import { asFlags, type FlagNames } from '../wording/forms.ts';
import { asSidRanges } from '../wording/sid-ranges.ts';

const { once, repeats, merges } = rowsOf<LinkStateAttributes>('RFC 9085');

const SID_LABEL_TLV = 1161;
const label = bitField(3, 20);

/** The rest of the TLV. Its length says what it is, which holds even where a router sets the V and L flags wrongly. */
const sid: Part<Sid> = {
  read(reader, target) {
    if (reader.left === 3) target.label = label.read(reader);
    else if (reader.left === 4) target.index = reader.u32();
    else target.ipv6Sid = ipv6.read(reader);
  },
  write(writer, source) {
    if (source.label !== undefined) label.write(writer, source.label);
    else if (source.index !== undefined) writer.uint(source.index, 4);
    else if (source.ipv6Sid !== undefined) ipv6.write(writer, source.ipv6Sid);
    else throw new RangeError('a SID needs a label or an index');
  },
};

/** Exactly one SID/Label sub-TLV. */
const sidSubTlv: Part<Sid> = {
  read(reader, target) {
    const { end } = reader;
    if (reader.left < 4) reader.fail();
    reader.end = tlvEnd(reader);
    if (reader.u16() !== SID_LABEL_TLV) reader.fail('a range does not start with a SID/Label sub-TLV');
    reader.take(2);
    sid.read(reader, target);
    if (reader.left > 0) reader.fail();
    if (!reader.failure) reader.end = end;
  },
  write: (writer, source) => writer.tlv(SID_LABEL_TLV, () => sid.write(writer, source)),
};

const sidRange = struct<SidRange>(field('size', u24), sidSubTlv);
const sidRanges = sequence<SidBlock>(reserved(1), field('ranges', worded(list(sidRange), asSidRanges)));
const globalBlock = struct<SidBlock>(flagsField(srCapabilityFlags), sidRanges);
const localBlock = struct<SidBlock>(field('flags', u8), sidRanges);

export function adjacencySid(flags: FlagNames<number>): Codec<AdjacencySid> {
  return struct<AdjacencySid>(flagsField(flags), field('weight', u8), reserved(2), sid);
}

/** What is left for a system ID and a SID, of each size that a SID can have. */
const WITH_SYSTEM_ID = [9, 10, 22];

/** Six octets in IS-IS and four in OSPF. For other protocols only the length can tell. */
const lanNeighbor: Codec<string> = {
  read(reader) {
    const { protocolId, left } = reader;
    const isSystemId = isIsis(protocolId) || (!isOspf(protocolId) && WITH_SYSTEM_ID.includes(left));
    return (isSystemId ? systemId : ipv4).read(reader);
  },
  write: (writer, neighbor) => (isSystemIdText(neighbor) ? systemId : ipv4).write(writer, neighbor),
};

export function isSystemIdText(neighbor: string): boolean {
  return neighbor.split('.').length === 3;
}

const lanAdjacencySid = struct<LanAdjacencySid>(
  flagsField(adjacencySidFlags),
  field('weight', u8),
  reserved(2),
  field('neighbor', lanNeighbor),
  sid,
);

const prefixSid = struct<PrefixSid>(flagsField(prefixSidFlags), field('algorithm', u8), reserved(2), sid);

export const nodeRows = [
  once(
    1034,
    'SR Capabilities',
    'srCapabilities',
    globalBlock,
    'sr-capabilities, segment-routing/sr-mpls-capabilities/srgb',
    { label: 'SRGB' },
  ),
  merges(1035, 'SR Algorithm', 'srAlgorithms', u8, 'sr-algorithm'),
  once(1036, 'SR Local Block', 'srLocalBlock', localBlock, 'segment-routing/sr-mpls-capabilities/srlb', {
    label: 'SRLB',
  }),
  once(1037, 'SRMS Preference', 'srmsPreference', u8, 'segment-routing/sr-mpls-capabilities/preference'),
];

export const adjacencyRows = [
  repeats(1099, 'Adjacency SID', 'adjacencySids', adjacencySid(adjacencySidFlags), 'sr-adj-ids'),
  repeats(1100, 'LAN Adjacency SID', 'lanAdjacencySids', lanAdjacencySid, 'sr-lan-adj-ids'),
];

export function bundleMemberRow(attributes: Table): Row {
  const member = struct<L2BundleMember>(field('descriptor', u32), tlvs(attributes));
  return repeats(1172, 'L2 Bundle Member Attributes', 'l2BundleMembers', member, 'l2-bundle-member');
}

const prefixSidRow = repeats(1158, 'Prefix-SID', 'prefixSids', prefixSid, 'sr-prefix');

export const sidHolderRows = [
  prefixSidRow,
  rowsOf<SidHolder>('RFC 9085').repeats(SID_LABEL_TLV, 'SID/Label', 'sids', struct<Sid>(sid)),
];

export function prefixRows(inRange: Table): Row[] {
  const range = struct<PrefixRange>(flagsField(rangeFlags), reserved(1), field('size', u16), tlvs(inRange));
  return [
    prefixSidRow,
    repeats(1159, 'Range', 'ranges', range, 'sr-range'),
    once(
      1170,
      'Prefix Attribute Flags',
      'prefixAttributeFlags',
      worded(octets(), asFlags(prefixAttributeFlags)),
      'attribute-flags',
    ),
    repeats(1171, 'Source Router Identifier', 'sourceRouterIds', ipAddress, 'source-router-id'),
    repeats(1174, 'Source OSPF Router-ID', 'sourceOspfRouterIds', ipv4, 'source-ospf-router-id'),
  ];
}
