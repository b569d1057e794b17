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
