/** A TLV is one row of a table. Decoding, encoding, the test generators and docs/tlvs.md all come from the rows. */
import type { TlvHolder } from '../model/index.ts';
import { type Codec, list } from './struct.ts';

export interface Row {
  code: number;
  name: string;
  /** The document that defines it. */
  source: string;
  /** The member of the decoded object that gets its value. */
  member: string;
  /**
   * `once`: a second one is kept undecoded. `repeats`: each is one item of a list.
   * `merges`: each holds several items, and all go in one list.
   */
  occurs: 'once' | 'repeats' | 'merges';
  codec: Codec<unknown>;
  /** Where RESTCONF shows it, below the parent's container; undefined if only module `bgpls` does. */
  leaf: string | undefined;
  /** Where several rows fill one list: whether an item is this row's to encode. */
  owns: ((item: unknown) => boolean) | undefined;
  /** A value that is malformed inside is kept undecoded, as its code may have another meaning by now. */
  tentative: boolean;
}

export interface Table {
  /** A heading for the docs. */
  title: string;
  /** Ascending by code. */
  rows: readonly Row[];
  byCode: readonly (Row | undefined)[];
  /** In an NLRI, TLVs must ascend, and those of a node descriptor must not repeat (RFC 9552 sections 5.1 and 8.2.2). */
  order: 'any' | 'ascending' | 'distinct';
}

/** What a table reads into and writes from, once the rows' types have been checked. */
export type Holder = TlvHolder & Record<string, unknown>;

export function table(title: string, rows: readonly Row[], order: Table['order'] = 'any'): Table {
  const sorted = rows.toSorted((a, b) => a.code - b.code);
  const byCode = Array<Row | undefined>((sorted.at(-1)?.code ?? -1) + 1).fill(undefined);
  for (const row of sorted) byCode[row.code] = row;
  return { title, rows: sorted, byCode, order };
}

/** The rows, for a place where RESTCONF shows those with the given codes only in module `bgpls`. */
export function withoutLeaves(rows: readonly Row[], codes: readonly number[]): Row[] {
  return rows.map((row) => (codes.includes(row.code) ? { ...row, leaf: undefined } : row));
}

/** The rows, for a place where RESTCONF shows them all as entries of one list. */
export function listedIn(leaf: string, rows: readonly Row[]): Row[] {
  return rows.map((row) => ({ ...row, leaf }));
}

type ItemOf<List> = NonNullable<List> extends (infer Item)[] ? Item : never;

interface Extras<Item> {
  owns?: (item: Item) => boolean;
  tentative?: boolean;
}

type RowMaker<Target, Whole extends boolean> = <Key extends keyof Target & string>(
  code: number,
  name: string,
  member: Key,
  codec: Codec<Whole extends true ? NonNullable<Target[Key]> : ItemOf<Target[Key]>>,
  leaf?: string,
  extras?: Extras<ItemOf<Target[Key]>>,
) => Row;

interface RowMakers<Target> {
  once: RowMaker<Target, true>;
  repeats: RowMaker<Target, false>;
  /** Takes the codec of one item. */
  merges: RowMaker<Target, false>;
}

/** Makers of rows whose member and codec are checked against `Target`. */
export function rowsOf<Target>(source: string): RowMakers<Target> {
  const maker =
    (occurs: Row['occurs']) =>
    <Value, Item>(
      code: number,
      name: string,
      member: string,
      codec: Codec<Value>,
      leaf?: string,
      extras?: Extras<Item>,
    ): Row => ({
      code,
      name,
      source,
      member,
      occurs,
      codec: (occurs === 'merges' ? list(codec) : codec) as Codec<unknown>,
      leaf,
      owns: extras?.owns as Row['owns'],
      tentative: extras?.tentative ?? false,
    });
  return { once: maker('once'), repeats: maker('repeats'), merges: maker('merges') };
}
