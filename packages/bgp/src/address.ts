/** IPv4 and IPv6 addresses and prefixes, between wire bytes and canonical text (RFC 5952). */

export interface Prefix {
  /** 4 or 16 octets, with the bits past `length` cleared. */
  address: Buffer;
  length: number;
}

const DECIMAL = Array.from({ length: 256 }, (_, octet) => String(octet));
const DECIMAL_DOT = DECIMAL.map((text) => `${text}.`);
const IPV4_TEXT = /^(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})$/;
const IPV6_GROUP = /^[0-9a-f]{1,4}$/i;
const IPV4_MAPPED = Buffer.from('00000000000000000000ffff', 'hex');

/** Dotted text of an unsigned 32-bit number: an IPv4 address, a router ID or an OSPF area. */
export function numberToIpv4(value: number): string {
  return `${DECIMAL_DOT[value >>> 24]}${DECIMAL_DOT[(value >>> 16) & 255]}${DECIMAL_DOT[(value >>> 8) & 255]}${DECIMAL[value & 255]}`;
}

/** The number behind dotted text. Throws if the text is no IPv4 address. */
export function ipv4ToNumber(text: string): number {
  const bytes = parseIpv4(text);
  if (!bytes) throw new RangeError(`${JSON.stringify(text)} is not an IPv4 address`);
  return bytes.readUInt32BE(0);
}

export function formatIpv4(bytes: Buffer, offset = 0): string {
  return numberToIpv4(bytes.readUInt32BE(offset));
}

export function formatIpv6(bytes: Buffer, offset = 0): string {
  const groups: string[] = [];
  let gapEnd = 0;
  let gapLength = 1;
  let zeros = 0;
  for (let index = 0; index < 8; index++) {
    const group = bytes.readUInt16BE(offset + 2 * index);
    groups.push(group.toString(16));
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros > gapLength) {
      gapLength = zeros;
      gapEnd = index + 1;
    }
  }
  if (gapEnd === 0) return groups.join(':');
  return `${groups.slice(0, gapEnd - gapLength).join(':')}::${groups.slice(gapEnd).join(':')}`;
}

/** Text of 4 or 16 octets. */
export function formatAddress(bytes: Buffer): string {
  return bytes.length === 4 ? formatIpv4(bytes) : formatIpv6(bytes);
}

/** Leading zeros are refused, as some tools read them as octal. */
export function parseIpv4(text: string): Buffer | undefined {
  const octets = IPV4_TEXT.exec(text)?.slice(1).map(Number);
  return octets?.every((octet) => octet <= 255) ? Buffer.from(octets) : undefined;
}

/** Takes every spelling of RFC 4291 section 2.2. */
function parseIpv6(text: string): Buffer | undefined {
  const halves = withoutDottedTail(text)
    .split('::')
    .map((half) => (half === '' ? [] : half.split(':')));
  const [head = [], tail] = halves;
  const missing = 8 - head.length - (tail?.length ?? 0);
  if (halves.length > 2 || (tail ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...head, ...Array<string>(missing).fill('0'), ...(tail ?? [])];
  if (!groups.every((group) => IPV6_GROUP.test(group))) return undefined;
  return Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex');
}

function withoutDottedTail(text: string): string {
  const start = text.lastIndexOf(':') + 1;
  const tail = parseIpv4(text.slice(start));
  return tail ? `${text.slice(0, start)}${tail.toString('hex', 0, 2)}:${tail.toString('hex', 2)}` : text;
}

/** The 4 or 16 octets of an address, or undefined if the text is none. */
export function parseAddress(text: string): Buffer | undefined {
  return text.includes(':') ? parseIpv6(text) : parseIpv4(text);
}

/** Like `parseAddress` for a host as people and sockets spell it: IPv4-mapped is IPv4, and a zone is dropped. */
function parseHost(text: string): Buffer | undefined {
  const trimmed = text.trim();
  const bytes = parseAddress(trimmed.includes(':') ? trimmed.replace(/%[\w.-]+$/, '') : trimmed);
  return bytes?.length === 16 && bytes.subarray(0, 12).equals(IPV4_MAPPED) ? bytes.subarray(12) : bytes;
}

/** The one spelling of a peer's address, or undefined if the text is no address. */
export function canonicalAddress(text: string): string | undefined {
  const bytes = parseHost(text);
  return bytes && formatAddress(bytes);
}

/** Clears, in place, the bits of `address` past `length`. */
export function maskAddress(address: Buffer, length: number): Buffer {
  const whole = length >> 3;
  if (whole < address.length) {
    address[whole] = address.readUInt8(whole) & (0xff00 >> (length & 7));
    address.fill(0, whole + 1);
  }
  return address;
}

/** Reads `address/length`. Host bits are cleared. */
export function parsePrefix(text: string): Prefix | undefined {
  const [, host = '', digits] = /^([^/]+)\/(\d{1,3})$/.exec(text.trim()) ?? [];
  const address = parseAddress(host);
  const length = Number(digits);
  return address && length <= address.length * 8
    ? { address: maskAddress(address, length), length }
    : undefined;
}

export function formatPrefix(prefix: Prefix): string {
  return `${formatAddress(prefix.address)}/${prefix.length}`;
}

/** False also where the families differ or either text cannot be read. */
export function prefixContains(prefix: string, address: string): boolean {
  const network = parsePrefix(prefix);
  const host = parseHost(address);
  return (
    network !== undefined && host !== undefined && maskAddress(host, network.length).equals(network.address)
  );
}
