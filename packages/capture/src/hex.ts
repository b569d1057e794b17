import { MARKER, type Piece, readPieces } from './byte-stream.ts';
import { type CaptureEntry, inInputOrder, warning } from './entry.ts';
import { LINK_ETHERNET, LINK_RAW_IP, readFrame } from './frame.ts';
import { isDump, type Line, readDump, type Warn } from './hex-dump.ts';
import { checkCount } from './limits.ts';
import { type Packet, readPackets } from './tcp.ts';

const COMMENT = /#|\/\/|\/\*/;
const SEPARATORS = /[\s:,;.\-|"'`“”‘’()[\]{}]+/;
const BYTE_PREFIX = /0x|\\x/gi;
/** Zero-width characters, and terminal colours. */
const INVISIBLE = /\p{Cf}|\p{Cc}\[[\d;]{0,20}m/gu;
/** A marker in a log line: `raw: ffffffff…`. */
const MARKER_IN_TEXT = /(?<![0-9a-z])(?:(?:0x|\\x)?ff[\s:,]{0,2}){16}/i;

/** Those that are not empty. */
export function* linesOf(text: string): Generator<Line> {
  let index = 0;
  for (const [line] of text.matchAll(/[^\r\n]*(?:\r{0,2}\n|\r|$)/g)) {
    checkCount(++index, 'lines');
    const trimmed = line.replace(INVISIBLE, '').trim();
    if (trimmed !== '') yield { text: trimmed, position: { unit: 'line', index } };
  }
}

/** A line of base64 may begin with slashes too, as a marker does. */
const BASE64_LINE = /^(?![/\da-f]*$)[a-z\d+/]+={0,2}$/i;

export function isComment({ text }: Line): boolean {
  return text.search(COMMENT) === 0 && !(text.length % 4 === 0 && BASE64_LINE.test(text));
}

/** The hex digits of a text, or undefined if it holds anything else but separators. */
function digitsOf(text: string): string | undefined {
  const digits = text
    .replace(/(?<=0x)[0-9a-f](?![0-9a-f])/gi, '0$&')
    .replace(BYTE_PREFIX, '')
    .split(SEPARATORS)
    .join('');
  return /[^0-9a-f]/i.test(digits) ? undefined : digits;
}

function lineDigits(line: string): string | undefined {
  const text = line.split(COMMENT, 1)[0] ?? '';
  const markerAt = text.search(MARKER_IN_TEXT);
  // A label or a time before the marker is dropped. Whole bytes there end the message before.
  const isLabelled = markerAt > 0 && (digitsOf(text.slice(0, markerAt))?.length ?? 1) % 2 === 1;
  const digits = digitsOf(text);
  if (isLabelled && (digits === undefined || /\s/.test(text.charAt(markerAt - 1)))) {
    return digitsOf(text.slice(markerAt));
  }
  return digits;
}

function readPlain(lines: Line[], warn: Warn): Piece[] {
  const pieces: Piece[] = [];
  let half: { digit: string; line: Line } | undefined;
  const dropHalf = (): void => {
    if (half) warn(half.line, 'the number of hex digits is odd: one is missing or extra');
    half = undefined;
  };
  for (const line of lines) {
    const own = lineDigits(line.text);
    if (own === undefined) {
      warn(line, 'skipped a line that is not hex', true);
      continue;
    }
    // A line may be wrapped in the middle of a byte, but a message does not begin there.
    if (/^f{32}[^f]/i.test(own)) dropHalf();
    const digits = (half?.digit ?? '') + own;
    half = digits.length % 2 === 1 ? { digit: digits.slice(-1), line } : undefined;
    pieces.push({ bytes: Buffer.from(digits, 'hex'), position: line.position });
  }
  dropHalf();
  return pieces;
}

/** Dumps from tcpdump and Wireshark hold whole packets, with the headers below BGP. */
function asPacket(pieces: Piece[]): Packet | undefined {
  const frame = Buffer.concat(pieces.map(({ bytes }) => bytes));
  const position = pieces[0]?.position;
  if (!position || MARKER.equals(frame.subarray(0, MARKER.length))) return undefined;
  const linkType = [LINK_ETHERNET, LINK_RAW_IP].find((type) => readFrame(type, frame));
  return linkType === undefined ? undefined : { kind: 'packet', linkType, frame, position };
}

/** Reads lines that hold nothing but hex, or a dump. */
export function readHex(lines: Line[]): CaptureEntry[] {
  const warnings: CaptureEntry[] = [];
  const warn: Warn = (line, reason, isHarmless) =>
    void warnings.push({ ...warning(line.position, reason), isHarmless });
  if (!isDump(lines)) return inInputOrder(warnings.concat(readPieces(readPlain(lines, warn), {}, 'first')));
  const blocks = readDump(lines, warn);
  const packets = blocks.map(asPacket).filter((packet) => packet !== undefined);
  // The other lines of a packet dump are the tool's own summaries.
  if (packets.length > 0 && asPacket(blocks[0] ?? [])) return readPackets(packets);
  return inInputOrder(warnings.concat(readPieces(blocks.flat(), {}, 'first')));
}
