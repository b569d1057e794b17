import type { Link, Node, NodeRef } from '@bgpls/api';
import { terminalText } from '@bgpls/runtime/base';
import { doubtsAbout } from '../terminal/report.ts';
import type { TopologyReader } from '../topology/reader.ts';
import { walk } from './walk.ts';

type Attributes = Record<string, string | false | undefined>;

const AREA_COLOURS = ['#cfe2f7', '#d5edd0', '#fde3c0', '#e6d8f2', '#fbf3bd', '#cdeeea', '#f8d7e3', '#e4dccf'];

const OPENING = `graph topology {
  graph [layout=neato, overlap=false, sep="+16", outputorder=edgesfirst];
  node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica, fontsize=11, height=0.3, width=0.3];
  edge [color=gray55, fontname=Helvetica, fontsize=8];
`;

/** In a label, Graphviz also acts on backslashes, as in `\N`, and on entities, as in `&lt;`. */
function quoted(text: string): string {
  const escaped = terminalText(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  // It would copy these two into SVG, where they are not allowed.
  return `"${escaped.replace(/[\ufffe\uffff]/g, '\ufffd')}"`;
}

function statement(subject: string, attributes: Attributes): string {
  const list = Object.entries(attributes).flatMap(([name, value]) =>
    value ? `${name}=${quoted(value)}` : [],
  );
  return `  ${subject} [${list.join(', ')}];\n`;
}

function nodeStatement({ id, name }: NodeRef, attributes?: Attributes): string {
  return statement(quoted(id), { label: name, ...attributes });
}

function looksOf(node: Node, areas: string[]): Attributes {
  const [area = ''] = node.areas;
  if (!areas.includes(area)) areas.push(area);
  return {
    tooltip: node.areas.join(', '),
    fillcolor: AREA_COLOURS[areas.indexOf(area) % AREA_COLOURS.length],
    color: node.overloaded && 'red',
    style: node.stale && 'rounded,filled,dashed',
    ...(node.kind === 'pseudonode' && { shape: 'point', width: '0.15' }),
  };
}

function edgeStatement(link: Link, reverse?: Link): string {
  // A pseudonode's links cost 0, which says nothing.
  const metrics = new Set([link.igpMetric, reverse?.igpMetric].filter(Boolean));
  return statement(`${quoted(link.from.id)} -- ${quoted(link.to.id)}`, {
    label: [...metrics].join('/'),
    style: (link.stale || reverse?.stale) && 'dashed',
    ...(!link.reverse && { dir: 'forward', color: 'red' }),
  });
}

/** A drawing, with one edge for both directions of a link. */
export async function* dot(reader: TopologyReader): AsyncGenerator<string> {
  const areas: string[] = [];
  const unpaired = new Map<string | undefined, Link>();
  yield OPENING;
  yield* walk(reader, {
    node: (node) => nodeStatement(node, looksOf(node, areas)),
    otherNode: nodeStatement,
    link: (link) => {
      const first = unpaired.get(link.reverse);
      if (first) unpaired.delete(first.id);
      else unpaired.set(link.id, link);
      return first ? edgeStatement(first, link) : '';
    },
  });
  for (const link of unpaired.values()) yield edgeStatement(link);
  const doubts = doubtsAbout(reader);
  if (doubts.length > 0) yield statement('graph', { label: `Warning: ${doubts.join('; ')}` });
  yield '}\n';
}
