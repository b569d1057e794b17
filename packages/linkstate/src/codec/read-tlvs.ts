import { MAX_FAULTS_OF_A_KIND } from '@bgpls/bgp';
import { END_OF_TLVS, UNDECODED, UNKNOWN } from './layout.ts';
import { Problem, type Reader, uint16At, WRONG_SIZE } from './reader.ts';
import type { Row, Table } from './row.ts';
import type { Holder } from './table.ts';

/** Reads TLVs up to the reader's end. The reader fails with a `Problem` if their lengths are wrong. */
export function readTlvs(reader: Reader, table: Table, target: Holder): void {
  const { bytes, at: first, end } = reader;
  let order: OrderCheck | undefined;
  let previous = 0;
  let highest = -1;
  while (reader.at < end) {
    const start = reader.at;
    const valueEnd = tlvEnd(reader);
    const code = uint16At(bytes, start);
    let mayRepeat = code <= highest;
    if (mayRepeat && table.order !== 'any' && !reader.failure) {
      order ??= new OrderCheck(first);
      mayRepeat = order.check(reader, previous, table);
    }
    if (reader.failure) return;
    const row = code < table.byCode.length ? table.byCode[code] : undefined;
    reader.at = start + 4;
    reader.end = valueEnd;
    if (row) readKnown(reader, row, target, mayRepeat);
    else keepUnknown(reader, code, target);
    if (reader.failure) return;
    reader.at = valueEnd;
    reader.end = end;
    previous = start;
    if (code > highest) highest = code;
  }
  reader.note(END_OF_TLVS);
}

/** Where the TLV at the cursor ends. The reader fails if that is past its own end. */
export function tlvEnd(reader: Reader): number {
  const { bytes, at, end } = reader;
  const length = uint16At(bytes, at + 2);
  if (at + 4 + length <= end) return at + 4 + length;
  if (at + 4 > end) {
    reader.fail(new Problem('tlv-overrun', at, [], `${end - at} stray octets follow the last TLV`));
  } else {
    const reason = `the TLV claims ${length} octets, and only ${end - at - 4} are left`;
    reader.fail(new Problem('tlv-overrun', at, [uint16At(bytes, at)], reason));
  }
  return at;
}

/**
 * Notes the first TLV that is out of order, and fails on a repeat in a node descriptor. Type, length and value follow
 * each other on the wire, so the order of RFC 9552 section 5.1 is that of the octets. The RFC discards such an NLRI, but
 * its meaning is clear, a collector passes nothing on, and FRR writes its SRv6 SIDs that way.
 */
class OrderCheck {
  readonly #codes = new Set<number>();
  #next: number;
  #noted = false;

  constructor(first: number) {
    this.#next = first;
  }

  /** Whether the code of the TLV at the cursor has come before. */
  check(reader: Reader, previous: number, table: Table): boolean {
    const { bytes, at } = reader;
    const code = uint16At(bytes, at);
    for (; this.#next < at; this.#next += 4 + uint16At(bytes, this.#next + 2))
      this.#codes.add(uint16At(bytes, this.#next));
    if (table.order === 'distinct' && this.#codes.has(code)) {
      reader.fail(
        new Problem('descriptor-repeated', at, [code], 'the node descriptor has this sub-TLV twice'),
      );
    } else if (!this.#noted && bytes.compare(bytes, previous, at, at, at + 4 + uint16At(bytes, at + 2)) < 0) {
      this.#noted = true;
      const reason = `the TLV should come before the TLV ${uint16At(bytes, previous)} that it follows`;
      reader.problems ??= [];
      reader.problems.push(new Problem('nlri-order', at, [code], reason));
    }
    return this.#codes.has(code);
  }
}

function readKnown(reader: Reader, row: Row, target: Holder, mayRepeat: boolean): void {
  const start = reader.at;
  const noted = reader.layout?.push(row.code, 1) ?? 0;
  const problemsBefore = reader.problems?.length ?? 0;
  const value = row.codec.read(reader);
  if (reader.left > 0) reader.fail();
  if (mayRepeat && row.occurs === 'once' && target[row.member] !== undefined)
    reader.fail('it repeats, and the first counts');

  const { failure, problems } = reader;
  if (failure === undefined) {
    if (row.occurs === 'once') target[row.member] = value;
    else append(reader, row, target, value, noted);
    if (problems) for (const problem of problems.slice(problemsBefore)) problem.path.unshift(row.code);
  } else if (failure instanceof Problem && !row.tentative) {
    failure.path.unshift(row.code);
  } else {
    reader.failure = undefined;
    reader.layout?.splice(noted - 1, Number.POSITIVE_INFINITY, UNDECODED);
    if (problems && problems.length > problemsBefore) problems.length = problemsBefore;
    keepUndecoded(reader, row.code, start, failure, target);
  }
}

function append(reader: Reader, row: Row, target: Holder, value: unknown, noted: number): void {
  const items = row.occurs === 'merges' ? (value as unknown[]) : [value];
  if (reader.layout) reader.layout[noted - 1] = items.length;
  const earlier = target[row.member] as unknown[] | undefined;
  if (earlier) for (const item of items) earlier.push(item);
  else if (items.length > 0) target[row.member] = items;
}

function reasonToKeep(failure: Problem | string, length: number): string {
  if (failure instanceof Problem) return failure.reason;
  return failure === WRONG_SIZE ? `a length of ${length} is wrong for it` : failure;
}

function keepUndecoded(
  reader: Reader,
  code: number,
  start: number,
  failure: Problem | string,
  target: Holder,
): void {
  const length = uint16At(reader.bytes, start - 2);
  const reason = reasonToKeep(failure, length);
  target.undecoded ??= [];
  target.undecoded.push({ code, value: reader.bytes.toString('hex', start, start + length), reason });
  reader.problems ??= [];
  if (reader.problems.length < MAX_FAULTS_OF_A_KIND)
    reader.problems.push(new Problem('tlv-undecoded', start - 4, [code], reason));
}

function keepUnknown(reader: Reader, code: number, target: Holder): void {
  reader.layout?.push(code, UNKNOWN);
  target.unknown ??= [];
  target.unknown.push({ code, value: reader.hex(reader.left) });
}
