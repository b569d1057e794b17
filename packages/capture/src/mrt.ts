import { formatIpv4, formatIpv6 } from '@bgpls/bgp';
import { readPieces } from './byte-stream.ts';
import { type CaptureEntry, type Direction, type Endpoint, type Position, warning } from './entry.ts';
import { checkCount } from './limits.ts';

// RFC 6396 sections 2 to 4
const HEADER_LENGTH = 12;
const BGP4MP = 16;
const BGP4MP_ET = 17;
const TABLE_DUMPS = new Set([12, 13]);
const TYPES = new Set([11, ...TABLE_DUMPS, BGP4MP, BGP4MP_ET, 32, 33, 48, 49]);
const AFI_IPV6 = 2;

interface MessageSubtype {
  twoOctetAs: boolean;
  addPath: boolean;
  /** The router that wrote the file sent the message. */
  sent: boolean;
}

/** RFC 6396 section 4.4 and RFC 8050 section 3. The others are state changes. */
const MESSAGE_SUBTYPES = new Map<number, MessageSubtype>([
  [1, { twoOctetAs: true, addPath: false, sent: false }],
  [4, { twoOctetAs: false, addPath: false, sent: false }],
  [6, { twoOctetAs: true, addPath: false, sent: true }],
  [7, { twoOctetAs: false, addPath: false, sent: true }],
  [8, { twoOctetAs: true, addPath: true, sent: false }],
  [9, { twoOctetAs: false, addPath: true, sent: false }],
  [10, { twoOctetAs: true, addPath: true, sent: true }],
  [11, { twoOctetAs: false, addPath: true, sent: true }],
]);

/** MRT has no magic number, so the first record must have a known type and fit the file. */
export function isMrt(file: Buffer): boolean {
  if (file.length < HEADER_LENGTH || !TYPES.has(file.readUInt16BE(4))) return false;
  return file.readUInt16BE(6) < 32 && HEADER_LENGTH + file.readUInt32BE(8) <= file.length;
}

class Directions {
  readonly #known = new Map<string, Direction>();

  between(from: Endpoint, to: Endpoint): Direction {
    const known = this.#known.get(`${from.address} ${to.address}`);
    if (known) return known;
    const direction: Direction = { from, to };
    this.#known.set(`${from.address} ${to.address}`, direction);
    return direction;
  }
}

function readMessageRecord(
  body: Buffer,
  { twoOctetAs, addPath, sent }: MessageSubtype,
  place: { position: Position; time: number },
  directions: Directions,
): CaptureEntry[] {
  const asSize = twoOctetAs ? 2 : 4;
  const addressesAt = 2 * asSize + 4;
  const isIpv6 = body[addressesAt - 1] === AFI_IPV6;
  const [size, format] = isIpv6 ? [16, formatIpv6] : [4, formatIpv4];
  const bytes = body.subarray(addressesAt + 2 * size);
  if (bytes.length === 0) return [warning(place.position, 'the record is too short to hold a message')];
  const peer = { address: format(body, addressesAt), as: body.readUIntBE(0, asSize) };
  const local = { address: format(body, addressesAt + size), as: body.readUIntBE(asSize, asSize) };
  const direction = sent ? directions.between(local, peer) : directions.between(peer, local);
  return readPieces([{ bytes, ...place }], direction, 'first').map((entry) =>
    entry.kind === 'message' ? { ...entry, layout: { twoOctetAs, addPath } } : entry,
  );
}

function* records(file: Buffer): Generator<CaptureEntry> {
  const directions = new Directions();
  const skippedTypes = new Set<number>();
  for (let offset = 0, index = 1; offset < file.length; index++) {
    const position: Position = { unit: 'record', index };
    const start = offset + HEADER_LENGTH;
    const end = start > file.length ? start : start + file.readUInt32BE(offset + 8);
    if (end > file.length) {
      yield warning(position, 'the file ends inside this record');
      return;
    }
    const type = file.readUInt16BE(offset + 4);
    const subtype = MESSAGE_SUBTYPES.get(file.readUInt16BE(offset + 6));
    if (type !== BGP4MP && type !== BGP4MP_ET) {
      const what = TABLE_DUMPS.has(type) ? 'table dumps' : `records of type ${type}`;
      if (!skippedTypes.has(type))
        yield warning(position, `${what} are skipped: only BGP4MP records are read`);
      skippedTypes.add(type);
    } else if (subtype) {
      const hasMicroseconds = type === BGP4MP_ET && end >= start + 4;
      const time = file.readUInt32BE(offset) * 1000 + (hasMicroseconds ? file.readUInt32BE(start) / 1000 : 0);
      const body = file.subarray(hasMicroseconds ? start + 4 : start, end);
      yield* readMessageRecord(body, subtype, { position, time }, directions);
    }
    offset = end;
  }
}

export function readMrt(file: Buffer): CaptureEntry[] {
  const entries: CaptureEntry[] = [];
  for (const entry of records(file)) checkCount(entries.push(entry), 'messages');
  return entries;
}
