import type { Table } from '../codec/index.ts';
import { ATTRIBUTE_GROUPS } from './attribute.ts';
import { NLRI_TABLES } from './descriptors.ts';

/** The given tables and all that nest in them, each once, parents first. */
export function withNested(tables: readonly Table[]): Table[] {
  const all = new Set(tables);
  for (const { rows } of all) {
    for (const { codec } of rows) if (codec.table) all.add(codec.table);
  }
  return [...all];
}

const ALL_TABLES = withNested([...NLRI_TABLES, ...ATTRIBUTE_GROUPS]);

/** The name of a TLV, or undefined if the code is not known. Where a code has two meanings, the outer one. */
export function tlvName(code: number): string | undefined {
  return ALL_TABLES.find(({ byCode }) => byCode[code])?.byCode[code]?.name;
}
