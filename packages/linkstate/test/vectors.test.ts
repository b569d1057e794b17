// Bytes written from the RFCs' diagrams, each with its value. Both directions are checked.
import { describe, expect, test } from 'vitest';
import {
  decodeLinkStateAttributes,
  decodeNlri,
  encodeLinkStateAttributes,
  encodeNlri,
} from '../src/index.ts';
import { ascii, bytes, ISIS, nlri, OSPF, tlv } from './bytes.ts';

const V6_A = '20010db8 00000000 00000000 0000000a';
const V6_B = '20010db8 00000000 00000000 0000000b';
const A = '2001:db8::a';
const B = '2001:db8::b';
const GIGABIT = '4cee6b28';
const STRUCTURE = { locatorBlock: 32, locatorNode: 16, function: 24, argument: 8 };

const ATTRIBUTES = [
  [
    'topologies',
    tlv(263, '0000 8002'),
    {
      topologies: [
        { id: 0, flags: 0 },
        { id: 2, flags: 8 },
      ],
    },
  ],
  [
    'opaque TLVs',
    tlv(1025, '01') + tlv(1097, '02') + tlv(1157, '03'),
    { opaqueNode: ['01'], opaqueLink: ['02'], opaquePrefix: ['03'] },
  ],
  ['link protection', tlv(1093, '08 00'), { linkProtection: 8 }],
  ['an IS-IS metric', tlv(1095, '0186a0'), { igpMetric: 100_000 }],
  [
    'a 64-bit tag',
    tlv(1154, 'ffffffffffffffff 0020000000000001'),
    { extendedRouteTags: ['18446744073709551615', '9007199254740993'] },
  ],
  ['an IPv6 forwarding address', tlv(1156, V6_A), { ospfForwardingAddress: A }],
  [
    'bandwidths that are no numbers',
    tlv(1089, '7fc00000') + tlv(1090, '7f800000'),
    { maxBandwidth: Number.NaN, maxReservableBandwidth: Number.POSITIVE_INFINITY },
  ],
  [
    'anomalous measurements',
    tlv(1114, '80 0003e8') + tlv(1115, '80 000001 00 000002') + tlv(1117, '00 fffffe'),
    {
      delay: { anomalous: true, value: 1000 },
      delayRange: { anomalous: true, min: 1, max: 2 },
      loss: { anomalous: false, value: 0xfffffe },
    },
  ],
  ['SRv6 capabilities', tlv(1038, '4000 0000'), { srv6CapabilityFlags: 0x4000 }],
  ['a 16-octet SID', tlv(1099, '00 05 0000', V6_A), { adjacencySids: [{ flags: 0, weight: 5, ipv6Sid: A }] }],
  [
    'a flexible algorithm from OSPF',
    tlv(1039, '80 02 01 c8', tlv(1046, '03 0102 0003')),
    {
      flexAlgoDefinitions: [
        {
          algorithm: 128,
          metricType: 2,
          calculationType: 1,
          priority: 200,
          unsupported: { protocolId: 3, types: [258, 3] },
        },
      ],
    },
  ],
  [
    'a flexible algorithm prefix metric',
    tlv(1044, '81 80 0000 00000064'),
    { flexAlgoPrefixMetrics: [{ algorithm: 129, flags: 0x80, metric: 100 }] },
  ],
  [
    'LAN End.X SIDs of both IGPs',
    tlv(1108, '0005 80 81 07 00 0a000002', V6_A) +
      tlv(1107, '0006 00 00 01 00 000000000042', V6_B, tlv(1252, '20 10 18 08')),
    {
      srv6LanEndXSids: [
        { behavior: 5, flags: 0x80, algorithm: 129, weight: 7, neighbor: '10.0.0.2', sid: A },
        {
          behavior: 6,
          flags: 0,
          algorithm: 0,
          weight: 1,
          neighbor: '0000.0000.0042',
          sid: B,
          structure: STRUCTURE,
        },
      ],
    },
  ],
  [
    'a bundle member with application attributes',
    tlv(
      1172,
      '00000007',
      tlv(1089, GIGABIT),
      tlv(1099, '30 00 0000 005dc0'),
      tlv(1122, '04 04 0000 40000000 00000001', tlv(1092, '00000014')),
    ),
    {
      l2BundleMembers: [
        {
          descriptor: 7,
          maxBandwidth: 125e6,
          adjacencySids: [{ flags: 0x30, weight: 0, label: 24_000 }],
          applicationAttributes: [
            { standardApplications: '40000000', userApplications: '00000001', teMetric: 20 },
          ],
        },
      ],
    },
  ],
  [
    'code 1162 as a locator',
    tlv(1162, '80 81 0000 0000000a'),
    { srv6Locators: [{ flags: 0x80, algorithm: 129, metric: 10 }] },
  ],
  [
    'a binding SID, with code 1162 as a metric and its hops in path order',
    tlv(
      1160,
      '05 80 0000',
      tlv(1161, '003e80'),
      tlv(1162, '0000000a'),
      tlv(1165, '80 000000 0a000003 00000009'),
      tlv(1163, '00 000000 0a000001'),
      tlv(1164, '80 000000', V6_A),
      tlv(1168, '00 000000 0a000004 00000008'),
      tlv(1167, '00 000000', V6_B),
      tlv(1166, '80 000000 0a000002'),
      tlv(1169, '0000 01'),
    ),
    {
      bindingSids: [
        {
          weight: 5,
          flags: 0x80,
          sids: [{ label: 16_000 }],
          eroMetric: 10,
          ipv6PrefixSids: [{ flags: 0, algorithm: 1 }],
          eroHops: [
            { backup: false, loose: true, address: '10.0.0.3', interfaceId: 9 },
            { backup: false, loose: false, address: '10.0.0.1' },
            { backup: false, loose: true, address: A },
            { backup: true, loose: false, address: '10.0.0.4', interfaceId: 8 },
            { backup: true, loose: false, address: B },
            { backup: true, loose: true, address: '10.0.0.2' },
          ],
        },
      ],
    },
  ],
  [
    'a range',
    tlv(1159, '80 00 0064', tlv(1158, '40 01 0000 00000005'), tlv(1160, '01 00 0000'), tlv(1161, '00000006')),
    {
      ranges: [
        {
          flags: 0x80,
          size: 100,
          prefixSids: [{ flags: 0x40, algorithm: 1, index: 5 }],
          bindingSids: [{ weight: 1, flags: 0 }],
          sids: [{ index: 6 }],
        },
      ],
    },
  ],
  [
    'the state of a candidate path',
    tlv(516, '0a000009') +
      tlv(1201, '4000 0000 05dc1000 05dc2000') +
      tlv(1202, '07 00 5800 000000c8') +
      tlv(1203, ascii('primary')) +
      tlv(1213, ascii('gold')),
    {
      producerBgpRouterId: '10.0.0.9',
      policyBindingSid: { flags: 0x4000, label: 24_001, specifiedLabel: 24_002 },
      candidatePathState: { priority: 7, flags: 0x5800, preference: 200 },
      candidatePathName: 'primary',
      policyName: 'gold',
    },
  ],
  [
    'SRv6 binding SIDs',
    tlv(1201, '8000 0000', V6_A, V6_B) +
      tlv(1212, '8000 0000', V6_B, V6_A, tlv(1250, '000e 00 80'), tlv(1252, '20 10 18 08')),
    {
      policyBindingSid: { flags: 0x8000, sid: A, specifiedSid: B },
      policySrv6BindingSids: [
        {
          flags: 0x8000,
          sid: B,
          specifiedSid: A,
          endpointBehavior: { behavior: 14, flags: 0, algorithm: 128 },
          structure: STRUCTURE,
        },
      ],
    },
  ],
  [
    'the constraints of a candidate path',
    tlv(
      1204,
      '1000 0000 0002 80 00',
      tlv(1208, '01 00 02 00 00000001 00000002 00000003'),
      tlv(1209, '00000064'),
      tlv(1210, GIGABIT),
      tlv(1211, '80 20 0000 00000011'),
      tlv(1214, '4000 0000 00000012'),
      tlv(1215, '02 90 0000 00000005 000003e8'),
    ),
    {
      candidatePathConstraints: {
        flags: 0x1000,
        multiTopologyId: 2,
        algorithm: 128,
        affinity: { excludeAny: [1], includeAll: [2, 3] },
        excludeSrlgs: [100],
        bandwidth: 125e6,
        disjointGroup: { requestFlags: 0x80, statusFlags: 0x20, groupId: '00000011' },
        bidirectionalGroup: { flags: 0x4000, groupId: '00000012' },
        metrics: [{ metricType: 2, flags: 0x90, margin: 5, bound: 1000 }],
      },
    },
  ],
  [
    'a segment list',
    tlv(
      1205,
      '7800 0000 0002 81 00 00000003',
      tlv(1207, '01 10 0000 00000001 00000002 0000001e'),
      tlv(1216, GIGABIT),
      tlv(1217, '00000009'),
    ),
    {
      segmentLists: [
        {
          flags: 0x7800,
          multiTopologyId: 2,
          algorithm: 129,
          weight: 3,
          metrics: [{ metricType: 1, flags: 0x10, margin: 1, bound: 2, value: 30 }],
          bandwidth: 125e6,
          identifier: 9,
        },
      ],
    },
  ],
];

