// Writes the table of a path's parameters into the manual.
import { readFileSync } from 'node:fs';
import { hyphenated, PATH_PARAMETER_ROWS, type PathParameter, parameterHelp } from '@bgpls/graph/parameters';
import { markdownTable } from '@bgpls/testkit/markdown';

const FILE = new URL('../../../docs/paths.md', import.meta.url);
const TABLE = /^\| Parameter .*\n(?:\|.*\n)+/m;

function valuesOf(row: PathParameter): string {
  if (row.kind === 'choice')
    return Object.keys(row.choices)
      .map((name) => `\`${name}\``)
      .join(', ');
  if (row.kind === 'number') return `${row.min} to ${row.max}`;
  return row.kind === 'bandwidth' || row.kind === 'delay' ? `a ${row.kind}` : row.kind;
}

export function generate(): { file: URL; text: string } {
  const rows = PATH_PARAMETER_ROWS.map(([name, row]) => [
    `\`${hyphenated(name)}\``,
    valuesOf(row),
    parameterHelp(row),
  ]);
  const table = `${markdownTable(['Parameter', 'Takes', 'Meaning'], rows)}\n`;
  return { file: FILE, text: readFileSync(FILE, 'utf8').replace(TABLE, () => table) };
}
