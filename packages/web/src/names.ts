import type { Graph, GraphEdge, GraphNode, NodeRef } from '@bgpls/api';

/** A node's ID ends with its system ID or OSPF router ID. */
function igpIdOf(id: string): string {
  return id.slice(id.lastIndexOf(':') + 1);
}

const sharedNamesByGraph = new WeakMap<Graph, Set<string>>();

function hasNamesake(graph: Graph, node: NodeRef): boolean {
  let shared = sharedNamesByGraph.get(graph);
  if (!shared) {
    const seen = new Set<string>();
    shared = new Set();
    for (const { name } of graph.nodes)
      (seen.has(name.toLowerCase()) ? shared : seen).add(name.toLowerCase());
    sharedNamesByGraph.set(graph, shared);
  }
  return shared.has(node.name.toLowerCase());
}

/** A node's name, and what tells it from others of that name. */
export function distinctName(graph: Graph | undefined, node: NodeRef): string {
  const igpId = igpIdOf(node.id);
  return graph && hasNamesake(graph, node) && igpId !== node.name ? `${node.name} (${igpId})` : node.name;
}

/** How to name a node as the end of a path: by the most readable of its names that no other node has. */
export function pathEndName(graph: Graph, node: NodeRef): string {
  if (!hasNamesake(graph, node)) return node.name;
  const igpId = igpIdOf(node.id);
  return graph.nodes.some(({ id }) => id !== node.id && igpIdOf(id) === igpId) ? node.id : igpId;
}

export function nodesNamed(graph: Graph, text: string | undefined): GraphNode[] {
  const wanted = text?.trim().toLowerCase();
  return graph.nodes.filter(
    ({ id, name }) => id === text || name.toLowerCase() === wanted || igpIdOf(id) === wanted,
  );
}

/** The node with that ID, or the only one with that name. */
export function findNode(graph: Graph, idOrName: string | undefined): GraphNode | undefined {
  const named = nodesNamed(graph, idOrName);
  return named.length === 1 ? named[0] : named.find(({ id }) => id === idOrName);
}

/** By the ID of either direction. */
export function findEdge(graph: Graph, id: string): GraphEdge | undefined {
  return graph.edges.find((edge) => edge.id === id || edge.reverse === id);
}

/** Gives titles such as `r1 – r2`. */
export function edgeTitles(graph: Graph): (edge: GraphEdge) => string {
  const names = new Map(graph.nodes.map((node) => [node.id, distinctName(graph, node)]));
  return ({ from, to }) => `${names.get(from)} – ${names.get(to)}`;
}

/** Leaves out the lost nodes of which nothing is known but an internal ID, and their links. */
export function withoutNameless(graph: Graph): Graph {
  const nameless = new Set(
    graph.nodes.flatMap(({ id, name, state }) => (state === 'down' && name === id ? id : [])),
  );
  if (nameless.size === 0) return graph;
  return {
    ...graph,
    nodes: graph.nodes.filter(({ id }) => !nameless.has(id)),
    edges: graph.edges.filter(({ from, to }) => !nameless.has(from) && !nameless.has(to)),
  };
}
