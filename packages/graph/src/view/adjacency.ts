import type { Link, Router } from '../lsdb/facts.ts';
import { Slots } from './slots.ts';

export const NONE = -1;
const FIRST_CAPACITY = 64;
const CACHED_WEIGHTS = 16;
/** Once one link in so many has been weighed, the rest follow at once: in their order that is several times faster. */
const LAZY_SHARE = 64;

/** A number for each link, such as its cost under one metric and set of rules, infinite where it may not be used. */
export interface Weights {
  /** By link slot. NaN until a search first needs the link, and again once it changes. */
  readonly known: Float64Array;
  of(link: Link): number;
  /** The same by slot, which touches no object once it is known. */
  at(slot: number): number;
}

function grown(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(2 * length).fill(NONE);
  larger.set(array);
  return larger;
}

/** For each router, a doubly linked list of its links in one direction. All numbers are slots. */
export class LinkLists {
  /** By router. */
  first: Int32Array = new Int32Array(FIRST_CAPACITY).fill(NONE);
  /** By link: the next in its list, and the router at its other end. */
  next: Int32Array = new Int32Array(FIRST_CAPACITY);
  far: Int32Array = new Int32Array(FIRST_CAPACITY);
  #previous: Int32Array = new Int32Array(FIRST_CAPACITY);
  readonly #lengths: number[] = [];

  length(router: number): number {
    return this.#lengths[router] ?? 0;
  }

  addRouter(router: number): void {
    this.first = grown(this.first, router + 1);
    this.#lengths[router] = 0;
  }

  add(link: number, near: number, far: number): void {
    this.next = grown(this.next, link + 1);
    this.far = grown(this.far, link + 1);
    this.#previous = grown(this.#previous, link + 1);
    const after = this.first[near] ?? NONE;
    this.far[link] = far;
    this.next[link] = after;
    this.#previous[link] = NONE;
    if (after !== NONE) this.#previous[after] = link;
    this.first[near] = link;
    this.#lengths[near] = this.length(near) + 1;
  }

  remove(link: number, near: number): void {
    const [before = NONE, after = NONE] = [this.#previous[link], this.next[link]];
    if (before === NONE) this.first[near] = after;
    else this.next[before] = after;
    if (after !== NONE) this.#previous[after] = before;
    this.#lengths[near] = this.length(near) - 1;
  }
}

/** The links in typed arrays, which searches walk without touching an object. */
export class Adjacency {
  readonly routers = new Slots<Router>();
  readonly links = new Slots<Link>();
  readonly outgoing = new LinkLists();
  readonly incoming = new LinkLists();
  /** By link slot, like the next. */
  scope: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** 1 where the link leaves an overloaded router, and so can only start a path. */
  firstHopOnly: Int32Array = new Int32Array(FIRST_CAPACITY);
  readonly #weights = new Map<string, Weights>();

  addRouter(create: (slot: number) => Router): Router {
    const router = this.routers.add(create);
    this.outgoing.addRouter(router.slot);
    this.incoming.addRouter(router.slot);
    return router;
  }

  connect({ slot, from, to, scope }: Link): void {
    if (slot >= this.scope.length) {
      this.scope = grown(this.scope, slot + 1);
      this.firstHopOnly = grown(this.firstHopOnly, slot + 1);
      this.forgetWeights();
    }
    this.scope[slot] = scope.number;
    this.outgoing.add(slot, from.slot, to.slot);
    this.incoming.add(slot, to.slot, from.slot);
  }

  disconnect({ slot, from, to }: Link): void {
    this.outgoing.remove(slot, from.slot);
    this.incoming.remove(slot, to.slot);
  }

  linksFrom(router: Router): Link[] {
    return this.#collect(this.outgoing, router, []);
  }

  linksTo(router: Router): Link[] {
    return this.#collect(this.incoming, router, []);
  }

  /** Both directions, each link once. */
  linksAt(router: Router): Link[] {
    return [...this.linksFrom(router), ...this.linksTo(router).filter(({ from }) => from !== router)];
  }

  /** Both directions. It costs what the smaller of the two routers has. */
  linksBetween(a: Router, b: Router): Link[] {
    const [near, far] = this.outgoing.length(a.slot) <= this.outgoing.length(b.slot) ? [a, b] : [b, a];
    const links = this.#collect(this.outgoing, near, [], far);
    return near === far ? links : this.#collect(this.incoming, near, links, far);
  }

  refresh({ slot }: Link, firstHopOnly: boolean): void {
    this.firstHopOnly[slot] = Number(firstHopOnly);
    for (const { known } of this.#weights.values()) known[slot] = Number.NaN;
  }

  /** For a change that bears on many links' weights. `prefix` picks some by their keys. */
  forgetWeights(prefix = ''): void {
    for (const key of this.#weights.keys()) if (key.startsWith(prefix)) this.#weights.delete(key);
  }

  /** The same `key` must always come with the same function. The least recently used weights are dropped. */
  weights(key: string, weigh: (link: Link) => number): Weights {
    const weights = this.#weights.get(key) ?? this.#emptyWeights(weigh);
    this.#weights.delete(key);
    this.#weights.set(key, weights);
    for (const oldest of this.#weights.keys()) {
      if (this.#weights.size > CACHED_WEIGHTS) this.#weights.delete(oldest);
    }
    return weights;
  }

  #collect({ first, next, far }: LinkLists, near: Router, links: Link[], only?: Router): Link[] {
    for (let slot = first[near.slot] ?? NONE; slot !== NONE; slot = next[slot] ?? NONE) {
      if (!only || far[slot] === only.slot) links.push(this.links.at(slot));
    }
    return links;
  }

  #emptyWeights(weigh: (link: Link) => number): Weights {
    const known = new Float64Array(this.scope.length).fill(Number.NaN);
    const { items } = this.links;
    let untilAll = Math.max(LAZY_SHARE, Math.ceil(items.length / LAZY_SHARE));
    const work = (slot: number): number => {
      if (--untilAll === 0) for (const link of items) if (link) known[link.slot] = weigh(link);
      known[slot] = weigh(this.links.at(slot));
      return known[slot];
    };
    const at = (slot: number): number => {
      const cached = known[slot] ?? Number.NaN;
      return Number.isNaN(cached) ? work(slot) : cached;
    };
    return { known, at, of: ({ slot }) => at(slot) };
  }
}
