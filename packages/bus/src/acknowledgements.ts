import { headers as createHeaders, type Msg } from 'nats';
import type { Connection } from './connection.ts';

const TIMEOUT_MS = 5000;
const CHECK_MS = 500;
const NO_RESPONDERS = 503;

type Answer = { seq: number } | { error: { description: string } };

interface Awaited {
  sentAt: number;
  resolve(sequence: number): void;
  reject(error: Error): void;
}

/** Publishes to JetStream. The nats package's own way costs a timer and a stack trace for every message. */
export class Acknowledgements {
  readonly #connection: Connection;
  readonly #inbox: string;
  /** By reply subject, oldest first. */
  readonly #awaited = new Map<string, Awaited>();
  #count = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#inbox = connection.newInbox();
  }

  /** Gives the message's sequence. */
  publish(subject: string, data: Uint8Array, header?: [name: string, value: string]): Promise<number> {
    return new Promise((resolve, reject) => {
      const { nats } = this.#connection;
      if (this.#count === 0)
        this.#connection.subscribe(`${this.#inbox}.*`, (message) => this.#settle(message));
      const reply = `${this.#inbox}.${++this.#count}`;
      const headers = header && createHeaders();
      if (header) headers?.set(...header);
      nats.publish(subject, data, { reply, headers });
      this.#awaited.set(reply, { sentAt: performance.now(), resolve, reject });
      this.#timer ??= setInterval(() => this.#expire(), CHECK_MS);
    });
  }

  #settle(message: Msg): void {
    const awaited = this.#awaited.get(message.subject);
    const answer: Answer =
      message.headers?.code === NO_RESPONDERS
        ? { error: { description: 'it does not exist yet' } }
        : message.json();
    this.#awaited.delete(message.subject);
    if ('error' in answer) awaited?.reject(new Error(answer.error.description));
    else awaited?.resolve(answer.seq);
  }

  #expire(): void {
    const { problem } = this.#connection;
    for (const [reply, { sentAt, reject }] of this.#awaited) {
      if (!problem && performance.now() - sentAt < TIMEOUT_MS) return;
      this.#awaited.delete(reply);
      reject(new Error(problem ?? 'a message was not acknowledged in time'));
    }
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
