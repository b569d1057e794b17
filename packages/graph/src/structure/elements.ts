import type { NodeIdentity } from '../describe/identity.ts';
import type { GraphLink, GraphNode, GraphPrefix, GraphRoute } from '../model.ts';

/** A node as one IGP knows it. It lasts while any route names it. */
export interface Presence {
  readonly identity: NodeIdentity;
  node: GraphNode;
  vertex: Vertex;
  /** How many routes name it, by area. */
  readonly uses: Map<string, number>;
  readonly prefixes: Map<string, GraphPrefix>;
  readonly srv6Sids: Map<string, GraphRoute>;
}

/** A router or a LAN in all of its IGPs. */
export interface Vertex {
  /** Its position in the typed arrays. */
  readonly slot: number;
  readonly id: string;
  presences: readonly Presence[];
  node: GraphNode;
  /** The links in both directions between this vertex and each neighbour. Both ends share one array. */
  readonly bundles: Map<Vertex, Edge[]>;
}

/** A link's place in the graph. */
export interface Edge {
  readonly slot: number;
  readonly from: Vertex;
  readonly to: Vertex;
  /** The same ends, in the link's own IGP. */
  readonly local: Presence;
  readonly remote: Presence;
  readonly bundle: Edge[];
  link: GraphLink;
  /** The edges of one physical link: both directions, in every level and topology. They share one array. */
  circuit: readonly Edge[];
  /** The other direction of the circuit, in the same area and topology. */
  reverse: Edge | undefined;
}

/** One area of one IGP: the extent of a router's shortest-path computation. */
export interface Scope {
  readonly domain: string;
  readonly area: string;
}

export function sameScope(a: Scope, b: Scope): boolean {
  return a.area === b.area && a.domain === b.domain;
}

export function presenceIn(vertex: Vertex, domain: string): Presence | undefined {
  return vertex.presences.find(({ identity }) => identity.domain === domain);
}

export function prefixesOf(vertex: Vertex): GraphPrefix[] {
  return vertex.presences.flatMap(({ prefixes }) => [...prefixes.values()]);
}

export function edgesOf(vertex: Vertex): Edge[] {
  return [...vertex.bundles.values()].flat();
}

/** The edge and its copies in other levels and IGPs. */
export function twinsOf(edge: Edge): Edge[] {
  const others = edge.circuit.filter(
    (other) => other !== edge && other.from === edge.from && other.link.topology === edge.link.topology,
  );
  return [edge, ...others];
}
