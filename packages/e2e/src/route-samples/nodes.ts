import { IPV6_1, IPV6_2, ISIS, nodeNlri, OSPF, type Sample, text, tlv } from './wire.ts';

function node(name: string, tlvs: string[], leaves: object, protocol = ISIS): Sample {
  return {
    name,
    nlri: nodeNlri(protocol),
    linkState: tlvs.join(''),
    attributes: { 'node-attributes': leaves },
  };
}

const NO_FLAGS = { 'mpls-ipv4': false, 'mpls-ipv6': false };
const ALGORITHMS = {
  algorithms: ['shortest-path-first', 'strict-shortest-path-first'],
  'bgpls:additional-algorithms': [128],
};

export const NODE_SAMPLES = [
  node(
    'the base node attributes',
    [
      tlv(263, '0000 0002') + tlv(1024, '84') + tlv(1026, text('r1')) + tlv(1027, '490001'),
      tlv(1027, '490002') + tlv(1028, '0a000001') + tlv(1029, IPV6_1),
    ],
    {
      'topology-identifier': [0, 2],
      'node-flags': 'overload v6',
      'dynamic-hostname': 'r1',
      'isis-area-id': ['SQAB', 'SQAC'],
      'ipv4-router-id': '10.0.0.1',
      'ipv6-router-id': '2001:db8::1',
    },
  ),
  node('the ABR flag, which is not overload', [tlv(1024, '10')], { 'node-flags': 'abr' }),
  node('no node flag set', [tlv(1024, '00')], { 'node-flags': '' }),
  node(
    'several SRGB ranges, an SRLB and a flexible algorithm',
    [
      tlv(1034, 'a0 00', '001f40', tlv(1161, '003e80'), '0003e8', tlv(1161, '0186a0')),
      tlv(1035, '00 01 80') + tlv(1036, '00 00', '0003e8', tlv(1161, '003a98')) + tlv(1037, '80'),
    ],
    {
      'sr-capabilities': {
        ...NO_FLAGS,
        'mpls-ipv4': true,
        'sr-ipv6': true,
        'range-size': 8000,
        'local-label': 16000,
      },
      'sr-algorithm': ALGORITHMS,
      'segment-routing': {
        'sr-mpls-capabilities': {
          ...NO_FLAGS,
          'mpls-ipv4': true,
          srgb: [
            { 'range-size': 8000, label: 16000 },
            { 'range-size': 1000, label: 100000 },
          ],
          srlb: [{ 'range-size': 1000, label: 15000 }],
          preference: 128,
          ...ALGORITHMS,
        },
      },
    },
  ),
  node(
    'an OSPF SRGB, whose flags mean nothing',
    [tlv(1034, 'e0 00 000064', tlv(1161, '00000005'))],
    {
      'sr-capabilities': { ...NO_FLAGS, 'sr-ipv6': false, 'range-size': 100, sid: 5 },
      'segment-routing': { 'sr-mpls-capabilities': { ...NO_FLAGS, srgb: [{ 'range-size': 100, sid: 5 }] } },
    },
    OSPF,
  ),
  node('an SRGB with the 16-octet SID of the drafts', [tlv(1034, '00 00 000064', tlv(1161, IPV6_1))], {
    'sr-capabilities': { ...NO_FLAGS, 'sr-ipv6': false, 'range-size': 100, 'ipv6-address': '2001:db8::1' },
    'segment-routing': {
      'sr-mpls-capabilities': {
        ...NO_FLAGS,
        srgb: [{ 'range-size': 100, 'bgpls:ipv6-address': '2001:db8::1' }],
      },
    },
  }),
  node(
    'SRv6, MSD and flexible algorithm definitions',
    [
      tlv(266, '010a 2b03') + tlv(1038, '4000 0000'),
      tlv(1039, '80 01 00 c8', tlv(1040, '00000001 00000002'), tlv(1041, '00000004'), tlv(1042, '00000008')),
      tlv(1039, '81 03 00 01', tlv(1043, 'c0000000'), tlv(1045, '00000063'), tlv(1046, '02 09')),
    ],
    {
      'segment-routing': {
        'srv6-capabilities': { 'o-flag': true },
        'node-msd': [
          { type: 'base-mpls', value: 10 },
          { 'bgpls:type': 43, value: 3 },
        ],
        'flex-algo-definition': {
          'flex-algo-definition-tlv': [
            {
              ...{ 'flex-algo': 128, 'metric-type': 'delay', 'calc-type': 0, priority: 200 },
              'flex-algo-subtlvs': { 'exclude-any': [1, 2], 'include-any': [4], 'include-all': [8] },
            },
            {
              ...{ 'flex-algo': 129, 'bgpls:metric-type': 3, 'calc-type': 0, priority: 1 },
              'flex-algo-subtlvs': {
                flags: 'inter-area',
                'bgpls:raw-flags': 'wAAAAA==',
                'exclude-srlg': [99],
                'unsupported-tlv': { 'protocol-id': 2, 'protocol-type': [9] },
              },
            },
          ],
        },
      },
    },
  ),
  node(
    'repeated, opaque, unknown and misplaced TLVs on a node',
    [
      tlv(263, '8002 4003') + tlv(1025, '010203') + tlv(1028, '0a000001') + tlv(1028, '0a000002'),
      tlv(1029, IPV6_1) + tlv(1029, IPV6_2) + tlv(65000, 'ff') + tlv(1092, '0000000a'),
    ],
    {
      'topology-identifier': [2, 3],
      'ipv4-router-id': '10.0.0.1',
      'ipv6-router-id': '2001:db8::1',
      'bgpls:additional-ipv4-router-id': ['10.0.0.2'],
      'bgpls:additional-ipv6-router-id': ['2001:db8::2'],
      'bgpls:overloaded-topologies': [2],
      'bgpls:attached-topologies': [3],
      'bgpls:opaque-node': ['AQID'],
      'bgpls:unknown-tlv': [{ type: 65000, value: '/w==' }],
      'bgpls:undecoded-tlv': [
        { type: 1092, value: 'AAAACg==', reason: 'it has no meaning on an NLRI of kind node' },
      ],
    },
  ),
];
