/** SRv6 (RFC 9514). */
import {
  bitField,
  type Codec,
  field,
  flagsField,
  ipv4,
  ipv6,
  OWN_MODULE,
  reserved,
  rowsOf,
  sequence,
  struct,
  systemId,
  table,
  tlvs,
  u8,
  u16,
  u32,
  worded,
} from '../codec/index.ts';
import { srv6EndXFlags } from '../flags.ts';
import type {
  LinkStateAttributes,
  Srv6BgpPeerNode,
  Srv6EndpointBehavior,
  Srv6EndXSid,
  Srv6LanEndXSid,
  Srv6Locator,
  Srv6SidDetails,
  Srv6SidNlri,
  Srv6SidStructure,
} from '../model/index.ts';
import { asMask } from '../wording/forms.ts';
import { isSystemIdText } from './rfc9085.ts';

const { once, repeats } = rowsOf<LinkStateAttributes>('RFC 9514');
const detail = rowsOf<Srv6SidDetails>('RFC 9514');

const structure = worded(
  struct<Srv6SidStructure>(
    field('locatorBlock', u8),
    field('locatorNode', u8),
    field('function', u8),
    field('argument', u8),
  ),
  { brief: (bits) => `${bits.locatorBlock}/${bits.locatorNode}/${bits.function}/${bits.argument}` },
);
const structureRow = detail.once(1252, 'SRv6 SID Structure', 'structure', structure, 'srv6-sid-structure');

const behavior = field('behavior', u16);
const algorithm = field('algorithm', u8);
const endpointBehavior = struct<Srv6EndpointBehavior>(behavior, field('flags', u8), algorithm);

const endXHead = sequence<Srv6EndXSid>(
  behavior,
  flagsField(srv6EndXFlags),
  algorithm,
  field('weight', u8),
  reserved(1),
);
const endXTail = sequence<Srv6EndXSid>(field('sid', ipv6), tlvs(table('SRv6 End.X SID', [structureRow])));

function lanEndX(neighbor: Codec<string>): Codec<Srv6LanEndXSid> {
  return struct<Srv6LanEndXSid>(endXHead, field('neighbor', neighbor), endXTail);
}

const locator = struct<Srv6Locator>(
  field('flags', u8),
  field('algorithm', u8),
  reserved(2),
  field('metric', u32),
  tlvs(table('SRv6 Locator', [])),
);

const peerNode = struct<Srv6BgpPeerNode>(
  flagsField(srv6EndXFlags),
  field('weight', u8),
  reserved(2),
  field('peerAs', u32),
  field('peerBgpId', ipv4),
);

export const sidInformationRow = rowsOf<Srv6SidNlri>('RFC 9514').once(
  518,
  'SRv6 SID Information',
  'sid',
  ipv6,
  'srv6-sid-descriptors/srv6-sid',
);

export const nodeRows = [
  once(
    1038,
    'SRv6 Capabilities',
    'srv6CapabilityFlags',
    worded(bitField(4, 16, 16), asMask),
    'segment-routing/srv6-capabilities',
  ),
];

export const adjacencyRows = [
  repeats(1106, 'SRv6 End.X SID', 'srv6EndXSids', struct(endXHead, endXTail), 'srv6/srv6-end-x-sid', {
    label: 'SRv6 End.X SIDs',
  }),
  repeats(1107, 'IS-IS SRv6 LAN End.X SID', 'srv6LanEndXSids', lanEndX(systemId), 'srv6/srv6-lan-end-x-sid', {
    label: 'SRv6 LAN End.X SIDs',
    owns: ({ neighbor }) => isSystemIdText(neighbor),
  }),
  repeats(1108, 'OSPFv3 SRv6 LAN End.X SID', 'srv6LanEndXSids', lanEndX(ipv4), 'srv6/srv6-lan-end-x-sid', {
    label: 'SRv6 LAN End.X SIDs',
    owns: ({ neighbor }) => !isSystemIdText(neighbor),
  }),
];

export const prefixRows = [repeats(1162, 'SRv6 Locator', 'srv6Locators', locator, 'srv6-locator')];

export const sidRows = [
  once(1250, 'SRv6 Endpoint Behavior', 'srv6EndpointBehavior', endpointBehavior, 'srv6-endpoint-behavior'),
  repeats(1251, 'SRv6 BGP PeerNode SID', 'srv6BgpPeerNodes', peerNode, 'srv6-bgp-peer-node'),
  once(1252, 'SRv6 SID Structure', 'srv6SidStructure', structure, 'srv6-sid-structure'),
];

/** For the SIDs of an SR Policy. */
export const sidDetailRows = [
  detail.once(1250, 'SRv6 Endpoint Behavior', 'endpointBehavior', endpointBehavior, OWN_MODULE),
  { ...structureRow, leaf: OWN_MODULE },
];
