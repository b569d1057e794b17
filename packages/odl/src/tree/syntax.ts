import type { DataObject, Member } from './data.ts';

export type Brackets = readonly [open: string, close: string];

/** One encoding's spelling of the data tree. `member` and `entry` write every route, so they are hot. */
export interface Syntax {
  document: Brackets;
  separator: string;
  /** A member that holds nothing deferred or streamed. Empty if it is absent. */
  member(name: string, value: Member): string;
  /** The same, for an entry of the list `name`. */
  entry(name: string, value: DataObject): string;
  containerBrackets(name: string): Brackets;
  listBrackets(name: string): Brackets;
  entryBrackets(name: string): Brackets;
}

/** Remembers `make` for each member name. Names come from our code, never from data, so they are few. */
export function byName<T>(make: (name: string) => T): (name: string) => T {
  const cache = new Map<string, T>();
  return (name) => {
    let made = cache.get(name);
    if (made === undefined) {
      made = make(name);
      cache.set(name, made);
    }
    return made;
  };
}
