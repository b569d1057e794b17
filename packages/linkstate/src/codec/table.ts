/** A TLV is one row of a table. Decoding, encoding, the test generators and docs/tlvs.md all come from the rows. */
import type { NlriKind, TlvHolder } from '../model/index.ts';
import type { Codec, Row, Table } from './row.ts';
import { list } from './struct.ts';

/** What a table reads into and writes from, once the rows' types have been checked. */
export type Holder = TlvHolder & Record<string, unknown>;

export function table(title: string, rows: readonly Row[], order: Table['order'] = 'any'): Table {
  const sorted = rows.toSorted((a, b) => a.code - b.code);
  const byCode = Array<Row | undefined>((sorted.at(-1)?.code ?? -1) + 1).fill(undefined);
  for (const row of sorted) byCode[row.code] = row;
  return { title, rows: sorted, byCode, order };
}

/** In place of a leaf of OpenDaylight's: module `bgpls` has a node for the TLV. */
export const OWN_MODULE = 'module bgpls';

/** The rows, for a place where the leaves of those with the given codes, or of all, are in module `bgpls`. */
export function inOwnModule(rows: readonly Row[], codes?: readonly number[]): Row[] {
  return rows.map((row) =>
    row.leaf && (!codes || codes.includes(row.code)) ? { ...row, leaf: OWN_MODULE } : row,
  );
}

/** The rows, for a place where RESTCONF shows them all as entries of one list. */
export function listedIn(leaf: string, rows: readonly Row[]): Row[] {
  return rows.map((row) => ({ ...row, leaf }));
}

type ItemOf<List> = NonNullable<List> extends (infer Item)[] ? Item : never;

interface Extras<Item> {
  label?: string;
  alsoOn?: NlriKind;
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
      label: extras?.label,
      source,
      member,
      occurs,
      codec: (occurs === 'merges' ? list(codec) : codec) as Codec<unknown>,
      alsoOn: extras?.alsoOn,
      leaf,
      owns: extras?.owns as Row['owns'],
      tentative: extras?.tentative ?? false,
    });
  return { once: maker('once'), repeats: maker('repeats'), merges: maker('merges') };
}
