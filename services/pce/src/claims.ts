import { randomUUID } from 'node:crypto';
import type { PceSummary } from '@bgpls/api';
import { LEASE_MS, type Store } from '@bgpls/store';
import type { LedgerEntry } from './paths/path.ts';
import type { Router } from './pcep/router.ts';

/** A claim is given up this long before it lapses, for a message that is on its way. */
const MARGIN_MS = 1000;
/** How long a claim is left for another instance to take. */
const YIELD_MS = 2500;

/** The sole right to act on a router, among the instances that have a session with it. */
export class Claims {
  readonly id = randomUUID();
  readonly #store: Store;
  readonly #held = new Set<Router>();
  readonly #yielded = new WeakMap<Router, number>();
  #validUntil = 0;
  #others: PceSummary[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  holds(router: Router): boolean {
    return this.#held.has(router) && performance.now() < this.#validUntil;
  }

  isDelegatedElsewhere({ address }: Router): boolean {
    return this.#others.some(({ sessions }) =>
      sessions.some((it) => it.address === address && it.delegated > 0),
    );
  }

  /** Gives the routers whose ledger it has read: the new ones, and those that another instance may have written to. */
  async renew(summary: PceSummary, routers: readonly Router[]): Promise<Router[]> {
    const startedAt = performance.now();
    if (startedAt >= this.#validUntil) this.#held.clear();
    for (const router of this.#held) {
      if (!routers.includes(router)) this.#held.delete(router);
      if (router.isBusy || !this.#isWantedMore(router, summary)) continue;
      this.#held.delete(router);
      this.#yielded.set(router, startedAt + YIELD_MS);
    }
    const asked = routers.filter(
      (router) => router.isSynchronized && (this.#yielded.get(router) ?? 0) < startedAt,
    );
    const addresses = asked.map(({ address }) => address);
    const { held, others } = await this.#store.pces.renew(this.id, summary, addresses);
    this.#others = others;
    for (const router of this.#held) if (!held.has(router.address)) this.#held.delete(router);
    this.#validUntil = startedAt + LEASE_MS - MARGIN_MS;
    const fresh = asked.filter(
      (router) => !router.ledger || (held.has(router.address) && !this.#held.has(router)),
    );
    const ledgers = await Promise.all(
      fresh.map(({ address }) => this.#store.pces.recall<LedgerEntry>(address)),
    );
    for (const [at, router] of fresh.entries()) {
      router.ledger = ledgers[at];
      if (held.has(router.address)) this.#held.add(router);
    }
    return fresh;
  }

  async leave(): Promise<void> {
    this.#held.clear();
    await this.#store.pces.renew(this.id, undefined, []);
  }

  /** The router chooses whom it delegates to, so the claim follows its delegations. */
  #isWantedMore(router: Router, { sessions }: PceSummary): boolean {
    const { address } = router;
    const hasNone = sessions.find((session) => session.address === address)?.delegated === 0;
    return (
      this.#others.some(({ waiting }) => waiting.includes(address)) ||
      (hasNone && this.isDelegatedElsewhere(router))
    );
  }
}
