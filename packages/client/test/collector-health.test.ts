import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CollectorHealth } from '../src/collector-health.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

/** A RIB instance with a clock of its own, which has been heard promptly for a while. */
function listen() {
  const health = new CollectorHealth();
  let clockMs = 777_000;
  const hear = (afterMs, lagMs = 0) => {
    vi.advanceTimersByTime(afterMs);
    clockMs += 500;
    const partitions = [{ partition: 0, generation: 1, current: true, lagMs, problem: '' }];
    health.hear({ partitionCount: 1, partitions, sender: 'a', clockMs });
    return performance.now() - health.provedUntil;
  };
  for (let count = 0; count < 30; count++) hear(500, 500);
  return { health, hear };
}

test('a status proves no more than its lag', () => {
  const { hear } = listen();
  expect([hear(500, 300), hear(500, 3000), hear(500)]).toEqual([300, 800, 0]);
});

test('statuses that a frozen NATS held up prove nothing of the time since', () => {
  const { health, hear } = listen();
  expect([hear(6000), hear(0), hear(0)]).toEqual([5500, 5000, 4500]);
  expect(health.problem(true)).toMatch(/catching up/);
});

test('a sender whose clock has stood still is believed again', () => {
  const { hear } = listen();
  expect(hear(60_000)).toBe(59_500);
  expect(Array.from({ length: 20 }, () => hear(500)).at(-1)).toBe(0);
});
