import { hyphenated, PATH_PARAMETER_ROWS, type PathParameter } from '@bgpls/api/path-parameters';
import type { Flag } from '@bgpls/runtime/base';
import { at, type Flags, json, speaker } from '../flags.ts';
import { scenarioFlags } from '../what-if/flags.ts';

function valueTaken(row: PathParameter): Omit<Flag, 'name' | 'description'> {
  switch (row.kind) {
    case 'choice':
      return { type: 'string', placeholder: 'kind', choices: Object.keys(row.choices) };
    case 'number':
      return { type: 'integer', placeholder: 'number', min: row.min, max: row.max };
    case 'bandwidth':
      return { type: 'string', placeholder: '500M|10G' };
    case 'delay':
      return { type: 'string', placeholder: '500us|20ms' };
    default:
      return { type: 'list', placeholder: row.kind };
  }
}

export function parameterFlags(rows: readonly (readonly [string, PathParameter])[]): Flags {
  return rows.map(([name, row]) => ({
    name: hyphenated(name),
    description: row.otherwise ? `${row.description}, if not ${row.otherwise}` : row.description,
    ...valueTaken(row),
  }));
}

export const pathFlags: Flags = [...parameterFlags(PATH_PARAMETER_ROWS), ...scenarioFlags, at, speaker, json];

export const checkFlags = [
  { name: 'strict', type: 'switch', description: 'exit with 2 for warnings too' },
  ...scenarioFlags,
  at,
  speaker,
  json,
] as const satisfies Flags;

export const tableFlags = [
  {
    name: 'algorithm',
    type: 'integer',
    placeholder: 'number',
    min: 0,
    max: 255,
    description: "use this algorithm's routes, if not 0",
  },
  {
    name: 'topology',
    type: 'integer',
    placeholder: 'number',
    min: 0,
    max: 4095,
    description: 'the multi-topology ID, if not both 0 and 2',
  },
  ...scenarioFlags,
  at,
  speaker,
  json,
] as const satisfies Flags;
