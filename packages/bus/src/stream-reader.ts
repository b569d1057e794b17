import { errorCode, errorMessage } from '@bgpls/runtime/base';
import {
  AckPolicy,
  type ConsumerConfig,
  type ConsumerInfo,
  DeliverPolicy,
  type Msg,
  nanos,
  type Subscription,
} from 'nats';
import { BusUnavailableError, type Connection } from './connection.ts';
import type { Copies } from './quorum.ts';

/** At least the largest message. A reader holds no more than twice this. */
const PULL_BYTES = 1024 * 1024;
const PULL_MESSAGES = 2000;
const IDLE_CHECK_MS = 1500;
const API_TIMEOUT_MS = 2000;
const PULL_REQUEST = JSON.stringify({ batch: PULL_MESSAGES, max_bytes: PULL_BYTES });

export interface StreamMessage {
  sequence: number;
  data: Uint8Array;
}

/** For minutes after a node has died, a cluster still places consumers on it and never answers. Asking again helps. */
async function createConsumer(
  connection: Connection,
  stream: string,
  config: Partial<ConsumerConfig>,
): Promise<ConsumerInfo> {
  for (let attemptsLeft = connection.nats.info?.cluster ? 5 : 0; ; attemptsLeft--) {
    const manager = await connection.manager(attemptsLeft > 0 ? 400 : API_TIMEOUT_MS);
    try {
      return await manager.consumers.add(stream, config);
    } catch (error) {
      if (attemptsLeft === 0 || errorCode(error) !== 'TIMEOUT') throw error;
    }
  }
}

/**
 * Reads a stream's subjects in order from a given sequence, with bounded memory and no acknowledgements: the reader's
 * owner keeps the position. It fails rather than skip a message, and the owner then opens another.
 *
 * It sends its own pull requests, which never expire, unlike the nats package's: NATS 2.9 drops a request without a
 * word if a message arrives just as it expires, and the reader would then stand still for seconds.
 */
export class StreamReader {
  readonly #connection: Connection;
  readonly #session: number;
  readonly #consumer: { stream: string; name: string };
  readonly #inbox: Subscription;
  readonly #watchdog: NodeJS.Timeout;
  readonly #onWake: () => void;
  #queue: StreamMessage[] = [];
  #queuedBytes = 0;
  #delivered = 0;
  #pending: number;
  /** What the open pull may still bring. */
  #pull: { messages: number; bytes: number } | undefined;
  /** The count of deliveries at which the server last seemed to differ. */
  #doubtedAt: number | undefined;
  #failure: Error | undefined;

