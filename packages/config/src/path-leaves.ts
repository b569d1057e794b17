import { hyphenated, type PathParameter, type PathParameterName } from '@bgpls/graph/parameters';
import { type JsonObject, leafList, leaves, type Schema } from '@bgpls/restconf';

type Rows = readonly (readonly [PathParameterName, PathParameter])[];

function schemaOf(row: PathParameter): Schema {
  switch (row.kind) {
    case 'choice':
      return leaves.enumeration(...Object.keys(row.choices));
    case 'number':
      return leaves.integer(row.min, row.max);
    case 'numbers':
      return leafList(leaves.integer(row.min, row.max));
    case 'bandwidth':
      // RFC 7951 writes a uint64 as a string.
      return { ...leaves.integer(0, Number.MAX_SAFE_INTEGER), present: (value) => BigInt(value) };
    case 'delay':
      return leaves.uint32;
    case 'routers':
      return leafList(leaves.name);
    case 'links':
      return leafList(leaves.text(1024));
  }
}

/** The YANG leaves for these parameters of a path. */
export function pathLeaves(rows: Rows): Record<string, Schema> {
  return Object.fromEntries(rows.map(([name, row]) => [hyphenated(name), schemaOf(row)]));
}

/** The parameters that validated data gives in those leaves. */
export function pathParameters(rows: Rows, data: object): object {
  const all = rows.map(([name]) => [name, (data as JsonObject)[hyphenated(name)]]);
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}
