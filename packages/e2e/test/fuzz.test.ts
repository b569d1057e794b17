import { expect, test } from 'vitest';
import { fuzz } from '../src/fuzz/fuzz.ts';

test('damaged messages, capture files and pastes cause no crash, no hang and no read past a length', async () => {
  const { outcomes, failures } = await fuzz({ seed: 1, first: 0, inputs: 18_000 });
  expect(failures).toEqual([]);
  for (const { name, accepted, refused } of outcomes) {
    expect(Math.min(accepted, refused), `both outcomes of ${name}`).toBeGreaterThan(100);
  }
});
