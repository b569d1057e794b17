import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ipv4ToNumber } from '@bgpls/bgp';
import { ipPacket, pcapFile } from '@bgpls/capture/testing';
import { encodeAnnouncement } from '@bgpls/linkstate';
import { generateNetwork, referenceWorkload, SimulatedPeer } from '@bgpls/simulator';
import { hasTool, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';

const tshark = (...options) =>
  execFileSync('tshark', options, { stdio: 'pipe', encoding: 'utf8', maxBuffer: 2 ** 28 });

/** For each message, the values of each field: under its name, and under `ancestor name` for each TLV around it. */
function dissect(messages) {
  let sequence = 1;
  const frames = messages.map((payload) => {
    sequence += payload.length;
    return ipPacket({ payload, sequence: sequence - payload.length });
  });
  const file = join(temporaryDirectory(), 'updates.pcap');
  writeFileSync(file, pcapFile(frames));
  const packets = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name: tag, attributes }) => {
    if (tag === 'packet') packets.push(new Map());
    const name = (attributes.name ?? '').replace(/^bgp\.(ls\.)?/, '');
    const [start, size] = [Number(attributes.pos), Number(attributes.size)];
    const isRaw = /(bandwidth|opaque.*)_value$/.test(name);
    const value = isRaw ? frames[packets.length - 1].toString('hex', start, start + size) : attributes.show;
    const fields = packets.at(-1);
    for (const key of name && fields ? [name, ...new Set(open.map((outer) => `${outer} ${name}`))] : []) {
      fields.set(key, [...(fields.get(key) ?? []), value]);
    }
    open.push(name);
  });
  parser.on('closetag', () => open.pop());
  parser.write(tshark('-r', file, '-T', 'pdml', '-J', 'bgp _ws.expert _ws.malformed')).close();
  return packets;
}

const octets = (hex) => hex?.match(/../g)?.join(':');
const word = (value) => value.toString(16).padStart(8, '0');
const words = (list) => list?.map((value) => octets(word(value)));
const all = (list, member) => list?.map((item) => item?.[member]);

/** Wireshark shows some bandwidths rounded and others as integers, so the four octets that it marks are compared. */
function floats(...values) {
  const bytes = Buffer.alloc(4);
  return values
    .flat()
    .map((value) => (value === undefined ? value : bytes.toString('hex', 0, bytes.writeFloatBE(value))));
}

function igpOctets(id) {
  const dotted = (part) =>
    part.split('.').length === 4 && !/^\w{4}\./.test(part) ? word(ipv4ToNumber(part)) : part;
  return id && octets(id.split('-').map(dotted).join('').replaceAll('.', ''));
}

function descriptorFields(scope, node) {
  return {
    [`${scope} tlv.autonomous_system.id`]: node?.as,
    [`${scope} tlv.bgp_ls_identifier_id`]: node?.bgpLsId,
    [`${scope} tlv.area_id.id`]: node?.ospfAreaId && ipv4ToNumber(node.ospfAreaId),
    [`${scope} tlv.igp_router_id`]: igpOctets(node?.igpRouterId),
    [`${scope} tlv.bgp_router_id.id`]: node?.bgpRouterId,
  };
}

function nlriFields(nlri, attributes) {
  const linkIds = nlri.linkIds ?? attributes.linkIds;
  return {
    nlri_type: { node: 1, link: 2, prefix: nlri.ipVersion === 4 ? 3 : 4 }[nlri.kind],
    'nlri_node.protocol_id': nlri.protocolId,
    'nlri_node.identifier': nlri.identifier,
    ...descriptorFields('tlv.local_node_descriptors', nlri.local),
    ...descriptorFields('tlv.remote_node_descriptors', nlri.remote),
    nlri_link_local_identifier: linkIds?.local,
    nlri_link_remote_identifier: linkIds?.remote,
    nlri_ipv4_interface_address: nlri.ipv4InterfaceAddress,
    nlri_ipv4_neighbor_address: nlri.ipv4NeighborAddress,
    nlri_ipv6_interface_address: nlri.ipv6InterfaceAddress,
    nlri_ipv6_neighbor_address: nlri.ipv6NeighborAddress,
    nlri_multi_topology_id: [nlri.multiTopologyId, all(attributes.topologies, 'id')],
    nlri_ospf_route_type: nlri.ospfRouteType,
    [`nlri_ip_reachability_prefix_ip${nlri.ipVersion === 6 ? '6' : ''}`]: nlri.prefix?.split('/')[0],
    prefix_length: nlri.prefix?.split('/')[1],
  };
}

