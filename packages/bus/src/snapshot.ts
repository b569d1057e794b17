import { errorMessage } from '@bgpls/runtime/base';
import type { Msg } from 'nats';
import { BusUnavailableError, type Connection } from './connection.ts';
import {
  type Route,
  type SnapshotPage,
  type SnapshotRequest,
  snapshotReplyCodec,
  snapshotRequestCodec,
} from './messages.ts';
import { batchBytes, oversize, splitBySize } from './payload.ts';
import { SNAPSHOT_SUBJECT } from './subjects.ts';

const PAGE_TIMEOUT_MS = 5000;

export type SnapshotSource = (request: SnapshotRequest) => Promise<SnapshotPage<Route>>;

async function answer(connection: Connection, message: Msg, source: SnapshotSource): Promise<void> {
  try {
    const page = await source(snapshotRequestCodec.decode(message.data));
    const parts = splitBySize(page.routes, batchBytes(connection));
    for (const routes of parts) {
      const data = snapshotReplyCodec.encode({ ...page, routes, partCount: parts.length });
      const refusal = oversize(connection, data);
      if (refusal) throw new Error(refusal);
      message.respond(data);
    }
  } catch (error) {
    message.respond(snapshotReplyCodec.encode({ error: errorMessage(error) }));
  }
}

export function serveSnapshots(connection: Connection, source: SnapshotSource): void {
  const handle = (message: Msg): void => {
    // The asker chooses the reply's subject, and must not borrow our right to write to the streams.
    if (message.reply && !/^(bgpls\.|\$)/.test(message.reply))
      answer(connection, message, source).catch(() => {});
  };
  connection.subscribe(SNAPSHOT_SUBJECT, handle, 'rib');
}

export async function requestSnapshotPage(
  connection: Connection,
  request: SnapshotRequest,
): Promise<SnapshotPage> {
  const { nats } = connection;
  const inbox = connection.newInbox();
  const replies = nats.subscribe(inbox);
  const timer = setTimeout(() => replies.unsubscribe(), PAGE_TIMEOUT_MS);
  try {
    nats.publish(SNAPSHOT_SUBJECT, snapshotRequestCodec.encode(request), { reply: inbox });
    const parts: SnapshotPage['routes'][] = [];
    for await (const { data, headers } of replies) {
      if (headers?.code === 503) throw new BusUnavailableError('no RIB service is running');
      const reply = snapshotReplyCodec.decode(data);
      if (reply.error)
        throw new BusUnavailableError(`the RIB service cannot give a snapshot: ${reply.error}`);
      if (parts.push(reply.routes) >= reply.partCount) return Object.assign(reply, { routes: parts.flat() });
    }
    throw new BusUnavailableError('the RIB service did not answer');
  } finally {
    clearTimeout(timer);
    replies.unsubscribe();
  }
}