const LABEL = '03e81000';
const label = 16_001;
const INTERFACES = { localAddress: A, localInterfaceId: 1, remoteAddress: B, remoteInterfaceId: 2 };
const SEGMENTS = [
  ['01', `${LABEL} 80`, { label, algorithm: 128 }],
  ['02', `${V6_A} 80`, { sid: A, algorithm: 128 }],
  ['03', `${LABEL} 01 0a000001`, { label, algorithm: 1, localAddress: '10.0.0.1' }],
  ['04', `${LABEL} 01 ${V6_A}`, { label, algorithm: 1, localAddress: A }],
  ['05', `${LABEL} 0a000001 00000007`, { label, localAddress: '10.0.0.1', localInterfaceId: 7 }],
  ['06', `${LABEL} 0a000001 0a000002`, { label, localAddress: '10.0.0.1', remoteAddress: '10.0.0.2' }],
  ['07', `${LABEL} ${V6_A} 00000001 ${V6_B} 00000002`, { label, ...INTERFACES }],
  ['08', `${LABEL} ${V6_A} ${V6_B}`, { label, localAddress: A, remoteAddress: B }],
  ['09', `${V6_B} 01 ${V6_A}`, { sid: B, algorithm: 1, localAddress: A }],
  ['0a', `${V6_B} ${V6_A} 00000001 ${V6_B} 00000002`, { sid: B, ...INTERFACES }],
  [
    '0b',
    `${V6_B} ${V6_A} ${V6_B} ${tlv(1252, '20 10 18 08')}`,
    { sid: B, localAddress: A, remoteAddress: B, structure: STRUCTURE },
  ],
].map(([type, rest, members]) => [
  `a segment of type 0x${type}`,
  tlv(1205, '00'.repeat(12), tlv(1206, type, '00 f000', rest)),
  {
    segmentLists: [
      {
        flags: 0,
        multiTopologyId: 0,
        algorithm: 0,
        weight: 0,
        segments: [{ type: Number.parseInt(type, 16), flags: 0xf000, ...members }],
      },
    ],
  },
]);

