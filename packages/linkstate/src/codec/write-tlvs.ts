import type { RawTlv } from '@bgpls/bgp';
import { END_OF_TLVS, UNDECODED, UNKNOWN } from './layout.ts';
import type { Row, Table } from './row.ts';
import type { Holder } from './table.ts';
import { Writer } from './writer.ts';

/** In the order of the writer's layout, or else ascending by code. */
export function writeTlvs(writer: Writer, table: Table, source: Holder): void {
  if (writer.layout) writeAsReceived(writer, table, source);
  else if (table.order === 'any') writeAscending(writer, table, source);
  else writeInNlriOrder(writer, table, source);
}

/** In an NLRI, TLVs of one code ascend by length and value too (RFC 9552 section 5.1). */
function writeInNlriOrder(writer: Writer, table: Table, source: Holder): void {
  if (!source.unknown && !source.undecoded) {
    writeAscending(writer, table, source);
    return;
  }
  const scratch = new Writer();
  writeAscending(scratch, table, source);
  const all: Buffer[] = [];
  for (let rest = scratch.finish(); rest.length > 0; ) {
    const size = 4 + rest.readUInt16BE(2);
    all.push(rest.subarray(0, size));
    rest = rest.subarray(size);
  }
  for (const tlv of all.sort(Buffer.compare)) writer.bytes(tlv);
}

function writeKnown(writer: Writer, row: Row, value: unknown): void {
  writer.tlv(row.code, () => row.codec.write(writer, value));
}

function writeRaw(writer: Writer, { code, value }: RawTlv): void {
  writer.tlv(code, () => writer.hex(value));
}

function writeAscending(writer: Writer, table: Table, source: Holder): void {
  const raw = [...(source.undecoded ?? []), ...(source.unknown ?? [])].sort((a, b) => a.code - b.code);
  for (const row of table.rows) {
    const value = source[row.member];
    if (value === undefined) continue;
    while (raw[0] && raw[0].code < row.code) writeRaw(writer, raw.shift() as RawTlv);
    if (row.owns) writeShared(writer, table, row, value as unknown[]);
    else if (row.occurs === 'repeats') for (const item of value as unknown[]) writeKnown(writer, row, item);
    else writeKnown(writer, row, value);
  }
  for (const tlv of raw) writeRaw(writer, tlv);
}

/** A list that several rows fill keeps its order: the first of those rows writes all of it. */
function writeShared(writer: Writer, table: Table, row: Row, items: unknown[]): void {
  const sharers = table.rows.filter((other) => other.member === row.member);
  if (sharers[0] !== row) return;
  for (const item of items) writeKnown(writer, sharers.find((sharer) => sharer.owns?.(item)) ?? row, item);
}

function writeAsReceived(writer: Writer, table: Table, source: Holder): void {
  const written = new Map<string, number>();
  const next = (member: string, count: number): unknown[] => {
    const from = written.get(member) ?? 0;
    written.set(member, from + count);
    const items = ((source[member] ?? []) as unknown[]).slice(from, from + count);
    if (items.length < count) throw new RangeError(`the layout has more in ${member} than the value has`);
    return items;
  };
  for (let code = writer.recall(END_OF_TLVS); code !== END_OF_TLVS; code = writer.recall(END_OF_TLVS)) {
    const held = writer.recall(1);
    const row = table.byCode[code];
    if (held === UNKNOWN || !row) writeRaw(writer, next('unknown', 1)[0] as RawTlv);
    else if (held === UNDECODED) writeRaw(writer, next('undecoded', 1)[0] as RawTlv);
    else if (row.occurs === 'once') writeKnown(writer, row, source[row.member]);
    else writeKnown(writer, row, row.occurs === 'merges' ? next(row.member, held) : next(row.member, 1)[0]);
  }
}
