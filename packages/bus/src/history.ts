import { errorMessage, Wakeup } from '@bgpls/runtime/base';
import { BusUnavailableError, Connection } from './connection.ts';
import type { BusSettings } from './settings.ts';
import type { StreamMessage } from './stream-reader.ts';
import { Stream } from './streams.ts';
import {
  ALERT_TEST_SUBJECT,
  HISTORY_HEAD_STREAM,
  HISTORY_HEAD_SUBJECT,
  HISTORY_STREAM,
  HISTORY_SUBJECTS,
  REPORT_SUBJECT,
  RIB_STREAM,
} from './subjects.ts';

const REPORT_TIMEOUT_MS = 3000;
const TEST_TIMEOUT_MS = 15_000;
const READ_CHECK_MS = 250;
/** A reader may be served by a replica that has yet to get the last records. */
const REPLICA_LAG_MS = 3000;

/** What another service has to tell the history. */
export interface ReportedEvent {
  speaker: string;
  kind: 'path-moved';
  /** One plain sentence. */
  text: string;
  nodes: { id: string; name: string }[];
  areas?: string[];
  details?: Record<string, string | number | boolean>;
}

/** The history's two streams, and the requests to its service. The messages' formats are those of `packages/archive`. */
export class HistoryBus {
  readonly #connection: Connection;
  readonly records: Stream;
  readonly head: Stream;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.records = new Stream(connection, HISTORY_STREAM, HISTORY_SUBJECTS);
    this.head = new Stream(connection, HISTORY_HEAD_STREAM, HISTORY_HEAD_SUBJECT);
  }

  readHead(): Promise<StreamMessage | undefined> {
    return this.head.message({ last_by_subj: HISTORY_HEAD_SUBJECT });
  }

  /** Fails if another head has been written since the one with sequence `last`. */
  writeHead(data: Uint8Array, last: number): Promise<number> {
    return this.head.append(HISTORY_HEAD_SUBJECT, data, last);
  }

  append(type: string, data: Uint8Array, last: number): Promise<number> {
    return this.records.append(HISTORY_SUBJECTS.replace('*', type), data, last);
  }

  /** The records from `first` to `last` that the stream holds, of one type or of all. */
  async *read(first: number, last: number, type = '*'): AsyncGenerator<StreamMessage> {
    if (first > last) return;
    const wakeup = new Wakeup();
    const subject = HISTORY_SUBJECTS.replace('*', type);
    const reader = await this.records.read(subject, first - 1, () => wakeup.wake());
    try {
      for (let heardAt = performance.now(); ; ) {
        for (const message of reader.take()) {
          heardAt = performance.now();
          if (message.sequence <= last) yield message;
          if (message.sequence >= last) return;
        }
        const mayBeOver = type !== '*' || performance.now() - heardAt > REPLICA_LAG_MS;
        if (mayBeOver && reader.backlog === 0 && (await reader.isDrained())) return;
        await wakeup.wait(READ_CHECK_MS);
      }
    } finally {
      reader.close();
    }
  }

  async report(event: ReportedEvent): Promise<boolean> {
    return this.#request(REPORT_SUBJECT, event, REPORT_TIMEOUT_MS).then(Boolean, () => false);
  }

  onReport(handle: (event: unknown) => Promise<boolean> | undefined): void {
    this.#serve(REPORT_SUBJECT, handle);
  }

  /** Gives what the handler of `onAlertTest` gave. */
  testAlerts(): Promise<unknown> {
    return this.#request(ALERT_TEST_SUBJECT, {}, TEST_TIMEOUT_MS);
  }

  onAlertTest(handle: () => Promise<unknown>): void {
    this.#serve(ALERT_TEST_SUBJECT, handle, 'history');
  }

  /** A handler that gives `undefined` leaves the request to another instance. */
  #serve(subject: string, handle: (request: unknown) => Promise<unknown> | undefined, queue?: string): void {
    this.#connection.subscribe(
      subject,
      (message) =>
        void handle(message.json())
          ?.then((answer) => message.respond(JSON.stringify(answer)))
          // The caller's own time limit tells it.
          .catch(() => {}),
      queue,
    );
  }

  async #request(subject: string, request: object, timeout: number): Promise<unknown> {
    try {
      return (await this.#connection.nats.request(subject, JSON.stringify(request), { timeout })).json();
    } catch (error) {
      const isAbsent = errorMessage(error) === '503';
      throw new BusUnavailableError(
        isAbsent ? 'no history service is running' : `no history service answered: ${errorMessage(error)}`,
      );
    }
  }
}

/** For a thread that only reads the history. Its connection lasts as long as the thread. */
export async function openHistoryBus(settings: BusSettings): Promise<HistoryBus> {
  const connection = new Connection(settings, {
    name: 'bgpls',
    inboxPrefix: '_BGPLS',
    streams: [RIB_STREAM],
  });
  await connection.open();
  return new HistoryBus(connection);
}