test.each([...ATTRIBUTES, ...SEGMENTS])('%s', (_name, hex, value) => {
  expect(decodeLinkStateAttributes(bytes(hex), ISIS)).toStrictEqual(value);
  expect(encodeLinkStateAttributes(value, ISIS)).toEqual(bytes(hex));
});

const head = (kind, protocolId) => ({ kind, protocolId, identifier: '0' });

test.each([
  [
    'the largest identifier',
    tlv(1, '04 ffffffffffffffff', tlv(256, tlv(515, V6_A))),
    { kind: 'node', protocolId: 4, identifier: '18446744073709551615', local: { igpRouterId: A } },
  ],
  [
    'an IS-IS ID that ends in zero',
    nlri(1, ISIS, tlv(256, tlv(515, '0000abcdef42 00'))),
    { ...head('node', ISIS), local: { igpRouterId: '0000.abcd.ef42.00' } },
  ],
  [
    'a short IPv6 prefix',
    nlri(4, OSPF, tlv(256), tlv(264, '03'), tlv(265, '20 20010db8')),
    { ...head('prefix', OSPF), ipVersion: 6, local: {}, ospfRouteType: 3, prefix: '2001:db8::/32' },
  ],
  [
    'an IPv4 TE-LSP',
    '0005 0015 07 0000000000000001 01020304 0001 0002 05060708',
    {
      kind: 'te-lsp',
      protocolId: 7,
      identifier: '1',
      sender: '1.2.3.4',
      tunnelId: 1,
      lspId: 2,
      endpoint: '5.6.7.8',
    },
  ],
  [
    'an IPv6 TE-LSP',
    nlri(6, 8, V6_A, '0003 0004', V6_B),
    { ...head('te-lsp', 8), sender: A, tunnelId: 3, lspId: 4, endpoint: B },
  ],
  [
    'an SRv6 SID as long as an IPv6 TE-LSP',
    nlri(6, 7, tlv(256, tlv(515, '0a000001 0a000002')), tlv(518, V6_A)),
    { ...head('srv6-sid', 7), local: { igpRouterId: '10.0.0.1-10.0.0.2' }, sid: A },
  ],
  [
    'a candidate path with an IPv6 endpoint',
    nlri(
      5,
      9,
      tlv(256, tlv(1029, V6_B)),
      tlv(554, '03 80 0000', V6_A, '00000064 0000fde8 0a000001 00000002'),
    ),
    {
      ...head('sr-policy', 9),
      local: { ipv6RouterId: B },
      candidatePath: {
        protocolOrigin: 3,
        endpoint: A,
        color: 100,
        originatorAs: 65_000,
        originatorAddress: '10.0.0.1',
        discriminator: 2,
      },
    },
  ],
  [
    'a candidate path with an IPv6 originator',
    nlri(5, 9, tlv(256), tlv(554, '02 40 0000 0a000001 00000001 00000002', V6_B, '00000003')),
    {
      ...head('sr-policy', 9),
      local: {},
      candidatePath: {
        protocolOrigin: 2,
        endpoint: '10.0.0.1',
        color: 1,
        originatorAs: 2,
        originatorAddress: B,
        discriminator: 3,
      },
    },
  ],
])('%s', (_name, hex, value) => {
  expect(decodeNlri(bytes(hex))).toStrictEqual(value);
  expect(encodeNlri(value)).toEqual(bytes(hex));
});

describe('the encoder', () => {
  test('gives an OSPF metric two octets', () => {
    expect(encodeLinkStateAttributes({ igpMetric: 10 }, OSPF)).toEqual(bytes(tlv(1095, '000a')));
  });

  test.each([
    [{ teMetric: 2 ** 32 }, /does not fit/],
    [{ adminGroup: -1 }, /does not fit/],
    [{ adjacencySids: [{ flags: 0, weight: 0, label: 2 ** 20 }] }, /20 bits/],
    [{ adjacencySids: [{ flags: 0, weight: 0 }] }, /needs a label/],
    [{ prefixSids: [{ flags: 0, index: 1 }] }, /algorithm is missing/],
    [{ localIpv4RouterIds: [A] }, /not an IPv4 address/],
    [{ isisAreas: ['49.0001'] }, /not hexadecimal/],
    [{ nodeName: 'x'.repeat(65_536) }, /at most 65535/],
  ])('refuses a value that does not fit (%#)', (value, reason) => {
    expect(() => encodeLinkStateAttributes(value)).toThrow(reason);
  });
});
