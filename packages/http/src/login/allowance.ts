const MAX_KEYS = 10_000;

/** Sets a key of a map that forgets its longest-unset key rather than grow without bound. */
export function remember<T>(map: Map<string, T>, key: string, value: T): void {
  map.delete(key);
  const [oldest] = map.keys();
  if (map.size >= MAX_KEYS && oldest !== undefined) map.delete(oldest);
  map.set(key, value);
}

/** For each key, `burst` uses at once and then one every `intervalMs`: a token bucket. */
export class Allowance {
  readonly #burst: number;
  readonly #intervalMs: number;
  /** When each key's bucket will be full again. */
  readonly #fullAt = new Map<string, number>();

  constructor(burst: number, intervalMs: number) {
    this.#burst = burst;
    this.#intervalMs = intervalMs;
  }

  /** 0 if the key has a use left. */
  waitMs(key: string): number {
    const debt = (this.#fullAt.get(key) ?? 0) - performance.now();
    return Math.max(0, debt - (this.#burst - 1) * this.#intervalMs);
  }

  /** A negative count gives uses back. */
  use(key: string, count = 1): void {
    const from = Math.max(this.#fullAt.get(key) ?? 0, performance.now());
    remember(this.#fullAt, key, from + count * this.#intervalMs);
  }
}
