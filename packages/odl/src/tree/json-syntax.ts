import { type DataObject, Decimal, type Flavour, Identity, KeyedList, type Member } from './data.ts';
import { byName, type Syntax } from './syntax.ts';

const NEEDS_ESCAPE = /[^\x20\x21\x23-\x5b\x5d-\x7e]/;

const labelsOf = byName((name) => ({ first: `{"${name}":`, later: `,"${name}":` }));

/** `quote` goes around 64-bit numbers: RFC 7951 section 6.1 has them as strings, the legacy flavour bare. */
function writeValue(value: Member, quote: string): string {
  switch (typeof value) {
    case 'undefined':
      return '';
    case 'string':
      return NEEDS_ESCAPE.test(value) ? JSON.stringify(value) : `"${value}"`;
    case 'bigint':
      return quote + value + quote;
    case 'object':
      break;
    default:
      return `${value}`;
  }
  if (value === null) return 'null';
  if (Array.isArray(value)) return writeArray(value, quote);
  if (value instanceof KeyedList) return writeArray(value.entries, quote);
  if (value instanceof Decimal) return quote + value.text + quote;
  if (value instanceof Identity) return writeValue(value.text, quote);
  return writeObject(value as DataObject, quote);
}

function writeArray(items: readonly Member[], quote: string): string {
  let text = '';
  for (const item of items) text += (text === '' ? '[' : ',') + writeValue(item, quote);
  return text === '' ? '' : `${text}]`;
}

function writeObject(object: DataObject, quote: string): string {
  let text = '';
  for (const name in object) {
    const member = object[name];
    if (member === undefined) continue;
    const value = writeValue(member, quote);
    if (value !== '') text += (text === '' ? labelsOf(name).first : labelsOf(name).later) + value;
  }
  return text === '' ? '{}' : `${text}}`;
}

export function jsonSyntax(flavour: Flavour): Syntax {
  const quote = flavour === 'legacy' ? '' : '"';
  return {
    document: ['{', '}\n'],
    separator: ',',
    member(name, value): string {
      const text = writeValue(value, quote);
      return text === '' ? '' : `"${name}":${text}`;
    },
    entry: (_name, value) => writeObject(value, quote),
    containerBrackets: (name) => [`"${name}":{`, '}'],
    listBrackets: (name) => [`"${name}":[`, ']'],
    entryBrackets: () => ['{', '}'],
  };
}
