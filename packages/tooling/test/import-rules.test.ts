import { expect, test } from 'vitest';
import { importCircles, importFaults } from '../src/import-rules.js';

test.each([
  ['packages/bgp/src/a.ts', "import { x } from '@bgpls/linkstate';", 'linkstate is not below bgp'],
  [
    'services/rib/src/a.ts',
    "import type {\n  X,\n} from '@bgpls/session/flags';",
    'session is not below rib',
  ],
  ['packages/store/src/a.ts', "export * from '@bgpls/bus';", 'bus is not below store'],
  ['services/rib/src/a.ts', "const nats = await import('nats');", 'only bus may import it'],
  ['packages/client/src/a.ts', "import 'ioredis';", 'only store may import it'],
  ['packages/graph/src/a.ts', "import { open } from 'node:fs/promises';", 'graph is pure'],
  ['services/alto/src/a.ts', "import { x } from '@bgpls/store';", 'public client'],
  ['services/rib/src/a.ts', "import { x } from '../../session/src/x.ts';", 'must stay in its package'],
  ['packages/new/src/a.ts', "import { x } from './x.ts';", 'has no layer'],
])('%s may not have %j', (file, source, reason) => {
  expect(importFaults(file, source)).toEqual([expect.stringContaining(reason)]);
});

test('imports that go down are allowed', () => {
  const source = "import { a } from '@bgpls/store';\nimport { b } from 'nats';\nimport { c } from '../c.ts';";
  expect(importFaults('packages/bus/src/deep/a.ts', source)).toEqual([]);
});

test('a circle of imports is found, even one of types', () => {
  const sources = new Map([
    ['p/a.ts', "import { b } from './b.ts';"],
    ['p/b.ts', "import type { C } from './c/c.ts';"],
    ['p/c/c.ts', "export { a } from '../a.ts';"],
  ]);
  expect(importCircles(sources)).toEqual(['a circle: p/a.ts -> p/b.ts -> p/c/c.ts -> p/a.ts']);
  sources.delete('p/c/c.ts');
  expect(importCircles(sources)).toEqual([]);
});
