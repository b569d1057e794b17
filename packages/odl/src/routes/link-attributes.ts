import {
  type ApplicationAttributes,
  type Hex,
  type L2BundleMember,
  type LinkStateAttributes,
  mplsProtocolFlags,
  standardApplications,
  type TrafficEngineering,
} from '@bgpls/linkstate';
import { type DataObject, KeyedList } from '@bgpls/restconf';
import { bandwidthBinary, hexBinary } from './binary.ts';
import { afterFirst, bits, enumerated, extras, ifPresent, unlessEmpty, unreadTlvs } from './members.ts';
import { adjacencySid, bundleAdjacencySid, msd, peerSid } from './sids.ts';
import { endXSid } from './srv6.ts';

const PROTECTION_TYPES = {
  1: 'extra-traffic',
  2: 'unprotected',
  4: 'shared',
  8: 'dedicated-1to1',
  16: 'dedicated-1plus1',
  32: 'enhanced',
};

const MASK_LENGTHS = { 0: 'zero', 4: 'four', 8: 'eight' };
const BY_PRIORITY = ['priority'];

/** No bit past the four that have a name (RFC 8919 section 4.1, RFC 9350 section 12). */
const ONLY_NAMED_APPLICATIONS = /^.?0*$/;

function unreservedBandwidth(values: readonly number[]): KeyedList {
  const entries = values.map((value, priority) => ({ priority, bandwidth: bandwidthBinary(value) }));
  return new KeyedList(BY_PRIORITY, entries);
}

function reservations(te: TrafficEngineering): DataObject {
  return {
    'max-link-bandwidth': ifPresent(te.maxBandwidth, bandwidthBinary),
    'max-reservable-bandwidth': ifPresent(te.maxReservableBandwidth, bandwidthBinary),
    'unreserved-bandwidth': ifPresent(te.unreservedBandwidth, unreservedBandwidth),
    // A mask of zero names no kind of protection.
    ...enumerated('link-protection', PROTECTION_TYPES, te.linkProtection || undefined),
  };
}

/** RFC 8571. */
function performance(te: TrafficEngineering): DataObject | undefined {
  const anomalous = bits({
    'link-delay': te.delay?.anomalous,
    'link-min-max-delay': te.delayRange?.anomalous,
    'link-loss': te.loss?.anomalous,
  });
  return unlessEmpty({
    'link-delay': te.delay?.value,
    'link-min-max-delay': ifPresent(te.delayRange, ({ min, max }) => ({
      'min-delay': min,
      'max-delay': max,
    })),
    'delay-variation': te.delayVariation,
    'link-loss': te.loss?.value,
    'residual-bandwidth': ifPresent(te.residualBandwidth, bandwidthBinary),
    'available-bandwidth': ifPresent(te.availableBandwidth, bandwidthBinary),
    'utilized-bandwidth': ifPresent(te.utilizedBandwidth, bandwidthBinary),
    'bgpls:anomalous': anomalous || undefined,
  });
}

function standardBitMask(mask: Hex): DataObject {
  const { rsvpTe, srPolicy, lfa, flexAlgo } = standardApplications(mask);
  return { 'rsvp-te': rsvpTe, sr: srPolicy, lfa, 'flex-algo': flexAlgo };
}

/** RFC 9294. */
function aslaMetric(asla: ApplicationAttributes): DataObject {
  const { standardApplications: standard, userApplications: user } = asla;
  return {
    ...enumerated('sabm-length', MASK_LENGTHS, standard.length / 2),
    ...enumerated('udabm-length', MASK_LENGTHS, user.length / 2),
    'standard-bit-mask': standard ? standardBitMask(standard) : undefined,
    'bgpls:raw-standard-bit-mask': ONLY_NAMED_APPLICATIONS.test(standard) ? undefined : hexBinary(standard),
    'user-bit-mask': user ? BigInt(`0x${user}`) : undefined,
    'asla-subtlvs': unlessEmpty({
      'admin-group': asla.adminGroup,
      'te-metric': asla.teMetric,
      'shared-risk-link-groups': asla.srlgs,
      'extended-admin-group': asla.extendedAdminGroup,
      ...performance(asla),
      ...extras(reservations(asla)),
      ...unreadTlvs(asla),
    }),
  };
}

