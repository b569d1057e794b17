import type { Bus, RibChanges, StreamState } from '@bgpls/bus';
import type { Logger } from '@bgpls/runtime';
import { type PartitionLease, type Progress, peerOfKey } from '@bgpls/store';
import { ChangePublisher, compareMarks } from './change-publisher.ts';
import type { ExpectedPeers } from './expected-peers.ts';
import type { Intake } from './intake.ts';
import type { RibMetrics } from './metrics.ts';
import { PartitionTable } from './partition-table.ts';
import { newPeerState } from './peer-state.ts';

export interface RibContext {
  bus: Bus;
  intake: Intake;
  expected: ExpectedPeers;
  log: Logger;
  metrics: RibMetrics;
}

/** Why the change stream no longer adds up to the stored table, if it does not. */
export function discord(
  stored: Progress,
  unpublished: boolean,
  stream: StreamState,
  last: RibChanges | undefined,
): string | undefined {
  if (stored.outputStream !== stream.id) return 'the change stream was lost';
  if (stored.outputSequence > stream.last) return 'NATS has lost changes';
  // With no message left, the stream's limits must have taken them. An unfinished generation may lack even its first.
  if (!last) return stored.outputSequence >= Math.max(stream.first, 1) ? 'NATS has lost changes' : undefined;
  if (stored.restating && last.generation < stored.generation) return undefined;
  if (compareMarks(last, stored) > 0) return 'Redis has lost writes';
  const held = { generation: last.generation, version: last.version - (last.more ? 1 : 0) };
  const published = { generation: stored.generation, version: stored.version - (unpublished ? 1 : 0) };
  return compareMarks(held, published) < 0 ? 'NATS has lost changes' : undefined;
}

/** Checks what a newly leased partition holds against itself and against the streams, and mends what differs. */
export async function takeOver(
  lease: PartitionLease,
  { bus, expected, log, metrics }: RibContext,
): Promise<PartitionTable> {
  const partition = lease.partition.index;
  const publisher = new ChangePublisher(bus, partition);
  const [{ progress: stored, peers, lacksRoutes }, input, output, last] = await Promise.all([
    lease.partition.overview(),
    bus.peerStream.state(),
    bus.ribStream.state(),
    publisher.lastMessage(),
  ]);
  const intact = stored !== undefined && !lacksRoutes && (await lease.isIntact([...peers.values()]));
  if (!intact) {
    await lease.clear([...peers.values()]);
    peers.clear();
  }

  const unpublished = lease.inheritedOutbox.size > 0;
  const reason = intact ? discord(stored, unpublished, output, last) : 'Redis has lost routes';
  const streams = { inputStream: input.id, outputStream: output.id, inputSequence: input.last };
  // An empty partition skips the past, which it would show as fresh. The session service states the present.
  if (intact)
    streams.inputSequence = stored.inputStream === input.id ? Math.min(stored.inputSequence, input.last) : 0;

  if (intact && !reason) {
    const table = new PartitionTable(lease, publisher, metrics, {
      progress: { ...stored, ...streams },
      peers,
    });
    if (unpublished) await table.republish(lease.inheritedOutbox);
    return table;
  }
  if (stored || last) {
    log.warn({ partition }, `${reason}: publishing the partition afresh`);
    metrics.generations.inc();
  }
  // Should a peer's instance never answer, nothing else would show that its routes are missing.
  for (const key of expected.keys()) {
    if (!peers.has(key)) peers.set(key, { ...newPeerState(peerOfKey(key)), awaited: true });
  }
  const generation = Math.max(Date.now(), (stored?.generation ?? 0) + 1, (last?.generation ?? 0) + 1);
  const progress = { ...streams, generation, version: 0, outputSequence: 0, restating: true };
  const table = new PartitionTable(lease, publisher, metrics, { progress, peers });
  await table.save([...peers.values()], []);
  await table.stepBackground();
  return table;
}
