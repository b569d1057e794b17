import { MAX_LAG_MS } from '@bgpls/runtime/base';
import type { CollectorHealth } from './collector-health.ts';
import type { SubscriptionEvent } from './types.ts';

/** Below the limit, so that a subscriber at the limit is not told of a change at every check. */
const RECOVERED_LAG_MS = MAX_LAG_MS - 1000;
/** The first status is up to half a second away. */
const STARTING_MS = 2000;
/** An outage's first reason is often only its symptom. A different one is told after this time. */
const RETELL_MS = 5000;
const MAX_PROMISES = 32;
const BEHIND = `this subscriber has not been level with the change stream for ${MAX_LAG_MS / 1000} s`;

/** Whether the events taken so far are proved to be recent, and what the subscriber has been told of that. */
export class Freshness {
  readonly #health: CollectorHealth;
  readonly #createdAt = performance.now();
  /** Whoever has read the stream up to `sequence` has all that the routers had sent until `until`. Oldest first. */
  #promises: { sequence: number; until: number }[] = [];
  #provedUntil = -Infinity;
  #synced = false;
  #told: { reason: string; at: number } | undefined;

  constructor(health: CollectorHealth) {
    this.#health = health;
  }

  get isSynced(): boolean {
    return this.#synced;
  }

  get problem(): string | undefined {
    if (!this.#synced) return this.#told?.reason ?? 'the first snapshot is not complete';
    return this.lagMs > MAX_LAG_MS ? (this.#health.problem(false) ?? BEHIND) : undefined;
  }

  /** For a reader that starts afresh, perhaps on another stream. */
  forgetStream(): void {
    this.#promises = [];
  }

  /** The stream has just been found to end at this sequence. */
  streamEndsAt(sequence: number): void {
    if (this.#promises.push({ sequence, until: this.#health.provedUntil }) > MAX_PROMISES)
      this.#promises.shift();
  }

  /** The subscriber has taken all its events up to this sequence. */
  reached(sequence: number): void {
    for (let next = this.#promises[0]; next && next.sequence <= sequence; next = this.#promises[0]) {
      this.#provedUntil = next.until;
      this.#promises.shift();
    }
  }

  *outOfDate(reason: string): Generator<SubscriptionEvent> {
    const at = performance.now();
    if (this.#told && (this.#told.reason === reason || at - this.#told.at < RETELL_MS)) return;
    this.#synced = false;
    this.#told = { reason, at };
    yield { type: 'out-of-date', reason };
  }

  /** Needs no answer from any server, so it can be told while one is awaited. */
  *expire(): Generator<SubscriptionEvent> {
    const problem = this.#synced && this.problem;
    if (problem) yield* this.outOfDate(problem);
  }

  *review(caughtUp: boolean): Generator<SubscriptionEvent> {
    const problem = this.#health.problem(!this.#synced);
    const starting = !this.#synced && !this.#told && performance.now() - this.#createdAt < STARTING_MS;
    if (problem && !starting) yield* this.outOfDate(problem);
    if (problem || !caughtUp || this.#synced || this.lagMs > RECOVERED_LAG_MS) return;
    this.#synced = true;
    this.#told = undefined;
    yield { type: 'synced' };
  }

  get lagMs(): number {
    return performance.now() - this.#provedUntil;
  }
}
