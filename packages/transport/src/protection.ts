// TCP MD5 signatures (RFC 2385) and TTL security (RFC 5082), with Linux's socket options.
import { isIPv6, type Server, Socket, type SocketConstructorOpts } from 'node:net';
import { formatPrefix, type Prefix, parseAddress } from '@bgpls/bgp';
import {
  closeDescriptor,
  descriptorOf,
  getOption,
  openDescriptor,
  type SocketOption,
  setOption,
} from './libc.ts';

export interface Protection {
  password?: string;
  /** The peer is at most this many hops away. */
  ttlSecurity?: number;
}

const AF_INET = 2;
const AF_INET6 = 10;
const TCP = 6;
const IP_TTL: SocketOption = [0, 2];
const IP_MINTTL: SocketOption = [0, 21];
const IPV6_UNICAST_HOPS: SocketOption = [41, 16];
const IPV6_MINHOPCOUNT: SocketOption = [41, 73];
const TCP_SAVE_SYN: SocketOption = [TCP, 27];
const TCP_SAVED_SYN: SocketOption = [TCP, 28];
const TCP_MD5SIG_EXT: SocketOption = [TCP, 32];

const MAX_TTL = 255;
const MAX_KEY_LENGTH = 80;
const MAX_SYN_LENGTH = 1024;
const MD5_FLAG_PREFIX = 1;
const TcpOption = { end: 0, noOperation: 1, md5: 19 } as const;

export function isProtected({ password, ttlSecurity }: Protection): boolean {
  return password !== undefined || ttlSecurity !== undefined;
}

/** The prefix that holds one address alone. */
export function hostPrefix(address: string): Prefix {
  const bytes = parseAddress(address);
  if (!bytes) throw new RangeError(`${address} is not an IP address`);
  return { address: bytes, length: bytes.length * 8 };
}

/** Fills a `struct tcp_md5sig`. An empty key removes the one that is there. */
function setKey(fd: number, domain: number, peers: Prefix, password: string): void {
  const key = Buffer.from(password);
  if (key.length > MAX_KEY_LENGTH) throw new RangeError(`the key is longer than ${MAX_KEY_LENGTH} octets`);
  const struct = Buffer.alloc(136 + MAX_KEY_LENGTH);
  const nativeWords = new Uint16Array(struct.buffer);
  nativeWords[0] = domain;
  if (domain === AF_INET) {
    peers.address.copy(struct, 4);
  } else {
    // An IPv6 socket names an IPv4 peer by its mapped address, but with the IPv4 prefix length.
    struct.writeUInt16BE(0xffff, 18);
    peers.address.copy(struct, 24 - peers.address.length);
  }
  struct.set([MD5_FLAG_PREFIX, peers.length], 128);
  nativeWords[130 / 2] = key.length;
  key.copy(struct, 136);
  setOption(fd, TCP_MD5SIG_EXT, struct);
}

function minimumTtl(hops: number): number {
  return MAX_TTL + 1 - hops;
}

function guardTtl(fd: number, peer: string, hops: number): void {
  setOption(fd, isIPv6(peer) ? IPV6_UNICAST_HOPS : IP_TTL, MAX_TTL);
  setOption(fd, isIPv6(peer) ? IPV6_MINHOPCOUNT : IP_MINTTL, minimumTtl(hops));
}

/** An unconnected socket whose very first segment is protected. Throws if it cannot be. */
export function outboundSocket(peer: string, protection: Protection): Socket {
  if (!isProtected(protection)) return new Socket();
  const domain = isIPv6(peer) ? AF_INET6 : AF_INET;
  const fd = openDescriptor(domain);
  try {
    if (protection.password !== undefined) setKey(fd, domain, hostPrefix(peer), protection.password);
    if (protection.ttlSecurity !== undefined) guardTtl(fd, peer, protection.ttlSecurity);
    return new Socket({ fd, manualStart: true } as SocketConstructorOpts);
  } catch (error) {
    closeDescriptor(fd);
    throw error;
  }
}

/** The keys of one listening socket. */
export class ListenerKeys {
  readonly #server: Server;
  readonly #domain: number;
  readonly #installed = new Map<string, Prefix>();

  constructor(server: Server, boundAddress: string) {
    this.#server = server;
    this.#domain = isIPv6(boundAddress) ? AF_INET6 : AF_INET;
  }

  /** Readies the listener for these peers. Throws if it cannot. */
  protect(peers: Prefix, { password, ttlSecurity }: Protection): void {
    if (this.#domain === AF_INET && peers.address.length > 4) return;
    const fd = descriptorOf(this.#server);
    setOption(fd, TCP_SAVE_SYN, 1);
    if (ttlSecurity !== undefined) {
      // The SYN-ACK must pass the peer's own check. A minimum is set on accept, as here it would bind every peer.
      setOption(fd, IP_TTL, MAX_TTL);
      if (this.#domain === AF_INET6) setOption(fd, IPV6_UNICAST_HOPS, MAX_TTL);
    }
    if (password !== undefined) {
      setKey(fd, this.#domain, peers, password);
      this.#installed.set(formatPrefix(peers), peers);
    }
  }

  /** Removes the keys of all other prefixes. */
  retain(prefixes: ReadonlySet<string>): void {
    for (const [text, peers] of this.#installed) {
      if (prefixes.has(text)) continue;
      setKey(descriptorOf(this.#server), this.#domain, peers, '');
      this.#installed.delete(text);
    }
  }
}

function hasMd5Option(tcpHeader: Buffer): boolean {
  for (let offset = 20; offset < tcpHeader.length; ) {
    const kind = tcpHeader[offset];
    if (kind === TcpOption.md5) return true;
    if (kind === TcpOption.end) return false;
    offset += kind === TcpOption.noOperation ? 1 : Math.max(2, tcpHeader[offset + 1] ?? 0);
  }
  return false;
}

/** Reads the IP and TCP headers that the kernel kept of a connection's SYN. */
function savedSyn(fd: number): { ttl: number; signed: boolean } {
  const syn = getOption(fd, TCP_SAVED_SYN, MAX_SYN_LENGTH);
  if (syn.length === 0) throw new Error('its SYN was not kept, so it cannot be checked');
  const first = syn.readUInt8(0);
  if (first >> 4 === 4)
    return { ttl: syn.readUInt8(8), signed: hasMd5Option(syn.subarray((first & 0x0f) * 4)) };
  return { ttl: syn.readUInt8(7), signed: syn[6] === TCP && hasMd5Option(syn.subarray(40)) };
}

/**
 * Throws unless an accepted connection was protected from its first segment on. The SYN is the proof:
 * the connection may be older than its key, and data may have been queued before a minimum TTL was set.
 */
export function secureInbound(socket: Socket, peer: string, protection: Protection): void {
  if (!isProtected(protection)) return;
  const fd = descriptorOf(socket);
  const { ttl, signed } = savedSyn(fd);
  if (protection.password !== undefined && !signed) throw new Error('it has no TCP MD5 signature');
  if (protection.ttlSecurity === undefined) return;
  const minimum = minimumTtl(protection.ttlSecurity);
  if (ttl < minimum) throw new Error(`its TTL is ${ttl}, and TTL security demands at least ${minimum}`);
  guardTtl(fd, peer, protection.ttlSecurity);
}
