import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Backlog } from '../src/feed/backlog.ts';
import { InputClock } from '../src/feed/input-clock.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

/** One change each second, the first at 1000, each sent in a batch of its own. */
function afterChanges(count) {
  let now = 0;
  const backlog = new Backlog(() => now);
  for (let sequence = 1; sequence <= count; sequence++) {
    now += 1000;
    backlog.add();
    backlog.sent(sequence);
  }
  return backlog;
}

test('a change counts until the store has its batch', () => {
  const backlog = afterChanges(3);
  const sinceAfter = (sequence) => {
    backlog.confirm({ sequence });
    return backlog.since;
  };
  expect([0, 1, 2, 3].map(sinceAfter)).toEqual([1000, 2000, 3000, Infinity]);
});

test('after a gap, only the end of the resync proves it stored', () => {
  const backlog = afterChanges(3);
  backlog.confirm({ sequence: 3, diverged: true });
  backlog.unsend();
  backlog.confirm({ sequence: 4 });
  expect(backlog.since).toBe(1000);
  backlog.sent(5);
  backlog.confirm({ sequence: 5 });
  expect(backlog.since).toBe(Infinity);
});

test('a store that goes backwards is behind by an unknown time', () => {
  const backlog = afterChanges(3);
  backlog.confirm({ sequence: 3 });
  backlog.confirm({ sequence: 2 });
  expect(backlog.since).toBe(-Infinity);
  backlog.confirm({ sequence: 3 });
  expect(backlog.since).toBe(Infinity);
});

test('what is read after a freeze is dated from before it', () => {
  const clock = new InputClock();
  const start = performance.now();
  vi.advanceTimersByTime(6000);
  expect(clock.now()).toBe(start);
  clock.tick();
  expect(clock.now()).toBe(start);
  vi.advanceTimersByTime(500);
  clock.tick();
  expect(clock.now()).toBe(start + 6500);
});
