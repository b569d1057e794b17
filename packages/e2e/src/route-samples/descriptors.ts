import { BGP, IPV6_1, IPV6_2, ISIS, nodeNlri, OSPF, routeKey, type Sample, tlv } from './wire.ts';

const ONE = '00000000 00000001';
const COMMON = tlv(512, '0000fde8') + tlv(513, '28282828') + tlv(514, '00000102');
const COMMON_LEAVES = { 'as-number': 65000, 'domain-id': 673720360, 'area-id': 258 };
const PEERING = tlv(516, 'c0000209') + tlv(517, 'fa56ea00');
const PEERING_LEAVES = { 'bgp-router-id': '192.0.2.9', 'member-asn': 4200000000 };
const ISIS_ONE = { 'protocol-id': 'isis-level2', identifier: '1' };

/** The length alone chooses the form, so all come with IS-IS. */
const ROUTER_IDS: [hex: string, leaves: object][] = [
  ['000000000042', { 'isis-node': { 'iso-system-id': 'AAAAAABC' } }],
  ['000000000042 00', { 'isis-node': { 'iso-system-id': 'AAAAAABC' } }],
  [
    '000000000042 ff',
    { 'isis-pseudonode': { 'is-is-router-identifier': { 'iso-system-id': 'AAAAAABC' }, psn: 255 } },
  ],
  ['c0a80006', { 'ospf-node': { 'ospf-router-id': 3232235526 } }],
  ['c0a80006 0a000001', { 'ospf-pseudonode': { 'ospf-router-id': 3232235526, 'lan-interface': 167772161 } }],
  [IPV6_1, { 'bgpls:igp-router-id': '2001:db8::1' }],
];

function withRouterId([hex, leaves]: [string, object]): Sample[] {
  const node = COMMON + tlv(515, hex);
  const nodeLeaves = { ...COMMON_LEAVES, ...leaves };
  const linkDescriptors = [
    tlv(258, '00000007 ffffffff') + tlv(259, '0a000001') + tlv(260, '0a000002'),
    tlv(261, IPV6_1) + tlv(262, IPV6_2) + tlv(263, '0002'),
  ];
  return [
    {
      name: `a node with router ID ${hex}`,
      nlri: tlv(1, ISIS, ONE, tlv(256, node)),
      descriptors: { ...ISIS_ONE, 'node-descriptors': nodeLeaves },
    },
    {
      name: `a link with router ID ${hex}`,
      nlri: tlv(2, ISIS, ONE, tlv(256, node, PEERING), tlv(257, node, PEERING), ...linkDescriptors),
      descriptors: {
        ...ISIS_ONE,
        'local-node-descriptors': { ...nodeLeaves, ...PEERING_LEAVES },
        'remote-node-descriptors': { ...nodeLeaves, ...PEERING_LEAVES },
        'link-descriptors': {
          'link-local-identifier': 7,
          'link-remote-identifier': 4294967295,
          'ipv4-interface-address': '10.0.0.1',
          'ipv4-neighbor-address': '10.0.0.2',
          'ipv6-interface-address': '2001:db8::1',
          'ipv6-neighbor-address': '2001:db8::2',
          'multi-topology-id': 2,
        },
      },
    },
    {
      name: `a short IPv6 prefix with router ID ${hex}`,
      nlri: tlv(4, ISIS, ONE, tlv(256, node), tlv(263, '0002'), tlv(264, '06'), tlv(265, '20 20010db8')),
      descriptors: {
        ...ISIS_ONE,
        'advertising-node-descriptors': nodeLeaves,
        'prefix-descriptors': {
          'multi-topology-id': 2,
          'ospf-route-type': 'nssa2',
          'ip-reachability-information': '2001:db8::/32',
        },
      },
    },
  ];
}

export const LARGEST_IDENTIFIER: Sample = {
  name: 'the largest identifier, and a protocol without a name',
  nlri: tlv(1, 'c8', 'ffffffff ffffffff', tlv(256, PEERING, tlv(999, '01')), tlv(1000, '02')),
  descriptors: {
    'bgpls:protocol-id': 200,
    identifier: '18446744073709551615',
    'node-descriptors': {
      'bgpls:bgp-router-id': '192.0.2.9',
      'bgpls:member-asn': 4200000000,
      'bgpls:unknown-tlv': [{ type: 999, value: 'AQ==' }],
    },
    'bgpls:unknown-tlv': [{ type: 1000, value: 'Ag==' }],
  },
};

