/** Building blocks for the members of a route. A member that is `undefined` is absent. */
import type { TlvHolder, WordedTlv } from '@bgpls/linkstate';
import { type DataObject, type DataValue, KeyedList } from '@bgpls/restconf';
import { hexBinary } from './binary.ts';

const OURS = 'bgpls:';

/** The object, unless all its members are absent. */
export function unlessEmpty(members: DataObject): DataObject | undefined {
  for (const name in members) {
    if (members[name] !== undefined) return members;
  }
  return undefined;
}

export function unlessNone<T>(items: T[] | undefined): T[] | undefined {
  return items?.length ? items : undefined;
}

/** Renders a value that may be absent. */
export function ifPresent<T, R>(value: T | undefined, render: (value: T) => R): R | undefined {
  return value === undefined ? undefined : render(value);
}

/** The repeats of a TLV that OpenDaylight has one place for. */
export function afterFirst<T>(items: readonly T[] | undefined): T[] | undefined {
  return items && items.length > 1 ? items.slice(1) : undefined;
}

/** A value of type `bits`: the names of those that are set. */
export function bits(flags: Record<string, boolean | undefined>): string {
  let names = '';
  for (const name in flags) {
    if (flags[name]) names += names ? ` ${name}` : name;
  }
  return names;
}

/** Moves members into module `bgpls`. Those below them inherit it, so they lose their prefix (RFC 7951 section 4). */
export function extras(members: DataObject): DataObject | undefined {
  return unlessEmpty(members) && renamed(members, OURS);
}

function renamed(members: DataObject, prefix: string): DataObject {
  const result: Record<string, DataObject[string]> = {};
  for (const [name, value] of Object.entries(members)) {
    if (value !== undefined) result[prefix + name.replace(OURS, '')] = withoutPrefixes(value);
  }
  return result;
}

function withoutPrefixes<T>(value: T): T | DataValue {
  if (Array.isArray(value)) return value.map(withoutPrefixes);
  if (value instanceof KeyedList) {
    const entries = value.entries.map((entry) => renamed(entry, ''));
    return new KeyedList(value.keys, entries);
  }
  const isContainer = typeof value === 'object' && value?.constructor === Object;
  return isContainer ? renamed(value as DataObject, '') : value;
}

/** A value that the enumeration has no name for keeps its number, in a leaf of the same name in `bgpls`. */
export function enumerated(
  leaf: string,
  names: Readonly<Record<number, string>>,
  value: number | undefined,
): DataObject | undefined {
  if (value === undefined) return undefined;
  const name = names[value];
  return name === undefined ? { [OURS + leaf]: value } : { [leaf]: name };
}

export function unreadTlvs({ unknown, undecoded }: TlvHolder): DataObject | undefined {
  if (!unknown && !undecoded) return undefined;
  return extras({
    'unknown-tlv': unknown?.map(({ code, value, name, text }: WordedTlv) => ({
      type: code,
      value: hexBinary(value),
      name,
      text,
    })),
    'undecoded-tlv': undecoded?.map(({ code, value, reason }) => ({
      type: code,
      value: hexBinary(value),
      reason,
    })),
  });
}
