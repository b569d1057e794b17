import { type DataObject, Decimal, type Flavour, Identity, KeyedList, type Member } from './data.ts';
import { type Output, plainExcept } from './output.ts';
import { byName, type Syntax } from './syntax.ts';

const PLAIN = plainExcept('"\\');
const QUOTE = '"'.charCodeAt(0);
const COMMA = ','.charCodeAt(0);
const BEGIN_OBJECT = '{'.charCodeAt(0);
const END_OBJECT = '}'.charCodeAt(0);

const labelOf = byName((name) => Buffer.from(`"${name}":`));

function isAbsent(value: Member): boolean {
  if (typeof value !== 'object') return value === undefined;
  return Array.isArray(value) ? value.length === 0 : value instanceof KeyedList && value.entries.length === 0;
}

function writeString(output: Output, text: string): void {
  output.octet(QUOTE);
  if (!output.textIf(text, PLAIN)) output.text(JSON.stringify(text).slice(1, -1));
  output.octet(QUOTE);
}

/** `quote` goes around 64-bit numbers: RFC 7951 section 6.1 has them as strings, the legacy flavour bare. */
function writeValue(output: Output, value: Member, quote: string): void {
  if (typeof value === 'string') writeString(output, value);
  else if (typeof value === 'number') output.number(value);
  else if (typeof value === 'bigint') output.text(quote + value + quote);
  else if (typeof value !== 'object' || value === null) output.text(`${value}`);
  else if (Array.isArray(value)) writeArray(output, value, quote);
  else if (value instanceof KeyedList) writeArray(output, value.entries, quote);
  else if (value instanceof Decimal) output.text(quote + value.text + quote);
  else if (value instanceof Identity) writeString(output, value.text);
  else writeObject(output, value as DataObject, quote);
}

function writeArray(output: Output, items: readonly Member[], quote: string): void {
  output.text('[');
  for (let index = 0; index < items.length; index++) {
    if (index > 0) output.octet(COMMA);
    writeValue(output, items[index], quote);
  }
  output.text(']');
}

function writeObject(output: Output, object: DataObject, quote: string): void {
  output.octet(BEGIN_OBJECT);
  let started = false;
  for (const name in object) {
    const member = object[name];
    if (isAbsent(member)) continue;
    if (started) output.octet(COMMA);
    output.octets(labelOf(name));
    writeValue(output, member, quote);
    started = true;
  }
  output.octet(END_OBJECT);
}

export function jsonSyntax(flavour: Flavour): Syntax {
  const quote = flavour === 'legacy' ? '' : '"';
  return {
    document: ['{', '}\n'],
    separator: ',',
    member(output, name, value): void {
      if (isAbsent(value)) return;
      output.octets(labelOf(name));
      writeValue(output, value, quote);
    },
    entry: (output, _name, value) => writeObject(output, value, quote),
    containerBrackets: (name) => [`"${name}":{`, '}'],
    listBrackets: (name) => [`"${name}":[`, ']'],
    entryBrackets: () => ['{', '}'],
  };
}
