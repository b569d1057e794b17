import type { Bus } from '@bgpls/bus';
import { errorMessage, type Logger, MAX_LAG_MS, RateLimitedLog } from '@bgpls/runtime';

const MEGABYTE = 1024 * 1024;
const MAX_IN_FLIGHT_BYTES = 4 * MEGABYTE;
const MAX_IN_FLIGHT_MESSAGES = 256;
const BURST_BYTES = 32 * 1024;
const MAX_GATHERED_BYTES = 3 * MEGABYTE;
/** NATS counts as stalled when it has acknowledged nothing for this long. */
const STALL_MS = 2000;
const RETRY_MS = 500;
/** A lost batch is followed by another well within this time, unless its peer has gone. */
const FAILURE_MS = 10_000;

export interface Outgoing {
  subject: string;
  data: Uint8Array;
  onLost?(): void;
}

/** Gives its next message, or `undefined` when it has none for now. */
export type Source = () => Outgoing | undefined;

/** Publishes for all peers within one budget. Sources take turns, so that a flood delays no one else for long. */
export class Outflow {
  readonly #bus: Bus;
  readonly #log: RateLimitedLog;
  readonly #ready = new Set<Source>();
  readonly #inFlight = new Set<Promise<void>>();
  #inFlightBytes = 0;
  #progressAt = 0;
  #retryAt = 0;
  #failure: { reason: string; at: number } | undefined;
  /** Messages are counted from 1. The fate of one before the last that was acknowledged says nothing of the present. */
  #sent = 0;
  #acknowledged = 0;
  #scheduled = false;
  #queuedAtLastTurn = 0;
  #waiters: (() => void)[] = [];
  /** What all lanes hold queued. */
  queuedBytes = 0;

  constructor(bus: Bus, log: Logger) {
    this.#bus = bus;
    this.#log = new RateLimitedLog(log);
  }

  /** At NATS's default limit of 1 MiB this is 240 KiB, and one more route of the largest size still fits. */
  get fullBatchBytes(): number {
    return (this.#bus.batchBytes * 15) / 32;
  }

  /** Whether waiting for the queues to shrink makes sense. */
  get isFlowing(): boolean {
    return this.#maySend() && (this.#inFlight.size === 0 || performance.now() - this.#progressAt < STALL_MS);
  }

  /** Why routes are not getting into NATS, if they are not. An open connection does not show that. */
  problem(): string | undefined {
    const now = performance.now();
    if (this.#failure && now - this.#failure.at < FAILURE_MS)
      return `cannot publish routes: ${this.#failure.reason}`;
    const stalled =
      this.#inFlight.size > 0 && this.#sent > this.#acknowledged && now - this.#progressAt > MAX_LAG_MS;
    return stalled ? 'cannot publish routes: NATS acknowledges nothing' : undefined;
  }

  /** Sends once the input that has already arrived is read: a burst makes large batches, and a lone UPDATE does not wait. */
  schedule(source?: Source): void {
    if (source) this.#ready.add(source);
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => this.#flushUnlessInBurst());
  }

  forget(source: Source): void {
    this.#ready.delete(source);
  }

  /** Resolves after the next attempt to send. The hub makes one at least twice a second. */
  nextFlush(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  /** Resolves when all is sent and acknowledged, or NATS has stopped taking it. */
  async settled(): Promise<void> {
    for (this.#flush(); this.#inFlight.size > 0 && this.isFlowing; this.#flush())
      await Promise.race(this.#inFlight);
  }

  #maySend(): boolean {
    return !this.#bus.problem() && performance.now() >= this.#retryAt;
  }

  /** A turn that brought much is followed by another at once, as a peer's socket is read only once a turn. */
  #flushUnlessInBurst(): void {
    this.#scheduled = false;
    const inBurst =
      this.queuedBytes - this.#queuedAtLastTurn >= BURST_BYTES && this.queuedBytes < MAX_GATHERED_BYTES;
    if (inBurst) this.schedule();
    else this.#flush();
    this.#queuedAtLastTurn = this.queuedBytes;
  }

  #flush(): void {
    for (const source of this.#maySend() ? this.#ready : []) {
      if (this.#inFlightBytes >= MAX_IN_FLIGHT_BYTES || this.#inFlight.size >= MAX_IN_FLIGHT_MESSAGES) break;
      this.#ready.delete(source);
      const message = source();
      if (!message) continue;
      this.#send(message);
      this.#ready.add(source);
    }
    const waiters = this.#waiters;
    this.#waiters = [];
    for (const resolve of waiters) resolve();
  }

  /** A lost batch is not sent again: it leaves a gap in its sequence, and a resync follows. */
  #send({ subject, data, onLost }: Outgoing): void {
    const { length } = data;
    const number = ++this.#sent;
    if (this.#inFlight.size === 0) this.#progressAt = performance.now();
    this.#inFlightBytes += length;
    const sent = this.#bus.peerStream
      .publish(subject, data)
      .then(() => {
        this.#acknowledged = Math.max(this.#acknowledged, number);
        this.#failure = undefined;
      })
      .catch((error: unknown) => {
        if (number > this.#acknowledged)
          this.#failure = { reason: errorMessage(error), at: performance.now() };
        this.#retryAt = performance.now() + RETRY_MS;
        this.#log.warn(
          'publish',
          { reason: errorMessage(error) },
          'cannot publish routes; they will be sent again',
        );
        onLost?.();
      })
      .then(() => {
        this.#progressAt = performance.now();
        this.#inFlightBytes -= length;
        this.#inFlight.delete(sent);
        if (this.#ready.size > 0 || this.#waiters.length > 0) this.schedule();
      });
    this.#inFlight.add(sent);
  }
}
