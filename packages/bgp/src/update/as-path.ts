import type { AsPathSegment } from './model.ts';

/** Stands for a four-octet AS where only two octets fit (RFC 6793). */
export const AS_TRANS = 23_456;

const SEGMENT_TYPES = [undefined, 'set', 'sequence', 'confed-sequence', 'confed-set'] as const;
const MAX_SEGMENT_LENGTH = 255;

/** Undefined if the path is malformed (RFC 7606 section 7.2). */
export function readAsPath(
  bytes: Buffer,
  start: number,
  end: number,
  width: 2 | 4,
): AsPathSegment[] | undefined {
  const segments: AsPathSegment[] = [];
  let at = start;
  while (at + 2 <= end) {
    const type = SEGMENT_TYPES[bytes.readUInt8(at)];
    const count = bytes.readUInt8(at + 1);
    at += 2;
    if (type === undefined || count === 0 || at + count * width > end) return undefined;
    const asns: number[] = [];
    for (; asns.length < count; at += width) asns.push(bytes.readUIntBE(at, width));
    segments.push({ type, asns });
  }
  return at === end ? segments : undefined;
}

export function writeAsPath(segments: readonly AsPathSegment[], width: 2 | 4): Buffer {
  const parts: Buffer[] = [];
  for (const { type, asns } of segments) {
    for (let first = 0; first < asns.length; first += MAX_SEGMENT_LENGTH) {
      const some = asns.slice(first, first + MAX_SEGMENT_LENGTH);
      parts.push(
        Buffer.of(SEGMENT_TYPES.indexOf(type), some.length),
        ...some.map((as) => writeAs(as, width)),
      );
    }
  }
  return Buffer.concat(parts);
}

export function writeAs(as: number, width: 2 | 4): Buffer {
  const bytes = Buffer.alloc(width);
  bytes.writeUIntBE(width === 2 && as > 0xffff ? AS_TRANS : as, 0, width);
  return bytes;
}

export function isConfederation(segment: AsPathSegment): boolean {
  return segment.type === 'confed-sequence' || segment.type === 'confed-set';
}

/** The length that route selection compares: a set counts as one, and a confederation's segments as none. */
export function asPathLength(segments: readonly AsPathSegment[]): number {
  let length = 0;
  for (const segment of segments) {
    if (!isConfederation(segment)) length += segment.type === 'set' ? 1 : segment.asns.length;
  }
  return length;
}

/** Rebuilds the true path from what a two-octet speaker sent (RFC 6793 sections 4.2.3 and 6). */
export function mergeAs4Path(asPath: AsPathSegment[], as4Path: readonly AsPathSegment[]): AsPathSegment[] {
  const tail = as4Path.filter((segment) => !isConfederation(segment));
  let wanted = asPathLength(asPath) - asPathLength(tail);
  if (wanted < 0) return asPath;
  const head: AsPathSegment[] = [];
  for (const segment of asPath) {
    const length = asPathLength([segment]);
    if (length > wanted) {
      if (wanted > 0) head.push({ type: segment.type, asns: segment.asns.slice(0, wanted) });
      break;
    }
    head.push(segment);
    wanted -= length;
  }
  const last = head.at(-1);
  const [next, ...rest] = tail;
  if (last?.type !== 'sequence' || next?.type !== 'sequence') return [...head, ...tail];
  return [...head.slice(0, -1), { type: 'sequence', asns: [...last.asns, ...next.asns] }, ...rest];
}
