/** Ticks further apart than this mean that the process stood still. */
const STALL_MS = 1000;

/** Dates input. What is read after the process has stood still may have waited in its socket all that time. */
export class InputClock {
  #tickedAt = performance.now();
  #stalledSince: number | undefined;

  /** Call it twice a second. */
  tick(): void {
    const now = performance.now();
    this.#stalledSince = now - this.#tickedAt > STALL_MS ? this.#tickedAt : undefined;
    this.#tickedAt = now;
  }

  /** What is read now, or is still unread, came no earlier than this time of `performance.now()`. */
  now(): number {
    const now = performance.now();
    const stalledSince = now - this.#tickedAt > STALL_MS ? this.#tickedAt : now;
    return this.#stalledSince ?? stalledSince;
  }
}
