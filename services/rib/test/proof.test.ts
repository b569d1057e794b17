import { UNKNOWN_LAG_MS } from '@bgpls/store';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Proof } from '../src/proof.ts';

test('what is taken in counts only once the work that was then under way is published', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const proof = new Proof();
  const firstSweep = performance.now();
  vi.advanceTimersByTime(100);
  proof.takenIn(performance.now() - 700);
  proof.publishedBefore(firstSweep);
  expect(proof.lagMs).toBe(UNKNOWN_LAG_MS);

  vi.advanceTimersByTime(100);
  const secondSweep = performance.now();
  proof.takenIn(performance.now());
  proof.publishedBefore(secondSweep);
  expect(proof.lagMs).toBe(800);
  proof.publishedBefore(Infinity);
  expect(proof.lagMs).toBe(0);
});
