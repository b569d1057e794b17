import { formatIpv4, formatIpv6 } from '@bgpls/bgp';
import type { IpFragment, IpFragments } from './ip-fragments.ts';
import { EtherType, type Payload, readTunnel } from './tunnels.ts';

export interface TcpSegment {
  source: string;
  destination: string;
  sourcePort: number;
  destinationPort: number;
  sequence: number;
  syn: boolean;
  /** As far as it was captured. */
  payload: Buffer;
}

/** Finds the offset of the IP header in a frame; -1 if the frame carries something else. */
type LinkLayer = (frame: Buffer) => number;

export const LINK_ETHERNET = 1;
export const LINK_RAW_IP = 101;

const IP_ETHER_TYPES = new Set<number>([EtherType.ipv4, EtherType.ipv6]);
const VLAN_ETHER_TYPES = new Set([0x8100, 0x88a8, 0x9100]);
const PROTOCOL_TCP = 6;
const IPV6_FRAGMENT_HEADER = 44;
const MAX_TUNNELS = 8;
/** Hop-by-hop options, routing (SRv6 included) and destination options; RFC 8200 section 4. */
const IPV6_EXTENSION_HEADERS = new Set([0, 43, 60]);

function afterEtherType(frame: Buffer, typeOffset: number, payloadOffset = typeOffset + 2): number {
  let [typeAt, offset] = [typeOffset, payloadOffset];
  while (offset <= frame.length) {
    const type = frame.readUInt16BE(typeAt);
    if (IP_ETHER_TYPES.has(type)) return offset;
    if (type === EtherType.mpls) return afterLabelStack(frame, offset);
    if (!VLAN_ETHER_TYPES.has(type)) break;
    [typeAt, offset] = [offset + 2, offset + 4];
  }
  return -1;
}

function afterLabelStack(frame: Buffer, start: number): number {
  for (let offset = start; offset + 4 <= frame.length; offset += 4) {
    if (frame.readUInt8(offset + 2) & 1) return offset + 4;
  }
  return -1;
}

/** Junos writes "MGC", flags and optional extensions, then an Ethernet header or just a protocol word. */
function afterJuniperHeader(frame: Buffer): number {
  if (frame.length < 6 || frame.toString('latin1', 0, 3) !== 'MGC') return -1;
  const flags = frame.readUInt8(3);
  const offset = flags & 0x80 ? 6 + frame.readUInt16BE(4) : 4;
  return flags & 0x02 ? offset + 4 : afterEtherType(frame, offset + 12);
}

/** By the LINKTYPE_ number of pcap and pcapng. */
const LINK_LAYERS = new Map<number, LinkLayer>([
  [0, () => 4], // BSD loopback
  [LINK_ETHERNET, (frame) => afterEtherType(frame, 12)],
  [12, () => 0], // raw IP, as older writers number it
  [LINK_RAW_IP, () => 0],
  [104, (frame) => afterEtherType(frame, 2)], // Cisco HDLC
  [108, () => 4], // OpenBSD loopback
  [113, (frame) => afterEtherType(frame, 14)], // Linux cooked
  [178, afterJuniperHeader],
  [228, () => 0], // IPv4
  [229, () => 0], // IPv6
  [276, (frame) => afterEtherType(frame, 0, 20)], // Linux cooked, version 2
]);

export function isKnownLinkType(linkType: number): boolean {
  return LINK_LAYERS.has(linkType);
}

interface IpPacket {
  source: string;
  destination: string;
  protocol: number;
  payload: Buffer;
  fragment?: IpFragment;
}

function readTcp({ payload: tcp, source, destination }: IpPacket): TcpSegment | undefined {
  if (tcp.length < 20) return undefined;
  const headerLength = (tcp.readUInt8(12) >> 4) * 4;
  if (headerLength < 20) return undefined;
  return {
    source,
    destination,
    sourcePort: tcp.readUInt16BE(0),
    destinationPort: tcp.readUInt16BE(2),
    sequence: tcp.readUInt32BE(4),
    syn: (tcp.readUInt8(13) & 0x02) !== 0,
    payload: tcp.subarray(headerLength),
  };
}

function readIpv4(packet: Buffer): IpPacket | undefined {
  const headerLength = (packet.readUInt8(0) & 0x0f) * 4;
  if (packet.length < 20 || headerLength < 20) return undefined;
  // With segmentation offload the length is still 0 when the packet is captured.
  const payload = packet.subarray(headerLength, packet.readUInt16BE(2) || packet.length);
  const [source, destination, protocol] = [
    formatIpv4(packet, 12),
    formatIpv4(packet, 16),
    packet.readUInt8(9),
  ];
  const place = packet.readUInt16BE(6) & 0x3fff;
  if (place === 0) return { source, destination, protocol, payload };
  const key = `${source} ${destination} ${protocol} ${packet.readUInt16BE(4)}`;
  return {
    source,
    destination,
    protocol,
    payload,
    fragment: { key, offset: (place & 0x1fff) * 8, isLast: place < 0x2000 },
  };
}

function readIpv6(packet: Buffer): IpPacket | undefined {
  if (packet.length < 40) return undefined;
  let protocol = packet.readUInt8(6);
  let offset = 40;
  while (IPV6_EXTENSION_HEADERS.has(protocol) && offset + 2 <= packet.length) {
    protocol = packet.readUInt8(offset);
    offset += (packet.readUInt8(offset + 1) + 1) * 8;
  }
  const payload = packet.subarray(offset, 40 + (packet.readUInt16BE(4) || packet.length));
  const [source, destination] = [formatIpv6(packet, 8), formatIpv6(packet, 24)];
  if (protocol !== IPV6_FRAGMENT_HEADER || payload.length < 8)
    return { source, destination, protocol, payload };
  const place = payload.readUInt16BE(2);
  const fragment = {
    key: `${source} ${destination} ${payload.readUInt32BE(4)}`,
    offset: place & ~7,
    isLast: !(place & 1),
  };
  return { source, destination, protocol: payload.readUInt8(0), payload: payload.subarray(8), fragment };
}

function readIp(frame: Buffer, offset: number): IpPacket | undefined {
  if (offset < 0 || offset >= frame.length) return undefined;
  const packet = frame.subarray(offset);
  const version = packet.readUInt8(0) >> 4;
  if (version === 4) return readIpv4(packet);
  return version === 6 ? readIpv6(packet) : undefined;
}

function readInner({ type, bytes }: Payload): IpPacket | undefined {
  if (type === EtherType.ethernet) return readIp(bytes, afterEtherType(bytes, 12));
  if (type === EtherType.mpls) return readIp(bytes, afterLabelStack(bytes, 0));
  return IP_ETHER_TYPES.has(type) ? readIp(bytes, 0) : undefined;
}

/** The TCP segment in a frame, through any tunnels. Checksums are not checked: offloading leaves them wrong. */
export function readFrame(linkType: number, frame: Buffer, fragments?: IpFragments): TcpSegment | undefined {
  let packet = readIp(frame, LINK_LAYERS.get(linkType)?.(frame) ?? -1);
  for (let depth = 0; packet && depth <= MAX_TUNNELS; depth++) {
    const whole = packet.fragment && fragments?.add(packet.fragment, packet.payload);
    // A first fragment is read at once, in case the others never come.
    if (whole) packet.payload = whole;
    else if (packet.fragment?.offset) return undefined;
    if (packet.protocol === PROTOCOL_TCP) return readTcp(packet);
    const inner = readTunnel(packet.protocol, packet.payload);
    packet = inner && readInner(inner);
  }
  return undefined;
}
