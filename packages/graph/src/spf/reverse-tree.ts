import type { Link, Router } from '../lsdb/facts.ts';
import { type Adjacency, NONE } from '../view/adjacency.ts';
import { Frontier, type Terrain } from './frontier.ts';
import type { Hop } from './hop.ts';

/** The shortest paths from every router to one goal. It holds until the graph changes. */
export class ReverseTree {
  readonly #adjacency: Adjacency;
  readonly #goal: Router;
  readonly #terrain: Terrain;
  readonly #frontier: Frontier;

  constructor(adjacency: Adjacency, goal: Router, terrain: Terrain) {
    this.#adjacency = adjacency;
    this.#goal = goal;
    // An overloaded router is reached, as paths may start there, but nothing is reached through it.
    this.#terrain = { ...terrain, throughOverload: true };
    this.#frontier = new Frontier(adjacency, adjacency.incoming);
    this.#frontier.restart(goal.slot, NONE, this.#terrain);
    const mayBeEntered = (router: number): boolean => this.#mayBeEntered(router);
    while (Number.isFinite(this.#frontier.radius)) this.#frontier.advance(mayBeEntered);
  }

  costFrom({ slot }: Router): number {
    return this.#frontier.distanceOf(slot);
  }

  /** To a LAN of the router's own, a hop ends at the pseudonode. */
  hopsFrom(router: Router): Hop[] {
    return this.#shortestLinksFrom(router).flatMap((link): Hop[] =>
      link.to.pseudonode && link.to !== this.#goal
        ? this.#shortestLinksFrom(link.to).flatMap((lanExit) =>
            lanExit.to === router ? [] : { link, lanExit, to: lanExit.to },
          )
        : [{ link, to: link.to }],
    );
  }

  #mayBeEntered(router: number): boolean {
    return router === this.#goal.slot || this.#adjacency.firstHopOnly[this.#frontier.via[router] ?? 0] !== 1;
  }

  #shortestLinksFrom(router: Router): Link[] {
    const { outgoing, links } = this.#adjacency;
    const [frontier, cost, found] = [this.#frontier, this.costFrom(router), [] as Link[]];
    if (!Number.isFinite(cost)) return found;
    for (let link = outgoing.first[router.slot] ?? NONE; link !== NONE; link = outgoing.next[link] ?? NONE) {
      const to = outgoing.far[link] ?? 0;
      const isTight = frontier.distanceOf(to) + this.#terrain.weights.at(link) === cost;
      if (isTight && this.#mayBeEntered(to) && frontier.mayTake(link, this.#terrain))
        found.push(links.at(link));
    }
    return found;
  }
}
