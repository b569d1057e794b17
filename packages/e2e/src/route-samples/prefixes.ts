import { IPV6_1, ISIS, OSPF, OSPF_V3, prefixNlri, type Sample, tlv } from './wire.ts';

function prefix(name: string, tlvs: string[], leaves: object, protocol = ISIS): Sample {
  return {
    name,
    nlri: prefixNlri(protocol),
    linkState: tlvs.join(''),
    attributes: { 'prefix-attributes': leaves },
  };
}

type Tlvs = [hex: string, leaves: object][];

const SPF = { algorithm: 'shortest-path-first' };
const ISIS_CLEAR = { readvertisement: false, 'node-sid': false, 'no-php': false, 'explicit-null': false };

const ISIS_SIDS: Tlvs = [
  [tlv(1158, '60 00 0000 00000065'), { ...ISIS_CLEAR, 'node-sid': true, 'no-php': true, ...SPF, sid: 101 }],
  [
    tlv(1158, '9c 01 0000 003e81'),
    {
      ...ISIS_CLEAR,
      readvertisement: true,
      'explicit-null': true,
      algorithm: 'strict-shortest-path-first',
      'local-label': 16001,
    },
  ],
  [tlv(1158, '00 00 0000', IPV6_1), { ...ISIS_CLEAR, ...SPF, 'ipv6-address': '2001:db8::1' }],
];

const OSPF_SIDS: Tlvs = [
  [
    tlv(1158, '60 00 0000 00000065'),
    { 'no-php': true, 'mapping-server': true, 'explicit-null': false, ...SPF, sid: 101 },
  ],
];

const OTHER_SIDS: Tlvs = [
  [tlv(1169, '0000 00'), SPF],
  [tlv(1161, '000010'), { 'local-label': 16 }],
  [tlv(1161, '00000011'), { sid: 17 }],
  [tlv(1161, IPV6_1), { 'ipv6-address': '2001:db8::1' }],
];

const eros = (firstCode: number): Tlvs => [
  [tlv(firstCode, '80 000000 0a000001'), { loose: true, address: '10.0.0.1' }],
  [tlv(firstCode + 1, '00 000000', IPV6_1), { loose: false, address: '2001:db8::1' }],
  [
    tlv(firstCode + 2, '80 000000 c0a80006 00000002'),
    { loose: true, 'router-id': 3232235526, 'interface-id': 2 },
  ],
];

const hexOf = (tlvs: Tlvs): string => tlvs.map(([hex]) => hex).join('');
const leavesOf = (tlvs: Tlvs): object[] => tlvs.map(([, leaves]) => leaves);

function bindingAndRange(protocol: string, sids: Tlvs, bindingFlags: object, rangeFlags: object): Sample {
  const held: Tlvs = [...sids, ...OTHER_SIDS];
  const path: Tlvs = [...held, [tlv(1162, '0000000a'), { 'ero-metric': 10 }], ...eros(1163), ...eros(1166)];
  const binding = tlv(1160, '05 a8 0000', hexOf(path));
  const bindingLeaves = { weight: 5, ...bindingFlags, 'binding-sub-tlvs': leavesOf(path) };
  const range = tlv(1159, '80 00 0064', hexOf(held), binding);
  const rangeLeaves = { ...rangeFlags, 'range-size': 100, 'sub-tlvs': [...leavesOf(held), bindingLeaves] };
  return prefix(
    `a range and binding SIDs of protocol ${protocol}`,
    [range, binding, binding],
    { 'sr-range': rangeLeaves, 'sr-binding-sid-labels': [bindingLeaves, bindingLeaves] },
    protocol,
  );
}

