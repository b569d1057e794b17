import { createReadStream } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { errorCode, errorMessage, readText, UserError } from '@bgpls/runtime/base';
import { MARKER, readRaw } from './byte-stream.ts';
import { type CaptureEntry, describePosition } from './entry.ts';
import { MAX_CAPTURE_BYTES, tooLarge } from './limits.ts';
import { isMrt, readMrt } from './mrt.ts';
import { readPaste } from './paste/index.ts';
import { isPcap, pcapPackets } from './pcap.ts';
import { isPcapng, pcapngPackets } from './pcapng.ts';
import { beginsWithPcep, readPcepPieces, readPcepText } from './pcep.ts';
import { readPackets } from './tcp.ts';

export interface Capture {
  format: 'hex' | 'raw' | 'pcap' | 'pcapng' | 'mrt';
  /** Messages and warnings, in the order of the input. Not all are warnings. */
  entries: CaptureEntry[];
}

const GZIP_MAGIC = '1f8b08';
const OTHER_ARCHIVES = { bzip2: '425a68', xz: 'fd377a585a', zstd: '28b52ffd', zip: '504b0304' };

function decompress(file: Buffer): Buffer {
  const magic = file.toString('hex', 0, 5);
  const archive = Object.entries(OTHER_ARCHIVES).find(([, start]) => magic.startsWith(start));
  if (archive) throw new UserError(`the input is compressed with ${archive[0]}; unpack it first`);
  if (!magic.startsWith(GZIP_MAGIC)) return file;
  try {
    return gunzipSync(file, { maxOutputLength: MAX_CAPTURE_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge();
    throw new UserError(`the gzip data is damaged: ${errorMessage(error)}`);
  }
}

/** Parts of BGP messages are told by less than a PCEP header is, but a few stray bytes may look like one. */
function readHex(text: string): CaptureEntry[] {
  const pcep = readPcepText(text);
  if (pcep.share > 0.5 && !/(ff\W{0,2}){16}/i.test(text)) return pcep.entries;
  const bgp = readPaste(text);
  return pcep.entries.length > 0 && bgp.every(({ kind }) => kind === 'warning') ? pcep.entries : bgp;
}

function readFormat(file: Buffer): Capture {
  if (isPcap(file)) return { format: 'pcap', entries: readPackets(pcapPackets(file)) };
  if (isPcapng(file)) return { format: 'pcapng', entries: readPackets(pcapngPackets(file)) };
  if (isMrt(file)) return { format: 'mrt', entries: readMrt(file) };
  if (beginsWithPcep(file))
    return {
      format: 'raw',
      entries: readPcepPieces([{ bytes: file, position: { unit: 'offset', index: 0 } }], {}),
    };
  // No encoding of text has sixteen 0xff bytes in a row.
  if (file.includes(MARKER)) return { format: 'raw', entries: readRaw(file) };
  return { format: 'hex', entries: readHex(readText(file)) };
}

function noMessages({ format, entries }: Capture): UserError {
  const causes = entries
    .filter((entry) => entry.kind === 'warning')
    .slice(0, 2)
    .map(({ position, text }) => `${describePosition(position)}: ${text}`);
  const cause = causes.length > 0 ? ` (${causes.join('; ')})` : '';
  if (format !== 'hex') return new UserError(`no BGP message in this ${format} input${cause}`);
  const expected =
    'hex from the marker (ff ff …) on, the body of an UPDATE, an NLRI, raw BGP, PCEP, pcap, pcapng or MRT';
  return new UserError(`no BGP message in the input${cause}; expected ${expected}`);
}

/** Tells the format from the content. Throws a `UserError` if the input holds no BGP message at all. */
export function readCapture(input: Buffer): Capture {
  const file = decompress(input);
  if (file.length === 0) throw new UserError('the input is empty');
  const capture = readFormat(file);
  if (!capture.entries.some(({ kind }) => kind !== 'warning')) throw noMessages(capture);
  return capture;
}

const FILE_ERRORS = new Map([
  ['ENOENT', 'no such file'],
  ['EISDIR', 'it is a directory'],
  ['EACCES', 'permission denied'],
]);

/** Reads a file, or standard input for `-`. */
export async function loadCapture(path: string): Promise<Capture> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-'
      ? process.stdin
      : createReadStream(path, { highWaterMark: 1 << 20 })) {
      size += chunk.length;
      if (size > MAX_CAPTURE_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new UserError(
      `cannot read ${path}: ${FILE_ERRORS.get(errorCode(error) ?? '') ?? errorMessage(error)}`,
    );
  }
  if (size > MAX_CAPTURE_BYTES) throw tooLarge();
  return readCapture(Buffer.concat(chunks));
}
