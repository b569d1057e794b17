import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DESCRIPTOR_FILE, descriptorSource } from '../scripts/generate-descriptor.ts';
import {
  encodeDecodedRoute,
  PeerBatchWriter,
  peerBatchCodec,
  peerSubject,
  ribChangesCodec,
  ribSubject,
} from '../src/index.ts';
import { splitBySize } from '../src/payload.ts';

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

test('a batch written route by route is what protobufjs makes of routes.proto', async () => {
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 20_000, size: 'large' }).map(Buffer.from);
  const model = { nlri: { kind: 'unknown', type: 99, value: 'ff' }, path: { origin: 'igp', asPath: [] } };
  const flags = ['withdrawn', 'twoOctetAs', 'attribute99', 'rejected'].map((name) => [name, fc.boolean()]);
  const route = fc.record({
    nlri: bytes,
    pathId: fc.nat(2 ** 32 - 1),
    attributes: fc.option(bytes, { nil: undefined }),
    decoded: fc.oneof(bytes, fc.constant(model)),
    ...Object.fromEntries(flags),
  });
  const property = fc.property(fc.array(route), (routes) => {
    const rest = {
      speaker: 's',
      epoch: 2 ** 42,
      sequence: 3,
      complete: true,
      digest: { count: 1, checksum: 2 },
    };
    const writer = new PeerBatchWriter();
    for (const each of routes) writer.add(each);
    const encoded = routes.map((each) =>
      each.decoded === model ? { ...each, decoded: encodeDecodedRoute(model) } : each,
    );
    const plain = (data) => JSON.stringify(peerBatchCodec.decode(data));
    expect(plain(writer.finish(rest))).toBe(plain(peerBatchCodec.encode({ ...rest, routes: encoded })));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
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
    const parts = splitBySize(routes, 2 ** 19);
    expect(parts.flat().map(({ pathId }) => pathId)).toEqual([...sizes.keys()]);
    for (const part of parts)
      expect(ribChangesCodec.encode({ routes: part }).length).toBeLessThan(2 ** 20 - 1024);
  });
  await fc.assert(property, { seed: 1 });
});
