import type { RefusedConnection } from '@bgpls/store';

/** Anyone who can reach the port can add to the list, so it is short. */
const MAX_ADDRESSES = 20;
/** Several times the two minutes that a router may wait between its attempts. */
const KEPT_MS = 10 * 60_000;

/** The latest addresses that connected without being neighbours. One of them is usually the router that is awaited. */
export class RefusedConnections {
  /** In the order of their last attempts. */
  readonly #entries = new Map<string, RefusedConnection>();

  add(address: string, localAddress: string, now = Date.now()): void {
    this.forget(({ at }) => now - at >= KEPT_MS);
    const attempts = (this.#entries.get(address)?.attempts ?? 0) + 1;
    this.#entries.delete(address);
    this.#entries.set(address, { address, localAddress, at: now, attempts });
    const [oldest = ''] = this.#entries.keys();
    if (this.#entries.size > MAX_ADDRESSES) this.#entries.delete(oldest);
  }

  forget(isObsolete: (entry: RefusedConnection) => boolean): void {
    for (const entry of this.#entries.values()) if (isObsolete(entry)) this.#entries.delete(entry.address);
  }

  /** Newest first. */
  list(now = Date.now()): RefusedConnection[] {
    return [...this.#entries.values()].filter(({ at }) => now - at < KEPT_MS).reverse();
  }
}