function sidFields(scope, prefix, sids, ...members) {
  const names = ['flags', 'label', 'index', ...members];
  return Object.fromEntries(
    names.map((name) => [`${scope} ${prefix}.${name.replace('algorithm', 'algo')}`, all(sids, name)]),
  );
}

function blockFields(prefix, block) {
  return {
    [`${prefix}.flags`]: block?.flags,
    [`${prefix}.range_size`]: all(block?.ranges, 'size'),
    [`${prefix}.sid.label`]: all(block?.ranges, 'label'),
  };
}

function nodeFields(a) {
  const definitions = a.flexAlgoDefinitions;
  const affinity = (name, member) => ({
    [`sr.tlv.flex_algo.${name}_affinity tlv.extended_administrative_group_value`]: all(
      definitions,
      member,
    )?.map(words),
  });
  const flag = (bit) => (a.nodeFlags === undefined ? undefined : (a.nodeFlags >> bit) & 1);
  return {
    'tlv.node_name_value': a.nodeName,
    'tlv.is_is_area_identifier_value': a.isisAreas?.map(octets),
    'tlv.ipv4_router_id_of_local_node tlv.ipv4_router_id_value': a.localIpv4RouterIds,
    'tlv.ipv6_router_id_of_local_node tlv.ipv6_router_id_of_local_node_value': a.localIpv6RouterIds,
    'tlv.opaque_node_properties_value': a.opaqueNode,
    'node_flag_bits.overload': flag(7),
    'node_flag_bits.attached': flag(6),
    'node_flag_bits.external': flag(5),
    'node_flag_bits.abr': flag(4),
    'tlv.node_msd tlv.igp_msd_type': all(a.nodeMsds, 'type'),
    'tlv.node_msd tlv.igp_msd_value': all(a.nodeMsds, 'value'),
    ...blockFields('sr.tlv.capabilities', a.srCapabilities),
    ...blockFields('sr.tlv.local_block', a.srLocalBlock),
    'sr.tlv.algorithm.value': a.srAlgorithms,
    'sr.tlv.flex_algo.flex_algorithm': all(definitions, 'algorithm'),
    'sr.tlv.flex_algo.metric_type': all(definitions, 'metricType'),
    'sr.tlv.flex_algo.calculation_type': all(definitions, 'calculationType'),
    'sr.tlv.flex_algo.priority': all(definitions, 'priority'),
    ...affinity('exclude_any', 'excludeAny'),
    ...affinity('include_any', 'includeAny'),
    ...affinity('include_all', 'includeAll'),
  };
}

