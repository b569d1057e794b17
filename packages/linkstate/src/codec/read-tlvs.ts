import { END_OF_TLVS, UNDECODED, UNKNOWN } from './layout.ts';
import { Problem, type Reader, Unreadable, uint16At } from './reader.ts';
import type { Holder, Row, Table } from './table.ts';

/** Reads TLVs up to the reader's end. Throws a `Problem` if their lengths or their order are wrong. */
export function readTlvs(reader: Reader, table: Table, target: Holder): void {
  const { bytes, end } = reader;
  let previous = 0;
  let highest = -1;
  while (reader.at < end) {
    const start = reader.at;
    const valueEnd = tlvEnd(reader);
    const code = uint16At(bytes, start);
    if (code <= highest && table.order !== 'any') checkOrder(bytes, previous, start, table);
    const row = code < table.byCode.length ? table.byCode[code] : undefined;
    reader.at = start + 4;
    reader.end = valueEnd;
    if (row) readKnown(reader, row, target, code <= highest);
    else keepUnknown(reader, code, target);
    reader.at = valueEnd;
    reader.end = end;
    previous = start;
    if (code > highest) highest = code;
  }
  reader.note(END_OF_TLVS);
}

/** Where the TLV at the cursor ends. */
export function tlvEnd({ bytes, at, end }: Reader): number {
  if (at + 4 > end) throw new Problem('tlv-overrun', at, [], `${end - at} stray octets follow the last TLV`);
  const length = uint16At(bytes, at + 2);
  if (at + 4 + length <= end) return at + 4 + length;
  const reason = `the TLV claims ${length} octets, and only ${end - at - 4} are left`;
  throw new Problem('tlv-overrun', at, [uint16At(bytes, at)], reason);
}

/** Type, length and value follow each other on the wire, so the order of RFC 9552 section 5.1 is that of the octets. */
function checkOrder(bytes: Buffer, previous: number, start: number, table: Table): void {
  const code = uint16At(bytes, start);
  const previousCode = uint16At(bytes, previous);
  if (code === previousCode && table.order === 'distinct') {
    throw new Problem('descriptor-repeated', start, [code], 'the node descriptor has this sub-TLV twice');
  }
  if (bytes.compare(bytes, previous, start, start, start + 4 + uint16At(bytes, start + 2)) < 0) {
    throw new Problem(
      'nlri-order',
      start,
      [code],
      `the TLV must come before the TLV ${previousCode} that it follows`,
    );
  }
}

function readKnown(reader: Reader, row: Row, target: Holder, mayRepeat: boolean): void {
  const start = reader.at;
  const noted = reader.layout?.push(row.code, 1) ?? 0;
  const problemsBefore = reader.problems?.length ?? 0;
  try {
    const value = row.codec.read(reader);
    if (reader.at !== reader.end) throw new Unreadable();
    if (row.occurs !== 'once') append(reader, row, target, value, noted);
    else if (mayRepeat && target[row.member] !== undefined)
      throw new Unreadable('it repeats, and the first counts');
    else target[row.member] = value;
    if (reader.problems)
      for (const problem of reader.problems.slice(problemsBefore)) problem.path.unshift(row.code);
  } catch (thrown) {
    const reason = reasonToKeep(thrown, row, uint16At(reader.bytes, start - 2));
    reader.layout?.splice(noted - 1, Number.POSITIVE_INFINITY, UNDECODED);
    reader.problems?.splice(problemsBefore);
    keepUndecoded(reader, row.code, start, reason, target);
  }
}

function append(reader: Reader, row: Row, target: Holder, value: unknown, noted: number): void {
  const items = row.occurs === 'merges' ? (value as unknown[]) : [value];
  if (reader.layout) reader.layout[noted - 1] = items.length;
  const earlier = target[row.member] as unknown[] | undefined;
  if (earlier) for (const item of items) earlier.push(item);
  else if (items.length > 0) target[row.member] = items;
}

/** Rethrows what is more than this TLV's own trouble. */
function reasonToKeep(thrown: unknown, row: Row, length: number): string {
  if (thrown instanceof Unreadable) return thrown.reason ?? `a length of ${length} is wrong for it`;
  if (thrown instanceof Problem) {
    if (row.tentative) return thrown.reason;
    thrown.path.unshift(row.code);
  }
  throw thrown;
}

function keepUndecoded(reader: Reader, code: number, start: number, reason: string, target: Holder): void {
  const value = reader.bytes.toString('hex', start, start + uint16At(reader.bytes, start - 2));
  target.undecoded ??= [];
  target.undecoded.push({ code, value, reason });
  reader.problems ??= [];
  reader.problems.push(new Problem('tlv-undecoded', start - 4, [code], reason));
}

function keepUnknown(reader: Reader, code: number, target: Holder): void {
  reader.layout?.push(code, UNKNOWN);
  target.unknown ??= [];
  target.unknown.push({ code, value: reader.hex(reader.left) });
}
