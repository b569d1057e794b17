import { namespaceOf, splitName } from '../modules.ts';
import { type DataObject, Decimal, Identity, KeyedList, type Member } from './data.ts';
import { type Brackets, byName, type Syntax } from './syntax.ts';

const NEEDS_ESCAPE = /[^\x20-\x25\x27-\x3b\x3d\x3f-\x7e]/;
const MARKUP_OR_ILLEGAL = /[&<>]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['\r', '&#13;'],
]);

/** XML 1.0 cannot hold most controls or a lone surrogate even as references, so those become U+FFFD. */
function escapeText(text: string): string {
  return NEEDS_ESCAPE.test(text)
    ? text.replace(MARKUP_OR_ILLEGAL, (found) => ENTITIES.get(found) ?? '\ufffd')
    : text;
}

const tagsOf = byName((member): Brackets => {
  const { module, name } = splitName(member);
  return [module === undefined ? `<${name}>` : `<${name} xmlns="${namespaceOf(module)}">`, `</${name}>`];
});

function writeIdentity([open, close]: Brackets, identity: Identity): string {
  const { module, name } = splitName(identity.text);
  if (module === undefined) return open + escapeText(name) + close;
  return `${open.slice(0, -1)} xmlns:x="${namespaceOf(module)}">x:${escapeText(name)}${close}`;
}

function writeElements(tags: Brackets, value: Member): string {
  switch (typeof value) {
    case 'undefined':
      return '';
    case 'string':
      return tags[0] + escapeText(value) + tags[1];
    case 'object':
      break;
    default:
      return tags[0] + value + tags[1];
  }
  if (value === null) return tags[0] + tags[1];
  if (Array.isArray(value)) return writeEach(tags, value);
  if (value instanceof KeyedList) return writeEach(tags, value.entries);
  if (value instanceof Decimal) return tags[0] + value.text + tags[1];
  if (value instanceof Identity) return writeIdentity(tags, value);
  return writeObject(tags, value as DataObject);
}

function writeEach(tags: Brackets, items: readonly Member[]): string {
  let text = '';
  for (const item of items) text += writeElements(tags, item);
  return text;
}

function writeObject(tags: Brackets, object: DataObject): string {
  let text = tags[0];
  for (const name in object) {
    const member = object[name];
    if (member !== undefined) text += writeElements(tagsOf(name), member);
  }
  return text + tags[1];
}

export const xmlSyntax: Syntax = {
  document: ['', '\n'],
  separator: '',
  member: (name, value) => writeElements(tagsOf(name), value),
  entry: (name, value) => writeObject(tagsOf(name), value),
  containerBrackets: tagsOf,
  listBrackets: () => ['', ''],
  entryBrackets: tagsOf,
};