function bundleMember(member: L2BundleMember, protocolId: number): DataObject {
  return {
    descriptor: member.descriptor,
    'l2-subtlvs': unlessEmpty({
      'admin-group': member.adminGroup,
      'te-metric': member.teMetric,
      'sr-adj-ids': member.adjacencySids?.map((sid) => bundleAdjacencySid(sid, protocolId)),
      'sr-lan-adj-ids': member.lanAdjacencySids?.map((sid) => bundleAdjacencySid(sid, protocolId)),
      ...reservations(member),
      ...performance(member),
      ...extras({
        'shared-risk-link-groups': member.srlgs,
        'extended-admin-group': member.extendedAdminGroup,
        'srv6-end-x-sid': member.srv6EndXSids?.map(endXSid),
        'srv6-lan-end-x-sid': member.srv6LanEndXSids?.map(endXSid),
        'asla-metric': member.applicationAttributes?.map(aslaMetric),
      }),
      ...unreadTlvs(member),
    }),
  };
}

function egressPeering(link: LinkStateAttributes): DataObject | undefined {
  return unlessEmpty({
    'peer-node-sid': ifPresent(link.peerNodeSids?.[0], peerSid),
    'peer-adj-sid': ifPresent(link.peerAdjacencySids?.[0], peerSid),
    'peer-set-sids': link.peerSetSids?.map(peerSid),
  });
}

/** What OpenDaylight added after 2018. */
function newerMembers(link: LinkStateAttributes, protocolId: number): DataObject | undefined {
  return unlessEmpty({
    'link-local-identifier': link.linkIds?.local,
    'link-remote-identifier': link.linkIds?.remote,
    'sr-attribute': ifPresent(link.linkMsds, (msds) => ({ 'link-msd': msds.map(msd) })),
    srv6: unlessEmpty({
      'srv6-end-x-sid': ifPresent(link.srv6EndXSids?.[0], endXSid),
      'srv6-lan-end-x-sid': ifPresent(link.srv6LanEndXSids?.[0], endXSid),
      ...extras({
        'additional-srv6-end-x-sid': afterFirst(link.srv6EndXSids)?.map(endXSid),
        'additional-srv6-lan-end-x-sid': afterFirst(link.srv6LanEndXSids)?.map(endXSid),
      }),
    }),
    'asla-metric': ifPresent(link.applicationAttributes?.[0], aslaMetric),
    'extended-admin-group': link.extendedAdminGroup,
    'l2-bundle-member': link.l2BundleMembers?.map((member) => bundleMember(member, protocolId)),
    'opaque-link': ifPresent(link.opaqueLink?.[0], hexBinary),
  });
}

function repeats(link: LinkStateAttributes): DataObject | undefined {
  return extras({
    'additional-local-ipv4-router-id': afterFirst(link.localIpv4RouterIds),
    'additional-local-ipv6-router-id': afterFirst(link.localIpv6RouterIds),
    'additional-remote-ipv4-router-id': afterFirst(link.remoteIpv4RouterIds),
    'additional-remote-ipv6-router-id': afterFirst(link.remoteIpv6RouterIds),
    'additional-peer-node-sid': afterFirst(link.peerNodeSids)?.map(peerSid),
    'additional-peer-adj-sid': afterFirst(link.peerAdjacencySids)?.map(peerSid),
    'additional-asla-metric': afterFirst(link.applicationAttributes)?.map(aslaMetric),
    'additional-opaque-link': afterFirst(link.opaqueLink)?.map(hexBinary),
  });
}

function mplsProtocol(mask: number): string {
  const { ldp, rsvpTe } = mplsProtocolFlags(mask);
  return bits({ ldp, rsvpte: rsvpTe });
}

export function linkAttributes(link: LinkStateAttributes, protocolId: number): DataObject {
  return {
    'local-ipv4-router-id': link.localIpv4RouterIds?.[0],
    'local-ipv6-router-id': link.localIpv6RouterIds?.[0],
    'remote-ipv4-router-id': link.remoteIpv4RouterIds?.[0],
    'remote-ipv6-router-id': link.remoteIpv6RouterIds?.[0],
    'link-name': link.linkName,
    metric: link.igpMetric,
    'te-metric': link.teMetric,
    'admin-group': link.adminGroup,
    'shared-risk-link-groups': link.srlgs,
    'mpls-protocol': ifPresent(link.mplsProtocols, mplsProtocol),
    'sr-adj-ids': link.adjacencySids?.map((sid) => adjacencySid(sid, protocolId)),
    'sr-lan-adj-ids': link.lanAdjacencySids?.map((sid) => adjacencySid(sid, protocolId)),
    ...reservations(link),
    ...performance(link),
    ...egressPeering(link),
    ...newerMembers(link, protocolId),
    ...repeats(link),
  };
}
