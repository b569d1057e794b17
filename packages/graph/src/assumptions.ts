import type { Assumption } from './model.ts';

/** More of one kind would only repeat the point. */
const MOST_OF_A_KIND = 5;

/** Gathers what an answer rests on while it is worked out. */
export class Assumptions {
  readonly #all: Assumption[] = [];

  add(kind: Assumption['kind'], message: string): void {
    const ofKind = this.#all.filter((other) => other.kind === kind);
    if (ofKind.length < MOST_OF_A_KIND && !ofKind.some((other) => other.message === message))
      this.#all.push({ kind, message });
  }

  list(): Assumption[] {
    return [...this.#all];
  }
}
