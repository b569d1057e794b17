import type { Link, Router } from '../lsdb/facts.ts';
import { type Adjacency, NONE } from '../view/adjacency.ts';
import { Frontier, type Terrain } from './frontier.ts';

/** The frontiers are compared after each round, and a round grows with them so that comparing stays cheap. */
const SMALLEST_ROUND = 8;

const frontiers = new WeakMap<Adjacency, readonly [Frontier, Frontier]>();

/**
 * Shortest paths from one source. Where there is one goal, a second frontier grows from it: in a well-meshed
 * network the two meet after a few hundred routers. A graph has one set of arrays, so a new search ends the last.
 */
export class Search {
  readonly #adjacency: Adjacency;
  readonly #source: Router;
  readonly #terrain: Terrain;
  readonly #forward: Frontier;
  readonly #backward: Frontier;

  constructor(adjacency: Adjacency, source: Router, terrain: Terrain) {
    const { outgoing, incoming } = adjacency;
    const pair = frontiers.get(adjacency) ?? [
      new Frontier(adjacency, outgoing),
      new Frontier(adjacency, incoming),
    ];
    frontiers.set(adjacency, pair);
    [this.#forward, this.#backward] = pair;
    this.#adjacency = adjacency;
    this.#source = source;
    this.#terrain = terrain;
    this.#forward.restart(source.slot, source.slot, terrain);
  }

  get visited(): number {
    return this.#forward.visited + this.#backward.visited;
  }

  /** Exact for the routers on a shortest path that has been asked for, and an upper bound for the others. */
  knownDistance(router: Router): number {
    return this.#forward.distanceOf(router.slot);
  }

  /** Infinite if there is no path. Afterwards the distance of every nearer router is exact too. */
  distanceTo({ slot }: Router): number {
    const forward = this.#forward;
    while (forward.radius < forward.distanceOf(slot)) forward.advance();
    return forward.distanceOf(slot);
  }

  reaches(goal: Router): boolean {
    return goal === this.#source || Number.isFinite(this.#meet(goal));
  }

  /** One of the shortest paths. It leaves out all that lies on none of them, so ask about no other goal afterwards. */
  pathTo(goal: Router): Link[] | undefined {
    if (goal === this.#source) return [];
    const cost = this.#meet(goal);
    if (cost === Number.POSITIVE_INFINITY) return undefined;
    const forward = this.#forward;
    const leadsToGoal = (router: number, distance: number): boolean =>
      distance + this.#backward.distanceOf(router) <= cost;
    while (forward.radius <= cost) forward.advance(leadsToGoal);
    const links: Link[] = [];
    for (let at = goal; at !== this.#source; ) {
      const link = this.#adjacency.links.at(forward.via[at.slot] ?? NONE);
      links.push(link);
      at = link.from;
    }
    return links.reverse();
  }

  /** The last links of the shortest paths to a router that lies on one of those that have been asked for. */
  arrivals(router: Router): Link[] {
    const distance = this.knownDistance(router);
    const mayLead = (link: Link): boolean => this.knownDistance(link.from) <= distance;
    const leads = (link: Link): boolean => this.knownDistance(link.from) + this.costOf(link) === distance;
    return router === this.#source
      ? []
      : this.#adjacency.linksTo(router).filter((link) => mayLead(link) && leads(link));
  }

  /** The cost of `link` to this search; infinite if it may not take it. */
  costOf(link: Link): number {
    const terrain = this.#terrain;
    return this.#forward.mayTake(link.slot, terrain) ? terrain.weights.of(link) : Number.POSITIVE_INFINITY;
  }

  /** The least cost to `goal`. The frontiers end past it, so that they hold every tie. */
  #meet(goal: Router): number {
    const [forward, backward] = [this.#forward, this.#backward];
    backward.restart(goal.slot, this.#source.slot, this.#terrain);
    let best = Number.POSITIVE_INFINITY;
    const apart = (): boolean => {
      const span = forward.radius + backward.radius;
      return span <= best && Number.isFinite(span);
    };
    do {
      let steps = SMALLEST_ROUND + (backward.visited >> 2);
      do {
        backward.advance();
        forward.advance();
      } while (--steps > 0 && apart());
      for (const router of backward.reached) {
        best = Math.min(best, forward.distanceOf(router) + backward.distanceOf(router));
      }
    } while (apart());
    return best;
  }
}
