import { setTimeout as sleep } from 'node:timers/promises';
import type { HistoryBus } from '@bgpls/bus';
import { Repeater } from '@bgpls/runtime/base';
import { LEASE_MS, Lease, readHead } from './head.ts';
import { encodeRecord, readSummary } from './record.ts';
import type { HistoryView } from './view.ts';

const ATTEMPTS = 20;
const RETRY_MS = 50;

/** All that is kept, from the oldest checkpoint on. */
export async function* exportRecords(view: HistoryView & { oldest: number }): AsyncGenerator<Buffer> {
  const { sealed, state } = view;
  const first = view.checkpoints[0]?.first ?? state.first;
  for await (const { record } of view.records(first, state.last)) yield record;
  yield encodeRecord({ type: 'seal', from: sealed, to: sealed }, sealed);
}

/** The writer that is being replaced may get in between. */
async function insist<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let left = ATTEMPTS; ; left--, await sleep(RETRY_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (left === 0) throw error;
    }
  }
}

/**
 * Puts records in the place of the history, and gives their number. The history service then goes on from their end,
 * with a gap. If they break off, the history is those that came, which is whole as far as it goes.
 */
export async function replaceHistory(
  bus: HistoryBus,
  records: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<number> {
  let writer: { lease: Lease; renewing: Repeater } | undefined;
  let [last, count] = [0, 0];
  try {
    for await (const record of records) {
      if (!writer) {
        const lease = await insist(async () => Lease.take(bus, await readHead(bus)));
        Object.assign(lease.head, { sealed: 0, delivered: {}, problem: 'a history is being imported' });
        writer = {
          lease,
          renewing: new Repeater(
            LEASE_MS / 4,
            () => lease.renew(),
            () => {},
          ),
        };
        await lease.renew();
        // A full stream takes nothing, so it is emptied before the record that shuts the old writer out.
        await bus.records.purge((await bus.records.state()).last + 1);
        const fence = encodeRecord({ type: 'seal', from: 0, to: 0 }, 0);
        last = await insist(async () => bus.append('seal', fence, (await bus.records.state()).last));
        await bus.records.purge(last + 1);
      }
      last = await bus.append(readSummary(record).type, record, last);
      count++;
    }
    return count;
  } finally {
    await writer?.renewing.stop();
    await writer?.lease.release('a history was imported').catch(() => {});
  }
}
