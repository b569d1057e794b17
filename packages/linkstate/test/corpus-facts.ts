// For each name of a fact in the corpus, the values that the decoded model has for it, in wire order.
import { decodeLinkStateAttributes, encodeNlri, igpRouterIdBytes } from '../src/index.ts';
import { bytes, number, tlv } from './bytes.ts';

/** Follows a dotted path through objects and lists. */
function at(value, path: string) {
  return path.split('.').reduce((values, name) => values.flatMap((item) => item?.[name] ?? []), [value]);
}

const idHex = (id) => igpRouterIdBytes(id).toString('hex');
const octet = (value) => number(value, 1);
const raw = (holder, code) =>
  [...at(holder, 'unknown'), ...at(holder, 'undecoded')]
    .filter((kept) => kept.code === code)
    .map((kept) => kept.value);
const mapped = (path, convert) => (value) => at(value, path).map(convert);
const words = (path) => (value) => [
  at(value, path)
    .map((word) => number(word, 4))
    .join(''),
];
const inDefinitions = (read) => (value) => at(value, 'flexAlgoDefinitions').flatMap(read);

function prefixed(prefix: string, parent: string, facts) {
  const entries = Object.entries(facts).map(([name, read]) => [
    `${prefix}.${name}`,
    (value) => at(value, parent).flatMap((item) => valuesOf(read, item)),
  ]);
  return Object.fromEntries(entries);
}

export function valuesOf(read, value) {
  return typeof read === 'string' ? at(value, read) : read(value);
}

const NODE = {
  asn: 'as',
  'bgp-ls-id': 'bgpLsId',
  'ospf-area': 'ospfAreaId',
  'igp-router-id': mapped('igpRouterId', idHex),
  'bgp-router-id': 'bgpRouterId',
  'member-asn': 'memberAs',
  'local-ipv4-router-id': 'ipv4RouterId',
};

/** A descriptor may hold one topology only, so one with more is kept undecoded; the attribute's row can read it. */
const topologies = (nlri) => [
  ...at(nlri, 'multiTopologyId'),
  ...raw(nlri, 263).flatMap((value) =>
    at(decodeLinkStateAttributes(bytes(tlv(263, value)), 0), 'topologies.id'),
  ),
];

export const NLRI_FACTS = {
  'nlri-type': (nlri) => [encodeNlri(nlri).readUInt16BE()],
  'protocol-id': 'protocolId',
  identifier: mapped('identifier', (id) => (Number.isSafeInteger(Number(id)) ? Number(id) : id)),
  ...prefixed('local', 'local', NODE),
  ...prefixed('remote', 'remote', NODE),
  'link-local-id': 'linkIds.local',
  'link-remote-id': 'linkIds.remote',
  'ipv4-interface': 'ipv4InterfaceAddress',
  'ipv4-neighbor': 'ipv4NeighborAddress',
  'ipv6-interface': 'ipv6InterfaceAddress',
  'ipv6-neighbor': 'ipv6NeighborAddress',
  'mt-id': topologies,
  'ospf-route-type': 'ospfRouteType',
  prefix: 'prefix',
  'srv6-sid': 'sid',
  // TLV 550 of an early draft did not make it into RFC 9857, so it is kept as an unknown one.
  'tunnel-id': (nlri) => raw(nlri, 550).map((value) => Number.parseInt(value, 16)),
  ...prefixed('policy', 'candidatePath', {
    endpoint: 'endpoint',
    color: 'color',
    discriminator: 'discriminator',
  }),
};

const SID = { label: 'label', index: 'index', algorithm: 'algorithm', neighbor: mapped('neighbor', idHex) };
const BLOCK = { size: 'size', 'first.label': 'label', 'first.index': 'index' };
const STRUCTURE = { block: 'locatorBlock', node: 'locatorNode', function: 'function', argument: 'argument' };
const END_X = {
  ...SID,
  sid: 'sid',
  behavior: 'behavior',
  ...prefixed('sid-structure', 'structure', STRUCTURE),
};
const TE = { 'te-metric': 'teMetric', 'min-delay-us': 'delayRange.min', 'max-delay-us': 'delayRange.max' };
const MSD = Object.fromEntries(
  [1, 2, 41, 42, 43, 44, 45].map((type) => [`type-${type}`, (msd) => (msd.type === type ? [msd.value] : [])]),
);

