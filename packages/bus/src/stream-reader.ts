import { errorCode, errorMessage, Wakeup } from '@bgpls/runtime/base';
import {
  AckPolicy,
  type Consumer,
  type ConsumerConfig,
  type ConsumerInfo,
  type ConsumerMessages,
  DeliverPolicy,
  type JsMsg,
  type NatsConnection,
  nanos,
} from 'nats';
import { BusUnavailableError, type Connection } from './connection.ts';

/** At least the largest message. A reader holds no more than twice this. */
const FETCH_BYTES = 2 * 1024 * 1024;
const FETCH_MS = 2000;

/** For minutes after a node has died, a cluster still places consumers on it and never answers. Asking again helps. */
async function createConsumer(
  nats: NatsConnection,
  stream: string,
  config: Partial<ConsumerConfig>,
): Promise<ConsumerInfo> {
  for (let attemptsLeft = nats.info?.cluster ? 5 : 0; ; attemptsLeft--) {
    const manager = await nats.jetstreamManager({
      checkAPI: false,
      timeout: attemptsLeft > 0 ? 400 : FETCH_MS,
    });
    try {
      return await manager.consumers.add(stream, config);
    } catch (error) {
      if (attemptsLeft === 0 || errorCode(error) !== 'TIMEOUT') throw error;
    }
  }
}

export interface StreamMessage {
  sequence: number;
  data: Uint8Array;
}

/**
 * Reads a stream's subjects in order from a given sequence, with bounded memory and no acknowledgements: the reader's
 * owner keeps the position. It fails rather than skip a message, and the owner then opens another.
 */
export class StreamReader {
  readonly #connection: Connection;
  readonly #consumer: Consumer;
  readonly #session: number;
  readonly #onWake: () => void;
  #queue: StreamMessage[] = [];
  #queuedBytes = 0;
  #delivered = 0;
  #pending: number;
  #fetching: ConsumerMessages | undefined;
  readonly #room = new Wakeup();
  #failure: Error | undefined;

  private constructor(connection: Connection, consumer: Consumer, pending: number, onWake: () => void) {
    this.#connection = connection;
    this.#consumer = consumer;
    this.#session = connection.session;
    this.#pending = pending;
    this.#onWake = onWake;
    this.#pump().catch((error: unknown) => {
      this.#failure ??= new BusUnavailableError(`cannot read the stream: ${errorMessage(error)}`);
      onWake();
    });
  }

  /** `onWake` is called when `take` has something new to give or to throw. */
  static async open(
    connection: Connection,
    { stream, subject, after }: { stream: string; subject: string; after: number },
    onWake: () => void,
  ): Promise<StreamReader> {
    const info = await createConsumer(connection.nats, stream, {
      filter_subject: subject,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: after + 1,
      ack_policy: AckPolicy.None,
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: nanos(30_000),
    });
    const consumer = await connection.nats.jetstream({ timeout: FETCH_MS }).consumers.get(stream, info.name);
    return new StreamReader(connection, consumer, info.num_pending, onWake);
  }

  /** Messages not yet taken, as far as the server has told. */
  get backlog(): number {
    return this.#pending + this.#queue.length;
  }

  /** All that has arrived. Throws once messages may have been missed. */
  take(): StreamMessage[] {
    if (this.#connection.session !== this.#session || this.#connection.problem) {
      this.#failure ??= new BusUnavailableError(this.#connection.problem ?? 'NATS has reconnected');
    }
    if (this.#failure) throw this.#failure;
    const messages = this.#queue;
    this.#queue = [];
    this.#queuedBytes = 0;
    this.#room.wake();
    return messages;
  }

  /** Asks the server whether everything that it held for this reader at the time of the call has been taken. */
  async isDrained(): Promise<boolean> {
    const info = await this.#consumer.info();
    this.#pending = info.num_pending;
    return this.backlog === 0 && info.delivered.consumer_seq === this.#delivered;
  }

  close(): void {
    this.#failure ??= new BusUnavailableError('the reader is closed');
    this.#fetching?.stop();
    this.#room.wake();
    // The server drops an idle consumer anyway.
    if (!this.#connection.problem) this.#consumer.delete().catch(() => {});
  }

  async #pump(): Promise<void> {
    while (!this.#failure) {
      if (this.#queuedBytes >= FETCH_BYTES) {
        await this.#room.wait();
        continue;
      }
      const before = this.#delivered;
      this.#fetching = await this.#consumer.fetch({ max_bytes: FETCH_BYTES, expires: FETCH_MS });
      for await (const message of this.#fetching) this.#accept(message);
      if (this.#delivered === before && !this.#failure) await this.#checkIdle();
    }
  }

  #accept({ info, data }: JsMsg): void {
    if (info.deliverySequence !== ++this.#delivered) throw new Error('a delivery was lost');
    this.#pending = info.pending;
    this.#queue.push({ sequence: info.streamSequence, data });
    this.#queuedBytes += data.length;
    if (this.#queue.length === 1) this.#onWake();
  }

  /** The loss of the last deliveries, or of the consumer, shows in no later message. */
  async #checkIdle(): Promise<void> {
    const info = await this.#consumer.info();
    if (info.delivered.consumer_seq !== this.#delivered) throw new Error('a delivery was lost');
    this.#pending = info.num_pending;
  }
}
