/** Announcements that between them hold every leaf of a route, with the members that each must give. */
import { DESCRIPTOR_SAMPLES } from './descriptors.ts';
import { LINK_SAMPLES } from './links.ts';
import { NODE_SAMPLES } from './nodes.ts';
import { PREFIX_SAMPLES } from './prefixes.ts';
import { IPV6_1, type Sample, srPolicyNlri, srv6SidNlri, text, tlv } from './wire.ts';

const PEER_NODE = {
  flags: { backup: false, set: true, persistent: false },
  weight: 1,
  'peer-as-number': 65001,
  'peer-bgp-id': '10.0.0.9',
};

const SRV6_SID: Sample = {
  name: 'the attributes of an SRv6 SID',
  nlri: srv6SidNlri(),
  linkState: tlv(1250, '0030 00 80') + tlv(1251, '40 01 0000 0000fde9 0a000009').repeat(2),
  attributes: {
    'srv6-sid-attributes': {
      'srv6-endpoint-behavior': { 'endpoint-behavior': 48, flags: 0, algo: 128 },
      'srv6-bgp-peer-node': PEER_NODE,
      'bgpls:additional-srv6-bgp-peer-node': [PEER_NODE],
    },
  },
};

const SR_POLICY: Sample = {
  name: 'the state of an SR Policy candidate path',
  nlri: srPolicyNlri(),
  linkState: [
    tlv(1201, '4000 0000 05dc1000 00000000') + tlv(1202, '80 00 5c00 00000064') + tlv(1203, text('primary')),
    tlv(
      1204,
      '4000 0000 0002 80 00',
      tlv(1209, '00000005'),
      tlv(1210, '4cee6b28'),
      tlv(1211, '80 00 0000 00000007'),
    ),
    tlv(
      1205,
      '6000 0000 0000 00 00 00000001',
      tlv(1206, '01 00 f000 03e81000 00'),
      tlv(1207, '02 10 0000 00000000 00000000 0000001e'),
    ),
    tlv(1212, '8000 0000', IPV6_1, IPV6_1, tlv(1250, '000e 00 00')) + tlv(1213, text('gold')),
  ].join(''),
  attributes: {
    'bgpls:sr-policy-attributes': {
      'policy-name': 'gold',
      'candidate-path-name': 'primary',
      'candidate-path-state': { priority: 128, flags: 'active evaluated valid on-demand', preference: 100 },
      'binding-sid': { flags: 0x4000, label: 24001, 'specified-label': 0 },
      'srv6-binding-sid': [
        {
          ...{ flags: 0x8000, sid: '2001:db8::1', 'specified-sid': '2001:db8::1' },
          'srv6-endpoint-behavior': { 'endpoint-behavior': 14, flags: 0, algo: 0 },
        },
      ],
      constraints: {
        ...{
          flags: 0x4000,
          'multi-topology-id': 2,
          algorithm: 128,
          'exclude-srlg': [5],
          bandwidth: 'TO5rKA==',
        },
        'disjoint-group': { 'request-flags': 128, 'status-flags': 0, 'group-id': 'AAAABw==' },
      },
      'segment-list': [
        {
          ...{ flags: 0x6000, 'multi-topology-id': 0, algorithm: 0, weight: 1 },
          segment: [{ type: 1, flags: 0xf000, label: 16001, algorithm: 0 }],
          metric: [{ 'metric-type': 2, flags: 16, margin: 0, bound: 0, value: 30 }],
        },
      ],
    },
  },
};

export const SAMPLES = [
  ...DESCRIPTOR_SAMPLES,
  ...NODE_SAMPLES,
  ...LINK_SAMPLES,
  ...PREFIX_SAMPLES,
  SRV6_SID,
  SR_POLICY,
];
