import type { GraphChange, GraphLink, GraphNode, GraphPrefix, GraphRoute } from './model.ts';
import { edgesOf, prefixesOf } from './structure/elements.ts';
import { Network } from './structure/network.ts';

export interface GraphCounts {
  readonly nodes: number;
  readonly links: number;
  readonly prefixes: number;
  readonly routes: number;
  readonly staleRoutes: number;
}

/** The package's own way into a graph, which is settled first. */
export let networkOf: (graph: TeGraph) => Network;

/**
 * The traffic-engineering graph of one speaker's routes. A change costs the same however large the graph is.
 * Its iterators stay valid while it changes, as those of a `Map` do.
 */
export class TeGraph {
  readonly #network = new Network();
  readonly #routes = new Map<string, GraphRoute>();
  #staleRoutes = 0;
  #version = 0;

  static {
    networkOf = (graph) => {
      graph.#network.settle();
      return graph.#network;
    };
  }

  /** Adds a route, or replaces the one with its key. */
  set(route: GraphRoute): GraphChange[] {
    const before = this.#routes.get(route.key);
    this.#routes.set(route.key, route);
    return this.#replace(before, route);
  }

  delete(key: string): GraphChange[] {
    const before = this.#routes.get(key);
    return this.#routes.delete(key) ? this.#replace(before, undefined) : [];
  }

  /** Grows with every `set` and `delete`. */
  get version(): number {
    return this.#version;
  }

  get counts(): GraphCounts {
    const { vertices, edges, prefixes } = this.#network;
    return {
      nodes: vertices.byId.size,
      links: edges.size,
      prefixes: prefixes.size,
      routes: this.#routes.size,
      staleRoutes: this.#staleRoutes,
    };
  }

  /** Every route, also those that are no node, link or prefix. */
  routes(): IterableIterator<GraphRoute> {
    return this.#routes.values();
  }

  *nodes(): IterableIterator<GraphNode> {
    for (const vertex of this.#network.vertices.byId.values()) yield vertex.node;
  }

  *links(): IterableIterator<GraphLink> {
    for (const edge of this.#network.edges.values()) yield edge.link;
  }

  prefixes(): IterableIterator<GraphPrefix> {
    return this.#network.prefixes.values();
  }

  /** Also by the ID that it has in another of its IGPs. */
  node(id: string): GraphNode | undefined {
    return this.#network.vertices.get(id)?.node;
  }

  link(id: string): GraphLink | undefined {
    return this.#network.edges.get(id)?.link;
  }

  prefix(id: string): GraphPrefix | undefined {
    return this.#network.prefixes.get(id);
  }

  linksFrom(nodeId: string): GraphLink[] {
    return this.#linksAt(nodeId, 'from');
  }

  linksTo(nodeId: string): GraphLink[] {
    return this.#linksAt(nodeId, 'to');
  }

  prefixesOf(nodeId: string): GraphPrefix[] {
    const vertex = this.#network.vertices.get(nodeId);
    return vertex ? prefixesOf(vertex) : [];
  }

  /** The SIDs of the node's SRv6 SID routes. */
  srv6SidsOf(nodeId: string): string[] {
    const presences = this.#network.vertices.get(nodeId)?.presences ?? [];
    const nlris = presences.flatMap(({ srv6Sids }) =>
      [...srv6Sids.values()].map(({ decoded }) => decoded.nlri),
    );
    return [...new Set(nlris.flatMap((nlri) => (nlri.kind === 'srv6-sid' && nlri.sid) || []))];
  }

  /** The other direction of the same link, in the same area and topology. Without one, no path uses the link. */
  reverseOf(link: GraphLink): GraphLink | undefined {
    return networkOf(this).edges.get(link.id)?.reverse?.link;
  }

  #linksAt(nodeId: string, end: 'from' | 'to'): GraphLink[] {
    const vertex = this.#network.vertices.get(nodeId);
    return vertex ? edgesOf(vertex).flatMap((edge) => (edge[end] === vertex ? edge.link : [])) : [];
  }

  #replace(before: GraphRoute | undefined, after: GraphRoute | undefined): GraphChange[] {
    this.#version++;
    this.#staleRoutes += Number(after?.stale ?? false) - Number(before?.stale ?? false);
    return this.#network.replace(before, after);
  }
}