export const ATTRIBUTE_FACTS = {
  'mt-id': 'topologies.id',
  'node-flags': mapped('nodeFlags', octet),
  'opaque-node': 'opaqueNode',
  'node-name': 'nodeName',
  'isis-area': 'isisAreas',
  'local-ipv4-router-id': 'localIpv4RouterIds',
  'local-ipv6-router-id': 'localIpv6RouterIds',
  'remote-ipv4-router-id': 'remoteIpv4RouterIds',
  'remote-ipv6-router-id': 'remoteIpv6RouterIds',
  ...prefixed('node-msd', 'nodeMsds', MSD),
  ...prefixed('link-msd', 'linkMsds', MSD),
  ...prefixed('srgb', 'srCapabilities.ranges', BLOCK),
  ...prefixed('srlb', 'srLocalBlock.ranges', BLOCK),
  'sr-algorithm': 'srAlgorithms',
  'srms-preference': 'srmsPreference',
  'srv6-capabilities': mapped('srv6CapabilityFlags', (flags) => `${number(flags, 2)}0000`),
  'fad.algorithm': 'flexAlgoDefinitions.algorithm',
  'fad.metric-type': 'flexAlgoDefinitions.metricType',
  'fad.priority': 'flexAlgoDefinitions.priority',
  'fad.exclude-any': inDefinitions(words('excludeAny')),
  'fad.include-any': inDefinitions(words('includeAny')),
  'fad.include-all': inDefinitions(words('includeAll')),
  'fad.exclude-srlg': inDefinitions(words('excludeSrlgs')),
  'fad.fad-flags': 'flexAlgoDefinitions.flags',
  'fad.tlv-1046': mapped('flexAlgoDefinitions.unsupported', (it) =>
    [it.protocolId, ...it.types].map(octet).join(''),
  ),

  'link-local-id': 'linkIds.local',
  'link-remote-id': 'linkIds.remote',
  'admin-group': 'adminGroup',
  'extended-admin-group': words('extendedAdminGroup'),
  'max-bandwidth-bytes-per-s': 'maxBandwidth',
  'max-reservable-bandwidth-bytes-per-s': 'maxReservableBandwidth',
  'unreserved-bandwidth-0-bytes-per-s': (value) => at(value, 'unreservedBandwidth').slice(0, 1),
  'residual-bandwidth-bytes-per-s': 'residualBandwidth',
  'available-bandwidth-bytes-per-s': 'availableBandwidth',
  'utilized-bandwidth-bytes-per-s': 'utilizedBandwidth',
  ...TE,
  // Three octets are read as a metric; other wrong lengths are kept undecoded.
  'te-metric-wrong-length': (value) => [
    ...at(value, 'teMetric').map((metric) => number(metric, 3)),
    ...raw(value, 1092),
  ],
  'tlv-1093': mapped('linkProtection', (mask) => number(mask, 2)),
  'tlv-1094': mapped('mplsProtocols', octet),
  'igp-metric': 'igpMetric',
  srlg: 'srlgs',
  'link-name': 'linkName',
  'delay-us': 'delay.value',
  'delay-variation-us': 'delayVariation',
  'loss-units': 'loss.value',
  ...prefixed('adj-sid', 'adjacencySids', SID),
  ...prefixed('lan-adj-sid', 'lanAdjacencySids', SID),
  ...prefixed('peer-node-sid', 'peerNodeSids', SID),
  ...prefixed('peer-adj-sid', 'peerAdjacencySids', SID),
  ...prefixed('peer-set-sid', 'peerSetSids', SID),
  ...prefixed('end-x', 'srv6EndXSids', END_X),
  ...prefixed('lan-end-x', 'srv6LanEndXSids', END_X),
  ...prefixed('asla', 'applicationAttributes', { ...TE, sabm: 'standardApplications' }),

  'igp-flags': mapped('igpFlags', octet),
  'route-tag': 'routeTags',
  'tlv-1154': mapped('extendedRouteTags', (tag) => BigInt(tag).toString(16).padStart(16, '0')),
  'prefix-metric': 'prefixMetric',
  'ospf-forwarding-address': 'ospfForwardingAddress',
  ...prefixed('prefix-sid', 'prefixSids', SID),
  'range.size': 'ranges.size',
  ...prefixed('range.prefix-sid', 'ranges.prefixSids', SID),
  'prefix-attribute-flags': 'prefixAttributeFlags',
  'source-router-id': 'sourceRouterIds',
  'source-ospf-router-id': 'sourceOspfRouterIds',
  ...prefixed('srv6-locator', 'srv6Locators', { algorithm: 'algorithm', metric: 'metric' }),

  'endpoint-behavior': 'srv6EndpointBehavior.behavior',
  ...prefixed('sid-structure', 'srv6SidStructure', STRUCTURE),
  ...prefixed('srv6-peer', 'srv6BgpPeerNodes', { asn: 'peerAs', 'bgp-id': 'peerBgpId' }),
  'tlv-1160': (value) => raw(value, 1160),
  'tlv-57005': (value) => raw(value, 57_005),
};

const CAPABILITY_MEMBERS = { 2: 'routeRefresh', 64: 'gracefulRestart', 65: 'fourOctetAs' };

export const OPEN_FACTS = {
  asn: 'as',
  'hold-time': 'holdTime',
  'bgp-id': 'bgpId',
  afi: 'capabilities.families.afi',
  safi: 'capabilities.families.safi',
  capability: ({ capabilities }) => [
    ...capabilities.families.map(() => 1),
    ...Object.keys(CAPABILITY_MEMBERS)
      .filter((code) => capabilities[CAPABILITY_MEMBERS[code]])
      .map(Number),
    ...at(capabilities, 'unknown.code'),
  ],
};
