import { NONE } from '../structure/adjacency.ts';
import type { Edge, Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import { Frontier, type Terrain } from './frontier.ts';

/** The frontiers are compared after each round, and a round grows with them so that comparing stays cheap. */
const SMALLEST_ROUND = 8;

const frontiers = new WeakMap<Network, readonly [Frontier, Frontier]>();

/**
 * Shortest paths from one source. Where there is one goal, a second frontier grows from it: in a well-meshed
 * network the two meet after a few hundred vertices. A network has one set of arrays, so a new search ends the last.
 */
export class Search {
  readonly #network: Network;
  readonly #source: Vertex;
  readonly #terrain: Terrain;
  readonly #forward: Frontier;
  readonly #backward: Frontier;

  constructor(network: Network, source: Vertex, terrain: Terrain) {
    const { outgoing, incoming } = network.adjacency;
    const pair = frontiers.get(network) ?? [new Frontier(network, outgoing), new Frontier(network, incoming)];
    frontiers.set(network, pair);
    [this.#forward, this.#backward] = pair;
    this.#network = network;
    this.#source = source;
    this.#terrain = terrain;
    this.#forward.restart(source.slot, source.slot, terrain);
  }

  get visited(): number {
    return this.#forward.visited + this.#backward.visited;
  }

  /** Exact for the vertices on a shortest path that has been asked for, and an upper bound for the others. */
  knownDistance(vertex: Vertex): number {
    return this.#forward.distanceOf(vertex.slot);
  }

  /** Infinite if there is no path. Afterwards the distance of every nearer vertex is exact too. */
  distanceTo({ slot }: Vertex): number {
    const forward = this.#forward;
    while (forward.radius < forward.distanceOf(slot)) forward.advance();
    return forward.distanceOf(slot);
  }

  reaches(goal: Vertex): boolean {
    return goal === this.#source || Number.isFinite(this.#meet(goal, Number.POSITIVE_INFINITY));
  }

  /** Whether the end of `edge` can be reached for `cost` or less over another physical link. */
  hasOtherWayIn(edge: Edge, cost: number): boolean {
    return this.#meet(edge.to, cost, this.#network.adjacency.circuit[edge.slot]) <= cost;
  }

  /** One of the shortest paths. It leaves out all that lies on none of them, so ask about no other goal afterwards. */
  pathTo(goal: Vertex): Edge[] | undefined {
    if (goal === this.#source) return [];
    const cost = this.#meet(goal, Number.POSITIVE_INFINITY);
    if (cost === Number.POSITIVE_INFINITY) return undefined;
    const forward = this.#forward;
    const leadsToGoal = (vertex: number, distance: number): boolean =>
      distance + this.#backward.distanceOf(vertex) <= cost;
    while (forward.radius <= cost) forward.advance(leadsToGoal);
    const edges: Edge[] = [];
    for (let at = goal; at !== this.#source; ) {
      const edge = this.#network.edgeSlots.at(forward.via[at.slot] ?? NONE);
      edges.push(edge);
      at = edge.from;
    }
    return edges.reverse();
  }

  /** The cost of `edge` to this search; infinite if it may not take it. */
  costOf(edge: Edge): number {
    const terrain = this.#terrain;
    return this.#forward.mayTake(edge.slot, terrain) ? terrain.weights.of(edge) : Number.POSITIVE_INFINITY;
  }

  /** The least cost to `goal`, if it is within `limit`. The frontiers end past it, so that they hold every tie. */
  #meet(goal: Vertex, limit: number, bannedCircuit?: number): number {
    const [forward, backward] = [this.#forward, this.#backward];
    backward.restart(goal.slot, this.#source.slot, this.#terrain, bannedCircuit);
    let best = Number.POSITIVE_INFINITY;
    const apart = (): boolean => {
      const span = forward.radius + backward.radius;
      return span <= Math.min(best, limit) && Number.isFinite(span);
    };
    do {
      let steps = SMALLEST_ROUND + (backward.visited >> 2);
      do {
        backward.advance();
        forward.advance();
      } while (--steps > 0 && apart());
      for (const vertex of backward.reached) {
        if (vertex === goal.slot) continue;
        best = Math.min(best, forward.distanceOf(vertex) + backward.distanceOf(vertex));
      }
    } while (apart());
    return best;
  }
}
