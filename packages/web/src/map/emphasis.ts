import type { Graph, GraphEdge, Paths } from '@bgpls/api';
import type { View } from '../view.ts';

/** What the map brings forward. While `nodes` has any, the rest fades. */
export interface Emphasis {
  nodes: Set<string>;
  /** Ringed: the selected node, or the ends of a link or a path. */
  marked: Set<string>;
  /** Each edge with the number of the path that it is on, or how else it is concerned. */
  edges: Map<string, number | 'selected' | 'near'>;
  /** The nodes of an area are too many to name. */
  isLabelled: boolean;
}

export function emphasisOf(graph: Graph, view: View, paths: Paths | undefined): Emphasis {
  const emphasis: Emphasis = { nodes: new Set(), marked: new Set(), edges: new Map(), isLabelled: true };
  if (view.tab === 'path') emphasizePaths(emphasis, graph, view, paths);
  else if (view.link) emphasizeLink(emphasis, graph, view.link);
  else if (view.node) emphasizeNode(emphasis, graph, view.node);
  else if (view.area) emphasizeArea(emphasis, graph, graph.areas.indexOf(view.area));
  return emphasis;
}

function addEdge(emphasis: Emphasis, edge: GraphEdge, role: number | 'selected' | 'near'): void {
  emphasis.edges.set(edge.id, role);
  emphasis.nodes.add(edge.from).add(edge.to);
}

function findNode(graph: Graph, name: string | undefined): string | undefined {
  return graph.nodes.find((node) => node.id === name || node.name === name)?.id;
}

function emphasizePaths(emphasis: Emphasis, graph: Graph, view: View, paths: Paths | undefined): void {
  const hops = paths?.paths[0]?.hops ?? [];
  const ends = [hops[0]?.id ?? findNode(graph, view.from), hops.at(-1)?.id ?? findNode(graph, view.to)];
  for (const end of ends) if (end) emphasis.marked.add(end);
  // The first path is drawn last, over those that share its links.
  for (const [number, path] of [...(paths?.paths ?? []).entries()].reverse()) {
    const ids = new Set(path.links.flatMap(({ id, reverse }) => [id, reverse]));
    // Across a LAN a path names only the link to the pseudonode.
    const lanExits = path.links
      .map(({ to }, index) => [to.id, path.hops[index + 1]?.id])
      .filter(([lan, next]) => lan !== next);
    for (const edge of graph.edges) {
      const leavesLan = lanExits.some((ends) => ends.includes(edge.from) && ends.includes(edge.to));
      if (ids.has(edge.id) || leavesLan) addEdge(emphasis, edge, number);
    }
  }
}

function emphasizeLink(emphasis: Emphasis, graph: Graph, id: string): void {
  const edge = graph.edges.find((it) => it.id === id || it.reverse === id);
  if (!edge) return;
  addEdge(emphasis, edge, 'selected');
  emphasis.marked.add(edge.from).add(edge.to);
}

function emphasizeNode(emphasis: Emphasis, graph: Graph, name: string): void {
  const id = findNode(graph, name);
  if (!id) return;
  emphasis.nodes.add(id);
  emphasis.marked.add(id);
  for (const edge of graph.edges) if (edge.from === id || edge.to === id) addEdge(emphasis, edge, 'near');
}

function emphasizeArea(emphasis: Emphasis, graph: Graph, area: number): void {
  emphasis.isLabelled = false;
  for (const node of graph.nodes) if (node.area === area) emphasis.nodes.add(node.id);
  for (const edge of graph.edges) if (edge.area === area) addEdge(emphasis, edge, 'near');
}
