import { namespaceOf, splitName } from '../modules.ts';
import { type DataObject, Decimal, Identity, KeyedList, type Member } from './data.ts';
import { type Output, plainExcept } from './output.ts';
import { type Brackets, byName, type Syntax } from './syntax.ts';

const PLAIN = plainExcept('&<>');
const MARKUP_OR_ILLEGAL = /[&<>]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES = new Map([
  ['&', '&amp;'],
  ['<', '&lt;'],
  ['>', '&gt;'],
  ['\r', '&#13;'],
]);

/** XML 1.0 cannot hold most controls or a lone surrogate even as references, so those become U+FFFD. */
function writeText(output: Output, text: string): void {
  if (output.textIf(text, PLAIN)) return;
  output.text(text.replace(MARKUP_OR_ILLEGAL, (found) => ENTITIES.get(found) ?? '\ufffd'));
}

function tagsOf(member: string): Brackets {
  const { module, name } = splitName(member);
  return [module === undefined ? `<${name}>` : `<${name} xmlns="${namespaceOf(module)}">`, `</${name}>`];
}

const encodedTagsOf = byName((member) => {
  const [open, close] = tagsOf(member);
  return { open: Buffer.from(open), close: Buffer.from(close) };
});

function writeIdentity(output: Output, member: string, identity: Identity): void {
  const [open, close] = tagsOf(member);
  const { module, name } = splitName(identity.text);
  output.text(module === undefined ? open : `${open.slice(0, -1)} xmlns:x="${namespaceOf(module)}">x:`);
  writeText(output, name);
  output.text(close);
}

function writeContent(output: Output, value: Member): void {
  if (typeof value === 'string') writeText(output, value);
  else if (typeof value === 'number') output.number(value);
  else if (typeof value !== 'object') output.text(`${value}`);
  else if (value instanceof Decimal) output.text(value.text);
  else {
    const object = value as DataObject | null;
    for (const name in object) {
      const member = object[name];
      if (member !== undefined) writeElements(output, name, member);
    }
  }
}

function writeElements(output: Output, name: string, value: Member): void {
  if (Array.isArray(value)) for (const item of value) writeElements(output, name, item);
  else if (value instanceof KeyedList) writeElements(output, name, value.entries);
  else if (value instanceof Identity) writeIdentity(output, name, value);
  else if (value !== undefined) {
    const { open, close } = encodedTagsOf(name);
    output.octets(open);
    writeContent(output, value);
    output.octets(close);
  }
}

export const xmlSyntax: Syntax = {
  document: ['', '\n'],
  separator: '',
  member: writeElements,
  entry: writeElements,
  containerBrackets: tagsOf,
  listBrackets: () => ['', ''],
  entryBrackets: tagsOf,
};
