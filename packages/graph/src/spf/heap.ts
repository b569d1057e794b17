/** A binary min-heap of slots, in typed arrays. A slot may be in it several times. */
export class Heap {
  #keys = new Float64Array(1024);
  #slots = new Int32Array(1024);
  size = 0;

  /** Meaningful only while the heap is not empty. */
  get leastKey(): number {
    return this.#keys[0] ?? 0;
  }

  push(key: number, slot: number): void {
    if (this.size === this.#keys.length) this.#grow();
    const keys = this.#keys;
    const slots = this.#slots;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      const parentKey = keys[parent] ?? 0;
      if (parentKey <= key) break;
      keys[at] = parentKey;
      slots[at] = slots[parent] ?? 0;
      at = parent;
    }
    keys[at] = key;
    slots[at] = slot;
  }

  pop(): number {
    const keys = this.#keys;
    const slots = this.#slots;
    const least = slots[0] ?? 0;
    const size = --this.size;
    const key = keys[size] ?? 0;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      // Reading one past the end is harmless: the key there is `key` itself, which ends the descent.
      child += Number((keys[child + 1] ?? 0) < (keys[child] ?? 0));
      const childKey = keys[child] ?? 0;
      if (childKey >= key) break;
      keys[at] = childKey;
      slots[at] = slots[child] ?? 0;
      at = child;
    }
    keys[at] = key;
    slots[at] = slots[size] ?? 0;
    return least;
  }

  #grow(): void {
    const keys = new Float64Array(2 * this.size);
    const slots = new Int32Array(2 * this.size);
    keys.set(this.#keys);
    slots.set(this.#slots);
    this.#keys = keys;
    this.#slots = slots;
  }
}
