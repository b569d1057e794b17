import type { Link, Router } from '../lsdb/facts.ts';
import { type Adjacency, NONE } from '../view/adjacency.ts';
import { Frontier, type Terrain } from './frontier.ts';
import type { Hop } from './hop.ts';

/** The shortest-path tree of one root, with all equal-cost paths. It holds until the graph changes. */
export class SpfTree {
  readonly #adjacency: Adjacency;
  readonly #root: Router;
  readonly #terrain: Terrain;
  readonly #frontier: Frontier;
  /** The routers that were reached, the nearest first. */
  readonly #order: number[] = [];
  readonly #rootHops: Hop[] = [];
  /** By router slot: a bit for each of the root's hops that begins a shortest path to it. */
  #firstHops: bigint[] | undefined;

  constructor(adjacency: Adjacency, root: Router, terrain: Terrain) {
    this.#adjacency = adjacency;
    this.#root = root;
    this.#terrain = terrain;
    this.#frontier = new Frontier(adjacency, adjacency.outgoing);
    this.#frontier.restart(root.slot, root.slot, terrain);
    while (Number.isFinite(this.#frontier.radius)) {
      const visited = this.#frontier.advance();
      if (visited !== NONE) this.#order.push(visited);
    }
  }

  costTo({ slot }: Router): number {
    return this.#frontier.distanceOf(slot);
  }

  /** To a LAN of the root's own, a hop ends at the pseudonode. */
  hopsTo(router: Router): Hop[] {
    this.#firstHops ??= this.#spreadFirstHops();
    const digits = (this.#firstHops[router.slot] ?? 0n).toString(2);
    const hops: Hop[] = [];
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) {
      hops.push(this.#rootHops[digits.length - 1 - at] as Hop);
    }
    if (!router.pseudonode) return hops;
    const attachments = this.#shortestLinksFrom(this.#root).filter(({ to }) => to === router);
    return [...attachments.map((link) => ({ link, to: router })), ...hops];
  }

  #isShortest(link: number, from: number, to: number): boolean {
    const frontier = this.#frontier;
    const cost = this.#terrain.weights.at(link);
    const isTight = frontier.distanceOf(from) + cost === frontier.distanceOf(to) && Number.isFinite(cost);
    return isTight && to !== this.#root.slot && frontier.mayTake(link, this.#terrain);
  }

  #shortestLinksFrom(router: Router): Link[] {
    return this.#adjacency
      .linksFrom(router)
      .filter(({ slot, to }) => this.#isShortest(slot, router.slot, to.slot));
  }

  #spreadFirstHops(): bigint[] {
    const { first, next, far } = this.#adjacency.outgoing;
    const sets = new Array<bigint>(first.length).fill(0n);
    for (const link of this.#shortestLinksFrom(this.#root)) {
      for (const lanExit of link.to.pseudonode ? this.#shortestLinksFrom(link.to) : [undefined]) {
        const { to } = lanExit ?? link;
        sets[to.slot] =
          (sets[to.slot] ?? 0n) | (1n << BigInt(this.#rootHops.push({ link, lanExit, to }) - 1));
      }
    }
    // Over a link of no cost a router can gain hops after its turn, and then gets another.
    const queue = this.#order.slice(1);
    const hadTurn = new Uint8Array(first.length);
    for (const from of queue) {
      hadTurn[from] = 1;
      for (let link = first[from] ?? NONE; link !== NONE; link = next[link] ?? NONE) {
        const to = far[link] ?? 0;
        if (!this.#isShortest(link, from, to)) continue;
        const united = (sets[to] ?? 0n) | (sets[from] ?? 0n);
        if (united !== sets[to] && hadTurn[to]) queue.push(to);
        sets[to] = united;
      }
    }
    return sets;
  }
}
