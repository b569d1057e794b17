import type { DataObject, Member } from './data.ts';
import type { Output } from './output.ts';

export type Brackets = readonly [open: string, close: string];

/** One encoding's spelling of the data tree. `member` and `entry` write every route, so they are hot. */
export interface Syntax {
  document: Brackets;
  separator: string;
  /** A member that holds nothing deferred or streamed. Writes nothing if it is absent. */
  member(output: Output, name: string, value: Member): void;
  /** The same, for an entry of the list `name`. */
  entry(output: Output, name: string, value: DataObject): void;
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
