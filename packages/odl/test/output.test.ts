import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { systemIdBinary } from '../src/routes/binary.ts';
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

test("a system ID's base64 is that of its octets", async () => {
  const property = fc.property(fc.uint8Array({ minLength: 6, maxLength: 6 }), (octets) => {
    const bytes = Buffer.from(octets);
    expect(systemIdBinary(bytes.toString('hex').match(/..../g).join('.'))).toBe(bytes.toString('base64'));
  });
  await fc.assert(property, { seed: 1 });
});
