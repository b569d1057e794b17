/** The headers of the tunnels through which routers and switches mirror traffic. */

/** What a tunnel carries, named by its EtherType. */
export interface Payload {
  type: number;
  bytes: Buffer;
}

export const EtherType = { ipv4: 0x0800, ipv6: 0x86dd, mpls: 0x8847, ethernet: 0x6558 } as const;

const ERSPAN_I_OR_II = 0x88be;
const ERSPAN_III = 0x22eb;
const GRE_SEQUENCE = 0x10;
/** The checksum, the key and the sequence number each add four octets (RFC 2890 section 2). */
const GRE_OPTIONS = [0x80, 0x20, GRE_SEQUENCE];
const ERSPAN_IP_FRAME = 2;

const carrying = (type: number, bytes: Buffer, offset = 0): Payload => ({
  type,
  bytes: bytes.subarray(offset),
});

/** draft-foschiano-erspan section 4.3. The last bit says that a platform's own header follows. */
function readErspan3(bytes: Buffer): Payload | undefined {
  if (bytes.length < 12) return undefined;
  const flags = bytes.readUInt16BE(10);
  const isIp = ((flags >> 10) & 0x1f) === ERSPAN_IP_FRAME;
  return carrying(isIp ? EtherType.ipv4 : EtherType.ethernet, bytes, flags & 1 ? 20 : 12);
}

function readGre(bytes: Buffer): Payload | undefined {
  if (bytes.length < 4) return undefined;
  const flags = bytes.readUInt8(0);
  const type = bytes.readUInt16BE(2);
  const offset = 4 + 4 * GRE_OPTIONS.filter((bit) => flags & bit).length;
  if (type === ERSPAN_III) return readErspan3(bytes.subarray(offset));
  // Type I has no sequence number, and no header of its own.
  if (type === ERSPAN_I_OR_II)
    return carrying(EtherType.ethernet, bytes, offset + (flags & GRE_SEQUENCE ? 8 : 0));
  return carrying(type, bytes, offset);
}

const readVxlan = (bytes: Buffer): Payload => carrying(EtherType.ethernet, bytes, 8);

/** RFC 8926 section 3.4. */
function readGeneve(bytes: Buffer): Payload | undefined {
  return bytes.length < 8
    ? undefined
    : carrying(bytes.readUInt16BE(2), bytes, 8 + 4 * (bytes.readUInt8(0) & 0x3f));
}

type Tunnel = (bytes: Buffer) => Payload | undefined;

const BY_UDP_PORT = new Map<number, Tunnel>([
  [4754, readGre], // RFC 8086
  [4789, readVxlan], // RFC 7348
  [6081, readGeneve],
  [6635, (bytes) => carrying(EtherType.mpls, bytes)], // RFC 7510
  [8472, readVxlan], // Linux's default
]);

const BY_PROTOCOL = new Map<number, Tunnel>([
  [4, (bytes) => carrying(EtherType.ipv4, bytes)],
  [
    17,
    (bytes) => (bytes.length < 8 ? undefined : BY_UDP_PORT.get(bytes.readUInt16BE(2))?.(bytes.subarray(8))),
  ],
  [41, (bytes) => carrying(EtherType.ipv6, bytes)],
  [47, readGre],
  [143, (bytes) => carrying(EtherType.ethernet, bytes)], // RFC 8986
]);

/** What the payload of an IP packet carries, if it is a tunnel. */
export function readTunnel(protocol: number, bytes: Buffer): Payload | undefined {
  return BY_PROTOCOL.get(protocol)?.(bytes);
}
