import { BGP, IPV6_1, IPV6_2, ISIS, linkNlri, OSPF, OSPF_V3, type Sample, text, tlv } from './wire.ts';

function link(name: string, tlvs: string[], leaves: object, protocol = ISIS): Sample {
  return {
    name,
    nlri: linkNlri(protocol),
    linkState: tlvs.join(''),
    attributes: { 'link-attributes': leaves },
  };
}

const GIGABIT = '4cee6b28';
const ISIS_CLEAR = { 'address-family': false, backup: false, set: false };
const SID_1 = 'IAENuAAAAAAAAAAAAAAAAQ==';

/** A label, an index and a 16-octet SID, each after the flags that go with it in a peering SID. */
const PEER_SIDS: [hex: string, leaf: object][] = [
  ['c0 05 0000 005dc1', { weight: 5, 'local-label': 24001 }],
  ['00 05 0000 00000007', { weight: 5, sid: 7 }],
  [`00 05 0000 ${IPV6_1}`, { weight: 5, 'ipv6-address': '2001:db8::1' }],
];

const END_X = {
  'endpoint-behavior': 57,
  flags: { backup: true, set: false, persistent: true },
  algo: 128,
  weight: 2,
};
const END_X_HEAD = '0039 a0 80 02 00';

export const LINK_SAMPLES = [
  link(
    'the base link attributes',
    [
      tlv(1028, '0a000001') + tlv(1029, IPV6_1) + tlv(1030, '0a000002') + tlv(1031, IPV6_2),
      tlv(1088, '80000001') +
        tlv(1089, GIGABIT) +
        tlv(1090, '00000000') +
        tlv(1091, GIGABIT.repeat(7), '3f800000'),
      tlv(1092, 'ffffffff') + tlv(1093, '10 00') + tlv(1094, 'c0') + tlv(1095, '01000a'),
      tlv(1096, '00000001 00000002') + tlv(1098, text('to-r2')),
    ],
    {
      'local-ipv4-router-id': '10.0.0.1',
      'local-ipv6-router-id': '2001:db8::1',
      'remote-ipv4-router-id': '10.0.0.2',
      'remote-ipv6-router-id': '2001:db8::2',
      'admin-group': 2147483649,
      'max-link-bandwidth': 'TO5rKA==',
      'max-reservable-bandwidth': 'AAAAAA==',
      'unreserved-bandwidth': [
        ...[0, 1, 2, 3, 4, 5, 6].map((priority) => ({ priority, bandwidth: 'TO5rKA==' })),
        { priority: 7, bandwidth: 'P4AAAA==' },
      ],
      'te-metric': 4294967295,
      'link-protection': 'dedicated-1plus1',
      'mpls-protocol': 'ldp rsvpte',
      metric: 65546,
      'shared-risk-link-groups': [1, 2],
      'link-name': 'to-r2',
    },
  ),
  link('protection in the second octet', [tlv(1093, '00 04')], { 'link-protection': 'shared' }),
  link('two kinds of protection', [tlv(1093, '06 00')], { 'bgpls:link-protection': 6 }),
  link(
    'IS-IS adjacency SIDs',
    [
      tlv(1099, 'f8 01 0000 005dc1') + tlv(1099, '04 02 0000 00000007') + tlv(1099, '00 03 0000', IPV6_1),
      tlv(1099, '20 04 0000 005dc2'),
      tlv(1100, '30 00 0000 000000000042 005dc3') + tlv(1100, '00 00 0000 000000000042 00000008'),
      tlv(1100, '00 00 0000 000000000042', IPV6_1),
    ],
    {
      'sr-adj-ids': [
        { 'address-family': true, backup: true, set: true, weight: 1, 'local-label': 24001 },
        { ...ISIS_CLEAR, 'bgpls:other-flags': 'persistent', weight: 2, sid: 7 },
        { ...ISIS_CLEAR, weight: 3, 'ipv6-address': '2001:db8::1' },
        { ...ISIS_CLEAR, weight: 4, 'bgpls:label': 24002 },
      ],
      'sr-lan-adj-ids': [{ 'local-label': 24003 }, { sid: 8 }, { 'ipv6-address': '2001:db8::1' }].map(
        (sid) => ({
          ...ISIS_CLEAR,
          weight: 0,
          'iso-system-id': 'AAAAAABC',
          ...sid,
        }),
      ),
    },
  ),
  ...[OSPF, OSPF_V3].map((protocol) =>
    link(
      `adjacency SIDs of OSPF protocol ${protocol}`,
      [tlv(1099, 'e0 01 0000 005dc1'), tlv(1100, '70 00 0000 0a000009 005dc3')],
      {
        'sr-adj-ids': [{ backup: true, set: false, weight: 1, 'local-label': 24001 }],
        'sr-lan-adj-ids': [
          { backup: false, set: true, weight: 0, 'neighbor-id': '10.0.0.9', 'local-label': 24003 },
        ],
      },
      protocol,
    ),
  ),
  ...PEER_SIDS.map(([hex, leaves]) =>
    link(
      `peering SIDs ${hex}`,
      [tlv(1101, hex), tlv(1102, hex), tlv(1103, hex), tlv(1103, hex)],
      { 'peer-node-sid': leaves, 'peer-adj-sid': leaves, 'peer-set-sids': [leaves, leaves] },
      BGP,
    ),
  ),
  link(
    'performance metrics, some anomalous',
    [
      tlv(1114, '800003e8') + tlv(1115, '00000064 000000c8') + tlv(1116, '0000000a') + tlv(1117, '80000003'),
      tlv(1118, GIGABIT) + tlv(1119, '7f800000') + tlv(1120, '7fc00000'),
    ],
    {
      'link-delay': 1000,
      'link-min-max-delay': { 'min-delay': 100, 'max-delay': 200 },
      'delay-variation': 10,
      'link-loss': 3,
      'residual-bandwidth': 'TO5rKA==',
      'available-bandwidth': 'f4AAAA==',
      'utilized-bandwidth': 'f8AAAA==',
      'bgpls:anomalous': 'link-delay link-loss',
    },
  ),
  link(
    'SRv6 End.X SIDs',
    [
      tlv(1106, END_X_HEAD, IPV6_1, tlv(1252, '20 10 10 00')) + tlv(1106, END_X_HEAD, IPV6_1, tlv(9, '01')),
      tlv(1107, END_X_HEAD, '000000000042', IPV6_1).repeat(2),
    ],
    {
      srv6: {
        'srv6-end-x-sid': {
          ...END_X,
          sid: SID_1,
          'srv6-sid-structure': {
            'locator-block-length': 32,
            'locator-node-length': 16,
            'function-length': 16,
            'argument-length': 0,
          },
        },
        'srv6-lan-end-x-sid': { ...END_X, 'iso-system-id': 'AAAAAABC', sid: SID_1 },
        'bgpls:additional-srv6-end-x-sid': [
          { ...END_X, sid: SID_1, 'unknown-tlv': [{ type: 9, value: 'AQ==' }] },
        ],
        'bgpls:additional-srv6-lan-end-x-sid': [{ ...END_X, 'iso-system-id': 'AAAAAABC', sid: SID_1 }],
      },
    },
  ),
  link(
    'application-specific attributes',
    [
      tlv(
        1122,
        '04 08 0000 50000000 8000000000000001',
        tlv(1089, GIGABIT),
        tlv(1092, '0000000a'),
        tlv(1173, '00000003'),
      ),
      tlv(1122, '04 00 0000 88000000', tlv(1088, '00000001'), tlv(1096, '00000005'), tlv(1114, '80000001')),
    ],
    {
      'asla-metric': {
        'sabm-length': 'four',
        'udabm-length': 'eight',
        'standard-bit-mask': { 'rsvp-te': false, sr: true, lfa: false, 'flex-algo': true },
        'user-bit-mask': '9223372036854775809',
        'asla-subtlvs': {
          'te-metric': 10,
          'extended-admin-group': [3],
          'bgpls:max-link-bandwidth': 'TO5rKA==',
        },
      },
      'bgpls:additional-asla-metric': [
        {
          'sabm-length': 'four',
          'udabm-length': 'zero',
          'standard-bit-mask': { 'rsvp-te': true, sr: false, lfa: false, 'flex-algo': false },
          'raw-standard-bit-mask': 'iAAAAA==',
          'asla-subtlvs': {
            'admin-group': 1,
            'shared-risk-link-groups': [5],
            'link-delay': 1,
            anomalous: 'link-delay',
          },
        },
      ],
    },
  ),
  link(
    'a bundle member, link identifiers, MSD and extended groups',
    [
      tlv(258, '00000001 00000002') + tlv(267, '0208') + tlv(1173, '00000001 80000000'),
      tlv(
        1172,
        '00000009',
        tlv(1089, GIGABIT),
        tlv(1096, '00000005'),
        tlv(1099, '30 01 0000 005dc1'),
        tlv(1106, END_X_HEAD, IPV6_1),
      ),
    ],
    {
      'link-local-identifier': 1,
      'link-remote-identifier': 2,
      'sr-attribute': { 'link-msd': [{ type: 'erld', value: 8 }] },
      'extended-admin-group': [1, 2147483648],
      'l2-bundle-member': [
        {
          descriptor: 9,
          'l2-subtlvs': {
            'max-link-bandwidth': 'TO5rKA==',
            'sr-adj-ids': [
              {
                'isis-adj-flags': { ...ISIS_CLEAR, value: true, local: true, persistent: false },
                weight: 1,
                label: 24001,
              },
            ],
            'bgpls:shared-risk-link-groups': [5],
            'bgpls:srv6-end-x-sid': [{ ...END_X, sid: SID_1 }],
          },
        },
      ],
    },
  ),
  link(
    'repeated TLVs on a link',
    [
      tlv(1030, '0a000002') + tlv(1030, '0a000003') + tlv(1097, '01') + tlv(1097, '02'),
      tlv(1101, 'c0 00 0000 000010') + tlv(1101, 'e0 00 0000 000011'),
    ],
    {
      'remote-ipv4-router-id': '10.0.0.2',
      'opaque-link': 'AQ==',
      'peer-node-sid': { weight: 0, 'local-label': 16 },
      'bgpls:additional-remote-ipv4-router-id': ['10.0.0.3'],
      'bgpls:additional-opaque-link': ['Ag=='],
      'bgpls:additional-peer-node-sid': [{ weight: 0, 'other-flags': 'backup', 'local-label': 17 }],
    },
  ),
];
