/** PCEP has no marker, so a message is told by a header whose objects fill exactly the length that it states. */
import { statedLength } from '@bgpls/pcep';
import type { Piece } from './byte-stream.ts';
import { type CaptureEntry, type Direction, type Position, warning } from './entry.ts';
import { isDump, type Line, readDump } from './hex-dump.ts';
import { checkCount } from './limits.ts';

const KEEPALIVE = 2;
/** Past these, a header is taken at its word, which bounds the work for each byte of the input. */
const CHECKED_OBJECTS = 16;
const HEX_GROUP = /(?<![\w.])(?:0x)?((?:[\da-f]{2})+)(?![\w.])/gi;

/** The length of the message that begins here, which may be cut short, or 0. */
function lengthAt(bytes: Buffer, start: number): number {
  const length = statedLength(bytes, start);
  if (length <= 4) return bytes[start + 1] === KEEPALIVE ? length : 0;
  if (start + 8 > bytes.length) return 0;
  const end = start + length;
  for (
    let at = start + 4, count = 0;
    at < end && at + 4 <= bytes.length && count < CHECKED_OBJECTS;
    count++
  ) {
    const objectLength = bytes.readUInt16BE(at + 2);
    at += objectLength;
    if (objectLength < 4 || objectLength % 4 !== 0 || at > end) return 0;
  }
  return length;
}

export function beginsWithPcep(bytes: Buffer): boolean {
  const length = lengthAt(bytes, 0);
  return length > 0 && length <= bytes.length;
}

/** In text a message lies at the piece with its first byte, and what is no message is not worth a warning. */
export function readPcepPieces(pieces: Piece[], direction: Direction, isText = false): CaptureEntry[] {
  const bytes = Buffer.concat(pieces.map((piece) => piece.bytes));
  const entries: CaptureEntry[] = [];
  let [index, pieceEnd] = [-1, 0];
  const pieceAt = (offset: number): Piece => {
    while (pieceEnd <= offset) pieceEnd += (pieces[++index] as Piece).bytes.length;
    return pieces[index] as Piece;
  };
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const length = lengthAt(bytes, start);
    end = Math.min(start + (length || 1), bytes.length);
    while (length === 0 && end < bytes.length && lengthAt(bytes, end) === 0) end++;
    const { position: where, time } = pieceAt(isText ? start : end - 1);
    const position: Position = where.unit === 'offset' ? { unit: 'offset', index: start } : where;
    if (end - start === length) {
      entries.push({ kind: 'pcep', bytes: bytes.subarray(start, end), position, direction, time });
    } else if (length > 0) {
      entries.push(warning(position, `a PCEP message of ${length} bytes is cut short after ${end - start}`));
    } else if (!isText) {
      entries.push(warning(position, `skipped ${end - start} bytes that do not begin with a PCEP header`));
    }
    checkCount(entries.length, 'messages');
  }
  return entries;
}

function hexOf({ text, position }: Line): Piece {
  const digits = Array.from(text.matchAll(HEX_GROUP), ([, group]) => group).join('');
  return { bytes: Buffer.from(digits, 'hex'), position };
}

/** Reads plain hex, with any words around it, and dumps. `share` is the part of its bytes that are in messages. */
export function readPcepText(text: string): { entries: CaptureEntry[]; share: number } {
  if (!/20\W{0,3}(0x)?0[1-7a-c]/i.test(text)) return { entries: [], share: 0 };
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index): Line => ({ text: line.trim(), position: { unit: 'line', index: index + 1 } }));
  const pieces = isDump(lines) ? readDump(lines, () => {}).flat() : lines.map(hexOf);
  const entries = readPcepPieces(pieces, {}, true);
  const sizeOf = (parts: object[]): number =>
    parts.reduce<number>((sum, part) => sum + ('bytes' in part ? (part.bytes as Buffer).length : 0), 0);
  return { entries, share: sizeOf(entries) / (sizeOf(pieces) || 1) };
}
