import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAGE_FILE, tlvPage } from '../scripts/generate-tlv-page.ts';

test('docs/tlvs.md is up to date', () => {
  const advice = 'run `npm run generate`';
  expect(readFileSync(PAGE_FILE, 'utf8'), advice).toBe(tlvPage());
});