function trafficEngineeringFields(a) {
  const sets = [a, ...(a.applicationAttributes ?? [])];
  const [delays, ranges, losses] = ['delay', 'delayRange', 'loss'].map((member) => all(sets, member));
  return {
    'tlv.administrative_group_color_value': all(sets, 'adminGroup'),
    'tlv.maximum_link_bandwidth bandwidth_value': floats(a.maxBandwidth),
    'tlv.maximum_reservable_link_bandwidth bandwidth_value': floats(a.maxReservableBandwidth),
    'tlv.unreserved_bandwidth bandwidth_value': floats(a.unreservedBandwidth),
    'tlv.te_default_metric_value': all(sets, 'teMetric'),
    'tlv.link_protection_type_value': a.linkProtection,
    'tlv.shared_risk_link_group_value': all(sets, 'srlgs'),
    'tlv.extended_administrative_group tlv.extended_administrative_group_value': words(a.extendedAdminGroup),
    'igp_te_metric.delay_value': all(delays, 'value'),
    'igp_te_metric.delay igp_te_metric.flags.a': all(delays, 'anomalous'),
    'igp_te_metric.delay_min': all(ranges, 'min'),
    'igp_te_metric.delay_max': all(ranges, 'max'),
    'igp_te_metric.delay_min_max igp_te_metric.flags.a': all(ranges, 'anomalous'),
    'igp_te_metric.delay_variation_value': a.delayVariation,
    'igp_te_metric.link_loss_value': all(losses, 'value'),
    'igp_te_metric.link_loss igp_te_metric.flags.a': all(losses, 'anomalous'),
    'igp_te_metric.residual_bandwidth_value': floats(a.residualBandwidth),
    'igp_te_metric.available_bandwidth_value': floats(a.availableBandwidth),
    'igp_te_metric.utilized_bandwidth_value': floats(a.utilizedBandwidth),
  };
}

function linkFields(a) {
  const masks = (member) => all(a.applicationAttributes, member)?.filter(Boolean);
  return {
    'tlv.ipv4_router_id_of_remote_node tlv.ipv4_router_id_value': a.remoteIpv4RouterIds,
    'tlv.ipv6_router_id_of_remote_node tlv.ipv6_router_id_of_local_node_value': a.remoteIpv6RouterIds,
    'tlv.metric_value': a.igpMetric,
    'protocol_mask_tlv.mpls_protocol.l': a.mplsProtocols && a.mplsProtocols >> 7,
    'protocol_mask_tlv.mpls_protocol.r': a.mplsProtocols && (a.mplsProtocols >> 6) & 1,
    'tlv.opaque_link_attribute_value': a.opaqueLink,
    'tlv.link_name_attribute_value': a.linkName,
    'tlv.link_msd tlv.igp_msd_type': all(a.linkMsds, 'type'),
    'tlv.link_msd tlv.igp_msd_value': all(a.linkMsds, 'value'),
    'tlv.application_specific_link_attributes.sabm': masks('standardApplications')?.map((mask) =>
      Number(`0x${mask}`),
    ),
    'tlv.application_specific_link_attributes.udabm': masks('userApplications')?.map(octets),
    ...sidFields('sr.tlv.adjacency.sid', 'sr.tlv.adjacency.sid', a.adjacencySids, 'weight'),
    ...sidFields('sr.tlv.peer_node.sid', 'sr.tlv.peer.sid', a.peerNodeSids, 'weight'),
    ...sidFields('sr.tlv.peer_adj.sid', 'sr.tlv.peer.sid', a.peerAdjacencySids, 'weight'),
    ...sidFields('sr.tlv.peer_set.sid', 'sr.tlv.peer.sid', a.peerSetSids, 'weight'),
  };
}

function prefixFields(a) {
  const family = a.ospfForwardingAddress?.includes(':') ? 'ipv6' : 'ipv4';
  return {
    'protocol_mask_tlv.igp_flags_flag_d.d': a.igpFlags && a.igpFlags >> 7,
    'tlv.route_tag_value': a.routeTags,
    'tlv.extended_route_tag_value': a.extendedRouteTags,
    'tlv.prefix_metric_value': a.prefixMetric,
    [`tlv.ospf_forwarding_address_${family}`]: a.ospfForwardingAddress,
    'tlv.opaque_prefix_attribute_value': a.opaquePrefix,
    'sr.tlv.prefix.attribute_flags.flags': a.prefixAttributeFlags && Number(`0x${a.prefixAttributeFlags}`),
    ...sidFields('sr.tlv.prefix.sid', 'sr.tlv.prefix.sid', a.prefixSids, 'algorithm'),
  };
}

