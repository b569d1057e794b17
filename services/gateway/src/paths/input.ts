import type { PathQuery } from '@bgpls/graph';
import { hyphenated, PATH_PARAMETER_ROWS, type PathParameter } from '@bgpls/graph/parameters';
import { type DataOf, type JsonObject, leafList, leaves, mandatory, type Schema } from '@bgpls/restconf';

function schemaOf(row: PathParameter): Schema {
  switch (row.kind) {
    case 'choice':
      return leaves.enumeration(...Object.keys(row.choices));
    case 'number':
      return leaves.integer(row.min, row.max);
    case 'numbers':
      return leafList(leaves.integer(row.min, row.max));
    case 'bandwidth':
      return leaves.integer(0, Number.MAX_SAFE_INTEGER);
    case 'delay':
      return leaves.uint32;
    case 'routers':
      return leafList(leaves.name);
    case 'links':
      return leafList(leaves.text(1024));
  }
}

export const INPUT = {
  speaker: leaves.name,
  source: mandatory(leaves.name),
  destination: mandatory(leaves.name),
  ...Object.fromEntries(PATH_PARAMETER_ROWS.map(([name, row]) => [hyphenated(name), schemaOf(row)])),
};

export type PathInput = DataOf<typeof INPUT>;

export function pathQuery(input: PathInput): PathQuery {
  const parameters = PATH_PARAMETER_ROWS.map(([name]) => [name, (input as JsonObject)[hyphenated(name)]]);
  return { ...Object.fromEntries(parameters), source: input.source, destination: input.destination };
}
