// The only native calls: Node has no API for TCP MD5 or for a minimum TTL.
import { createRequire } from 'node:module';
import type { Server, Socket } from 'node:net';
import { getSystemErrorName } from 'node:util';

type Koffi = typeof import('koffi');

interface Libc {
  errno(): number;
  socket(domain: number, type: number, protocol: number): number;
  close(fd: number): number;
  setsockopt(fd: number, level: number, name: number, value: Buffer, length: number): number;
  getsockopt(fd: number, level: number, name: number, value: Buffer, length: [number]): number;
}

/** A socket option's level and number. */
export type SocketOption = readonly [level: number, name: number];

const SOCK_STREAM = 1;
const SOCK_NONBLOCK = 0o4000;
const SOCK_CLOEXEC = 0o2000000;

let loaded: Libc | undefined;

/** Loaded at first use, so that a collector with no protected peer runs where koffi does not. */
function libc(): Libc {
  if (loaded) return loaded;
  if (process.platform !== 'linux') throw new Error('TCP MD5 and TTL security need Linux');
  const koffi: Koffi = createRequire(import.meta.url)('koffi');
  const library = koffi.load('libc.so.6');
  loaded = {
    errno: () => koffi.errno(),
    socket: library.func('int socket(int, int, int)'),
    close: library.func('int close(int)'),
    setsockopt: library.func('int setsockopt(int, int, int, const void *, unsigned int)'),
    getsockopt: library.func('int getsockopt(int, int, int, void *, _Inout_ unsigned int *)'),
  };
  return loaded;
}

function checked(call: string, result: number): number {
  if (result < 0) throw new Error(`${call} failed with ${getSystemErrorName(-libc().errno())}`);
  return result;
}

export function openDescriptor(domain: number): number {
  return checked('socket', libc().socket(domain, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

export function closeDescriptor(fd: number): void {
  libc().close(fd);
}

export function setOption(fd: number, [level, name]: SocketOption, value: Buffer | number): void {
  const bytes = typeof value === 'number' ? Buffer.from(Int32Array.of(value).buffer) : value;
  checked('setsockopt', libc().setsockopt(fd, level, name, bytes, bytes.length));
}

export function getOption(fd: number, [level, name]: SocketOption, maxLength: number): Buffer {
  const value = Buffer.alloc(maxLength);
  const length: [number] = [maxLength];
  checked('getsockopt', libc().getsockopt(fd, level, name, value, length));
  return value.subarray(0, length[0]);
}

/** Node 20 has no public way to a socket's descriptor. */
export function descriptorOf(socket: Server | Socket): number {
  const fd = (socket as { _handle?: { fd?: number } })._handle?.fd;
  if (fd === undefined || fd < 0) throw new Error('the socket has no descriptor');
  return fd;
}
