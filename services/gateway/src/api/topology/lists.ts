import type { CheckedInput, LinkPage, NodePage, PrefixPage } from '@bgpls/api';
import { parsePrefix } from '@bgpls/bgp';
import { resolveNode } from '@bgpls/graph';
import { Refusal } from '../protocol/errors.ts';
import { heading, type Scope } from '../scope.ts';
import { inTurns, Lowest, naturalKey } from '../turns.ts';
import { areasOf, isArea } from './views/areas.ts';
import { linkTerms, nodeTerms, prefixTerms, type Term } from './views/terms.ts';

type Query = CheckedInput<'GET /nodes'>;

interface Listing<Element, Item> {
  all(): Iterable<Element>;
  ofNode(id: string): Element[];
  areas(element: Element): string[];
  terms(element: Element): Term[];
  order(element: Element): string;
  view(element: Element): Item;
}

/** Keeps a cursor short whatever names routers have. */
const MAX_ORDER_LENGTH = 200;
const CURSOR_MARK = 'after ';

function readCursor(cursor: string | undefined): string {
  if (!cursor) return '';
  const text = Buffer.from(cursor, 'base64url').toString('utf16le');
  if (!text.startsWith(CURSOR_MARK))
    throw new Refusal(400, 'invalid-value', 'after must be the next of an earlier page');
  return text.slice(CURSOR_MARK.length);
}

/** A page goes on from the last item's place in the order, so changes between pages neither repeat nor skip others. */
async function list<Element extends { id: string }, Item>(
  scope: Scope,
  { node, area, match, limit, after }: Query,
  listing: Listing<Element, Item>,
): Promise<Omit<NodePage, 'items'> & { items: Item[] }> {
  const start = readCursor(after);
  const text = match?.toLowerCase();
  const page = new Lowest<Element>(limit);
  let [total, remaining] = [0, 0];
  for await (const elements of inTurns(
    node ? listing.ofNode(resolveNode(scope.topology.graph, node).id) : listing.all(),
  )) {
    for (const element of elements) {
      if (area && !listing.areas(element).some((it) => isArea(it, area))) continue;
      if (text && !listing.terms(element).some(([, value]) => value?.toLowerCase().includes(text))) continue;
      total++;
      const key = `${listing.order(element).slice(0, MAX_ORDER_LENGTH)}\0${element.id}`;
      if (key <= start) continue;
      remaining++;
      page.offer(key, element);
    }
  }
  const entries = page.sorted();
  const next =
    remaining > limit
      ? Buffer.from(CURSOR_MARK + entries.at(-1)?.key, 'utf16le').toString('base64url')
      : undefined;
  return { ...heading(scope), total, next, items: entries.map(({ item }) => listing.view(item)) };
}

/** A function from a node's ID to its place in the order of names. */
function nameOrder({ viewer }: Scope): (id: string) => string {
  const keys = new Map<string, string>();
  return (id) => {
    const key = keys.get(id) ?? naturalKey(viewer.reference(id).name);
    keys.set(id, key);
    return key;
  };
}

export function listNodes(scope: Scope, query: Query): Promise<NodePage> {
  const { graph } = scope.topology;
  return list(scope, query, {
    all: () => graph.nodes(),
    ofNode: (id) => [graph.node(id) ?? []].flat(),
    areas: (node) => areasOf(graph, node),
    terms: (node) => nodeTerms(graph, node),
    order: (node) => naturalKey(scope.viewer.reference(node.id).name),
    view: (node) => scope.viewer.node(node),
  });
}

export function listLinks(scope: Scope, query: Query): Promise<LinkPage> {
  const { viewer } = scope;
  const { graph } = viewer;
  const order = nameOrder(scope);
  return list(scope, query, {
    all: () => graph.links(),
    ofNode: (id) => graph.linksFrom(id),
    areas: (link) => [viewer.area(link.from, link.route)],
    terms: (link) => [
      ...linkTerms(link),
      ['ends', viewer.linkTitle(link)],
      ['neighbour', link.remoteIpv4],
      ['neighbour', link.remoteIpv6],
    ],
    order: (link) => `${order(link.from)}\0${order(link.to)}`,
    view: (link) => viewer.link(link),
  });
}

export function listPrefixes(scope: Scope, query: Query): Promise<PrefixPage> {
  const { viewer } = scope;
  const { graph } = viewer;
  const order = nameOrder(scope);
  return list(scope, query, {
    all: () => graph.prefixes(),
    ofNode: (id) => graph.prefixesOf(id),
    areas: (prefix) => [viewer.area(prefix.node, prefix.route)],
    terms: (prefix) => [...prefixTerms(graph, prefix), ['origin', viewer.reference(prefix.node).name]],
    order: (prefix) => `${addressOrder(prefix.prefix)}\0${order(prefix.node)}`,
    view: (prefix) => viewer.prefix(prefix),
  });
}

/** IPv4 before IPv6, then by address, then by length. */
function addressOrder(text: string): string {
  const prefix = parsePrefix(text);
  return prefix ? String.fromCharCode(prefix.address.length, ...prefix.address, prefix.length) : text;
}
