import { ipv4ToNumber } from '@bgpls/bgp';
import {
  type BindingSid,
  bindingSidFlags,
  type EroHop,
  type FlexAlgoPrefixMetric,
  type Hex,
  type Ipv6PrefixSid,
  igpFlags,
  type PrefixAttributes,
  type PrefixRange,
  prefixAttributeFlags,
  rangeFlags,
  type SidHolder,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { hexBinary, uint32Binary, uint64Binary } from './binary.ts';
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
import { ALGORITHMS, mainPrefixSid, prefixSid, sidLeaf } from './sids.ts';
import { srv6Locator } from './srv6.ts';

const EXTERNAL_METRIC = 0x80;

function igpBits(octet: number): DataObject {
  const flags = igpFlags(octet);
  return {
    'up-down': bits({ 'up-down': flags.isisUpDown }),
    'is-is-up-down': flags.isisUpDown,
    'ospf-no-unicast': flags.ospfNoUnicast,
    'ospf-local-address': flags.ospfLocalAddress,
    'ospf-propagate-nssa': flags.ospfPropagateNssa,
  };
}

function ipv6PrefixSid({ algorithm }: Ipv6PrefixSid): DataObject {
  return { ...enumerated('algorithm', ALGORITHMS, algorithm) };
}

function heldSids(
  { prefixSids = [], ipv6PrefixSids = [], sids = [] }: SidHolder,
  protocolId: number,
): DataObject[] {
  return [
    ...prefixSids.map((sid) => prefixSid(sid, protocolId)),
    ...ipv6PrefixSids.map(ipv6PrefixSid),
    ...sids.map(sidLeaf),
  ];
}

function eroHop({ loose, address, interfaceId }: EroHop): DataObject {
  return interfaceId === undefined
    ? { loose, address }
    : { loose, 'router-id': ipv4ToNumber(address), 'interface-id': interfaceId };
}

/** IS-IS gives a range the flags of a binding SID (RFC 8667 section 2.4.1). */
function isisBindingFlags(
  flags: Omit<ReturnType<typeof bindingSidFlags>, 'mirroring'>,
): Record<string, boolean | undefined> {
  return {
    'address-family': flags.addressFamily,
    'mirror-context': flags.mirrorContext,
    'spread-tlv': flags.spread,
    'leaked-from-level-2': flags.leaked,
    'attached-flag': flags.attached,
  };
}

function bindingSid(binding: BindingSid, protocolId: number): DataObject {
  const flags = bindingSidFlags(binding.flags, protocolId);
  const { eroMetric, eroHops = [] } = binding;
  return {
    weight: binding.weight,
    ...isisBindingFlags(flags),
    mirroring: flags.mirroring,
    'binding-sub-tlvs': unlessNone([
      ...heldSids(binding, protocolId),
      ...(eroMetric === undefined ? [] : [{ 'ero-metric': eroMetric }]),
      ...eroHops.map(eroHop),
    ]),
    ...unreadTlvs(binding),
  };
}

function srRange(range: PrefixRange, protocolId: number): DataObject {
  const flags = rangeFlags(range.flags, protocolId);
  const { bindingSids = [] } = range;
  return {
    'inter-area': flags.interArea === true,
    'range-size': range.size,
    'sub-tlvs': unlessNone([
      ...heldSids(range, protocolId),
      ...bindingSids.map((binding) => bindingSid(binding, protocolId)),
    ]),
    'bgpls:other-flags': bits(isisBindingFlags(flags)) || undefined,
    ...unreadTlvs(range),
  };
}

function flexAlgoPrefixMetric({ algorithm, flags, metric }: FlexAlgoPrefixMetric): DataObject {
  return {
    'flex-algo': algorithm,
    flags: bits({ 'external-metric': (flags & EXTERNAL_METRIC) !== 0 }),
    metric,
  };
}

function attributeFlags(mask: Hex, protocolId: number): DataObject {
  const flags = prefixAttributeFlags(mask, protocolId);
  return {
    'node-flag': flags.node,
    'external-flag': flags.external,
    're-advertisement-flag': flags.readvertisement,
    'attach-flag': flags.attach,
    'dn-flag': flags.down,
    'propagate-flag': flags.propagate,
    'local-address-flag': flags.localAddress,
    'no-unicast-flag': flags.noUnicast,
    'bgpls:other-flags': bits({ 'entropy-label': flags.entropyLabel, anycast: flags.anycast }) || undefined,
  };
}

/** What OpenDaylight added after 2018. */
function newerMembers(prefix: PrefixAttributes, protocolId: number): DataObject | undefined {
  return unlessEmpty({
    'flex-algo-prefix-metric': ifPresent(prefix.flexAlgoPrefixMetrics?.[0], flexAlgoPrefixMetric),
    'srv6-locator': ifPresent(prefix.srv6Locators?.[0], srv6Locator),
    'attribute-flags': ifPresent(prefix.prefixAttributeFlags, (mask) => attributeFlags(mask, protocolId)),
    'source-router-id': prefix.sourceRouterIds?.[0],
    'source-ospf-router-id': prefix.sourceOspfRouterIds?.[0],
  });
}

function besides<T>(main: T | undefined, all: readonly T[] | undefined): T[] | undefined {
  return unlessNone(all?.filter((each) => each !== main));
}

export function prefixAttributes(prefix: PrefixAttributes, protocolId: number): DataObject {
  const mainSid = mainPrefixSid(prefix.prefixSids);
  const mainIpv6Sid = mainPrefixSid(prefix.ipv6PrefixSids);
  return {
    'igp-bits': ifPresent(prefix.igpFlags, igpBits),
    'route-tags': prefix.routeTags?.map(uint32Binary),
    'extended-tags': prefix.extendedRouteTags?.map(uint64Binary),
    'prefix-metric': prefix.prefixMetric,
    'ospf-forwarding-address': prefix.ospfForwardingAddress,
    'sr-prefix': mainSid && prefixSid(mainSid, protocolId),
    'ipv6-sr-prefix': mainIpv6Sid && ipv6PrefixSid(mainIpv6Sid),
    'sr-range': ifPresent(prefix.ranges?.[0], (range) => srRange(range, protocolId)),
    'sr-binding-sid-labels': prefix.bindingSids?.map((binding) => bindingSid(binding, protocolId)),
    ...newerMembers(prefix, protocolId),
    ...extras({
      'additional-sr-prefix': besides(mainSid, prefix.prefixSids)?.map((sid) => prefixSid(sid, protocolId)),
      'additional-ipv6-sr-prefix': besides(mainIpv6Sid, prefix.ipv6PrefixSids)?.map(ipv6PrefixSid),
      'additional-sr-range': afterFirst(prefix.ranges)?.map((range) => srRange(range, protocolId)),
      'additional-flex-algo-prefix-metric': afterFirst(prefix.flexAlgoPrefixMetrics)?.map(
        flexAlgoPrefixMetric,
      ),
      'additional-srv6-locator': afterFirst(prefix.srv6Locators)?.map(srv6Locator),
      'additional-source-router-id': afterFirst(prefix.sourceRouterIds),
      'additional-source-ospf-router-id': afterFirst(prefix.sourceOspfRouterIds),
      'opaque-prefix': prefix.opaquePrefix?.map(hexBinary),
    }),
  };
}
