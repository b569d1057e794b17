import type { PeerState } from '@bgpls/store';

/** Batches this close share a mark. */
const GRAIN_MS = 100;
const MAX_MARKS = 64;

/** What a lane has taken in and not yet seen in the store. Times are those of `performance.now()`. */
export class Backlog {
  /** The changes from `since` on are in the store once it has `sequence`. Oldest first. */
  #marks: { since: number; sequence: number }[] = [];
  #unsentSince = Infinity;
  #confirmed = 0;
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** When the oldest such change came, or `Infinity` when there is none. */
  get since(): number {
    return Math.min(this.#marks[0]?.since ?? Infinity, this.#unsentSince);
  }

  add(): void {
    if (this.#unsentSince === Infinity) this.#unsentSince = this.#now();
  }

  /** The batches up to this one hold every change so far. */
  sent(sequence: number): void {
    const since = this.#unsentSince;
    if (since === Infinity) return;
    this.#unsentSince = Infinity;
    const last = this.#marks.at(-1);
    if (last && (since - last.since < GRAIN_MS || this.#marks.length >= MAX_MARKS)) last.sequence = sequence;
    else this.#marks.push({ since, sequence });
  }

  /** What was sent may have been lost, so only the end of a resync will prove it stored. */
  unsend(): void {
    this.#unsentSince = Math.min(this.since, this.#now());
    this.#marks = [];
  }

  /** Takes in what the store holds of the lane's epoch. */
  confirm(stored: PeerState | undefined): void {
    const sequence = stored?.sequence ?? 0;
    // The store has gone backwards, by who knows how long.
    if (sequence < this.#confirmed) this.#marks.unshift({ since: -Infinity, sequence: this.#confirmed });
    this.#confirmed = sequence;
    if (!stored?.diverged) this.#marks = this.#marks.filter((mark) => mark.sequence > sequence);
  }
}
