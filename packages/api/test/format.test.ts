import { expect, test } from 'vitest';
import { formatBandwidth, formatDuration, parseBandwidth } from '../src/format.ts';

test.each([
  [0, '0 bit/s'],
  [999, '999 bit/s'],
  [155_520_000, '155.5 Mbit/s'],
  [Math.fround(100e9 / 8) * 8, '100 Gbit/s'],
  [999_999_936, '1 Gbit/s'],
  [1.6e12, '1.6 Tbit/s'],
  [Number.NaN, 'not a number'],
])('%d is shown as %s', (value, text) => {
  expect(formatBandwidth(value)).toBe(text);
});

test.each([
  ['2500000', 2_500_000],
  ['10G', 1e10],
  [' 2.5 gbit/s ', 2.5e9],
  ['100 Mbps', 1e8],
  ['1e9', 1e9],
  ['', undefined],
  ['-1', undefined],
  ['10 GB/day', undefined],
])('%j is read as %d bit/s', (text, value) => {
  expect(parseBandwidth(text)).toBe(value);
});

test('durations have at most two units', () => {
  const texts = [-5, 59_999, 61_000, 3_720_000, 90_000_000].map(formatDuration);
  expect(texts).toEqual(['0 s', '59 s', '1 min', '1 h 2 min', '1 d 1 h']);
});
