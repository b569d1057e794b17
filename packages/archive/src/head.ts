/** The one message of the head stream: who writes the history, and until when that is known to be complete. */
import { randomUUID } from 'node:crypto';
import type { HistoryBus, StreamState } from '@bgpls/bus';
import { checkVersion, FORMAT_VERSION, jsonBody } from './record.ts';

export interface Head {
  version: number;
  /** Differs for each writer in turn. */
  term: string;
  /** Its writer has left, so another need not wait. */
  released?: boolean;
  writtenAt: number;
  /** `sealed` counts only while this stream holds its records up to `last`. */
  stream: string;
  last: number;
  sealed: number;
  /** Why the writer cannot see the network. */
  problem?: string;
  /** For each webhook, by a hash of its URL: it has had the alerts up to this record. */
  delivered: Record<string, number>;
}

export interface StoredHead {
  sequence: number;
  head?: Head;
}

/** A head that has not changed for this long has lost its writer. */
export const LEASE_MS = 4000;

export async function readHead(bus: HistoryBus): Promise<StoredHead> {
  const message = await bus.readHead();
  if (!message) return { sequence: (await bus.head.state()).last };
  const head = JSON.parse(Buffer.from(message.data).toString()) as Head;
  checkVersion(head.version);
  return { sequence: message.sequence, head };
}

/** NATS can lose acknowledged records, and the head must not then vouch for them. */
export function vouchesFor(head: Head | undefined, { id, last }: StreamState): head is Head {
  return head?.stream === id && head.last <= last;
}

/** The right to write. Each head replaces exactly the one before, so a writer that was replaced finds out. */
export class Lease {
  readonly #bus: HistoryBus;
  #sequence: number;
  #writing: Promise<unknown> = Promise.resolve();
  /** What the next `renew` writes. */
  readonly head: Head;

  private constructor(bus: HistoryBus, sequence: number, head: Head) {
    this.#bus = bus;
    this.#sequence = sequence;
    this.head = head;
  }

  /** Fails if the head is no longer `seen`. */
  static async take(bus: HistoryBus, { sequence, head }: StoredHead): Promise<Lease> {
    const state = await bus.records.state();
    const delivered = Object.entries(head?.stream === state.id ? head.delivered : {});
    const lease = new Lease(bus, sequence, {
      version: FORMAT_VERSION,
      term: randomUUID(),
      writtenAt: 0,
      stream: state.id,
      last: state.last,
      sealed: vouchesFor(head, state) ? head.sealed : 0,
      problem: 'the history service is starting',
      delivered: Object.fromEntries(delivered.map(([hook, last]) => [hook, Math.min(last, state.last)])),
    });
    await lease.renew();
    return lease;
  }

  /** After one failure, all later calls fail. */
  async renew(): Promise<void> {
    this.#writing = this.#writing.then(async () => {
      const data = jsonBody({ ...this.head, writtenAt: Date.now() });
      this.#sequence = await this.#bus.writeHead(data, this.#sequence);
    });
    await this.#writing;
  }

  release(problem: string): Promise<void> {
    Object.assign(this.head, { released: true, problem });
    return this.renew();
  }
}
