import { setImmediate } from 'node:timers/promises';

const ITEMS_A_TURN = 2000;

/** The items in batches, with a turn of the event loop between them, so that a large table holds nobody up. */
export async function* inTurns<Item>(items: Iterable<Item>): AsyncGenerator<Item[]> {
  let batch: Item[] = [];
  for (const item of items) {
    if (batch.push(item) < ITEMS_A_TURN) continue;
    yield batch;
    batch = [];
    await setImmediate();
  }
  yield batch;
}

/** Keeps the `limit` items with the lowest keys, in memory that does not grow with the number offered. */
export class Lowest<Item> {
  readonly #limit: number;
  #entries: { key: string; item: Item }[] = [];
  #cutoff: string | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  offer(key: string, item: Item): void {
    if (this.#cutoff !== undefined && key > this.#cutoff) return;
    if (this.#entries.push({ key, item }) > 2 * this.#limit) this.#cutoff = this.sorted().at(-1)?.key;
  }

  sorted(): { key: string; item: Item }[] {
    this.#entries = this.#entries.sort((a, b) => (a.key < b.key ? -1 : 1)).slice(0, this.#limit);
    return this.#entries;
  }
}

/** A key by which r2 comes before r10. */
export function naturalKey(text: string): string {
  return text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(10, '0'));
}
