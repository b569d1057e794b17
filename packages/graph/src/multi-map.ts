const NONE: readonly never[] = [];

/** Several values for a key, kept in arrays because most keys have one. */
export class MultiMap<Key, Value> {
  readonly #lists = new Map<Key, Value[]>();

  get(key: Key): readonly Value[] {
    return this.#lists.get(key) ?? NONE;
  }

  add(key: Key, value: Value): void {
    const list = this.#lists.get(key);
    if (list) list.push(value);
    else this.#lists.set(key, [value]);
  }

  remove(key: Key, value: Value): void {
    const list = this.#lists.get(key) ?? [];
    const at = list.lastIndexOf(value);
    if (at >= 0) list.splice(at, 1);
    if (list.length === 0) this.#lists.delete(key);
  }

  entries(): Iterable<[Key, readonly Value[]]> {
    return this.#lists.entries();
  }
}
