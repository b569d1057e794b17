import { type CaptureWarning, type Position, warning } from './entry.ts';
import type { Packet } from './tcp.ts';

const FILE_HEADER_LENGTH = 24;

/** By magic number. */
const VARIANTS = new Map([
  [0xa1b2c3d4, { ticksPerMs: 1e3, recordHeaderLength: 16 }],
  [0xa1b23c4d, { ticksPerMs: 1e6, recordHeaderLength: 16 }],
  [0xa1b2cd34, { ticksPerMs: 1e3, recordHeaderLength: 24 }],
]);

export function isPcap(file: Buffer): boolean {
  return file.length >= 4 && (VARIANTS.has(file.readUInt32BE(0)) || VARIANTS.has(file.readUInt32LE(0)));
}

export function* pcapPackets(file: Buffer): Generator<Packet | CaptureWarning> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const littleEndian = VARIANTS.has(view.getUint32(0, true));
  const word = (offset: number): number => view.getUint32(offset, littleEndian);
  const variant = VARIANTS.get(word(0));
  if (!variant || file.length < FILE_HEADER_LENGTH) {
    yield warning({ unit: 'packet', index: 1 }, 'the file ends inside its header');
    return;
  }
  // The upper bits describe the frame check sequence.
  const linkType = word(20) & 0xffff;
  for (let offset = FILE_HEADER_LENGTH, index = 1; offset < file.length; index++) {
    const position: Position = { unit: 'packet', index };
    const start = offset + variant.recordHeaderLength;
    if (start > file.length) {
      yield warning(position, 'the file ends inside this packet');
      return;
    }
    const time = word(offset) * 1000 + word(offset + 4) / variant.ticksPerMs;
    offset = start + word(offset + 8);
    yield { kind: 'packet', linkType, frame: file.subarray(start, offset), position, time };
    if (offset > file.length) yield warning(position, 'the file ends inside this packet');
  }
}
