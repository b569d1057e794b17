import type { Diff, Graph, GraphEdge, GraphNode } from '@bgpls/api';
import { type Resource, useResource } from '../resource.ts';
import type { View } from '../view.ts';

const COMPARED = 2000;

/** From the earlier of the view's two times to the later, which is the one on the map. */
export function useComparison(
  { at, compare }: View,
  speaker: string | undefined,
  revision: number,
): Resource<Diff> {
  const isInOrder = !at || Date.parse(compare ?? '') <= Date.parse(at);
  const query =
    speaker && compare && isInOrder ? { speaker, from: compare, to: at, limit: COMPARED } : undefined;
  const answer = useResource('GET /diff', query, at ? 0 : revision);
  return compare && !isInOrder
    ? { error: new Error('Move the timeline to a time after the one that it is compared with') }
    : answer;
}

/** What went between the two times is drawn as down, in place of what was lost lately. */
export function withRemovals(graph: Graph, { changes }: Diff): Graph {
  const nodes = new Map(graph.nodes.filter(({ state }) => state !== 'down').map((node) => [node.id, node]));
  const edges = graph.edges.filter(({ state }) => state !== 'down');
  const gone = new Map(graph.nodes.map((node) => [node.id, node]));
  const unpaired = new Map<string, GraphEdge>();
  for (const { action, kind, id, node, to, area: title } of changes) {
    if (action !== 'removed' || kind === 'prefix') continue;
    const area = Math.max(0, graph.areas.indexOf(title));
    for (const end of to ? [node, to] : [node]) {
      const lost: GraphNode = { ...end, area, ...gone.get(end.id), state: 'down' };
      if (!nodes.has(end.id) || kind === 'node') nodes.set(end.id, lost);
    }
    if (!to) continue;
    const opposite = unpaired.get(`${to.id} ${node.id} ${area}`);
    unpaired.delete(`${to.id} ${node.id} ${area}`);
    if (opposite) opposite.reverse = id;
    else {
      const edge: GraphEdge = { id, area, from: node.id, to: to.id, state: 'down' };
      edges.push(edge);
      unpaired.set(`${node.id} ${to.id} ${area}`, edge);
    }
  }
  // A neighbour that is no longer announced may still be named by a link.
  for (const end of edges.flatMap(({ from, to }) => [from, to])) {
    const node = gone.get(end);
    if (node && !nodes.has(end)) nodes.set(end, node);
  }
  return { ...graph, nodes: [...nodes.values()], edges };
}
