import { splitName } from '../modules.ts';
import {
  type DataObject,
  type DataValue,
  type Encoding,
  type Flavour,
  isArray,
  isObject,
  KeyedList,
  type Member,
  StreamedList,
  settle,
} from './data.ts';
import { jsonSyntax } from './json-syntax.ts';
import { Output } from './output.ts';
import type { Brackets, Syntax } from './syntax.ts';
import { xmlSyntax } from './xml-syntax.ts';

export interface Format {
  flavour: Flavour;
  encoding: Encoding;
}

/** A page is written in pieces of about this many octets. */
const PIECE_LENGTH = 64 * 1024;

/** A buffer holds UTF-8, and ends with a whole character. */
type Pieces = AsyncGenerator<string | Buffer, void>;

function isInMemory(member: Member): boolean {
  if (typeof member === 'function' || member instanceof StreamedList) return false;
  if (member instanceof KeyedList) return member.entries.every(isInMemory);
  if (isArray(member)) return member.every(isInMemory);
  return !isObject(member) || Object.values(member).every(isInMemory);
}

async function* writeObject(syntax: Syntax, [open, close]: Brackets, object: DataObject): Pieces {
  yield open;
  let separator = '';
  for (const [name, member] of Object.entries(object)) {
    let lead = separator;
    for await (const piece of writeMember(syntax, name, await settle(member))) {
      if (lead) yield lead;
      yield piece;
      lead = '';
      separator = syntax.separator;
    }
  }
  yield close;
}

async function* writeList(syntax: Syntax, name: string, entries: readonly Member[]): Pieces {
  const [open, close] = syntax.listBrackets(name);
  for (const [index, entry] of entries.entries()) {
    yield index === 0 ? open : syntax.separator;
    yield* writeObject(syntax, syntax.entryBrackets(name), entry as DataObject);
  }
  yield close;
}

async function* writeStream(syntax: Syntax, name: string, { source }: StreamedList): Pieces {
  const [open, close] = syntax.listBrackets(name);
  const output = new Output();
  let started = false;
  for await (const page of source.pages()) {
    for (const entry of page) {
      output.text(started ? syntax.separator : open);
      syntax.entry(output, name, entry);
      started = true;
      if (output.length >= PIECE_LENGTH) yield output.take();
    }
  }
  if (started) yield* [output.take(), close];
}

function* writeInMemory(syntax: Syntax, name: string, value: Member): Generator<Buffer> {
  const output = new Output();
  syntax.member(output, name, value);
  if (output.length > 0) yield output.take();
}

/** Yields nothing for an absent member. */
async function* writeMember(syntax: Syntax, name: string, value: DataValue | undefined): Pieces {
  if (value instanceof StreamedList) yield* writeStream(syntax, name, value);
  else if (isInMemory(value)) yield* writeInMemory(syntax, name, value);
  else if (value instanceof KeyedList) yield* writeList(syntax, name, value.entries);
  else if (isArray(value)) yield* writeList(syntax, name, value);
  else yield* writeObject(syntax, syntax.containerBrackets(name), value as DataObject);
}

export interface Document {
  /** `module:name`. */
  name: string;
  value: DataValue;
  /** Legacy JSON prefixes the top-level member only if an augment added it. */
  augmented?: boolean;
}

/** The text of a document, in pieces. No more of the tree is read than the consumer has asked for. */
export function writeDocument({ name, value, augmented }: Document, { flavour, encoding }: Format): Pieces {
  const syntax = encoding === 'xml' ? xmlSyntax : jsonSyntax(flavour);
  const bare = encoding === 'json' && flavour === 'legacy' && !augmented;
  return writeObject(syntax, syntax.document, { [bare ? splitName(name).name : name]: value });
}
