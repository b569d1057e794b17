import type { Diff, Finding, Graph, GraphEdge, Paths, Policy, Rerouting, Trace } from '@bgpls/api';
import { findEdge, findNode } from '../names.ts';
import type { View } from '../view.ts';
import type { Paint } from './paints.ts';

/** What a scenario puts on top of the network as it is. */
export interface Sketch {
  /** By the ID of a node or an edge. */
  paints: Map<string, Paint>;
  newEdges: GraphEdge[];
  /** By the number of the path whose colour they take. */
  branches: Map<number, Rerouting['before']>;
}

/** What the map brings forward. While `nodes` has any, the rest fades. */
export interface Emphasis {
  nodes: Set<string>;
  /** Ringed: the selected node, the ends of a link or a path, or the routers of a finding. */
  marked: Set<string>;
  edges: Map<string, 'selected' | 'near'>;
  /** The numbers of the paths that use an edge. */
  paths: Map<string, number[]>;
  /** The nodes of an area are too many to name. */
  isLabelled: boolean;
  sketch?: Sketch;
}

/** What the gateway has answered about the view. */
export interface Answers {
  paths?: Paths;
  trace?: Trace;
  finding?: Finding;
  policy?: Policy;
  sketch?: Sketch;
  diff?: Diff;
  /** The ID of the selected node, which a link may also name by its router ID or system ID. */
  nodeId?: string;
}

export function emphasisOf(
  graph: Graph,
  view: View,
  { paths, trace, finding, policy, sketch, diff, nodeId }: Answers,
): Emphasis {
  const emphasis: Emphasis = {
    nodes: new Set(),
    marked: new Set(),
    edges: new Map(),
    paths: new Map(),
    isLabelled: true,
  };
  if (view.tab === 'path') emphasizePaths(emphasis, graph, view, paths);
  else if (sketch) emphasizeSketch(emphasis, graph, view, sketch);
  else if (policy) emphasizePolicy(emphasis, graph, policy);
  else if (trace) emphasizeTrace(emphasis, graph, trace);
  else if (finding) emphasizeFinding(emphasis, graph, finding);
  else if (view.link) emphasizeLink(emphasis, graph, view.link);
  else if (view.node) emphasizeNode(emphasis, graph, nodeId ?? view.node);
  else if (view.area) emphasizeArea(emphasis, graph, graph.areas.indexOf(view.area));
  else if (diff) emphasizeDiff(emphasis, graph, diff);
  return emphasis;
}

function addEdge(emphasis: Emphasis, edge: GraphEdge, role: 'selected' | 'near'): void {
  emphasis.edges.set(edge.id, role);
  emphasis.nodes.add(edge.from).add(edge.to);
}

function emphasizePaths(emphasis: Emphasis, graph: Graph, view: View, paths: Paths | undefined): void {
  const hops = paths?.paths[0]?.hops ?? [];
  for (const end of [hops[0] ?? findNode(graph, view.from), hops.at(-1) ?? findNode(graph, view.to)])
    if (end) emphasis.marked.add(end.id);
  const edgesOf = hopEdges(graph);
  for (const [number, { links, hops }] of (paths?.paths ?? []).entries())
    addPath(
      emphasis,
      number,
      links.flatMap(({ id }, index) => edgesOf(id, hops[index + 1]?.id)),
    );
}

/** The choice of a router or a link fades nothing here, since the answer is all over the map. */
function emphasizeSketch(emphasis: Emphasis, graph: Graph, { node, link }: View, sketch: Sketch): void {
  emphasis.sketch = sketch;
  const edgesOf = hopEdges(graph);
  for (const [number, { links, hops }] of sketch.branches) {
    const isNew = (index: number) => (edge: GraphEdge) =>
      [edge.from, edge.to].every((end) => end === hops[index]?.id || end === hops[index + 1]?.id);
    const edges = links.flatMap((id, index) => {
      const known = edgesOf(id, hops[index + 1]?.id);
      return known.length > 0 ? known : sketch.newEdges.filter(isNew(index));
    });
    addPath(emphasis, number, edges);
  }
  const edge = link ? findEdge(graph, link) : undefined;
  if (edge) emphasis.edges.set(edge.id, 'selected');
  for (const id of edge ? [edge.from, edge.to] : [node && findNode(graph, node)?.id])
    if (id) emphasis.marked.add(id);
}

