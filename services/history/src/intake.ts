import type { BusSettings, Route } from '@bgpls/bus';
import type { Subscription } from '@bgpls/client';
import { subscribeWith } from '@bgpls/client/wire';
import { Wakeup } from '@bgpls/runtime';

/** With this many routes waiting, the rest wait in NATS. */
const MAX_WAITING = 300_000;
const RUN_LENGTH = 4096;
/** A load is left the machine until it pauses, or for this long. Its changes have their times with them. */
const BURST = { routes: 2000, pauseMs: 200, longestMs: 6000 };

export type Received = Required<Route>;

/** In the order in which they must be recorded. */
export type Arrival =
  | { type: 'changes'; speaker: string; routes: Received[] }
  /** All changes up to that time have come. */
  | { type: 'complete'; until: number }
  | { type: 'blind'; reason: string }
  /** The end of a gap, with each speaker's routes by key if changes were missed. */
  | { type: 'seeing'; time: number; tables?: Map<string, Map<string, Received>> };

/** Takes changes off the stream at next to no cost, and holds them until the recorder has time for them. */
export class Intake {
  readonly #subscription: Subscription;
  readonly #onArrival: () => void;
  readonly #taken = new Wakeup();
  readonly #queue: Arrival[] = [];
  /** From the start of a snapshot until it has been brought up to date. */
  #tables: Map<string, Map<string, Received>> | undefined;
  #isSeeing = false;
  #completeUntil = 0;
  #waiting = 0;
  #count = 0;
  #pace = { count: 0, at: 0 };
  #heldSince: number | undefined;
  /** Rejects if the subscription fails for good. */
  readonly ended: Promise<void>;

  constructor(nats: BusSettings, signal: AbortSignal, onArrival: () => void) {
    this.#onArrival = onArrival;
    signal.addEventListener('abort', () => this.#taken.wake());
    const mirror = {
      wireOnly: true,
      apply: (speaker: string, route: Received): undefined => void this.#receive(speaker, route),
      beginSnapshot: (): void => {
        this.#isSeeing = false;
        this.#tables = new Map();
      },
      endSnapshot: (): never[] => [],
      room: async (): Promise<void> => {
        while (this.#waiting > MAX_WAITING && !signal.aborted) await this.#taken.wait();
      },
    };
    this.#subscription = subscribeWith(mirror, { ...nats, signal });
    this.ended = this.#follow();
  }

  /** Whether changes are waiting. */
  get isBusy(): boolean {
    return this.#waiting > 0;
  }

  get hasMore(): boolean {
    return this.#queue.length > 0;
  }

  /** Notes how far the changes so far are proved to reach. */
  checkProgress(): void {
    if (!this.#isSeeing) return;
    const until = Math.floor(this.#subscription.completeUntil);
    if (until <= this.#completeUntil + 1) return;
    this.#completeUntil = until;
    this.#queue.push({ type: 'complete', until });
  }

  take(): Arrival | undefined {
    if (this.#holdsBack()) return undefined;
    const arrival = this.#queue.shift();
    if (arrival?.type === 'changes') this.#waiting -= arrival.routes.length;
    if (this.#waiting === 0) this.#heldSince = undefined;
    this.#taken.wake();
    return arrival;
  }

  #holdsBack(): boolean {
    const now = performance.now();
    if (this.#count - this.#pace.count >= BURST.routes / 4) this.#pace = { count: this.#count, at: now };
    if (this.#waiting < BURST.routes || this.#waiting > MAX_WAITING) return false;
    this.#heldSince ??= now;
    return now - this.#pace.at < BURST.pauseMs && now - this.#heldSince < BURST.longestMs;
  }

  #receive(speaker: string, route: Received): void {
    if (this.#tables) {
      const table = this.#tables.get(speaker) ?? new Map<string, Received>();
      this.#tables.set(speaker, table);
      if (route.withdrawn) table.delete(route.nlri.toString('base64'));
      else table.set(route.nlri.toString('base64'), route);
      return;
    }
    const last = this.#queue.at(-1);
    if (last?.type === 'changes' && last.speaker === speaker && last.routes.length < RUN_LENGTH)
      last.routes.push(route);
    else if (this.#queue.push({ type: 'changes', speaker, routes: [route] }) === 1) this.#onArrival();
    this.#waiting++;
    this.#count++;
  }

  async #follow(): Promise<void> {
    for await (const event of this.#subscription) {
      if (event.type === 'out-of-date') this.#queue.push({ type: 'blind', reason: event.reason });
      if (event.type === 'synced') {
        this.#queue.push({ type: 'seeing', time: Date.now(), tables: this.#tables });
        this.#tables = undefined;
      }
      this.#isSeeing = event.type === 'synced';
      this.#onArrival();
    }
  }
}
