import { readFileSync } from 'node:fs';
import { hyphenated, PATH_PARAMETER_ROWS } from '@bgpls/graph/parameters';
import { expect, test } from 'vitest';
import { generate as page } from '../scripts/generate-path-page.ts';
import { generate as yang } from '../scripts/generate-path-yang.ts';

test.each([
  ['the manual', page],
  ['the YANG module', yang],
])('%s has every parameter of a path as it is defined', (_, generate) => {
  const { file, text } = generate();
  expect(readFileSync(file, 'utf8'), 'run `npm run generate`').toBe(text);
  for (const [name] of PATH_PARAMETER_ROWS) expect(text).toContain(hyphenated(name));
});
