import type { Graph, GraphEdge, GraphNode } from '@bgpls/api';

/** Routers that share a name have an ID in brackets after it. */
const NAMESAKE_ID = / \(\S+\)$/;

export function nodesNamed(graph: Graph, text: string | undefined): GraphNode[] {
  const wanted = text?.trim().toLowerCase();
  return graph.nodes.filter(
    ({ id, name }) =>
      id === text || [name, name.replace(NAMESAKE_ID, '')].some((form) => form.toLowerCase() === wanted),
  );
}

/** The node with that ID, or the only one with that name. A lost node yields its name to one that is there. */
export function findNode(graph: Graph, idOrName: string | undefined): GraphNode | undefined {
  const named = nodesNamed(graph, idOrName);
  const present = named.filter(({ state }) => state !== 'down');
  const [only, other] = present.length > 0 ? present : named;
  return named.find(({ id }) => id === idOrName) ?? (other ? undefined : only);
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