export const PREFIX_SAMPLES = [
  prefix(
    'the base prefix attributes',
    [
      tlv(1152, 'a0') + tlv(1153, '00000064 ffffffff') + tlv(1154, 'ffffffff fffffffe'),
      tlv(1155, 'fe000001') + tlv(1156, IPV6_1) + tlv(1169, '0000 00'),
    ],
    {
      'igp-bits': {
        'up-down': 'up-down',
        'is-is-up-down': true,
        'ospf-no-unicast': false,
        'ospf-local-address': true,
        'ospf-propagate-nssa': false,
      },
      'route-tags': ['AAAAZA==', '/////w=='],
      'extended-tags': ['//////////4='],
      'prefix-metric': 4261412865,
      'ospf-forwarding-address': '2001:db8::1',
      'ipv6-sr-prefix': SPF,
    },
  ),
  ...ISIS_SIDS.map(([hex, leaves]) => prefix(`the IS-IS prefix SID ${hex}`, [hex], { 'sr-prefix': leaves })),
  ...OSPF_SIDS.map(([hex, leaves]) =>
    prefix(`the OSPF prefix SID ${hex}`, [hex], { 'sr-prefix': leaves }, OSPF),
  ),
  prefix(
    'a prefix SID of a protocol without flags',
    [tlv(1158, 'ff 00 0000 00000001')],
    { 'sr-prefix': { ...SPF, sid: 1 } },
    '05',
  ),
  prefix(
    'algorithm 0 after a flexible algorithm',
    [tlv(1158, '00 80 0000 00000002'), tlv(1158, '00 00 0000 00000001')],
    {
      'sr-prefix': { ...ISIS_CLEAR, ...SPF, sid: 1 },
      'bgpls:additional-sr-prefix': [{ ...ISIS_CLEAR, algorithm: 128, sid: 2 }],
    },
  ),
  bindingAndRange(
    ISIS,
    ISIS_SIDS,
    {
      'address-family': true,
      'mirror-context': false,
      'spread-tlv': true,
      'leaked-from-level-2': false,
      'attached-flag': true,
    },
    { 'inter-area': false, 'bgpls:other-flags': 'address-family' },
  ),
  bindingAndRange(OSPF, OSPF_SIDS, { mirroring: true }, { 'inter-area': true }),
  bindingAndRange(OSPF_V3, OSPF_SIDS, { mirroring: true }, { 'inter-area': false }),
  prefix(
    'the newer prefix attributes, each twice',
    [
      tlv(1044, '80 80 0000 0000000a') + tlv(1044, '81 00 0000 0000000b'),
      tlv(1162, '80 00 0000 00000001') + tlv(1162, '00 80 0000 00000002'),
      tlv(1171, '0a000001') + tlv(1171, IPV6_1) + tlv(1174, '0a000002') + tlv(1174, '0a000003'),
      tlv(1159, '00 00 0001') + tlv(1159, '00 00 0002', tlv(1158, '00 80 0000 00000003')),
      tlv(1170, 'b0') + tlv(1157, '01'),
    ],
    {
      'flex-algo-prefix-metric': { 'flex-algo': 128, flags: 'external-metric', metric: 10 },
      'bgpls:additional-flex-algo-prefix-metric': [{ 'flex-algo': 129, flags: '', metric: 11 }],
      'srv6-locator': { flags: { 'up-down': true }, algo: 0, metric: 1 },
      'bgpls:additional-srv6-locator': [{ flags: { 'up-down': false }, algo: 128, metric: 2 }],
      'source-router-id': '10.0.0.1',
      'bgpls:additional-source-router-id': ['2001:db8::1'],
      'source-ospf-router-id': '10.0.0.2',
      'bgpls:additional-source-ospf-router-id': ['10.0.0.3'],
      'sr-range': { 'inter-area': false, 'range-size': 1 },
      'bgpls:additional-sr-range': [
        { 'inter-area': false, 'range-size': 2, 'sub-tlvs': [{ ...ISIS_CLEAR, algorithm: 128, sid: 3 }] },
      ],
      'attribute-flags': {
        'external-flag': true,
        're-advertisement-flag': false,
        'node-flag': true,
        'bgpls:other-flags': 'entropy-label',
      },
      'bgpls:opaque-prefix': ['AQ=='],
    },
  ),
];
