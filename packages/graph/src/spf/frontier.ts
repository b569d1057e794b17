import type { Link } from '../lsdb/facts.ts';
import { type Adjacency, type LinkLists, NONE, type Weights } from '../view/adjacency.ts';
import { Heap } from './heap.ts';

/** A search gives the slot too, so that a test by slot need not touch the link. */
export type LinkTest = (link: Link, slot?: number) => boolean;

/** Which links a search may take, and at what cost. */
export interface Terrain {
  readonly weights: Weights;
  /** Asked only about links that would be taken, since it may touch objects. */
  readonly allows?: LinkTest;
  /** The number of the one scope to keep to. */
  readonly scope?: number;
  readonly throughOverload?: boolean;
}

/** One direction of Dijkstra's algorithm, which can be advanced a little at a time. All numbers are slots. */
export class Frontier {
  /** Final below `radius`, and an upper bound elsewhere. */
  distances = new Float64Array(0);
  /** The link by which each router was reached. */
  via = new Int32Array(0);
  /** The routers that have a finite distance. */
  readonly reached: number[] = [];
  visited = 0;
  readonly #heap = new Heap();
  readonly #adjacency: Adjacency;
  readonly #lists: LinkLists;
  #terrain: Terrain | undefined;
  #source = NONE;

  constructor(adjacency: Adjacency, lists: LinkLists) {
    this.#adjacency = adjacency;
    this.#lists = lists;
  }

  /** The distance of the nearest router not yet visited. */
  get radius(): number {
    return this.#heap.size > 0 ? this.#heap.leastKey : Number.POSITIVE_INFINITY;
  }

  distanceOf(router: number): number {
    return this.distances[router] ?? Number.POSITIVE_INFINITY;
  }

  /** `source` is where paths begin, also for a frontier that grows from their end. */
  restart(origin: number, source: number, terrain: Terrain): void {
    const capacity = this.#lists.first.length;
    if (this.distances.length < capacity) {
      this.distances = new Float64Array(capacity).fill(Number.POSITIVE_INFINITY);
      this.via = new Int32Array(capacity);
    }
    for (const router of this.reached) this.distances[router] = Number.POSITIVE_INFINITY;
    this.reached.length = 0;
    this.reached.push(origin);
    this.distances[origin] = 0;
    this.visited = 0;
    this.#terrain = terrain;
    this.#source = source;
    this.#heap.size = 0;
    this.#heap.push(0, origin);
  }

  /** Visits the nearest router. Unless `worthwhile` agrees, its links are not followed. Gives it, if they were. */
  advance(worthwhile?: (router: number, distance: number) => boolean): number {
    const heap = this.#heap;
    if (heap.size === 0 || !this.#terrain) return NONE;
    const distance = heap.leastKey;
    const router = heap.pop();
    if (distance > this.distanceOf(router) || (worthwhile && !worthwhile(router, distance))) return NONE;
    this.visited++;
    this.#relax(router, distance, this.#terrain);
    return router;
  }

  #relax(router: number, distance: number, terrain: Terrain): void {
    const { first, next, far } = this.#lists;
    const { weights } = terrain;
    const { distances } = this;
    for (let link = first[router] ?? NONE; link !== NONE; link = next[link] ?? NONE) {
      const neighbor = far[link] ?? 0;
      const best = distances[neighbor] ?? 0;
      if (best <= distance) continue;
      const known = weights.known[link] ?? 0;
      const total = distance + (Number.isNaN(known) ? weights.at(link) : known);
      if (total >= best || !this.mayTake(link, terrain)) continue;
      if (best === Number.POSITIVE_INFINITY) this.reached.push(neighbor);
      distances[neighbor] = total;
      this.via[neighbor] = link;
      this.#heap.push(total, neighbor);
    }
  }

  mayTake(link: number, { scope, allows, throughOverload }: Terrain): boolean {
    const adjacency = this.#adjacency;
    if (scope !== undefined && adjacency.scope[link] !== scope) return false;
    const startsHere = adjacency.incoming.far[link] === this.#source;
    if (adjacency.firstHopOnly[link] === 1 && !startsHere && !throughOverload) return false;
    return allows === undefined || allows(adjacency.links.items[link] as Link, link);
  }
}
