import type { Graph, GraphEdge, GraphNode, NodeRef } from '@bgpls/api';

/** How to name a node as the end of a path: by its name, unless another node has it too. */
export function pathEndName(graph: Graph, node: NodeRef): string {
  const name = node.name.toLowerCase();
  const isShared = graph.nodes.some((other) => other.id !== node.id && other.name.toLowerCase() === name);
  return isShared ? node.id : node.name;
}

/** The node with that ID, or the only one with that name. */
export function findNode(graph: Graph, idOrName: string | undefined): GraphNode | undefined {
  const name = idOrName?.trim().toLowerCase();
  const named = graph.nodes.filter((node) => node.id === idOrName || node.name.toLowerCase() === name);
  return named.length === 1 ? named[0] : named.find(({ id }) => id === idOrName);
}

/** By the ID of either direction. */
export function findEdge(graph: Graph, id: string): GraphEdge | undefined {
  return graph.edges.find((edge) => edge.id === id || edge.reverse === id);
}

/** Gives titles such as `r1 – r2`. */
export function edgeTitles(graph: Graph): (edge: GraphEdge) => string {
  const names = new Map(graph.nodes.map(({ id, name }) => [id, name]));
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
