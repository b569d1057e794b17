import { quote, RestconfError } from '../errors.ts';
import { splitName } from '../modules.ts';
import {
  type DataObject,
  type DataValue,
  isArray,
  isObject,
  KeyedList,
  type Member,
  StreamedList,
} from './data.ts';

/** The chosen children by name, without module. An empty map stands for the whole node. */
export type Fields = Map<string, Fields>;

/** RFC 8040 sections 4.8.2 and 4.8.3. */
export interface Selection {
  /** Levels to return. The target is level 1, and so are the chosen fields and their ancestors. */
  depth: number;
  fields?: Fields | undefined;
}

const MAX_FIELDS_LENGTH = 2000;
const FIELD_NAME = /^([\w.-]+:)?[\w.-]+$/;

function addPath(fields: Fields, [name, ...rest]: readonly string[]): void {
  if (name === undefined) return;
  const known = fields.get(name);
  if (known?.size === 0) return;
  const children = known && rest.length > 0 ? known : new Map<string, Fields>();
  fields.set(name, children);
  addPath(children, rest);
}

/** Reads an expression such as `a;b/c;d(e;f)`. */
export function parseFields(text: string): Fields {
  const invalid = new RestconfError(
    'invalid-value',
    `fields must look like a;b/c;d(e;f), not ${quote(text)}`,
  );
  const tokens = text.length > MAX_FIELDS_LENGTH ? [] : (text.match(/[;()]|[^;()]+/g) ?? []);
  const fields: Fields = new Map();
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const readList = (above: readonly string[]): void => {
    do {
      const names = (tokens.shift() ?? '').split('/').map((name) => name.trim());
      if (!names.every((name) => FIELD_NAME.test(name))) throw invalid;
      const path = [...above, ...names.map((name) => splitName(name).name)];
      if (take('(')) {
        readList(path);
        if (!take(')')) throw invalid;
      } else addPath(fields, path);
    } while (take(';'));
  };
  readList([]);
  if (tokens.length > 0) throw invalid;
  return fields;
}

function selectionBelow({ depth, fields }: Selection, member: string): Selection | undefined {
  if (!fields?.size) return depth > 1 ? { depth: depth - 1 } : undefined;
  const chosen = fields.get(member.slice(member.indexOf(':') + 1));
  return chosen && { depth, fields: chosen };
}

function narrowMember(member: Member, selection: Selection): Member {
  if (typeof member !== 'function') return member === undefined ? undefined : narrow(member, selection);
  return async () => {
    const value = await member();
    return value === undefined ? undefined : narrow(value, selection);
  };
}

/** As in OpenDaylight, a list entry at the last level of `depth` keeps its keys. */
function narrowObject(object: DataObject, selection: Selection, keys: readonly string[] = []): DataObject {
  const narrowed: Record<string, Member> = {};
  for (const name in object) {
    const below = selectionBelow(selection, name);
    if (below) narrowed[name] = narrowMember(object[name], below);
    else if (!selection.fields?.size && keys.includes(name)) narrowed[name] = object[name];
  }
  return narrowed;
}

function narrowStream({ source }: StreamedList, selection: Selection): StreamedList {
  return new StreamedList({
    keys: source.keys,
    find: (keyValues) => source.find(keyValues),
    async *pages(): AsyncIterable<DataObject[]> {
      for await (const page of source.pages()) {
        yield page.map((entry) => narrowObject(entry, selection, source.keys));
      }
    },
  });
}

/** Cuts a value down to a selection, without working out anything that is cut away. */
export function narrow(value: DataValue, selection: Selection): DataValue {
  if (selection.depth === Number.POSITIVE_INFINITY && !selection.fields?.size) return value;
  if (value instanceof StreamedList) return narrowStream(value, selection);
  if (value instanceof KeyedList) {
    return new KeyedList(
      value.keys,
      value.entries.map((entry) => narrowObject(entry, selection, value.keys)),
    );
  }
  if (isArray(value)) return value.map((item) => (isObject(item) ? narrowObject(item, selection) : item));
  return isObject(value) ? narrowObject(value, selection) : value;
}
