import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bandwidth, field, rowsOf, struct, table, tlvs, u8, u32 } from '../src/codec/index.ts';
import { briefText, joinSidRanges, PATH_WORDING, TLV_WORDING } from '../src/index.ts';
import { leaflessRewrite } from '../src/leafless.ts';

const ranges = (...pairs) => pairs.map(([label, size]) => ({ size, label }));

test.each([
  [ranges([16_000, 4000], [20_000, 4000]), '16000–23999'],
  [ranges([16_000, 10], [16_010, 10], [16_020, 10], [17_000, 10]), '16000–16029; 17000–17009'],
  [ranges([20_000, 4000], [16_000, 4000]), '20000–23999; 16000–19999'],
  [
    [
      { size: 10, index: 0 },
      { size: 5, index: 10 },
      { size: 5, label: 15 },
    ],
    'index 0, size 15; 15–19',
  ],
])('ranges that follow each other read as one (%#)', (parts, text) => {
  for (const member of ['srCapabilities', 'srLocalBlock'])
    expect(briefText({ flags: 0, ranges: parts }, TLV_WORDING.members[member], 2)).toBe(text);
});

test("so do those of an originator's SRGB", () => {
  const originatorSrgb = [16_000, 16_100].map((base) => ({ base, size: 100 }));
  expect(briefText({ originatorSrgb }, PATH_WORDING.members.prefixSid, 2)).toBe(
    'originator srgb base 16000, size 200',
  );
});

test('joining gives each index the label that it had, and leaves its argument alone', async () => {
  const labels = (all) =>
    all.flatMap(({ label, size }) => Array.from({ length: size }, (_, at) => label + at));
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(6), fc.nat(3))), (pairs) => {
      const given = ranges(...pairs);
      expect(labels(joinSidRanges(given))).toEqual(labels(ranges(...pairs)));
      expect(given).toEqual(ranges(...pairs));
    }),
    { seed: 1 },
  );
});

test('a TLV whose row names no leaf joins the unknown ones, with its name and wording, at any depth', () => {
  const { once, repeats, merges } = rowsOf('a test');
  const inner = table('Inner', [once(1, 'Spare Bandwidth', 'spare', bandwidth)]);
  const parent = repeats(2, 'Parent', 'parents', struct(field('id', u8), tlvs(inner)), 'parent');
  const metric = once(3, 'Metric', 'metric', u32, 'metric');
  const rewrite = leaflessRewrite(table('Outer', [parent, metric, merges(4, 'Tags', 'tags', u8)]));
  const value = {
    parents: [{ id: 1, spare: 1.25e8 }],
    metric: 5,
    tags: [1, 2],
    unknown: [{ code: 9, value: '' }],
  };
  const before = structuredClone(value);
  expect(rewrite(value, 2)).toEqual({
    parents: [
      { id: 1, unknown: [{ code: 1, value: '4cee6b28', name: 'Spare Bandwidth', text: '1 Gbit/s' }] },
    ],
    metric: 5,
    unknown: [
      { code: 9, value: '' },
      { code: 4, value: '0102', name: 'Tags', text: '1, 2' },
    ],
  });
  expect(value).toEqual(before);
  expect(leaflessRewrite(table('Outer', [metric]))).toBeUndefined();
});
