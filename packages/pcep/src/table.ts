import { decode, encode, type Field, opaque, repeated, struct, type ValueOf } from './fields.ts';

/** What one code stands for. Under a code of `formerly`, from before the RFC, it is read but never written. */
export interface Row {
  readonly code: number;
  readonly formerly?: readonly number[];
  readonly body: Field<object>;
}

type Rows = Record<string, Row>;

/** What no row describes keeps its code and its bytes. */
export interface Unknown {
  kind: 'unknown';
  code: number;
  value: string;
}

export type ItemOf<R extends Rows> =
  { [Kind in keyof R]: { kind: Kind } & ValueOf<R[Kind]['body']> }[keyof R] | Unknown;

const UNKNOWN_BODY = struct({ value: opaque });

export class Table<R extends Rows> {
  readonly #noun: string;
  readonly #rows: R;
  readonly #kinds = new Map<number, string>();

  constructor(noun: string, rows: R) {
    this.#noun = noun;
    this.#rows = rows;
    for (const [kind, { code, formerly = [] }] of Object.entries(rows))
      for (const each of [code, ...formerly]) this.#kinds.set(each, kind);
  }

  decode(code: number, bytes: Buffer): ItemOf<R> {
    const kind = this.#kinds.get(code);
    if (kind === undefined) return { kind: 'unknown', code, value: bytes.toString('hex') };
    const { body } = this.#rows[kind] as Row;
    return { kind, ...decode(body, bytes, `the ${this.#noun} ${kind}`) } as ItemOf<R>;
  }

  encode(item: ItemOf<R>): { code: number; bytes: Buffer } {
    const { code, body } = this.#rows[item.kind] ?? { code: (item as Unknown).code, body: UNKNOWN_BODY };
    return { code, bytes: encode<object>(body, item) };
  }
}

/** RFC 5440 section 7.1. Absent when there are none. */
export function tlvList<R extends Rows>(rows: R): Field<ItemOf<R>[] | undefined> {
  const table = new Table('TLV', rows);
  const list = repeated<ItemOf<R>>({
    read(reader) {
      const [code, length] = [reader.bits(16), reader.bits(16)];
      const bytes = reader.octets(length);
      reader.skipPadding(length);
      return table.decode(code, bytes);
    },
    write(writer, tlv) {
      const { code, bytes } = table.encode(tlv);
      writer.bits(16, code);
      writer.bits(16, bytes.length);
      writer.octets(bytes);
      writer.pad();
    },
  });
  return {
    read: (reader) => (reader.left > 0 ? list.read(reader) : undefined),
    write: (writer, tlvs = []) => list.write(writer, tlvs),
  };
}

/** The first object, TLV or hop of one of these kinds. */
export function find<Item extends { kind: string }, const Kind extends Item['kind']>(
  items: readonly Item[] | undefined,
  ...kinds: Kind[]
): Extract<Item, { kind: Kind }> | undefined {
  return items?.find((item): item is Extract<Item, { kind: Kind }> => kinds.includes(item.kind as Kind));
}
