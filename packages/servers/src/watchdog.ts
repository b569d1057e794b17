import { setTimeout as sleep } from 'node:timers/promises';
import { activityOf } from './activity.ts';

/** Whether the process answers. It must give up when the signal says so. */
export type Probe = (signal: AbortSignal) => Promise<boolean>;

interface Patience {
  intervalMs: number;
  /** Counted and not timed, so that a pause of the whole machine is one miss. */
  misses: number;
}

/**
 * Resolves once the process has missed that many probes, with no answer between them, or rejects when `ended` aborts.
 * A miss does not count while the process is at work.
 */
export async function whenHung(
  pid: number,
  probe: Probe,
  { intervalMs, misses }: Patience,
  ended: AbortSignal,
): Promise<void> {
  const wasBusy = activityOf(pid);
  for (let missed = 0; missed < misses; ) {
    const turn = new AbortController();
    const answer = probe(turn.signal);
    await sleep(intervalMs, undefined, { signal: ended }).finally(() => turn.abort());
    const busy = wasBusy();
    if (await answer) missed = 0;
    else if (!busy) missed++;
  }
}
