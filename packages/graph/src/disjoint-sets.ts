/** Union-find. An item that was never joined is a set of its own. */
export class DisjointSets<Item> {
  readonly #parents = new Map<Item, Item>();

  find(item: Item): Item {
    let root = item;
    for (let up = this.#parents.get(root); up !== undefined; up = this.#parents.get(root)) root = up;
    for (let at = item; at !== root; ) {
      const up = this.#parents.get(at) ?? root;
      this.#parents.set(at, root);
      at = up;
    }
    return root;
  }

  join(a: Item, b: Item): void {
    const [first, second] = [this.find(a), this.find(b)];
    if (first !== second) this.#parents.set(second, first);
  }
}
