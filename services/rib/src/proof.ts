import { UNKNOWN_LAG_MS } from '@bgpls/store';

const MAX_PENDING = 16;

/**
 * Up to when the change stream holds all that the routers sent to one partition. The session instances vouch for what
 * is stored. That holds for the stream only once the work that was under way at the time has been published.
 */
export class Proof {
  #pending: { until: number; at: number }[] = [];
  #until = -Infinity;

  get lagMs(): number {
    return Math.min(UNKNOWN_LAG_MS, Math.ceil(performance.now() - this.#until));
  }

  /** The partition has taken in all that the routers had sent until then. */
  takenIn(until: number): void {
    if (this.#pending.push({ until, at: performance.now() }) > MAX_PENDING) this.#pending.shift();
  }

  /** All work that began before this time is published. */
  publishedBefore(time: number): void {
    for (const { until, at } of this.#pending) if (at < time) this.#until = Math.max(this.#until, until);
    this.#pending = this.#pending.filter(({ at }) => at >= time);
  }
}