/** Wireshark prints integers in decimal or in hex, and truth as 1 or True. */
function plain(value) {
  const text = String(value)
    .replace(/^true$/i, '1')
    .replace(/^false$/i, '0');
  return text.startsWith('0x') ? String(BigInt(text)) : text;
}

/** Each field has exactly the route's values, in order, and is absent where the route has none. */
function expectSameValues(routes, packets) {
  expect(packets).toHaveLength(routes.length);
  routes.forEach(({ nlri, linkState: a = {} }, index) => {
    const fields = {
      ...nlriFields(nlri, a),
      ...nodeFields(a),
      ...trafficEngineeringFields(a),
      ...linkFields(a),
      ...prefixFields(a),
    };
    const expected = Object.entries(fields).map(([key, values]) => [
      key,
      [values]
        .flat(3)
        .filter((value) => value !== undefined)
        .map(plain),
    ]);
    const found = expected.map(([key]) => [key, (packets[index].get(key) ?? []).map(plain)]);
    expect(Object.fromEntries(found), JSON.stringify(nlri)).toEqual(Object.fromEntries(expected));
    expect(packets[index].get('_ws.malformed')).toBeUndefined();
  });
}

const path = { origin: 'igp', asPath: [], nextHop: '10.0.0.1', localPref: 100 };
const isis = {
  protocolId: 2,
  identifier: '18446744073709551615',
  local: { as: 4_200_000_001, bgpLsId: 7, igpRouterId: '1921.6800.a0ff' },
};
const ospf = { protocolId: 3, identifier: '9', local: { ospfAreaId: '0.0.1.2', igpRouterId: '10.9.8.7' } };

/** What the simulator does not send, with no two values alike. */
const OTHER_TLVS = [
  {
    nlri: { kind: 'node', ...isis },
    linkState: {
      topologies: [
        { id: 2, flags: 0 },
        { id: 4095, flags: 0 },
      ],
      nodeFlags: 0xa0,
      opaqueNode: ['c0ffee'],
      isisAreas: ['490001', '39840f'],
      localIpv6RouterIds: ['2001:db8::1'],
      srCapabilities: {
        flags: 0xc0,
        ranges: [
          { size: 70_000, label: 900_000 },
          { size: 11, label: 17 },
        ],
      },
      flexAlgoDefinitions: [
        {
          algorithm: 200,
          metricType: 2,
          calculationType: 1,
          priority: 77,
          excludeAny: [1, 2 ** 31],
          includeAny: [6],
          includeAll: [48],
        },
      ],
    },
  },
  { nlri: { kind: 'node', ...ospf }, linkState: { nodeFlags: 0x50 } },
  {
    nlri: {
      kind: 'link',
      ...isis,
      remote: { igpRouterId: '0000.0000.0002.03' },
      linkIds: { local: 70_001, remote: 70_002 },
      ipv6InterfaceAddress: '2001:db8:1::1',
      ipv6NeighborAddress: '2001:db8:1::2',
      multiTopologyId: 2,
    },
    linkState: {
      linkMsds: [{ type: 1, value: 12 }],
      remoteIpv6RouterIds: ['2001:db8::2'],
      linkProtection: 8,
      mplsProtocols: 0x40,
      igpMetric: 16_777_214,
      opaqueLink: ['0102'],
      linkName: 'et-0/0/1.100',
      adjacencySids: [
        { flags: 0x40, weight: 3, index: 70_003 },
        { flags: 0xb0, weight: 4, label: 1_048_575 },
      ],
      delay: { anomalous: true, value: 16_777_215 },
      delayRange: { anomalous: true, min: 70_004, max: 70_005 },
      delayVariation: 70_006,
      loss: { anomalous: true, value: 70_007 },
      residualBandwidth: 1.5e6,
      availableBandwidth: 2.5e6,
      utilizedBandwidth: 3.5e6,
      extendedAdminGroup: [5, 2 ** 32 - 1],
      applicationAttributes: [
        { standardApplications: 'c0000000', userApplications: '00000081', teMetric: 70_008, srlgs: [70_009] },
      ],
    },
  },
  {
    nlri: {
      kind: 'link',
      protocolId: 7,
      identifier: '0',
      local: { as: 1, bgpRouterId: '10.1.1.1' },
      remote: { as: 2, bgpRouterId: '10.2.2.2' },
    },
    linkState: {
      linkIds: { local: 5, remote: 6 },
      peerNodeSids: [{ flags: 0xc0, weight: 1, label: 24_001 }],
      peerAdjacencySids: [{ flags: 0x10, weight: 2, index: 24_002 }],
      peerSetSids: [{ flags: 0xe0, weight: 3, label: 24_003 }],
    },
  },
  {
    nlri: { kind: 'prefix', ...ospf, ipVersion: 4, ospfRouteType: 5, prefix: '172.16.128.0/17' },
    linkState: {
      igpFlags: 0x80,
      routeTags: [4_000_000_000, 8],
      extendedRouteTags: ['9007199254740993'],
      prefixMetric: 4_261_412_864,
      ospfForwardingAddress: '10.3.3.3',
      opaquePrefix: ['fe'],
      prefixSids: [{ flags: 0x0c, algorithm: 1, label: 16_123 }],
    },
  },
  {
    nlri: {
      kind: 'prefix',
      ...ospf,
      protocolId: 6,
      ipVersion: 6,
      multiTopologyId: 9,
      prefix: '2001:db8:8000::/33',
    },
    linkState: { ospfForwardingAddress: '2001:db8::3' },
  },
];

