const NONE: readonly never[] = [];

/** Several objects for a key. Most keys have one, which then needs no collection of its own. */
export class MultiMap<Key, Value extends object> {
  readonly #entries = new Map<Key, Value | Set<Value>>();

  /** A copy, in the order of adding. */
  get(key: Key): readonly Value[] {
    const entry = this.#entries.get(key);
    if (entry === undefined) return NONE;
    return entry instanceof Set ? [...entry] : [entry];
  }

  count(key: Key): number {
    const entry = this.#entries.get(key);
    return entry instanceof Set ? entry.size : Number(entry !== undefined);
  }

  add(key: Key, value: Value): void {
    const entry = this.#entries.get(key);
    if (entry instanceof Set) entry.add(value);
    else this.#entries.set(key, entry === undefined || entry === value ? value : new Set([entry, value]));
  }

  remove(key: Key, value: Value): void {
    const entry = this.#entries.get(key);
    if (entry instanceof Set) entry.delete(value);
    if (entry === value || (entry instanceof Set && entry.size === 0)) this.#entries.delete(key);
  }

  /** The keys that have more than one value. */
  *shared(): Iterable<[Key, Value[]]> {
    for (const [key, entry] of this.#entries)
      if (entry instanceof Set && entry.size > 1) yield [key, [...entry]];
  }
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Adds `step` to a key's count, and forgets the key at zero. Gives whether the key came or went. */
export function tally<Key>(counts: Map<Key, number>, key: Key, step: number): boolean {
  const before = counts.get(key) ?? 0;
  if (before + step > 0) counts.set(key, before + step);
  else counts.delete(key);
  return before > 0 !== before + step > 0;
}

/** A key's value, which is made if there is none yet. */
export function obtain<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}
