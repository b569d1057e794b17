// Writes the parameters of the RPC `compute-path`, and a policy's constraints, into the YANG module.
import { readFileSync } from 'node:fs';
import { hyphenated, PATH_PARAMETER_ROWS, type PathParameter, parameterHelp } from '@bgpls/graph/parameters';
import { POLICY_CONSTRAINT_ROWS } from '@bgpls/graph/policy-parameters';

const FILE = new URL('../../../packages/odl/yang/bgpls.yang', import.meta.url);
/** All that follows the destination in the input. */
const PARAMETERS = /(?<=leaf destination \{ type string; mandatory true; \}\n).*?(?=^ {4}\}\n {4}output)/ms;
const CONSTRAINTS = /(?<=^ {2}grouping policy \{.*?^ {4}container constraints \{\n).*?(?=^ {4}\}\n)/ms;

function integerType({ min, max }: { min: number; max: number }): string {
  const bits = [8, 16, 32].find((each) => max < 2 ** each) ?? 64;
  return min === 0 && max === 2 ** bits - 1
    ? `type uint${bits};`
    : `type uint${bits} { range "${min}..${max}"; }`;
}

function statementsOf(row: PathParameter): string[] {
  switch (row.kind) {
    case 'choice':
      return [
        `type enumeration { ${Object.keys(row.choices)
          .map((name) => `enum ${name};`)
          .join(' ')} }`,
      ];
    case 'number':
    case 'numbers':
      return [integerType(row)];
    case 'bandwidth':
      return ['type uint64;', 'units "bit/s";'];
    case 'delay':
      return ['type uint32;', 'units microseconds;'];
    default:
      return ['type string;', ...('ordered' in row ? ['ordered-by user;'] : [])];
  }
}

function leafOf(name: string, row: PathParameter): string {
  const isList = ['numbers', 'routers', 'links'].includes(row.kind);
  const isValue = /^[\w-]+$/.test(row.otherwise ?? '');
  const statements = [
    ...statementsOf(row),
    ...(isValue ? [`default ${row.otherwise};`] : []),
    `description "${parameterHelp(row)}";`,
  ];
  return `      ${isList ? 'leaf-list' : 'leaf'} ${name} {\n${statements.map((line) => `        ${line}\n`).join('')}      }\n`;
}

export function generate(): { file: URL; text: string } {
  const leavesOf = (rows: [string, PathParameter][]): string =>
    rows.map(([name, row]) => leafOf(hyphenated(name), row)).join('');
  const text = readFileSync(FILE, 'utf8')
    .replace(PARAMETERS, () => leavesOf(PATH_PARAMETER_ROWS))
    .replace(CONSTRAINTS, () => leavesOf(POLICY_CONSTRAINT_ROWS));
  return { file: FILE, text };
}
