import type { Edge } from './elements.ts';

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

/** The edges as linked lists in typed arrays, which searches walk without touching an object. */
export class Adjacency {
  /** By vertex slot. */
  firstOut: Int32Array = new Int32Array(FIRST_CAPACITY).fill(NONE);
  /** The rest are by edge slot. */
  nextOut: Int32Array = new Int32Array(FIRST_CAPACITY);
  target: Int32Array = new Int32Array(FIRST_CAPACITY);
  circuit: Int32Array = new Int32Array(FIRST_CAPACITY);
  area: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** 1 where the edge leaves an overloaded router, and so can only start a path. */
  firstHopOnly: Int32Array = new Int32Array(FIRST_CAPACITY);
  readonly #areaNumbers = new Map<string, number>();
  readonly #weights = new Map<string, Weights>();

  areaNumber(area: string): number {
    const number = this.#areaNumbers.get(area) ?? this.#areaNumbers.size;
    this.#areaNumbers.set(area, number);
    return number;
  }

  addVertex(slot: number): void {
    this.firstOut = grown(this.firstOut, slot + 1);
  }

  addEdge({ slot, from, to, link }: Edge): void {
    if (slot >= this.nextOut.length) {
      for (const name of ['nextOut', 'target', 'circuit', 'area', 'firstHopOnly'] as const) {
        this[name] = grown(this[name], slot + 1);
      }
      this.#weights.clear();
    }
    this.target[slot] = to.slot;
    this.area[slot] = this.areaNumber(link.area);
    this.nextOut[slot] = this.firstOut[from.slot] ?? NONE;
    this.firstOut[from.slot] = slot;
  }

  removeEdge({ slot, from }: Edge): void {
    const after = this.nextOut[slot] ?? NONE;
    let before = this.firstOut[from.slot] ?? NONE;
    if (before === slot) {
      this.firstOut[from.slot] = after;
      return;
    }
    while (this.nextOut[before] !== slot) before = this.nextOut[before] ?? NONE;
    this.nextOut[before] = after;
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
    const known = new Float64Array(this.nextOut.length).fill(Number.NaN);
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
