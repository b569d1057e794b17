import { HEADER_LENGTH, MessageType } from '@bgpls/bgp';
import { type CaptureEntry, type Direction, type Position, warning } from './entry.ts';
import { checkCount } from './limits.ts';

// RFC 4271 section 4.1
export const MARKER = Buffer.alloc(16, 0xff);
const MESSAGE_TYPES = new Set<number>(Object.values(MessageType));

/** A stretch of a byte stream, and where the input had it. */
export interface Piece {
  bytes: Buffer;
  position: Position;
  time?: number;
}

export type Span = { start: number; end: number; hasHeader: boolean; problem?: string };

function startsWithMarker(bytes: Buffer, offset: number): boolean {
  const end = Math.min(offset + MARKER.length, bytes.length);
  for (let i = offset; i < end; i++) if (bytes[i] !== 0xff) return false;
  return true;
}

/** The length that a header at this offset states, or 0 if there is no header. */
function statedLength(bytes: Buffer, offset: number): number {
  if (offset + HEADER_LENGTH > bytes.length || !startsWithMarker(bytes, offset)) return 0;
  const length = bytes.readUInt16BE(offset + MARKER.length);
  return length < HEADER_LENGTH ? 0 : length;
}

/** The first believable header from `from` on, or the end of the bytes. */
function findHeader(bytes: Buffer, from: number): number {
  let offset = bytes.indexOf(MARKER, from);
  while (offset >= 0) {
    // The message before may end in 0xff: the marker is the last 16 of the run.
    while (bytes[offset + MARKER.length] === 0xff) offset++;
    const type = bytes[offset + HEADER_LENGTH - 1] ?? 0;
    if (statedLength(bytes, offset) > 0 && MESSAGE_TYPES.has(type)) return offset;
    offset = bytes.indexOf(MARKER, offset + MARKER.length);
  }
  return bytes.length;
}

export function skippedBytes(count: number): string {
  return `skipped ${count} bytes that do not begin with a BGP header`;
}

function nextSpan(bytes: Buffer, start: number): Span {
  const length = statedLength(bytes, start);
  const end = start + length;
  if (length > 0 && (end === bytes.length || statedLength(bytes, end) > 0))
    return { start, end, hasHeader: true };
  // No header follows, so this message may be cut short, with the next one beginning inside it.
  const next = findHeader(bytes, start + 1);
  if (length === 0) {
    return {
      start,
      end: next,
      hasHeader: false,
      problem: skippedBytes(next - start),
    };
  }
  if (next >= end) return { start, end, hasHeader: true };
  return {
    start,
    end: next,
    hasHeader: true,
    problem: `a message of ${length} bytes is cut short after ${next - start}`,
  };
}

export function* spans(bytes: Buffer): Generator<Span> {
  for (let offset = 0; offset < bytes.length; ) {
    const span = nextSpan(bytes, offset);
    yield span;
    offset = span.end;
  }
}

/** Cuts raw bytes into messages. Whatever is not a message becomes a warning, and reading goes on. */
export function readRaw(bytes: Buffer): CaptureEntry[] {
  const direction: Direction = {};
  const entries: CaptureEntry[] = [];
  for (const { start, end, problem } of spans(bytes)) {
    const position: Position = { unit: 'offset', index: start };
    if (problem) entries.push(warning(position, problem));
    else entries.push({ kind: 'message', bytes: bytes.subarray(start, end), position, direction });
    checkCount(entries.length, 'messages');
  }
  return entries;
}

/** As `readRaw`, over pieces that follow each other. A message lies at the piece with its first or last byte. */
export function readPieces(pieces: Piece[], direction: Direction, at: 'first' | 'last'): CaptureEntry[] {
  const bytes = Buffer.concat(pieces.map((piece) => piece.bytes));
  const entries: CaptureEntry[] = [];
  let index = -1;
  let pieceEnd = 0;
  for (const { start, end, problem } of spans(bytes)) {
    const anchor = at === 'first' ? start : end - 1;
    while (pieceEnd <= anchor) pieceEnd += (pieces[++index] as Piece).bytes.length;
    const { position, time } = pieces[index] as Piece;
    if (problem) entries.push(warning(position, problem));
    else entries.push({ kind: 'message', bytes: bytes.subarray(start, end), position, direction, time });
    checkCount(entries.length, 'messages');
  }
  return entries;
}
