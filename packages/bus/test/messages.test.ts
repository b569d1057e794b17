import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DESCRIPTOR_FILE, descriptorSource } from '../scripts/generate-descriptor.ts';
import { peerSubject, ribChangesCodec, ribSubject, splitBySize } from '../src/index.ts';

test('the generated descriptor matches routes.proto', () => {
  expect(readFileSync(DESCRIPTOR_FILE, 'utf8')).toBe(descriptorSource());
});

test('field numbers stay as released', () => {
  const route = { nlri: Buffer.from([1]), decoded: Buffer.from([2]), peer: 'p', stale: true };
  const changes = { speaker: 's', partition: 3, generation: 2 ** 42, version: 5, routes: [route] };
  const hex = '0a0173 1003 1880808080808001 2005 2a0b 0a0101 2a0102 4a0170 5001'.replaceAll(' ', '');
  expect(Buffer.from(ribChangesCodec.encode(changes)).toString('hex')).toBe(hex);
  expect(ribChangesCodec.decode(Buffer.from(hex, 'hex'))).toMatchObject(changes);
});

test('a name is always one token of a subject, and never a wildcard', async () => {
  expect(ribSubject({ speaker: 'a.b *>', kind: 'link' })).toBe('bgpls.v1.rib.a%2Eb%20%2A%3E.*.*.*.link.*');
  const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (name) => {
    const [, token] = /^bgpls\.v1\.peer\.7\.([\w%-]+)\.%3A%3A1$/.exec(peerSubject(7, name, '::1'));
    expect(decodeURIComponent(token)).toBe(name);
  });
  await fc.assert(property, { seed: 1 });
});

test("routes are split, in order, into messages under NATS's limit", async () => {
  const bytes = Buffer.alloc(300_000);
  const property = fc.property(fc.array(fc.nat(bytes.length), { maxLength: 20 }), (sizes) => {
    const routes = sizes.map((size, pathId) => ({
      pathId,
      nlri: bytes.subarray(0, 9),
      decoded: bytes.subarray(0, size),
    }));
    const parts = splitBySize(routes);
    expect(parts.flat().map(({ pathId }) => pathId)).toEqual([...sizes.keys()]);
    for (const part of parts)
      expect(ribChangesCodec.encode({ routes: part }).length).toBeLessThan(2 ** 20 - 1024);
  });
  await fc.assert(property, { seed: 1 });
});
