import { type CaptureWarning, type Position, warning } from './entry.ts';
import type { Packet } from './tcp.ts';

const SECTION_HEADER = 0x0a0d0d0a;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const INTERFACE_DESCRIPTION = 1;
const OBSOLETE_PACKET = 2;
const SIMPLE_PACKET = 3;
const ENHANCED_PACKET = 6;
const OPTION_TIMESTAMP_RESOLUTION = 9;
/** The type, and the length before and after the body. */
const BLOCK_OVERHEAD = 12;

interface Interface {
  linkType: number;
  ticksPerSecond: number;
}

/** Bytes in the byte order of their section. */
class Fields {
  readonly bytes: Buffer;
  readonly #littleEndian: boolean;

  constructor(bytes: Buffer, littleEndian: boolean) {
    this.bytes = bytes;
    this.#littleEndian = littleEndian;
  }

  /** Zero past the end, so that a block that is too short is an empty one. */
  uint(offset: number, size: 1 | 2 | 4): number {
    if (offset + size > this.bytes.length) return 0;
    return this.#littleEndian ? this.bytes.readUIntLE(offset, size) : this.bytes.readUIntBE(offset, size);
  }
}

export function isPcapng(file: Buffer): boolean {
  if (file.length < BLOCK_OVERHEAD || file.readUInt32BE(0) !== SECTION_HEADER) return false;
  return file.readUInt32BE(8) === BYTE_ORDER_MAGIC || file.readUInt32LE(8) === BYTE_ORDER_MAGIC;
}

function readInterface(body: Fields): Interface {
  let ticksPerSecond = 1e6;
  for (let at = 8; at < body.bytes.length; at += 4 + Math.ceil(body.uint(at + 2, 2) / 4) * 4) {
    if (body.uint(at, 2) !== OPTION_TIMESTAMP_RESOLUTION) continue;
    const resolution = body.uint(at + 4, 1);
    ticksPerSecond = (resolution & 0x80 ? 2 : 10) ** (resolution & 0x7f);
  }
  return { linkType: body.uint(0, 2), ticksPerSecond };
}

function readPacket(
  type: number,
  body: Fields,
  interfaces: Interface[],
  position: Position,
): Packet | CaptureWarning {
  const source = interfaces[type === SIMPLE_PACKET ? 0 : body.uint(0, type === ENHANCED_PACKET ? 4 : 2)];
  if (!source) return warning(position, 'the packet names an interface that the file does not describe');
  const { linkType, ticksPerSecond } = source;
  if (type === SIMPLE_PACKET) {
    return { kind: 'packet', linkType, frame: body.bytes.subarray(4, 4 + body.uint(0, 4)), position };
  }
  const time = (body.uint(4, 4) * 2 ** 32 + body.uint(8, 4)) / (ticksPerSecond / 1000);
  return { kind: 'packet', linkType, frame: body.bytes.subarray(20, 20 + body.uint(12, 4)), position, time };
}

export function* pcapngPackets(file: Buffer): Generator<Packet | CaptureWarning> {
  let littleEndian = true;
  let interfaces: Interface[] = [];
  let index = 1;
  for (let rest = file; rest.length > 0; ) {
    if (isPcapng(rest)) {
      littleEndian = rest.readUInt32LE(8) === BYTE_ORDER_MAGIC;
      interfaces = [];
    }
    const block = new Fields(rest, littleEndian);
    const [type, length] = [block.uint(0, 4), block.uint(4, 4)];
    if (length < BLOCK_OVERHEAD || length > rest.length) {
      yield warning({ unit: 'packet', index }, 'the file is cut short or damaged here');
      return;
    }
    const body = new Fields(rest.subarray(8, length - 4), littleEndian);
    if (type === INTERFACE_DESCRIPTION) interfaces.push(readInterface(body));
    if (type === ENHANCED_PACKET || type === SIMPLE_PACKET || type === OBSOLETE_PACKET) {
      yield readPacket(type, body, interfaces, { unit: 'packet', index: index++ });
    }
    rest = rest.subarray(length);
  }
}
