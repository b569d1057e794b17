/** A well-mixed 32-bit value of its arguments: any part of a network can be made without the rest. */
export function mix(...values: number[]): number {
  let hash = 0x9e3779b9;
  for (const value of values) {
    hash = Math.imul(hash ^ value ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return hash >>> 0;
}

/** Gives whole numbers from 0 to just below a bound. */
export type Random = (bound: number) => number;

export function seededRandom(seed: number): Random {
  let calls = 0;
  return (bound) => mix(seed, calls++) % bound;
}

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random(items.length)] as Item;
}
