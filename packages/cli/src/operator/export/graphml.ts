import { terminalText } from '@bgpls/runtime/base';
import { doubtsAbout } from '../terminal/report.ts';
import type { TopologyReader } from '../topology/reader.ts';
import { type Field, LINK_FIELDS, NODE_FIELDS, type Value } from './fields.ts';
import { walk } from './walk.ts';

/** XML 1.0 cannot hold most controls, U+FFFE or U+FFFF, even as references. */
function escaped(text: string): string {
  return terminalText(text)
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"]/g, (markup) => `&#${markup.charCodeAt(0)};`);
}

function key(owner: string, { name, type }: Pick<Field<never>, 'name' | 'type'>): string {
  return `  <key id="${owner}.${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>\n`;
}

function data(id: string, value: Value): string {
  return value === undefined || value === '' ? '' : `<data key="${id}">${escaped(`${value}`)}</data>`;
}

function allData<Item>(owner: string, fields: Field<Item>[], item: Item): string {
  return fields.map(({ name, value }) => data(`${owner}.${name}`, value(item))).join('');
}

function nodeElement(id: string, content: string): string {
  return `    <node id="${escaped(id)}">${content}</node>\n`;
}

/** A directed graph, with an edge for each direction of a link. */
export async function* graphml(reader: TopologyReader): AsyncGenerator<string> {
  // The elements themselves carry the IDs.
  const nodeFields = NODE_FIELDS.filter(({ name }) => name !== 'id');
  const linkFields = LINK_FIELDS.filter(({ name }) => !/^(from|to)(Id)?$/.test(name));
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield key('graph', { name: 'warning', type: 'string' });
  yield* nodeFields.map((field) => key('node', field));
  yield* linkFields.map((field) => key('edge', field));
  yield '  <graph edgedefault="directed">\n';
  yield* walk(reader, {
    node: (node) => nodeElement(node.id, allData('node', nodeFields, node)),
    otherNode: ({ id, name }) => nodeElement(id, data('node.name', name)),
    link: (link) =>
      `    <edge source="${escaped(link.from.id)}" target="${escaped(link.to.id)}">${allData('edge', linkFields, link)}</edge>\n`,
  });
  yield `  ${data('graph.warning', doubtsAbout(reader).join('; '))}</graph>\n</graphml>\n`;
}
