import { execFileSync } from 'node:child_process';
import { terminalText } from '@bgpls/runtime/base';
import { collect, hasTool } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { csv } from '../src/operator/export/csv.ts';
import { dot } from '../src/operator/export/dot.ts';
import { graphml } from '../src/operator/export/graphml.ts';
import { table } from '../src/operator/terminal/table.ts';

const SYNTAX = [...'=+-@";,\'\\<>&[]{}#\n\r\t\0\x1b\x9b\u202e\uffff aé東', '\\N', '&lt;', ']]>', '--', '//'];
const NAMES = await fc.sample(fc.string({ unit: fc.constantFrom(...SYNTAX), maxLength: 8 }), {
  seed: 8,
  numRuns: 300,
});

const nodes = NAMES.map((name, index) => ({
  id: `n${index}`,
  name: `${name}.`,
  routerIds: [],
  areas: [],
  srgb: [],
}));
const shown = nodes.map(({ name }) => terminalText(name));

async function written(write, lists, freshness = {}) {
  const reader = { staleRoutes: 0, ...freshness, pages: (name) => [lists[name] ?? []] };
  return (await collect(write(reader, 'nodes'))).join('');
}

const run = (tool, args, input) => execFileSync(tool, args, { input, encoding: 'utf8' });
const python = (script, input) =>
  JSON.parse(run('python3', ['-X', 'utf8', '-c', `import csv, json, sys\n${script}`], input));

test.skipIf(!hasTool('python3')).each([',', ';'])(
  'no cell of a CSV is a formula when %j parts cells',
  async (delimiter) => {
    const rows = python(
      `print(json.dumps(list(csv.reader(sys.stdin, delimiter="${delimiter}"))))`,
      await written(csv, { nodes }),
    );
    expect(rows.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    if (delimiter === ';') return;
    const bare = (text) => text.replaceAll("'", '');
    expect(rows.slice(1).map(([name]) => bare(name))).toEqual(shown.map(bare));
  },
);

test.skipIf(!hasTool('python3'))('any name is text in GraphML', async () => {
  const script = `import xml.etree.ElementTree as tree
print(json.dumps([it.text for it in tree.parse(sys.stdin.buffer).findall('.//*[@key="node.name"]')]))`;
  expect(python(script, await written(graphml, { nodes }))).toEqual(
    shown.map((name) => name.replaceAll('\uffff', '\ufffd')),
  );
});

test.skipIf(!hasTool('dot'))('Graphviz draws any name as it is', async () => {
  const { objects } = JSON.parse(run('dot', ['-Tjson'], await written(dot, { nodes })));
  const drawn = objects.map(({ _ldraw_ }) => _ldraw_.flatMap(({ text }) => text ?? []));
  expect(drawn).toEqual(shown.map((name) => [name.replaceAll('\uffff', '\ufffd')]));
});

test('a link whose ends came after the nodes were read still has them, and a doubt is kept in the file', async () => {
  const links = [{ id: 'l', from: { id: 'a', name: 'A' }, to: { id: 'b', name: 'B' } }];
  const xml = await written(graphml, { links }, { outOfDate: 'NATS is away' });
  expect(xml).toMatch(
    /<node id="a">.*<node id="b">.*<edge source="a" target="b">.*warning">[^<]*NATS is away/s,
  );
  expect(await written(dot, { links }, { staleRoutes: 2 })).toContain(
    'graph [label="Warning: 2 routes are stale',
  );
});

test('a table lines up wide and combining characters, and leaves out an empty column', () => {
  const columns = ['name', 'unused', 'metric'].map((title) => ({
    title,
    cell: (row) => row[title],
    align: title === 'metric' ? ('right' as const) : undefined,
  }));
  expect(
    table(columns, [{ name: '東京1', metric: 0 }, { name: 'e\u0301', metric: 10 }, { metric: 5 }]),
  ).toEqual(['name   metric', '東京1       0', 'e\u0301          10', '-           5']);
});
