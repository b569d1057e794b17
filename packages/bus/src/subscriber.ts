import { Connection } from './connection.ts';
import { type RibStatus, ribStatusCodec, type SnapshotPage, type SnapshotRequest } from './messages.ts';
import type { BusSettings } from './settings.ts';
import { requestSnapshotPage } from './snapshot.ts';
import { Stream } from './streams.ts';
import { RIB_STREAM, RIB_SUBJECTS, STATUS_SUBJECT } from './subjects.ts';

/** A downstream program's side of NATS: all that read-only credentials allow. */
export class SubscriberBus {
  readonly connection: Connection;
  readonly changes: Pick<Stream, 'state' | 'read'>;

  constructor(settings: BusSettings, onStatus: (status: RibStatus) => void) {
    this.connection = new Connection(settings, { name: 'bgpls-client', streams: [RIB_STREAM] });
    this.changes = new Stream(this.connection, RIB_STREAM, RIB_SUBJECTS);
    this.connection.subscribe(STATUS_SUBJECT, ({ data }) => onStatus(ribStatusCodec.decode(data)));
  }

  snapshotPage(request: SnapshotRequest): Promise<SnapshotPage> {
    return requestSnapshotPage(this.connection, request);
  }
}
