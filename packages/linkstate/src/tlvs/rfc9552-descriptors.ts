/** The descriptor TLVs of NLRIs (RFC 9552 section 5.2). */
import { formatPrefix, maskAddress, numberToIpv4, parsePrefix } from '@bgpls/bgp';
import {
  bitField,
  type Codec,
  ipv4,
  ipv6,
  type Reader,
  type Row,
  rowsOf,
  systemId,
  u8,
  u32,
} from '../codec/index.ts';
import type { LinkNlri, NodeDescriptors, PrefixNlri } from '../model/index.ts';
import { igpRouterIdBytes } from '../router-id.ts';
import { linkIdentifiers } from './rfc9552.ts';

const node = rowsOf<NodeDescriptors>('RFC 9552');
const link = rowsOf<LinkNlri>('RFC 9552');
const prefix = rowsOf<PrefixNlri>('RFC 9552');

/** The length alone gives the form: SR Policies and direct routes have IDs of either IGP. */
const igpRouterId: Codec<string> = {
  read(reader) {
    switch (reader.left) {
      case 4:
        return ipv4.read(reader);
      case 6:
        return systemId.read(reader);
      case 7:
        return `${systemId.read(reader)}.${reader.hex(1)}`;
      case 8:
        return `${ipv4.read(reader)}-${ipv4.read(reader)}`;
      default:
        return ipv6.read(reader);
    }
  },
  write: (writer, id) => writer.bytes(igpRouterIdBytes(id)),
};

/** Notes how many octets were sent, and the bits past the prefix length in each. */
function noteHostBits(reader: Reader, start: number, length: number): void {
  const sent = reader.bytes.subarray(start, reader.end);
  const network = maskAddress(Buffer.from(sent), length);
  reader.note(sent.length);
  for (const [index, octet] of sent.entries()) reader.note(octet ^ network.readUInt8(index));
}

/** Some routers pad the prefix to a whole address, or leave host bits in it. Neither changes what it means. */
function reachability(size: 4 | 16): Codec<string> {
  return {
    read(reader) {
      const length = reader.u8();
      const sent = reader.left;
      if (length > size * 8) reader.fail(`a prefix length of ${length} is impossible`);
      if (sent * 8 < length || sent > size) reader.fail();
      if (reader.failure) return '';
      if (reader.layout) noteHostBits(reader, reader.at, length);
      if (size === 4) {
        const address = reader.uint(sent) << (32 - 8 * sent);
        return `${numberToIpv4(length === 0 ? 0 : address & (-1 << (32 - length)))}/${length}`;
      }
      const address = Buffer.concat([reader.bytes.subarray(reader.take(sent), reader.end)], size);
      return formatPrefix({ address: maskAddress(address, length), length });
    },
    write(writer, text) {
      const parsed = parsePrefix(text);
      if (parsed?.address.length !== size)
        throw new RangeError(`${text} is not a prefix of the NLRI's IP version`);
      writer.uint(parsed.length, 1);
      const sent = parsed.address.subarray(0, writer.recall(Math.ceil(parsed.length / 8)));
      for (const octet of sent) writer.uint(octet | writer.recall(0), 1);
    },
  };
}

export const nodeDescriptorRows = [
  node.once(512, 'Autonomous System', 'as', u32, 'as-number'),
  node.once(513, 'BGP-LS Identifier', 'bgpLsId', u32, 'domain-id', { label: 'BGP-LS ID' }),
  node.once(514, 'OSPF Area-ID', 'ospfAreaId', ipv4, 'area-id'),
  node.once(
    515,
    'IGP Router-ID',
    'igpRouterId',
    igpRouterId,
    'isis-node, isis-pseudonode, ospf-node, ospf-pseudonode',
  ),
];

export const topologyRow = link.once(
  263,
  'Multi-Topology Identifier',
  'multiTopologyId',
  bitField(2, 12),
  'multi-topology-id',
  { label: 'Multi-topology ID' },
);

export const linkDescriptorRows = [
  link.once(
    258,
    'Link Local/Remote Identifiers',
    'linkIds',
    linkIdentifiers,
    'link-local-identifier, link-remote-identifier',
    { label: 'Link IDs' },
  ),
  link.once(259, 'IPv4 Interface Address', 'ipv4InterfaceAddress', ipv4, 'ipv4-interface-address', {
    label: 'IPv4 address',
  }),
  link.once(260, 'IPv4 Neighbor Address', 'ipv4NeighborAddress', ipv4, 'ipv4-neighbor-address', {
    label: 'IPv4 neighbour',
  }),
  link.once(261, 'IPv6 Interface Address', 'ipv6InterfaceAddress', ipv6, 'ipv6-interface-address', {
    label: 'IPv6 address',
  }),
  link.once(262, 'IPv6 Neighbor Address', 'ipv6NeighborAddress', ipv6, 'ipv6-neighbor-address', {
    label: 'IPv6 neighbour',
  }),
  topologyRow,
];

export function prefixDescriptorRows(addressSize: 4 | 16): Row[] {
  return [
    topologyRow,
    prefix.once(264, 'OSPF Route Type', 'ospfRouteType', u8, 'ospf-route-type'),
    prefix.once(
      265,
      'IP Reachability Information',
      'prefix',
      reachability(addressSize),
      'ip-reachability-information',
    ),
  ];
}
