import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { systemIdBinary } from '../src/routes/binary.ts';

test("a system ID's base64 is that of its octets", async () => {
  const property = fc.property(fc.uint8Array({ minLength: 6, maxLength: 6 }), (octets) => {
    const bytes = Buffer.from(octets);
    expect(systemIdBinary(bytes.toString('hex').match(/..../g).join('.'))).toBe(bytes.toString('base64'));
  });
  await fc.assert(property, { seed: 1 });
});
