import type { GraphEdge, GraphNode as NodeView } from '@bgpls/api';
import type { GraphLink, GraphNode } from '@bgpls/graph';
import { heading, type Scope } from '../scope.ts';
import { inTurns } from '../turns.ts';
import { areOpposite } from './details.ts';
import { areasOf, compareAreas } from './views/areas.ts';

/** Elements whose area is still a name, and not yet a number. */
type Unnumbered<View> = Omit<View, 'area'> & { area: string };

/** The JSON of a `Graph`, in pieces. */
export async function* drawingJson(scope: Scope): AsyncGenerator<string> {
  const edges = await collectEdges(scope);
  const nodes = await collectNodes(scope, edges);
  const areas = [...new Set([...nodes, ...edges].map(({ area }) => area))].sort(compareAreas);
  const numbers = new Map(areas.map((area, index) => [area, index]));
  yield JSON.stringify({ ...heading(scope), areas }).slice(0, -1);
  for (const [name, elements] of [
    ['nodes', nodes],
    ['edges', edges],
  ] as const) {
    yield `,"${name}":[`;
    let separator = '';
    for await (const batch of inTurns<{ area: string }>(elements)) {
      if (batch.length === 0) continue;
      yield separator +
        JSON.stringify(batch.map((it) => ({ ...it, area: numbers.get(it.area) }))).slice(1, -1);
      separator = ',';
    }
    yield ']';
  }
  yield '}';
}

async function collectEdges({
  topology: { graph },
  viewer,
  history,
}: Scope): Promise<Unnumbered<GraphEdge>[]> {
  const edges = new Map<string, Unnumbered<GraphEdge>>();
  // Both directions give the same edge, so that it is the same one whichever of them is left.
  const add = (link: GraphLink, reverse: GraphLink | undefined, state: GraphEdge['state']): void => {
    const [first, second] = reverse && reverse.id < link.id ? [reverse, link] : [link, reverse];
    if (edges.has(first.id)) return;
    edges.set(first.id, {
      id: first.id,
      reverse: second?.id,
      from: first.from,
      to: first.to,
      area: viewer.area(first.from, first.route),
      state,
    });
  };
  const lost = history.recentLosses().links;
  const lostByStart = new Map<string, GraphLink[]>();
  for (const link of lost) lostByStart.set(link.from, [...(lostByStart.get(link.from) ?? []), link]);
  const lostReverse = (link: GraphLink): GraphLink | undefined =>
    lostByStart.get(link.to)?.find((other) => areOpposite(link, other));
  for await (const links of inTurns(graph.links())) {
    for (const link of links) {
      const reverse = graph.reverseOf(link);
      const state = link.stale || reverse?.stale ? 'stale' : undefined;
      // The far end of a BGP peering is in another AS, which reports nothing to us.
      const isOneWay = !reverse && !link.domain.startsWith('bgp:');
      add(link, reverse ?? lostReverse(link), isOneWay ? 'one-way' : state);
    }
  }
  const drawn = new Set(
    [...edges.values()].flatMap(({ id, reverse }) => (lost.length > 0 ? [id, reverse] : [])),
  );
  for (const link of lost) if (!drawn.has(link.id)) add(link, lostReverse(link), 'down');
  return [...edges.values()];
}

async function collectNodes(scope: Scope, edges: Unnumbered<GraphEdge>[]): Promise<Unnumbered<NodeView>[]> {
  const {
    viewer,
    history,
    topology: { graph },
  } = scope;
  const nodes = new Map<string, Unnumbered<NodeView>>();
  const add = (id: string, node: GraphNode | undefined, fallbackArea = ''): void => {
    if (nodes.has(id)) return;
    const area = (node && areasOf(graph, node)[0]) ?? fallbackArea;
    const isDown = !graph.node(id) || history.lostNodes.get(id) !== undefined;
    nodes.set(id, {
      ...viewer.reference(id),
      area,
      pseudonode: node?.pseudonode || undefined,
      state: isDown ? 'down' : stateOf(node),
    });
  };
  for await (const batch of inTurns(graph.nodes())) {
    for (const node of batch) if (node.routes.length > 0) add(node.id, node);
  }
  for (const node of history.recentLosses().nodes) add(node.id, node);
  for await (const batch of inTurns(edges)) {
    for (const { from, to, area } of batch) for (const id of [from, to]) add(id, viewer.known(id), area);
  }
  return [...nodes.values()];
}

function stateOf(node: GraphNode | undefined): NodeView['state'] {
  if (node?.stale) return 'stale';
  return node?.overloaded ? 'overloaded' : undefined;
}
