// Reads the change stream as a program in another language would: with a plain NATS client and the .proto files.
import { join } from 'node:path';
import { REPOSITORY } from '@bgpls/testkit';
import { type ConnectionOptions, connect, type JetStreamManager, type StoredMsg } from 'nats';
import protobuf from 'protobufjs';
import type { Table } from './history.ts';

const root = new protobuf.Root();
root.resolvePath = (_, target): string => join(REPOSITORY, 'packages/bus/proto', target);
const RibChanges = root.loadSync('bgpls/v1/routes.proto').lookupType('bgpls.v1.RibChanges');

export interface PlainChanges {
  subject: string;
  partition?: number;
  generation: number;
  version?: number;
  routes?: {
    withdrawn?: boolean;
    stale?: boolean;
    peer?: string;
    decoded: { nlri: { prefix?: { prefix: string } }; linkState?: { prefixMetric?: number } };
  }[];
}

export async function withJetStream<Result>(
  url: string,
  use: (manager: JetStreamManager) => Promise<Result>,
): Promise<Result> {
  const { username, password } = new URL(url.split(',')[0] ?? '');
  const login: ConnectionOptions = username ? { user: username, pass: password } : {};
  const nats = await connect({ servers: url.split(',').map((server) => new URL(server).host), ...login });
  try {
    return await use(await nats.jetstreamManager());
  } finally {
    await nats.close();
  }
}

/** What was last read from each URL. It still holds if the stream has the same message at the same place. */
const known = new Map<string, { sequence: number; data: Uint8Array; messages: PlainChanges[] }>();

export function readChangeStream(url: string): Promise<PlainChanges[]> {
  return withJetStream(url, async ({ streams }) => {
    const { state } = await streams.info('BGPLS_RIB');
    const at = (seq: number): Promise<StoredMsg> => streams.getMessage('BGPLS_RIB', { seq });
    const last = known.get(url);
    const isHeld = last && state.first_seq <= 1 && last.sequence <= state.last_seq;
    const before =
      isHeld && Buffer.compare((await at(last.sequence)).data, last.data) === 0 ? last : undefined;
    const messages = [...(before?.messages ?? [])];
    for (let first = (before?.sequence ?? state.first_seq - 1) + 1; first <= state.last_seq; first += 200) {
      const length = Math.min(200, state.last_seq - first + 1);
      const page = await Promise.all(Array.from({ length }, (_, index) => at(first + index)));
      for (const { subject, data, seq } of page) {
        messages.push({
          subject,
          ...RibChanges.toObject(RibChanges.decode(data), { longs: Number }),
        } as PlainChanges);
        known.set(url, { sequence: seq, data, messages });
      }
    }
    return messages;
  });
}

/** Follows the rules of routes.proto. Throws if a partition's present generation lacks a version. */
export function replay(messages: PlainChanges[]): Table {
  const partitions = new Map<number, { generation: number; version: number; gap?: number; table: Table }>();
  for (const { partition = 0, generation, version = 0, routes = [] } of messages) {
    let state = partitions.get(partition);
    if (!state || generation > state.generation) {
      state = { generation, version: 0, table: {} };
      partitions.set(partition, state);
    }
    if (generation < state.generation || version < state.version) continue;
    if (version > state.version + 1) state.gap = state.version + 1;
    state.version = version;
    for (const { withdrawn, stale, decoded } of routes) {
      const prefix = decoded.nlri.prefix?.prefix ?? '';
      if (withdrawn) delete state.table[prefix];
      else state.table[prefix] = (decoded.linkState?.prefixMetric ?? 0) * (stale ? -1 : 1);
    }
  }
  for (const [partition, { gap }] of partitions) {
    if (gap) throw new Error(`version ${gap} of partition ${partition} was committed and never published`);
  }
  return Object.assign({}, ...[...partitions.values()].map(({ table }) => table));
}
