import type { Graph, NodeRef } from '@bgpls/api';

/** How to name a node as the end of a path: by its name, unless another node has it too. */
export function pathEndName(graph: Graph, node: NodeRef): string {
  const name = node.name.toLowerCase();
  const isShared = graph.nodes.some((other) => other.id !== node.id && other.name.toLowerCase() === name);
  return isShared ? node.id : node.name;
}
