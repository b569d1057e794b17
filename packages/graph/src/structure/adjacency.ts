import type { Edge, Scope } from './elements.ts';

export const NONE = -1;
const FIRST_CAPACITY = 64;
const CACHED_WEIGHTS = 8;

/** Numbers things densely, reusing the numbers of those that have gone. */
export class Slots<Item> {
  readonly items: (Item | undefined)[] = [];
  readonly #free: number[] = [];

  add(create: (slot: number) => Item): Item {
    const slot = this.#free.pop() ?? this.items.length;
    const item = create(slot);
    this.items[slot] = item;
    return item;
  }

  remove(slot: number): void {
    this.items[slot] = undefined;
    this.#free.push(slot);
  }

  at(slot: number): Item {
    const item = this.items[slot];
    if (item === undefined) throw new RangeError(`slot ${slot} is empty`);
    return item;
  }
}

/** The cost of each edge under one metric and set of rules; infinite where the edge may not be used. */
export interface Weights {
  /** By edge slot. NaN until a search first needs the edge, and again once it changes. */
  readonly known: Float64Array;
  of(edge: Edge): number;
}

function grown(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(2 * length).fill(NONE);
  larger.set(array);
  return larger;
}

/** For each vertex, a linked list of its edges in one direction. */
export class EdgeLists {
  /** By vertex slot. */
  first: Int32Array = new Int32Array(FIRST_CAPACITY).fill(NONE);
  /** By edge slot: the next in its list, and the vertex at its other end. */
  next: Int32Array = new Int32Array(FIRST_CAPACITY);
  far: Int32Array = new Int32Array(FIRST_CAPACITY);

  add(edge: number, near: number, far: number): void {
    this.next = grown(this.next, edge + 1);
    this.far = grown(this.far, edge + 1);
    this.far[edge] = far;
    this.next[edge] = this.first[near] ?? NONE;
    this.first[near] = edge;
  }

  remove(edge: number, near: number): void {
    const after = this.next[edge] ?? NONE;
    let before = this.first[near] ?? NONE;
    if (before === edge) {
      this.first[near] = after;
      return;
    }
    while (this.next[before] !== edge) before = this.next[before] ?? NONE;
    this.next[before] = after;
  }
}

/** The edges in typed arrays, which searches walk without touching an object. */
export class Adjacency {
  readonly outgoing = new EdgeLists();
  readonly incoming = new EdgeLists();
  /** By edge slot, like the next two. */
  circuit: Int32Array = new Int32Array(FIRST_CAPACITY);
  scope: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** 1 where the edge leaves an overloaded router, and so can only start a path. */
  firstHopOnly: Int32Array = new Int32Array(FIRST_CAPACITY);
  readonly #scopeNumbers = new Map<string, number>();
  readonly #weights = new Map<string, Weights>();

  scopeNumber({ domain, area }: Scope): number {
    const key = `${domain} ${area}`;
    return this.#scopeNumbers.get(key) ?? this.#scopeNumbers.set(key, this.#scopeNumbers.size).size - 1;
  }

  addVertex(slot: number): void {
    for (const lists of [this.outgoing, this.incoming]) lists.first = grown(lists.first, slot + 1);
  }

  addEdge({ slot, from, to, link }: Edge): void {
    if (slot >= this.scope.length) {
      for (const name of ['circuit', 'scope', 'firstHopOnly'] as const)
        this[name] = grown(this[name], slot + 1);
      this.#weights.clear();
    }
    this.scope[slot] = this.scopeNumber(link);
    this.outgoing.add(slot, from.slot, to.slot);
    this.incoming.add(slot, to.slot, from.slot);
  }

  removeEdge({ slot, from, to }: Edge): void {
    this.outgoing.remove(slot, from.slot);
    this.incoming.remove(slot, to.slot);
  }

  refreshEdge({ slot, circuit }: Edge, firstHopOnly: boolean): void {
    this.circuit[slot] = circuit[0]?.slot ?? slot;
    this.firstHopOnly[slot] = Number(firstHopOnly);
    for (const { known } of this.#weights.values()) known[slot] = Number.NaN;
  }

  /** The same `key` must always come with the same function. The least recently used weights are dropped. */
  weights(key: string, weigh: (edge: Edge) => number): Weights {
    const weights = this.#weights.get(key) ?? this.#emptyWeights(weigh);
    this.#weights.delete(key);
    this.#weights.set(key, weights);
    for (const oldest of this.#weights.keys()) {
      if (this.#weights.size > CACHED_WEIGHTS) this.#weights.delete(oldest);
    }
    return weights;
  }

  #emptyWeights(weigh: (edge: Edge) => number): Weights {
    const known = new Float64Array(this.scope.length).fill(Number.NaN);
    return {
      known,
      of(edge: Edge): number {
        const cached = known[edge.slot] ?? Number.NaN;
        if (!Number.isNaN(cached)) return cached;
        const weight = weigh(edge);
        known[edge.slot] = weight;
        return weight;
      },
    };
  }
}
