import { compareText } from './order.ts';

/** Up to this many changes are put in place one by one. More than that are cheaper to sort afresh. */
const FEW_CHANGES = 512;

interface Entry<Item> {
  readonly key: string;
  readonly item: Item;
}

/** A collection in the order of unique keys. It is sorted when first read, and costs nothing until then. */
export class SortedSet<Item> {
  readonly #all: () => Iterable<Item>;
  readonly #keyOf: (item: Item) => string;
  #entries: Entry<Item>[] | undefined;
  #changes = 0;

  constructor(all: () => Iterable<Item>, keyOf: (item: Item) => string) {
    this.#all = all;
    this.#keyOf = keyOf;
  }

  add(item: Item): void {
    const entries = this.#worthKeeping();
    const key = entries ? this.#keyOf(item) : '';
    entries?.splice(this.#position(entries, key), 0, { key, item });
  }

  /** The item must still have the key that it was added with. */
  remove(item: Item): void {
    const entries = this.#worthKeeping();
    entries?.splice(this.#position(entries, this.#keyOf(item)), 1);
  }

  /** The items whose keys are `start` or later. Nothing may change while they are read. */
  *from(start = ''): Generator<Item> {
    this.#entries ??= Array.from(this.#all(), (item) => ({ key: this.#keyOf(item), item })).sort((a, b) =>
      compareText(a.key, b.key),
    );
    this.#changes = 0;
    const entries = this.#entries;
    for (let at = this.#position(entries, start); at < entries.length; at++)
      yield (entries[at] as Entry<Item>).item;
  }

  #worthKeeping(): Entry<Item>[] | undefined {
    if (++this.#changes > FEW_CHANGES) this.#entries = undefined;
    return this.#entries;
  }

  #position(entries: readonly Entry<Item>[], key: string): number {
    return firstWhere(0, entries.length, (at) => (entries[at] as Entry<Item>).key >= key);
  }
}

/** The first number from `low` up to `high` for which `holds`, which must then hold for all later ones; else `high`. */
export function firstWhere(low: number, high: number, holds: (at: number) => boolean): number {
  let [from, to] = [low, high];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (holds(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}
