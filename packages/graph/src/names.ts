import { canonicalAddress } from '@bgpls/bgp';
import { networkOf, type TeGraph } from './graph.ts';
import type { GraphNode } from './model.ts';
import { byId } from './order.ts';
import type { Edge, Vertex } from './structure/elements.ts';
import type { Network } from './structure/network.ts';

const LISTED_CANDIDATES = 10;

/** A name in a request stands for no node or link, or for more than one node. */
export class NameError extends Error {
  readonly kind: 'unknown' | 'ambiguous';
  readonly candidates: readonly GraphNode[];

  constructor(message: string, candidates: readonly GraphNode[] = []) {
    super(message);
    this.name = 'NameError';
    this.kind = candidates.length > 0 ? 'ambiguous' : 'unknown';
    this.candidates = candidates;
  }
}

function ambiguity(name: string, vertices: readonly Vertex[]): NameError {
  const nodes = vertices.map((vertex) => vertex.node).sort(byId);
  const listed = nodes
    .slice(0, LISTED_CANDIDATES)
    .map((node) => `${node.id} (${[...new Set([node.name, ...node.routerIds])].join(', ')})`);
  if (nodes.length > listed.length) listed.push(`and ${nodes.length - listed.length} more`);
  return new NameError(`${JSON.stringify(name)} is ambiguous. Use one of: ${listed.join('; ')}`, nodes);
}

/** A system ID without its dots, or with the zero that marks a router, as `0000.0000.0042`. */
function dottedSystemId(name: string): string | undefined {
  const digits = /^([\da-f]{4})\.?([\da-f]{4})\.?([\da-f]{4})(?:\.?00)?$/.exec(name);
  return digits?.slice(1).join('.');
}

/** For routers whose node route is missing or has no router ID. */
function ownersOfAddress(network: Network, address: string): Vertex[] {
  const owners = network.prefixesByText
    .get(`${address}/${address.includes(':') ? 128 : 32}`)
    .flatMap((prefix) => (prefix.readvertised ? [] : (network.vertices.get(prefix.node) ?? [])));
  if (owners.length > 0) return owners;
  for (const { link, from } of network.edges.values()) {
    const attributes = link.route.decoded.linkState;
    const ids = address.includes(':') ? attributes?.localIpv6RouterIds : attributes?.localIpv4RouterIds;
    if (ids?.includes(address) && !from.node.pseudonode) owners.push(from);
  }
  return owners;
}

function preferring(vertices: readonly Vertex[], test: (node: GraphNode) => boolean): readonly Vertex[] {
  const preferred = vertices.filter((vertex) => test(vertex.node));
  return preferred.length > 0 ? preferred : vertices;
}

function candidatesFor(network: Network, text: string): readonly Vertex[] {
  const name = text.trim();
  const lowerCase = name.toLowerCase();
  const identified = network.vertices.get(lowerCase);
  if (identified) return [identified];
  const address = canonicalAddress(name);
  const spellings = [lowerCase, address ?? dottedSystemId(lowerCase) ?? lowerCase];
  let found = spellings.flatMap((spelling) => network.vertices.byName.get(spelling));
  if (found.length === 0 && address) found = ownersOfAddress(network, address);
  // The end of a BGP peering stays apart from its router when the two are reported with different AS numbers.
  const inIgp = preferring([...new Set(found)], (node) => node.family !== 'bgp');
  return preferring(inIgp, (node) => node.hostname === name || node.hostname?.toLowerCase() !== lowerCase);
}

export function resolveVertex(network: Network, name: string): Vertex {
  const candidates = candidatesFor(network, name);
  const [first] = candidates;
  if (!first) {
    throw new NameError(`no router has the host name, router ID or system ID ${JSON.stringify(name)}`);
  }
  if (candidates.length > 1) throw ambiguity(name, candidates);
  return first;
}

/** The node with this host name, router ID, system ID, loopback address or node ID. Throws a `NameError`. */
export function resolveNode(graph: TeGraph, name: string): GraphNode {
  return resolveVertex(networkOf(graph), name).node;
}

/** Takes a link ID, an interface address, or `A--B`. Two routers that have no link between them give none. */
export function resolveEdges(network: Network, text: string): readonly Edge[] {
  const name = text.trim();
  const identified = network.edges.get(name);
  if (identified) return identified.circuit;
  const addressed = network.edgesByAddress.get(canonicalAddress(name) ?? name);
  if (addressed.length > 0) return addressed.flatMap((edge) => edge.circuit);
  // A host name may itself hold two hyphens.
  const splits = [...name.matchAll(/-(?=-)/g)].map(({ index }) => [
    name.slice(0, index),
    name.slice(index + 2),
  ]);
  const [near, far] =
    splits.find((ends) => ends.every((end) => candidatesFor(network, end).length > 0)) ?? splits[0] ?? [];
  if (near === undefined || far === undefined) {
    throw new NameError(`${JSON.stringify(text)} is no link's interface address or ID, nor of the form A--B`);
  }
  return edgesBetween(resolveVertex(network, near), resolveVertex(network, far));
}

/** Across a LAN, the first router's attachment to it stands for the link. */
function edgesBetween(near: Vertex, far: Vertex): Edge[] {
  return [...near.bundles].flatMap(([neighbor, bundle]) =>
    neighbor === far || (neighbor.node.pseudonode && neighbor.bundles.has(far)) ? bundle : [],
  );
}
