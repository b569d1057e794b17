import type { TlvHolder } from '../model/index.ts';
import { readTlvs } from './read-tlvs.ts';
import type { Table } from './row.ts';
import type { Part } from './struct.ts';
import type { Holder } from './table.ts';
import { writeTlvs } from './write-tlvs.ts';

export { tlvEnd } from './read-tlvs.ts';
export * from './reader.ts';
export type * from './row.ts';
export * from './struct.ts';
export * from './table.ts';
export * from './values.ts';
export * from './writer.ts';

/** TLVs of a table, up to the end of the structure. */
export function tlvs(table: Table): Part<TlvHolder> {
  return {
    read: (reader, target) => readTlvs(reader, table, target as Holder),
    write: (writer, source) => writeTlvs(writer, table, source as Holder),
    table,
    members: {
      ...Object.fromEntries(
        table.rows.map(({ member, codec, label }) => [member, { ...codec.wording, label }]),
      ),
      unknown: { label: 'Unknown TLVs' },
      undecoded: { label: 'Unreadable TLVs' },
    },
  };
}
