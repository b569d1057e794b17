import { setImmediate as nextTurn } from 'node:timers/promises';
import type { StreamEvent } from '@bgpls/api';
import { HEARTBEAT_MS } from '@bgpls/api/client';
import { Wakeup } from '@bgpls/runtime/base';
import type { Topology } from '../../model/topology.ts';
import { describeChange } from './changes.ts';
import { KEPT_CHANGES } from './recent.ts';

const CHANGES_A_TURN = 200;

export function frame(event: StreamEvent): string {
  return `data: ${JSON.stringify(event)}\n\n`;
}

/** Server-sent events. A reader has no queue, only a place in the recent changes, so a slow one costs no memory. */
export async function* eventFrames(
  topology: Topology,
  _: unknown,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const { speaker, recent, viewer, live } = topology;
  const wakeup = new Wakeup();
  let isClosed = false;
  const unlisten = live.listen(({ type }) => {
    isClosed ||= type === 'closed';
    wakeup.wake();
  });
  signal.addEventListener('abort', () => wakeup.wake());
  try {
    let [next, sentAt, sentFreshness] = [recent.count, 0, undefined as string | undefined];
    while (!signal.aborted) {
      if (isClosed || next < recent.oldest) {
        const behind = `this reader fell more than ${KEPT_CHANGES} changes behind`;
        return yield frame({
          type: 'dropped',
          reason: isClosed ? 'the gateway no longer follows this speaker' : behind,
        });
      }
      const events: StreamEvent[] = [];
      const freshness = topology.outOfDate ?? '';
      if (freshness !== sentFreshness)
        events.push(freshness ? { type: 'out-of-date', reason: freshness } : { type: 'synced', speaker });
      sentFreshness = freshness;
      while (events.length < CHANGES_A_TURN && next < recent.count) {
        const entry = recent.entry(next++);
        const change = entry && describeChange(viewer, entry);
        if (change) events.push({ type: 'change', change });
      }
      const quietMs = performance.now() - sentAt;
      if (events.length > 0 || quietMs >= HEARTBEAT_MS) {
        sentAt = performance.now();
        yield events.map(frame).join('') || ':\n\n';
      } else {
        await wakeup.wait(HEARTBEAT_MS - quietMs);
        // Lets the rest of a batch of changes arrive.
        await nextTurn();
      }
    }
  } finally {
    unlisten();
  }
}
