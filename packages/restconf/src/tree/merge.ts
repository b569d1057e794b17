import {
  type DataObject,
  type DataValue,
  isObject,
  KeyedList,
  type Member,
  scalarText,
  settle,
} from './data.ts';

function mergeLists(first: KeyedList, second: KeyedList): KeyedList {
  const entries = new Map<string, DataObject>();
  for (const entry of [...first.entries, ...second.entries]) {
    const id = JSON.stringify(first.keys.map((key) => scalarText(entry[key])));
    const earlier = entries.get(id);
    entries.set(id, earlier ? mergeTrees(earlier, entry) : entry);
  }
  return new KeyedList(first.keys, [...entries.values()]);
}

function mergeValues(first: DataValue | undefined, second: DataValue | undefined): DataValue | undefined {
  if (first instanceof KeyedList && second instanceof KeyedList) return mergeLists(first, second);
  return isObject(first) && isObject(second) ? mergeTrees(first, second) : (second ?? first);
}

function mergeMembers(first: Member, second: Member): Member {
  if (first === undefined || second === undefined) return first ?? second;
  return typeof first === 'function' || typeof second === 'function'
    ? async () => mergeValues(await settle(first), await settle(second))
    : mergeValues(first, second);
}

/** One tree of two, with lists joined by key. What was deferred stays so. */
export function mergeTrees(first: DataObject, second: DataObject): DataObject {
  const merged: Record<string, Member> = { ...first };
  for (const [name, member] of Object.entries(second)) merged[name] = mergeMembers(first[name], member);
  return merged;
}
