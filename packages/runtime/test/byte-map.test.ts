import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteMap } from '../src/byte-map.ts';

const keyOf = (number) => Buffer.from(String(number).repeat(number % 4));
const contentOf = (map) => new Map([...map.entries()].map((entry) => entry.map(String)));

test('it behaves as a Map, and the views that it gave stay true', async () => {
  const step = fc.record({
    key: fc.nat(300),
    length: fc.option(fc.oneof({ arbitrary: fc.nat(200), weight: 20 }, fc.nat(5000)), { freq: 3 }),
  });
  const property = fc.property(fc.array(step, { maxLength: 2000, size: 'max' }), (steps) => {
    const [map, model, given, expected] = [new ByteMap(), new Map(), [], []];
    for (const [index, { key, length }] of steps.entries()) {
      const name = String(keyOf(key));
      expected.push(model.get(name));
      if (length === null) {
        given.push(map.take(keyOf(key)));
        model.delete(name);
      } else {
        model.set(name, ''.padEnd(length, `${index} `));
        given.push(map.set(keyOf(key), Buffer.from(model.get(name))));
      }
    }
    expect(given.map((value) => value?.toString())).toEqual(expected);
    expect([map.size, contentOf(map)]).toEqual([model.size, model]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('keys with the same hash stay apart', () => {
  // Among this many keys, about ten pairs share their 32-bit hash.
  const map = new ByteMap();
  for (let key = 0; key < 300_000; key++) map.set(Buffer.from(`key ${key}`), Buffer.alloc(0));
  expect(map.size).toBe(300_000);
});

test('a walk gives each lasting key once, with its newest value, while the map changes', () => {
  const map = new ByteMap();
  const put = (key, value) => map.set(Buffer.from(`${key}`), Buffer.from(`${value}`));
  for (let key = 0; key < 500; key++) put(key, 0);
  const lasting = [];
  let round = 0;
  for (const [key, value] of map.entries()) {
    if (key.includes('new')) continue;
    expect(String(value)).toBe(String(round++));
    lasting.push(Number(String(key)));
    for (let other = 0; other < 500; other++) put(other, round);
    put(`new ${round}`, 0);
    if (round % 3 === 0) map.take(Buffer.from(`new ${round - 1}`));
  }
  expect(lasting).toEqual([...Array(500).keys()]);
});

test('endless changes leave it holding little more than its content', () => {
  const map = new ByteMap();
  for (let step = 0; step < 100_000; step++)
    map.set(Buffer.from(`${step % 100 === 0 ? step : 'busy'}`), Buffer.alloc(100));
  const buffers = new Set([...map.entries()].map(([key]) => key.buffer));
  expect([...buffers].reduce((sum, { byteLength }) => sum + byteLength, 0)).toBeLessThan(3 * map.size * 120);
});
