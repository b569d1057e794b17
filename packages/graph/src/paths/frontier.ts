import { type EdgeLists, NONE, type Weights } from '../structure/adjacency.ts';
import type { Edge } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import { Heap } from './heap.ts';

/** Which edges a search may take, and at what cost. */
export interface Terrain {
  readonly weights: Weights;
  /** Asked only about edges that would be taken, since it has to touch objects. */
  readonly allows?: (edge: Edge) => boolean;
  /** The number of the one scope to keep to. */
  readonly scope?: number;
  readonly throughOverload?: boolean;
}

/** One direction of Dijkstra's algorithm, which can be advanced a little at a time. All numbers are slots. */
export class Frontier {
  /** Final below `radius`, and an upper bound elsewhere. */
  distances = new Float64Array(0);
  /** The edge by which each vertex was reached. */
  via = new Int32Array(0);
  /** The vertices that have a finite distance. */
  readonly reached: number[] = [];
  visited = 0;
  readonly #heap = new Heap();
  readonly #network: Network;
  readonly #lists: EdgeLists;
  #terrain: Terrain | undefined;
  #source = NONE;
  #bannedCircuit = NONE;

  constructor(network: Network, lists: EdgeLists) {
    this.#network = network;
    this.#lists = lists;
  }

  /** The distance of the nearest vertex not yet visited. */
  get radius(): number {
    return this.#heap.size > 0 ? this.#heap.leastKey : Number.POSITIVE_INFINITY;
  }

  distanceOf(vertex: number): number {
    return this.distances[vertex] ?? Number.POSITIVE_INFINITY;
  }

  /** `source` is where paths begin, also for a frontier that grows from their end. */
  restart(origin: number, source: number, terrain: Terrain, bannedCircuit = NONE): void {
    const capacity = this.#lists.first.length;
    if (this.distances.length < capacity) {
      this.distances = new Float64Array(capacity).fill(Number.POSITIVE_INFINITY);
      this.via = new Int32Array(capacity);
    }
    for (const vertex of this.reached) this.distances[vertex] = Number.POSITIVE_INFINITY;
    this.reached.length = 0;
    this.reached.push(origin);
    this.distances[origin] = 0;
    this.visited = 0;
    this.#terrain = terrain;
    this.#source = source;
    this.#bannedCircuit = bannedCircuit;
    this.#heap.size = 0;
    this.#heap.push(0, origin);
  }

  /** Visits the nearest vertex. Unless `worthwhile` agrees, its edges are not followed. */
  advance(worthwhile?: (vertex: number, distance: number) => boolean): void {
    const heap = this.#heap;
    if (heap.size === 0 || !this.#terrain) return;
    const distance = heap.leastKey;
    const vertex = heap.pop();
    if (distance > this.distanceOf(vertex) || (worthwhile && !worthwhile(vertex, distance))) return;
    this.visited++;
    this.#relax(vertex, distance, this.#terrain);
  }

  #relax(vertex: number, distance: number, terrain: Terrain): void {
    const { first, next, far } = this.#lists;
    const { weights } = terrain;
    const { distances } = this;
    for (let edge = first[vertex] ?? NONE; edge !== NONE; edge = next[edge] ?? NONE) {
      const neighbor = far[edge] ?? 0;
      const best = distances[neighbor] ?? 0;
      if (best <= distance) continue;
      const known = weights.known[edge] ?? 0;
      const total = distance + (Number.isNaN(known) ? weights.of(this.#network.edgeSlots.at(edge)) : known);
      if (total >= best || !this.mayTake(edge, terrain)) continue;
      if (best === Number.POSITIVE_INFINITY) this.reached.push(neighbor);
      distances[neighbor] = total;
      this.via[neighbor] = edge;
      this.#heap.push(total, neighbor);
    }
  }

  mayTake(edge: number, { scope, allows, throughOverload }: Terrain): boolean {
    const { adjacency, edgeSlots } = this.#network;
    if (adjacency.circuit[edge] === this.#bannedCircuit) return false;
    if (scope !== undefined && adjacency.scope[edge] !== scope) return false;
    const startsHere = adjacency.incoming.far[edge] === this.#source;
    if (adjacency.firstHopOnly[edge] === 1 && !startsHere && !throughOverload) return false;
    return allows === undefined || allows(edgeSlots.at(edge));
  }
}