  private constructor(connection: Connection, info: ConsumerInfo, onWake: () => void) {
    this.#connection = connection;
    this.#session = connection.session;
    this.#consumer = { stream: info.stream_name, name: info.name };
    this.#pending = info.num_pending;
    this.#onWake = onWake;
    this.#inbox = connection.nats.subscribe(connection.newInbox(), {
      callback: (error, message) => (error ? this.#fail(error.message) : this.#receive(message)),
    });
    this.#watchdog = setInterval(
      () => this.#checkIdle().catch((error: Error) => this.#fail(error.message)),
      IDLE_CHECK_MS,
    );
    this.#pullIfRoom();
  }

  /** `onWake` is called when `take` has something new to give or to throw. */
  static async open(
    connection: Connection,
    { stream, subject, after }: { stream: string; subject: string; after: number },
    onWake: () => void,
  ): Promise<StreamReader> {
    const info = await createConsumer(connection, stream, {
      filter_subject: subject,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: after + 1,
      ack_policy: AckPolicy.None,
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: nanos(30_000),
    });
    return new StreamReader(connection, info, onWake);
  }

  /** Messages not yet taken, as far as the server has told. */
  get backlog(): number {
    return this.#pending + this.#queue.length;
  }

  /** All that has arrived. Throws once messages may have been missed. */
  take(): StreamMessage[] {
    this.#checkConnection();
    if (this.#failure) throw this.#failure;
    const messages = this.#queue;
    this.#queue = [];
    this.#queuedBytes = 0;
    this.#pullIfRoom();
    return messages;
  }

  /**
   * Asks the server whether everything that it held for this reader at the time of the call has been taken. In a cluster
   * that server may hold only a replica, so give the stream's `copies`. A reader whose replica is cut off fails.
   */
  async isDrained(copies?: Copies): Promise<boolean> {
    const { num_pending, delivered, cluster } = await this.#call('info');
    const copy = copies ? copies.get(cluster?.leader ?? '') : 'current';
    if (!copy) this.#fail("its replica is cut off from the stream's leader");
    if (copy !== 'current') return false;
    return num_pending === 0 && this.#queue.length === 0 && delivered.consumer_seq === this.#delivered;
  }

  close(): void {
    this.#failure ??= new BusUnavailableError('the reader is closed');
    clearInterval(this.#watchdog);
    this.#inbox.unsubscribe();
    // The server drops an idle consumer anyway.
    this.#call('delete').catch(() => {});
  }

  async #call<Verb extends 'info' | 'delete'>(
    verb: Verb,
  ): Promise<Verb extends 'info' ? ConsumerInfo : unknown> {
    try {
      const { consumers } = await this.#connection.manager(API_TIMEOUT_MS);
      return (await consumers[verb](this.#consumer.stream, this.#consumer.name)) as ConsumerInfo;
    } catch (error) {
      throw new BusUnavailableError(`the stream's consumer is unavailable: ${errorMessage(error)}`);
    }
  }

  #fail(reason: string): void {
    this.#failure ??= new BusUnavailableError(`cannot read the stream: ${reason}`);
    this.#onWake();
  }

  /** The loss of the last deliveries, of the pull or of the consumer shows in no later message. */
  async #checkIdle(): Promise<void> {
    const { delivered, num_waiting, num_pending } = await this.#call('info');
    const agrees = delivered.consumer_seq === this.#delivered && (num_waiting > 0 || !this.#pull);
    // The answer may overtake a delivery, so one disagreement proves nothing.
    if (!agrees && this.#doubtedAt === this.#delivered) this.#fail('a delivery or a request was lost');
    this.#doubtedAt = agrees ? undefined : this.#delivered;
    if (agrees) this.#pending = num_pending;
  }

  #checkConnection(): void {
    const { session, problem } = this.#connection;
    if (problem || session !== this.#session) this.#fail(problem ?? 'NATS has reconnected');
  }

  #pullIfRoom(): void {
    this.#checkConnection();
    if (this.#pull || this.#failure || this.#queuedBytes >= PULL_BYTES) return;
    this.#pull = { messages: PULL_MESSAGES, bytes: PULL_BYTES };
    this.#watchdog.refresh();
    const { stream, name } = this.#consumer;
    const { nats, apiPrefix } = this.#connection;
    nats.publish(`${apiPrefix}.CONSUMER.MSG.NEXT.${stream}.${name}`, PULL_REQUEST, {
      reply: this.#inbox.getSubject(),
    });
  }

  #receive({ subject, reply, data, headers }: Msg): void {
    // Newer servers confirm the end of a pull that we have already counted out.
    if (!reply && headers?.description === 'Batch Completed') return;
    if (!reply) {
      this.#endPull(headers?.code, headers?.description ?? '');
      return;
    }
    // $JS.ACK.<stream>.<consumer>.<deliveries>.<stream sequence>.<consumer sequence>.<time>.<pending>, or the same
    // with a domain and an account after ACK.
    const tokens = reply.split('.');
    const first = tokens.length === 9 ? 5 : 7;
    if (Number(tokens[first + 1]) !== ++this.#delivered) this.#fail('a delivery was lost');
    this.#pending = Number(tokens[first + 3]);
    this.#queuedBytes += data.length;
    this.#watchdog.refresh();
    if (this.#queue.push({ sequence: Number(tokens[first]), data }) === 1) this.#onWake();

    // A pull that is used up exactly ends without a status.
    if (!this.#pull) return;
    this.#pull.bytes -= subject.length + reply.length + data.length + (headers?.toString().length ?? 0);
    if (--this.#pull.messages > 0 && this.#pull.bytes > 0) return;
    this.#pull = undefined;
    this.#pullIfRoom();
  }

  #endPull(code: number | undefined, description: string): void {
    if (!/exceeds maxbytes/i.test(description)) {
      this.#fail(description || `status ${code}`);
      return;
    }
    this.#pull = undefined;
    this.#pullIfRoom();
  }
}