/** The messages as they cross a TCP connection. */
async function sentBySimulator(routes) {
  const listener = await SimulatedPeer.listen({ as: 65_000 });
  const [receiver, sender] = await Promise.all([
    listener.accept(),
    SimulatedPeer.connect({ port: listener.port }),
  ]);
  await sender.announce(routes);
  await waitFor(() => receiver.received.length > routes.length);
  await listener.close();
  return receiver.received;
}

describe.skipIf(!hasTool('tshark'))('Wireshark reads the same values', () => {
  // Wireshark 4.0 does not know the SRv6 SID NLRI.
  const simulated = [...generateNetwork().routes(), ...referenceWorkload({ routers: 4 })].filter(
    ({ nlri }) => nlri.kind !== 'srv6-sid',
  );
  const seen = new Set();
  const note = (packets) => packets.flatMap((fields) => [...fields.keys()]).forEach(seen.add, seen);

  test("in the simulator's OPEN, demo network and reference workload", async () => {
    const [open, ...packets] = dissect(await sentBySimulator(simulated));
    const openFields = ['open.myas', 'open.identifier', 'cap.mp.afi', 'cap.mp.safi', 'cap.4as'];
    expect(openFields.flatMap((name) => open.get(name))).toEqual([
      '65000',
      '10.0.0.1',
      '16388',
      '71',
      '65000',
    ]);
    expectSameValues(simulated, packets);
    note(packets);
  });

  test("in the encoder's other TLVs", () => {
    const packets = dissect(
      OTHER_TLVS.map(({ nlri, linkState }) => encodeAnnouncement({ nlri: [nlri], path, linkState })),
    );
    expectSameValues(OTHER_TLVS, packets);
    note(packets);
  });

  test('and those are all the TLVs that version 4.0 knows', ({ skip }) => {
    if (!tshark('--version').includes(') 4.0.')) skip('another version of Wireshark knows other TLVs');
    const known = [
      ...tshark('-G', 'fields').matchAll(/\tbgp\.ls\.((?:tlv|sr|igp_te_metric)\.\S+)\tFT_NONE/g),
    ].map(([, name]) => name);
    expect(known.length).toBeGreaterThan(50);
    expect(known.filter((name) => !seen.has(name))).toEqual([]);
  });
});