function emphasizePolicy(emphasis: Emphasis, graph: Graph, { headEnd, endpoint, links }: Policy): void {
  for (const end of [headEnd, endpoint]) if (end) emphasis.marked.add(end.id);
  const ids = new Set(links);
  addPath(
    emphasis,
    0,
    graph.edges.filter(({ id, reverse = id }) => ids.has(id) || ids.has(reverse)),
  );
}

function emphasizeTrace(emphasis: Emphasis, graph: Graph, { steps }: Trace): void {
  for (const { node, depth, action } of steps) {
    emphasis.nodes.add(node.id);
    if (depth === 0 || action !== 'forwards') emphasis.marked.add(node.id);
  }
  const edgesOf = hopEdges(graph);
  addPath(
    emphasis,
    0,
    steps.flatMap(({ nextHops }) => nextHops.flatMap(({ link, node }) => edgesOf(link, node.id))),
  );
}

/** Gives the edges of the hop over a link to the next router. Across a LAN, the link leads only to the pseudonode. */
function hopEdges(graph: Graph): (link: string, next: string | undefined) => GraphEdge[] {
  const byLink = new Map<string | undefined, GraphEdge>();
  const byEnds = new Map<string, GraphEdge>();
  for (const edge of graph.edges) {
    byLink.set(edge.id, edge).set(edge.reverse, edge);
    if (edge.state !== 'down')
      byEnds.set(`${edge.from} ${edge.to}`, edge).set(`${edge.to} ${edge.from}`, edge);
  }
  const lans = new Set(graph.nodes.flatMap(({ id, pseudonode }) => (pseudonode ? id : [])));
  return (link, next) => {
    const edge = byLink.get(link);
    if (!edge) return [];
    const exit = byEnds.get(`${[edge.from, edge.to].find((end) => lans.has(end))} ${next}`);
    return exit ? [edge, exit] : [edge];
  };
}

function addPath(emphasis: Emphasis, number: number, edges: GraphEdge[]): void {
  for (const edge of new Set(edges)) {
    addEdge(emphasis, edge, 'selected');
    emphasis.paths.set(edge.id, [...(emphasis.paths.get(edge.id) ?? []), number]);
  }
}

/** Added and changed links borrow the colours of these paths. Removed ones are drawn as down. */
export const DIFF_COLOURS = { changed: 1, added: 2 };

function emphasizeDiff(emphasis: Emphasis, graph: Graph, { changes }: Diff): void {
  const actions = new Map(changes.map(({ id, action }) => [id, action]));
  for (const { kind, node } of changes) {
    emphasis.nodes.add(node.id);
    if (kind === 'node') emphasis.marked.add(node.id);
  }
  for (const edge of graph.edges) {
    const action = actions.get(edge.id) ?? actions.get(edge.reverse ?? edge.id);
    if (action === 'removed') addEdge(emphasis, edge, 'selected');
    else if (action) addPath(emphasis, DIFF_COLOURS[action], [edge]);
  }
}

function emphasizeFinding(emphasis: Emphasis, graph: Graph, { nodes, links }: Finding): void {
  for (const { id } of nodes) {
    emphasis.nodes.add(id);
    emphasis.marked.add(id);
  }
  const ids = new Set(links);
  for (const edge of graph.edges)
    if (ids.has(edge.id) || ids.has(edge.reverse ?? edge.id)) addEdge(emphasis, edge, 'selected');
}

function emphasizeLink(emphasis: Emphasis, graph: Graph, id: string): void {
  const edge = findEdge(graph, id);
  if (!edge) return;
  addEdge(emphasis, edge, 'selected');
  emphasis.marked.add(edge.from).add(edge.to);
}

function emphasizeNode(emphasis: Emphasis, graph: Graph, name: string): void {
  const id = findNode(graph, name)?.id;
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
