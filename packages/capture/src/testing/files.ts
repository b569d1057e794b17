// Writes capture files for tests and the fuzzer: the damaged and unusual ones that no tool writes on request.
import { parseAddress } from '@bgpls/bgp';

export interface Segment {
  payload: Buffer;
  sequence: number;
  syn?: boolean;
  from?: [address: string, port: number];
  to?: [address: string, port: number];
}

function hex(text: string): Buffer {
  return Buffer.from(text.replaceAll(' ', ''), 'hex');
}

/** Unsigned fields, each as its size and its value. */
function fields(littleEndian: boolean, ...values: [size: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(values.reduce((sum, [size]) => sum + size, 0));
  let offset = 0;
  for (const [size, value] of values) {
    offset = littleEndian ? bytes.writeUIntLE(value, offset, size) : bytes.writeUIntBE(value, offset, size);
  }
  return bytes;
}

function words(littleEndian: boolean, ...values: number[]): Buffer {
  return fields(littleEndian, ...values.map((value): [number, number] => [4, value]));
}

/** Checksums are left zero. */
export function ipPacket(segment: Segment): Buffer {
  const { payload, sequence, syn, from = ['10.0.0.1', 40_000], to = ['10.0.0.2', 179] } = segment;
  const header = fields(
    false,
    [2, from[1]],
    [2, to[1]],
    [4, sequence >>> 0],
    [4, 0],
    [1, 0x50],
    [1, syn ? 0x02 : 0x18],
  );
  const tcp = Buffer.concat([header, hex('ffff 0000 0000'), payload]);
  const addresses = Buffer.concat([from, to].map(([address]) => parseAddress(address) as Buffer));
  const ip =
    addresses.length === 8
      ? [hex('4500'), fields(false, [2, 20 + tcp.length]), hex('0000 4000 4006 0000')]
      : [hex('6000 0000'), fields(false, [2, tcp.length]), hex('0640')];
  return Buffer.concat([...ip, addresses, tcp]);
}

/** Cuts a byte stream into consecutive segments. */
export function segmentsOf(
  stream: Buffer,
  size: number,
  first: Omit<Segment, 'payload'> = { sequence: 1 },
): Segment[] {
  return Array.from({ length: Math.ceil(stream.length / size) }, (_, index) => ({
    ...first,
    sequence: first.sequence + index * size,
    payload: stream.subarray(index * size, (index + 1) * size),
  }));
}

interface FileOptions {
  /** Raw IP by default. */
  linkType?: number;
  littleEndian?: boolean;
}

export function pcapFile(
  frames: Buffer[],
  { linkType = 101, littleEndian = true }: FileOptions = {},
): Buffer {
  const version = fields(littleEndian, [2, 2], [2, 4]);
  const header = [words(littleEndian, 0xa1b2c3d4), version, words(littleEndian, 0, 0, 262_144, linkType)];
  const records = frames.flatMap((frame, index) => [
    words(littleEndian, 1_700_000_000 + index, 0, frame.length, frame.length),
    frame,
  ]);
  return Buffer.concat([...header, ...records]);
}

export function pcapngFile(
  frames: Buffer[],
  { linkType = 101, littleEndian = true }: FileOptions = {},
): Buffer {
  const block = (type: number, ...parts: Buffer[]): Buffer => {
    const body = Buffer.concat(parts);
    const padding = Buffer.alloc(-body.length & 3);
    const length = words(littleEndian, body.length + padding.length + 12);
    return Buffer.concat([words(littleEndian, type), length, body, padding, length]);
  };
  return Buffer.concat([
    block(0x0a0d0d0a, fields(littleEndian, [4, 0x1a2b3c4d], [2, 1], [2, 0]), Buffer.alloc(8, 0xff)),
    block(1, fields(littleEndian, [2, linkType], [2, 0], [4, 0])),
    ...frames.map((frame, index) =>
      block(6, words(littleEndian, 0, 0, index, frame.length, frame.length), frame),
    ),
  ]);
}

/** A BGP4MP_ET record of a message from 10.0.0.1 in AS 65001 to 10.0.0.2 in AS 65002. */
export function mrtRecord(message: Buffer, subtype = 4): Buffer {
  const asSize = [1, 6, 8, 10].includes(subtype) ? 2 : 4;
  const peers = fields(false, [4, 250_000], [asSize, 65_001], [asSize, 65_002]);
  const body = Buffer.concat([peers, hex('0000 0001 0a000001 0a000002'), message]);
  return Buffer.concat([fields(false, [4, 1_700_000_000], [2, 17], [2, subtype], [4, body.length]), body]);
}
