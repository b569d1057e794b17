import type { SessionView } from '@bgpls/store';

/**
 * The peers whose routes a partition should hold: those with a claim, and for the stale time those whose session
 * instance fell silent. It is kept in memory, as it is needed when Redis has lost them.
 */
export class ExpectedPeers {
  readonly #staleMs: number;
  readonly #claimed = new Map<string, { holder: string; at: number }>();

  constructor(staleSeconds: number) {
    this.#staleMs = staleSeconds * 1000;
  }

  note({ claims, instances }: SessionView): void {
    const at = performance.now();
    for (const [key, claim] of this.#claimed) {
      const released = instances.some(({ id }) => id === claim.holder);
      if (released || at - claim.at > this.#staleMs) this.#claimed.delete(key);
    }
    for (const [key, { holder }] of claims) this.#claimed.set(key, { holder, at });
  }

  has(key: string): boolean {
    return this.#claimed.has(key);
  }

  keys(): Iterable<string> {
    return this.#claimed.keys();
  }
}