const OTHER_NLRIS: Sample[] = [
  LARGEST_IDENTIFIER,
  {
    name: 'a default route of an OSPF type without a name',
    nlri: tlv(3, OSPF, ONE, tlv(256), tlv(264, '09'), tlv(265, '00')),
    descriptors: {
      'protocol-id': 'ospf',
      identifier: '1',
      'advertising-node-descriptors': {},
      'prefix-descriptors': { 'ip-reachability-information': '0.0.0.0/0', 'bgpls:ospf-route-type': 9 },
    },
  },
  {
    name: 'an IPv4 TE-LSP',
    nlri: tlv(5, BGP, ONE, '01020304 0001 0002 05060708'),
    descriptors: {
      'protocol-id': 'bgp-epe',
      identifier: '1',
      'ipv4-tunnel-sender-address': '1.2.3.4',
      'ipv4-tunnel-endpoint-address': '5.6.7.8',
      'tunnel-id': 1,
      'lsp-id': 2,
    },
  },
  {
    name: 'an IPv6 TE-LSP',
    nlri: tlv(6, '08', ONE, IPV6_1, 'ffff fffe', IPV6_2),
    descriptors: {
      'protocol-id': 'rsvp-te',
      identifier: '1',
      'ipv6-tunnel-sender-address': '2001:db8::1',
      'ipv6-tunnel-endpoint-address': '2001:db8::2',
      'tunnel-id': 65535,
      'lsp-id': 65534,
    },
  },
  {
    name: 'an SRv6 SID',
    nlri: tlv(6, BGP, ONE, tlv(256, PEERING), tlv(263, '0002'), tlv(518, IPV6_1)),
    descriptors: {
      'protocol-id': 'bgp-epe',
      identifier: '1',
      'srv6-node-descriptors': PEERING_LEAVES,
      'srv6-sid-descriptors': { 'srv6-sid': 'IAENuAAAAAAAAAAAAAAAAQ==', 'bgpls:multi-topology-id': 2 },
    },
  },
  {
    name: 'an NLRI of unknown type, with an attribute',
    nlri: tlv(77, '010203'),
    linkState: tlv(1026, '41'),
    descriptors: { 'bgpls:nlri-type': 77, 'bgpls:nlri-value': 'AQID' },
    attributes: {
      'bgpls:undecoded-tlv': [
        { type: 1026, value: 'QQ==', reason: 'it has no meaning on an NLRI of kind unknown' },
      ],
    },
  },
];

const INTER_AS_BODY = [
  '03 0000000000000009',
  tlv(256, tlv(512, '0000fde8'), tlv(515, 'c0000202'), tlv(1028, 'c0000202')),
  tlv(258, '00000001 00000002') + tlv(259, 'c6336404') + tlv(260, 'c6336405'),
  tlv(270, '0000fde9') + tlv(271, 'c0000203') + tlv(272, IPV6_1) + tlv(700),
].join('');

const INTER_AS_LINK: Sample = {
  name: 'an inter-AS link, beside the octets of an unknown type',
  nlri: tlv(7, INTER_AS_BODY),
  linkState: tlv(1092, '0000000a'),
  descriptors: {
    'bgpls:nlri-type': 7,
    'bgpls:nlri-value': routeKey(INTER_AS_BODY),
    'bgpls:inter-as-link': {
      'protocol-id': 3,
      identifier: '9',
      'local-node-descriptors': {
        'as-number': 65000,
        'ospf-node': { 'ospf-router-id': 0xc0000202 },
        'ipv4-router-id': '192.0.2.2',
      },
      'link-descriptors': {
        'link-local-identifier': 1,
        'link-remote-identifier': 2,
        'ipv4-interface-address': '198.51.100.4',
        'ipv4-neighbor-address': '198.51.100.5',
        'remote-as-number': 65001,
        'ipv4-remote-asbr-id': '192.0.2.3',
        'ipv6-remote-asbr-id': '2001:db8::1',
      },
      'unknown-tlv': [{ type: 700, value: '' }],
    },
  },
  attributes: {
    'link-attributes': { 'te-metric': 10 },
    'bgpls:undecoded-tlv': [
      { type: 1092, value: 'AAAACg==', reason: 'it has no meaning on an NLRI of kind unknown' },
    ],
  },
};

const PATH_ATTRIBUTES: Sample = {
  name: 'every ordinary path attribute',
  nlri: nodeNlri(),
  path: [
    '400101 02',
    '400216 0301 0000fc00 0202 0000fbf0 fa56ea00 0101 00000007',
    '800404 00000000  400504 00000064  400600  c00708 0000fbf0 c0000205  c00804 fde80064',
    '800904 c0000207  800a08 0a000002 0a000001',
    'c01020 0002fde800000064 0103c00002010005 0202fa56ea000001 4301000000000002',
    '801a0b 01000b fffffffffffffffe  c0200c 0000fde8 00000001 00000002',
    'c02815 010007 00 0000 00000009 030008 0000 003e80 001f40',
    'e0fa02 beef',
  ].join(''),
  attributes: {
    origin: { value: 'incomplete' },
    'as-path': {
      segments: [
        { 'bgpls:confed-sequence': [64512] },
        { 'as-sequence': [64496, 4200000000] },
        { 'as-set': [7] },
      ],
    },
    'multi-exit-disc': { med: 0 },
    'atomic-aggregate': {},
    aggregator: { 'as-number': 64496, 'network-address': '192.0.2.5' },
    communities: [{ 'as-number': 65000, semantics: 100 }],
    'originator-id': { originator: '192.0.2.7' },
    'cluster-id': { cluster: ['10.0.0.2', '10.0.0.1'] },
    'extended-communities': [
      {
        transitive: true,
        'route-target-extended-community': {
          'global-administrator': 65000,
          'local-administrator': 'AAAAZA==',
        },
      },
      {
        transitive: true,
        'route-origin-ipv4': { 'global-administrator': '192.0.2.1', 'local-administrator': 5 },
      },
      {
        transitive: true,
        'as-4-route-target-extended-community': {
          'as-4-specific-common': { 'as-number': 4200000000, 'local-administrator': 1 },
        },
      },
      { transitive: false, 'bgpls:value': 'QwEAAAAAAAI=' },
    ],
    aigp: { 'aigp-tlv': { metric: '18446744073709551614' } },
    'bgpls:large-communities': ['65000:1:2'],
    'bgp-prefix-sid': { 'bgpls:label-index': 9, 'bgpls:originator-srgb': [{ base: 16000, size: 8000 }] },
    'unrecognized-attributes': [{ type: 250, partial: true, transitive: true, value: 'vu8=' }],
  },
};

export const DESCRIPTOR_SAMPLES = [
  ...ROUTER_IDS.flatMap(withRouterId),
  ...OTHER_NLRIS,
  INTER_AS_LINK,
  PATH_ATTRIBUTES,
];
