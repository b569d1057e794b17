import type { NodeIdentity } from '../describe/identity.ts';
import type { GraphLink, GraphNode, GraphPrefix, GraphRoute } from '../model.ts';

/** A node's place in the graph. It lasts while any route names the node. */
export interface Vertex {
  /** Its position in the typed arrays. */
  readonly slot: number;
  readonly identity: NodeIdentity;
  node: GraphNode;
  /** How many routes name the node, by area. */
  readonly uses: Map<string, number>;
  /** The links in both directions between this vertex and each neighbour. Both ends share one array. */
  readonly bundles: Map<Vertex, Edge[]>;
  readonly prefixes: Map<string, GraphPrefix>;
  readonly srv6Sids: Map<string, GraphRoute>;
}

/** A link's place in the graph. */
export interface Edge {
  readonly slot: number;
  readonly from: Vertex;
  readonly to: Vertex;
  readonly bundle: Edge[];
  link: GraphLink;
  /** The edges of one physical link: both directions, in every level and topology. They share one array. */
  circuit: readonly Edge[];
  /** The other direction of the circuit, in the same area and topology. */
  reverse: Edge | undefined;
}

export function edgesOf(vertex: Vertex): Edge[] {
  return [...vertex.bundles.values()].flat();
}

/** The edge and its copies in other levels. */
export function twinsOf(edge: Edge): Edge[] {
  const others = edge.circuit.filter(
    (other) => other !== edge && other.from === edge.from && other.link.topology === edge.link.topology,
  );
  return [edge, ...others];
}
