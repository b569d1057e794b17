/** The ordinary path attributes, as in OpenDaylight's `bgp-message` and `bgp-types`. */
import { formatIpv4 } from '@bgpls/bgp';
import type { Hex, PathAttributes } from '@bgpls/linkstate';
import { type DataObject, KeyedList } from '@bgpls/restconf';
import { hexBinary } from './binary.ts';
import { extras, ifPresent, unlessEmpty, unlessNone, unreadTlvs } from './members.ts';

const SEGMENT_LEAVES = {
  sequence: 'as-sequence',
  set: 'as-set',
  'confed-sequence': 'bgpls:confed-sequence',
  'confed-set': 'bgpls:confed-set',
};

const NON_TRANSITIVE_COMMUNITY = 0x4000;
const TRANSITIVE_ATTRIBUTE = 0x40;
const PARTIAL_ATTRIBUTE = 0x20;

function twoOctetAs(community: Buffer): DataObject {
  return {
    'global-administrator': community.readUInt16BE(2),
    'local-administrator': community.toString('base64', 4),
  };
}

function ipv4(community: Buffer): DataObject {
  return {
    'global-administrator': formatIpv4(community, 2),
    'local-administrator': community.readUInt16BE(6),
  };
}

function fourOctetAs(community: Buffer): DataObject {
  const common = { 'as-number': community.readUInt32BE(2), 'local-administrator': community.readUInt16BE(6) };
  return { 'as-4-specific-common': common };
}

/** By type and subtype (RFC 4360, RFC 5668), without the bit for transitivity. */
const EXTENDED_COMMUNITIES = new Map<number, [container: string, render: (community: Buffer) => DataObject]>([
  [0x0002, ['route-target-extended-community', twoOctetAs]],
  [0x0003, ['route-origin-extended-community', twoOctetAs]],
  [0x0102, ['route-target-ipv4', ipv4]],
  [0x0103, ['route-origin-ipv4', ipv4]],
  [0x0202, ['as-4-route-target-extended-community', fourOctetAs]],
  [0x0203, ['as-4-route-origin-extended-community', fourOctetAs]],
]);

function extendedCommunity(hex: Hex): DataObject {
  const community = Buffer.from(hex, 'hex');
  const type = community.readUInt16BE(0);
  const known = EXTENDED_COMMUNITIES.get(type & ~NON_TRANSITIVE_COMMUNITY);
  return {
    transitive: (type & NON_TRANSITIVE_COMMUNITY) === 0,
    ...(known ? { [known[0]]: known[1](community) } : { 'bgpls:value': hexBinary(hex) }),
  };
}

function seldomSeen(path: PathAttributes): DataObject | undefined {
  return unlessEmpty({
    'atomic-aggregate': path.atomicAggregate ? {} : undefined,
    aggregator: ifPresent(path.aggregator, ({ as, address }) => ({
      'as-number': as,
      'network-address': address,
    })),
    communities: path.communities?.map((value) => ({ 'as-number': value >>> 16, semantics: value & 0xffff })),
    'extended-communities': path.extendedCommunities?.map(extendedCommunity),
    'bgpls:large-communities': path.largeCommunities,
    aigp: ifPresent(path.aigp, (metric) => ({ 'aigp-tlv': { metric: BigInt(metric) } })),
    'bgp-prefix-sid': ifPresent(path.prefixSid, (sid) => ({
      ...extras({
        'label-index': sid.labelIndex,
        'originator-srgb': sid.originatorSrgb?.map(({ base, size }) => ({ base, size })),
      }),
      ...unreadTlvs(sid),
    })),
    'unrecognized-attributes': ifPresent(path.unrecognized, (attributes) => {
      const entries = attributes.map(({ type, flags, value }) => ({
        type,
        partial: (flags & PARTIAL_ATTRIBUTE) !== 0,
        transitive: (flags & TRANSITIVE_ATTRIBUTE) !== 0,
        value: hexBinary(value),
      }));
      return new KeyedList(['type'], entries);
    }),
  });
}

/** The route's `attributes`: these, and the members that the link-state attribute gives. */
export function attributes(path: PathAttributes, linkState: DataObject | undefined): DataObject {
  const { nextHop } = path;
  const isIpv6 = nextHop?.includes(':');
  return {
    origin: { value: path.origin },
    'as-path': {
      segments: unlessNone(path.asPath.map(({ type, asns }) => ({ [SEGMENT_LEAVES[type]]: asns }))),
    },
    'ipv4-next-hop': isIpv6 === false ? { global: nextHop } : undefined,
    'ipv6-next-hop': isIpv6 ? { global: nextHop, 'link-local': path.linkLocalNextHop } : undefined,
    'local-pref': ifPresent(path.localPref, (pref) => ({ pref })),
    'multi-exit-disc': ifPresent(path.med, (med) => ({ med })),
    'originator-id': ifPresent(path.originatorId, (originator) => ({ originator })),
    'cluster-id': ifPresent(path.clusterList, (cluster) => ({ cluster })),
    ...seldomSeen(path),
    ...linkState,
  };
}
