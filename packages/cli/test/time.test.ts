import { afterAll, expect, test, vi } from 'vitest';
import { readTime, zonedTime } from '../src/operator/history/time.ts';

vi.stubEnv('TZ', 'Europe/Berlin');
afterAll(() => vi.unstubAllEnvs());

// 09:00 on the morning on which the clocks went forward.
const NOW = Date.parse('2026-03-29T07:00:00Z');

test.each([
  ['08:15', '2026-03-29T06:15:00Z'],
  ['22:00', '2026-03-28T21:00:00Z'],
  [' Yesterday  22:00 ', '2026-03-28T21:00:00Z'],
  ['yesterday', '2026-03-27T23:00:00Z'],
  ['today 1:30:05', '2026-03-29T00:30:05Z'],
  ['10:30 PM', '2026-03-28T21:30:00Z'],
  ['22:00 UTC', '2026-03-28T22:00:00Z'],
  ['2h ago', '2026-03-29T05:00:00Z'],
  ['1 hour 30 min ago', '2026-03-29T05:30:00Z'],
  ['7d', '2026-03-22T07:00:00Z'],
  ['now', '2026-03-29T07:00:00Z'],
  ['2026-01-31', '2026-01-30T23:00:00Z'],
  ['2026-01-31 22:00', '2026-01-31T21:00:00Z'],
  ['2026-01-31 22:00:00 +05:30', '2026-01-31T16:30:00Z'],
  ['2026-01-31T22:00:00.250-03:00', '2026-02-01T01:00:00.250Z'],
])('%s is %s', (text, time) => {
  expect(readTime(text, NOW)).toBe(Date.parse(time));
});

test.each(['', 'ago', '22', '25:00', '13:00 pm', '2026-02-30', '2026-13-01', '2 moons ago', 'topology.json'])(
  '"%s" is no time',
  (text) => expect(readTime(text, NOW)).toBeUndefined(),
);

test('a time is shown in a form that can be given again', () => {
  expect(zonedTime('2026-03-29T07:00:00Z')).toBe('2026-03-29 09:00:00 +02:00');
  expect(readTime(zonedTime('2026-03-29T07:00:00Z'))).toBe(NOW);
});
