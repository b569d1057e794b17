import { NONE, type Weights } from '../structure/adjacency.ts';
import type { Edge, Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import { Heap } from './heap.ts';

/** Which edges a search may take, and at what cost. */
export interface Terrain {
  readonly weights: Weights;
  /** Asked only about edges that would be taken, since it has to touch objects. */
  readonly allows?: (edge: Edge) => boolean;
  readonly area?: string;
}

const searches = new WeakMap<Network, Search>();

/** Starts a search from `source`. A network has one set of arrays, so this ends its previous search. */
export function startSearch(network: Network, source: Vertex, terrain: Terrain): Search {
  const search = searches.get(network) ?? new Search(network, terrain);
  searches.set(network, search);
  return search.restart(source, terrain);
}

/** Dijkstra's algorithm, run only as far as each question needs. */
export class Search {
  /** By vertex slot. Final up to the distance of the last vertex asked about, and an upper bound beyond. */
  distances = new Float64Array(0);
  /** Vertices visited since the start. */
  visited = 0;
  #via = new Int32Array(0);
  #tied = new Uint8Array(0);
  #source = NONE;
  #terrain: Terrain;
  readonly #heap = new Heap();
  readonly #network: Network;

  constructor(network: Network, terrain: Terrain) {
    this.#network = network;
    this.#terrain = terrain;
  }

  restart(source: Vertex, terrain: Terrain): this {
    const capacity = this.#network.adjacency.firstOut.length;
    if (this.distances.length < capacity) {
      this.distances = new Float64Array(capacity);
      this.#via = new Int32Array(capacity);
      this.#tied = new Uint8Array(capacity);
    }
    this.distances.fill(Number.POSITIVE_INFINITY, 0, this.#network.vertexSlots.items.length);
    this.distances[source.slot] = 0;
    this.#via[source.slot] = NONE;
    this.#source = source.slot;
    this.#terrain = terrain;
    this.visited = 0;
    this.#heap.size = 0;
    this.#heap.push(0, source.slot);
    return this;
  }

  /** Infinite if there is no path. */
  distanceTo(vertex: Vertex): number {
    this.#runTo(vertex.slot);
    return this.distances[vertex.slot] ?? Number.POSITIVE_INFINITY;
  }

  /** Whether every shortest path to the far end of `edge` arrives over that physical link. */
  arrivesOnlyBy(edge: Edge): boolean {
    if (this.distanceTo(edge.to) === Number.POSITIVE_INFINITY) return false;
    const { circuit } = this.#network.adjacency;
    const via = this.#via[edge.to.slot] ?? NONE;
    return this.#tied[edge.to.slot] === 0 && circuit[via] === circuit[edge.slot];
  }

  /** One of the shortest paths. */
  pathTo(vertex: Vertex): Edge[] | undefined {
    if (this.distanceTo(vertex) === Number.POSITIVE_INFINITY) return undefined;
    const edges: Edge[] = [];
    for (let at = vertex.slot; at !== this.#source; ) {
      const edge = this.#network.edgeSlots.at(this.#via[at] ?? NONE);
      edges.push(edge);
      at = edge.from.slot;
    }
    return edges.reverse();
  }

  /** The cost of `edge` to this search; infinite if it may not take it. */
  costOf(edge: Edge): number {
    const { weights, allows } = this.#terrain;
    const barred = this.#network.adjacency.firstHopOnly[edge.slot] === 1 && edge.from.slot !== this.#source;
    return barred || (allows && !allows(edge)) ? Number.POSITIVE_INFINITY : weights.of(edge);
  }

  /** Visits every vertex that is no farther than `goal`, so that ties over zero-cost edges are seen too. */
  #runTo(goal: number): void {
    const { edgeSlots, adjacency } = this.#network;
    const { firstOut, nextOut, target, circuit, area, firstHopOnly } = adjacency;
    const { weights, allows, area: areaName } = this.#terrain;
    const onlyArea = areaName === undefined ? NONE : adjacency.areaNumber(areaName);
    const { known } = weights;
    const distances = this.distances;
    const via = this.#via;
    const tied = this.#tied;
    const heap = this.#heap;
    while (heap.size > 0 && heap.leastKey <= (distances[goal] ?? 0)) {
      const distance = heap.leastKey;
      const vertex = heap.pop();
      if (distance > (distances[vertex] ?? 0)) continue;
      this.visited++;
      for (let edge = firstOut[vertex] ?? NONE; edge !== NONE; edge = nextOut[edge] ?? NONE) {
        const next = target[edge] ?? 0;
        const best = distances[next] ?? 0;
        if (best < distance) continue;
        const weight = known[edge] ?? 0;
        const total = distance + (Number.isNaN(weight) ? weights.of(edgeSlots.at(edge)) : weight);
        if (total > best || total === Number.POSITIVE_INFINITY) continue;
        if (onlyArea !== NONE && area[edge] !== onlyArea) continue;
        if (firstHopOnly[edge] === 1 && vertex !== this.#source) continue;
        if (allows && !allows(edgeSlots.at(edge))) continue;
        if (total < best) {
          distances[next] = total;
          via[next] = edge;
          tied[next] = 0;
          heap.push(total, next);
        } else if (circuit[edge] !== circuit[via[next] ?? 0]) tied[next] = 1;
      }
    }
  }
}
