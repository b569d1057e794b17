import { isDeepStrictEqual } from 'node:util';
import { errorMessage } from '@bgpls/runtime/base';
import {
  DiscardPolicy,
  type JetStreamManager,
  NatsError,
  nanos,
  StorageType,
  type StreamConfig,
  type StreamInfo,
} from 'nats';
import { Acknowledgements } from './acknowledgements.ts';
import { BusUnavailableError, type Connection } from './connection.ts';
import { oversize } from './payload.ts';
import { type Copies, copiesOf } from './quorum.ts';
import { type StreamMessage, StreamReader } from './stream-reader.ts';
import { HISTORY_STREAM } from './subjects.ts';

const API_TIMEOUT_MS = 2000;
const STREAM_NOT_FOUND = 10059;
const NO_MESSAGE_FOUND = 10037;
/** By their words, as the acknowledgement of a message has the same ones under other codes. */
const NO_ROOM = /insufficient (storage|resources)|resource limits exceeded|exceeds account limit/i;
const NO_PEERS = /no suitable peers|replicas > 1/i;
const WARNING_MS = 60_000;

export interface StreamState {
  /** Differs for a stream that was lost and made again. */
  id: string;
  /** The oldest sequence still held, or one past `last`. */
  first: number;
  last: number;
  bytes: number;
  /** Absent for a stream that has no replicas. */
  copies?: Copies;
}

export interface StreamLimits {
  bytes: number;
  /** 0 for no limit. */
  ageSeconds: number;
  replicas: number;
  /** What it keeps, if not the newest messages that fit: all until it is full, or the newest alone. */
  keeps?: 'all' | 'last';
}

function apiCode(error: unknown): number | undefined {
  return error instanceof NatsError ? error.api_error?.err_code : undefined;
}

function reasonOf(error: unknown, name: string): string {
  if (error instanceof NatsError && error.code === '503')
    return 'JetStream is off, has no leader, or is in another domain (see --nats-domain)';
  const reason = errorMessage(error);
  if (name.startsWith(HISTORY_STREAM) && (NO_ROOM.test(reason) || NO_PEERS.test(reason)))
    return `${reason}: check --history-megabytes and --nats-replicas against what JetStream has room for`;
  if (NO_ROOM.test(reason))
    return `${reason}: lower --stream-megabytes, or give JetStream room for two streams of that size on each replica`;
  return NO_PEERS.test(reason) ? `${reason}: check --nats-replicas and --stream-megabytes` : reason;
}

function configOf({ bytes, ageSeconds, replicas }: StreamLimits): Partial<StreamConfig> {
  return {
    max_bytes: bytes,
    max_age: nanos(ageSeconds * 1000),
    duplicate_window: nanos(Math.min(ageSeconds || 30, 30) * 1000),
    num_replicas: replicas,
  };
}

function stateOf({ config, state, cluster }: StreamInfo): StreamState {
  return {
    id: config.description ?? '',
    first: state.first_seq,
    last: state.last_seq,
    bytes: state.bytes,
    copies: copiesOf(cluster),
  };
}

/** One JetStream stream. */
export class Stream {
  readonly #connection: Connection;
  readonly #acknowledgements: Acknowledgements;
  readonly #name: string;
  readonly #subjects: string;
  #refused: { reason: string; at: number } | undefined;

  constructor(connection: Connection, name: string, subjects: string) {
    this.#connection = connection;
    this.#acknowledgements = new Acknowledgements(connection);
    this.#name = name;
    this.#subjects = subjects;
  }

  /** Set for a minute after a message was too large to send. */
  get warning(): string | undefined {
    return this.#refused && performance.now() - this.#refused.at < WARNING_MS
      ? this.#refused.reason
      : undefined;
  }

  state(): Promise<StreamState> {
    return this.#call(async ({ streams }) => stateOf(await streams.info(this.#name)));
  }

  /** Gives `undefined` if the stream does not exist. With `limits`, one that has other limits takes these. */
  find(limits?: StreamLimits): Promise<StreamState | undefined> {
    return this.#call(async ({ streams }) => {
      try {
        const info = await streams.info(this.#name);
        const wanted = limits ? configOf(limits) : {};
        const differs = !isDeepStrictEqual(info.config, { ...info.config, ...wanted });
        return stateOf(differs ? await streams.update(this.#name, wanted) : info);
      } catch (error) {
        if (apiCode(error) === STREAM_NOT_FOUND) return undefined;
        throw error;
      }
    });
  }

  /** One caller at a time: a NATS cluster that gets two such requests at once may act on both. */
  create(limits: StreamLimits): Promise<StreamState> {
    const config = {
      name: this.#name,
      // The server's own time of creation differs between replicas, and across restarts.
      description: `created ${new Date().toISOString()}`,
      subjects: [this.#subjects],
      storage: StorageType.File,
      discard: limits.keeps === 'all' ? DiscardPolicy.New : DiscardPolicy.Old,
      max_msgs: limits.keeps === 'last' ? 1 : -1,
      ...configOf(limits),
    };
    return this.#call(async ({ streams }) => stateOf(await streams.add(config)));
  }

  /** Gives the message's sequence once it is stored. Messages go out in the order of the calls. A repeated `id` is dropped. */
  publish(subject: string, data: Uint8Array, id?: string): Promise<number> {
    return this.#publish(subject, data, id === undefined ? undefined : ['Nats-Msg-Id', id]);
  }

  /** Stores the message only if the stream still ends at `last`. */
  append(subject: string, data: Uint8Array, last: number): Promise<number> {
    return this.#publish(subject, data, ['Nats-Expected-Last-Sequence', `${last}`]);
  }

  /** Removes the messages before this sequence. */
  async purge(before: number): Promise<void> {
    if (before > 1) await this.#call(({ streams }) => streams.purge(this.#name, { seq: before }));
  }

  #publish(subject: string, data: Uint8Array, header?: [string, string]): Promise<number> {
    const reason = oversize(this.#connection, data);
    if (reason) {
      this.#refused = { reason, at: performance.now() };
      return Promise.reject(this.#unavailable(reason));
    }
    return this.#acknowledgements.publish(subject, data, header).catch((error: unknown) => {
      throw this.#unavailable(error);
    });
  }

  async lastMessage(subject: string): Promise<Uint8Array | undefined> {
    return (await this.message({ last_by_subj: subject }))?.data;
  }

  message(which: { seq: number } | { last_by_subj: string }): Promise<StreamMessage | undefined> {
    return this.#call(async ({ streams }) => {
      try {
        const { seq, data } = await streams.getMessage(this.#name, which);
        return { sequence: seq, data };
      } catch (error) {
        if (apiCode(error) === NO_MESSAGE_FOUND) return undefined;
        throw error;
      }
    });
  }

  read(subject: string, after: number, onWake: () => void): Promise<StreamReader> {
    return this.#call(() =>
      StreamReader.open(this.#connection, { stream: this.#name, subject, after }, onWake),
    );
  }

  async #call<Result>(call: (manager: JetStreamManager) => Promise<Result>): Promise<Result> {
    const manager = await this.#connection.manager(API_TIMEOUT_MS);
    try {
      return await call(manager);
    } catch (error) {
      throw this.#unavailable(error);
    }
  }

  #unavailable(error: unknown): BusUnavailableError {
    return new BusUnavailableError(`stream ${this.#name} is unavailable: ${reasonOf(error, this.#name)}`);
  }
}
