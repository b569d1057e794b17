import type { GraphEdge, GraphNode as NodeView } from '@bgpls/api';
import type { GraphLink, GraphNode } from '@bgpls/graph';
import { groupBy, isDoubtful, isTwoWay, type Job, type Link, obtain } from '@bgpls/graph/internal';
import { scanning } from '../../model/jobs.ts';
import type { Topology } from '../../model/topology.ts';
import { areOpposite } from './details.ts';
import { jsonArray } from './json-array.ts';
import { areasOf, compareAreas } from './views/areas.ts';

function stateOf(node: GraphNode | undefined): NodeView['state'] {
  if (node?.stale) return 'stale';
  return node?.overloaded ? 'overloaded' : undefined;
}

/**
 * One reader's drawing. It fixes the nodes, and reads their links only as the reader takes them. All links between two
 * nodes are read at one moment, so that no edge comes twice.
 */
class Drawing {
  /** Their numbers, in order. */
  readonly areas = new Map<string, number>();
  readonly #topology: Topology;
  /** Each node's ID, with its area. A node is taken out once its edges are given. */
  readonly #nodes = new Map<string, string>();
  #lostByEnd = new Map<string, { link: GraphLink }[]>();

  constructor(topology: Topology) {
    this.#topology = topology;
  }

  *surveying(): Job<this> {
    const { network, recent, viewer } = this.#topology;
    const areas = new Set<string>();
    const add = (id: string, area: string | undefined): void => {
      if (area === undefined || this.#nodes.has(id)) return;
      this.#nodes.set(id, area);
      areas.add(area);
    };
    yield* scanning(network.routers.byId.values(), (router) => {
      const titles = network.adjacency
        .linksAt(router)
        .map(({ from, scope }) => network.areas.title(from, scope));
      for (const title of titles) areas.add(title);
      if (router.node.routes.length > 0 || titles.length > 0)
        add(router.id, areasOf(network, router)[0] ?? titles[0]);
    });
    const { nodes, links } = recent.recentLosses();
    for (const { id, routes } of nodes)
      add(id, routes.map((route) => viewer.area(id, route)).sort(compareAreas)[0]);
    yield* scanning(links, ({ from, to, route }) => {
      const area = viewer.area(from, route);
      areas.add(area);
      for (const id of [from, to]) add(id, area);
    });
    const ends = links.flatMap((link) => [...new Set([link.from, link.to])].map((end) => ({ end, link })));
    this.#lostByEnd = groupBy(ends, ({ end }) => end);
    for (const area of [...areas].sort(compareAreas)) this.#numberOf(area);
    return this;
  }

  *nodes(): Iterable<NodeView> {
    const { viewer, graph, recent } = this.#topology;
    for (const [id, area] of this.#nodes) {
      const node = viewer.known(id);
      const isDown = !graph.node(id) || recent.lostNodes.get(id) !== undefined;
      yield {
        ...viewer.reference(id),
        area: this.#numberOf(area),
        pseudonode: node?.pseudonode || undefined,
        state: isDown ? 'down' : stateOf(node),
      };
    }
  }

  *edges(): Iterable<GraphEdge> {
    for (const id of this.#nodes.keys()) {
      yield* this.#edgesAt(id);
      this.#nodes.delete(id);
    }
  }

  #numberOf(area: string): number {
    return obtain(this.areas, area, () => this.areas.size);
  }

  #edgesAt(id: string): Iterable<GraphEdge> {
    const { network, viewer } = this.#topology;
    const isDue = (from: string, to: string): boolean => this.#nodes.has(from) && this.#nodes.has(to);
    const lost = (this.#lostByEnd.get(id) ?? [])
      .map(({ link }) => link)
      .filter((link) => isDue(link.from, link.to) && !network.links.has(link.id));
    const drawn = new Set<string | undefined>();
    const edges: GraphEdge[] = [];
    // Both directions give the same edge, so that it is the same one whichever of them is left.
    const add = (
      one: Pick<GraphLink, 'id' | 'from' | 'to'>,
      other: string | undefined,
      area: string,
      marks: Pick<GraphEdge, 'state' | 'doubtful'>,
    ): void => {
      const isSecond = other !== undefined && other < one.id && !drawn.has(other);
      const ends = isSecond
        ? { id: other, reverse: one.id, from: one.to, to: one.from }
        : { ...one, reverse: other };
      edges.push({
        id: ends.id,
        reverse: ends.reverse,
        from: ends.from,
        to: ends.to,
        area: this.#numberOf(area),
        ...marks,
      });
      drawn.add(one.id).add(other);
    };
    const lostReverse = (link: GraphLink): string | undefined =>
      lost.find((other) => !drawn.has(other.id) && areOpposite(link, other))?.id;
    const router = network.routers.byId.get(id);
    for (const link of router ? network.adjacency.linksAt(router) : []) {
      const { route, reverse, from, to, scope, role } = link;
      if (role === 'copy' || drawn.has(route.key) || !isDue(from.id, to.id)) continue;
      const other =
        reverse?.route.key ?? (lost.length > 0 ? lostReverse(network.describeLink(link)) : undefined);
      add({ id: route.key, from: from.id, to: to.id }, other, network.areas.title(from, scope), {
        state: edgeState(link),
        doubtful: isDoubtful(link.wire) || undefined,
      });
    }
    for (const link of lost)
      if (!drawn.has(link.id))
        add(link, lostReverse(link), viewer.area(link.from, link.route), { state: 'down' });
    return edges;
  }
}

function edgeState(link: Link): GraphEdge['state'] {
  if (!isTwoWay(link)) return 'one-way';
  return link.route.stale || link.reverse?.route.stale ? 'stale' : undefined;
}

/** The JSON of a `Graph`, in pieces. */
export async function* drawingJson(
  topology: Topology,
  _: unknown,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const drawing = await topology.jobs.run(() => new Drawing(topology).surveying(), signal);
  yield `${JSON.stringify(topology.heading).slice(0, -1)},"nodes":`;
  yield* jsonArray(drawing.nodes());
  yield ',"edges":';
  yield* jsonArray(drawing.edges());
  yield `,"areas":${JSON.stringify([...drawing.areas.keys()])}}`;
}
