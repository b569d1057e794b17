import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Output } from '../src/tree/output.ts';

test('numbers and text come out as the platform writes them', async () => {
  const edges = [0, -0, 9, 10, 99, 100, 1e9 - 1, 1e9, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, -1, 0.5];
  const piece = fc.oneof(fc.constantFrom(...edges), fc.nat(), fc.string(), fc.string({ unit: 'binary' }));
  const property = fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
    const output = new Output();
    for (const value of pieces) output[typeof value === 'number' ? 'number' : 'text'](value);
    expect(output.take().toString()).toBe(pieces.join(''));
    expect(output.length).toBe(0);
  });
  await fc.assert(property, { seed: 1 });
});
