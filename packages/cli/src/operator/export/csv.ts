import { terminalText } from '@bgpls/runtime/base';
import type { Items, ListName, TopologyReader } from '../topology/reader.ts';
import { type Field, LINK_FIELDS, NODE_FIELDS, PREFIX_FIELDS, type Value } from './fields.ts';

const FIELDS: { [Name in ListName]: Field<Items[Name]>[] } = {
  nodes: NODE_FIELDS,
  links: LINK_FIELDS,
  prefixes: PREFIX_FIELDS,
};

/** Where a spreadsheet would start a formula. In many locales it also begins a cell after a semicolon. */
const FORMULA_START = /(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Quoted as in RFC 4180, with an apostrophe before what would be a formula. */
function cell(value: Value): string {
  if (typeof value !== 'string') return `${value ?? ''}`;
  const text = terminalText(value).replace(FORMULA_START, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export async function* csv<Name extends ListName>(
  reader: TopologyReader,
  name: Name,
): AsyncGenerator<string> {
  const fields: Field<Items[Name]>[] = FIELDS[name];
  yield `${fields.map((field) => field.name).join(',')}\n`;
  for await (const items of reader.pages(name)) {
    yield items.map((item) => `${fields.map(({ value }) => cell(value(item))).join(',')}\n`).join('');
  }
}
