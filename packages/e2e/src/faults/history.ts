/** Prefix to metric. Every announcement has a metric of its own, so a metric names the path that won. */
export type Table = Record<string, number>;

export interface Held {
  localPref: number;
  metric: number;
}

/** What each router has sent over time, by which an answer can be dated. It shares no code with the collector. */
export class History {
  /** By prefix and router, oldest first. `held` is absent while the router offers no path, or has no session. */
  readonly #sent = new Map<string, { at: number; held: Held | undefined }[][]>();
  readonly #routers: number;

  constructor(routers: number) {
    this.#routers = routers;
  }

  record(prefix: string, router: number, held: Held | undefined, at = performance.now()): void {
    const byRouter = this.#sent.get(prefix) ?? Array.from({ length: this.#routers }, () => []);
    this.#sent.set(prefix, byRouter);
    const changes = byRouter[router] ?? [];
    if (changes.at(-1)?.held !== held) changes.push({ at, held });
  }

  /**
   * The prefixes whose entry in `table` is not the best of any paths that the routers offered between the two times.
   * Each router may be taken at a moment of its own, as their sessions are independent.
   */
  unexplained(table: Table, from: number, to: number): string[] {
    return [...new Set([...this.#sent.keys(), ...Object.keys(table)])].filter((prefix) => {
      const offers = (this.#sent.get(prefix) ?? []).map((changes) => {
        const first = changes.findLastIndex(({ at }) => at <= from);
        const later = changes.slice(first + 1).filter(({ at }) => at <= to);
        return [changes[first], ...later].map((change) => change?.held);
      });
      const metric = table[prefix];
      if (metric === undefined) return !offers.every((paths) => paths.includes(undefined));
      const owner = offers.findIndex((paths) => paths.some((held) => held?.metric === metric));
      const best = offers[owner]?.find((held) => held?.metric === metric);
      if (!best) return true;
      // The highest LOCAL_PREF wins, and then the first router.
      const loses = (held: Held | undefined, router: number): boolean =>
        !held || held.localPref < best.localPref || (held.localPref === best.localPref && router >= owner);
      return !offers.every((paths, router) => paths.some((held) => loses(held, router)));
    });
  }
}
