/** The vocabulary in which the TLV tables describe values. */

import type { Members, Wording } from '../wording/wording.ts';
import type { Reader } from './reader.ts';
import type { Codec, Table } from './row.ts';
import type { Writer } from './writer.ts';

/** A stretch of a structure, which fills in some of its members. */
export interface Part<Target> {
  read: (reader: Reader, target: Target) => void;
  write: (writer: Writer, source: Target) => void;
  table?: Table;
  members?: Members;
}

/** The same codec, with more said on how its value reads. */
export function worded<Value>(codec: Codec<Value>, wording: Wording<Value>): Codec<Value> {
  return { ...codec, wording: { ...codec.wording, ...wording } };
}

export function field<const Key extends string, Value>(
  key: Key,
  codec: Codec<Value>,
): Part<{ [K in Key]?: Value }> {
  return {
    read(reader, target) {
      target[key] = codec.read(reader);
    },
    write(writer, source) {
      const value: Value | undefined = source[key];
      if (value === undefined) throw new RangeError(`${key} is missing`);
      codec.write(writer, value);
    },
    members: { [key]: codec.wording },
  };
}

export function reserved(size: number): Part<unknown> {
  return {
    read: (reader) => reader.note(reader.uint(size)),
    write: (writer) => writer.uint(writer.recall(0), size),
  };
}

/** Parts that follow each other. */
export function sequence<Target>(...parts: Part<Target>[]): Part<Target> {
  return {
    read(reader, target) {
      for (const part of parts) part.read(reader, target);
    },
    write(writer, source) {
      for (const part of parts) part.write(writer, source);
    },
    table: parts.at(-1)?.table,
    members: Object.assign({}, ...parts.map((part) => part.members)),
  };
}

/** The part depends on members that come before it. */
export function depending<Target>(choose: (target: Target) => Part<Target>): Part<Target> {
  return {
    read: (reader, target) => choose(target).read(reader, target),
    write: (writer, source) => choose(source).write(writer, source),
  };
}

/** An object that the parts, between them, give all its required members. */
export function struct<Value extends object>(...parts: Part<Value>[]): Codec<Value> {
  const whole = sequence(...parts);
  return {
    read(reader) {
      const value = {} as Value;
      whole.read(reader, value);
      return value;
    },
    write: whole.write,
    table: whole.table,
    wording: { members: whole.members },
  };
}

/** Items up to the end of the TLV, from `least` to `most` of them. */
export function list<Item>(item: Codec<Item>, least = 0, most = Number.POSITIVE_INFINITY): Codec<Item[]> {
  return {
    read(reader) {
      const items: Item[] = [];
      while (reader.left > 0) items.push(item.read(reader));
      if (items.length < least || items.length > most) reader.fail();
      return items;
    },
    write(writer, items) {
      for (const value of items) item.write(writer, value);
    },
    wording: item.wording,
  };
}
