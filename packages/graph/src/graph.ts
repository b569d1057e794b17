import { wireEvidence } from './identity/same-wire.ts';
import { advertsOf, type Link, type Router } from './lsdb/facts.ts';
import { isCopy } from './lsdb/prefixes.ts';
import type { Evidence, GraphChange, GraphLink, GraphNode, GraphPrefix, GraphRoute } from './model.ts';
import { Network } from './network.ts';

export interface GraphCounts {
  readonly nodes: number;
  readonly links: number;
  readonly prefixes: number;
  readonly routes: number;
  readonly staleRoutes: number;
}

export interface GraphOptions {
  /**
   * Describes a link or prefix anew each time that it is asked for, and keeps no description. That saves memory, but
   * two descriptions of one link are then equal and not identical.
   */
  readonly compact?: boolean;
}

/** The way into a graph's model, which is settled first. */
export let networkOf: (graph: TeGraph) => Network;

/**
 * The topology in one speaker's routes. A change costs what it touches, however large the graph is. Its iterators stay
 * valid while it changes, as those of a `Map` do.
 */
export class TeGraph {
  readonly #network: Network;
  readonly #routes = new Map<string, GraphRoute>();
  #staleRoutes = 0;
  #version = 0;

  static {
    networkOf = (graph) => {
      graph.#network.wires.settle();
      return graph.#network;
    };
  }

  constructor({ compact = false }: GraphOptions = {}) {
    this.#network = new Network(!compact);
  }

  /** Adds a route, or replaces the one with its key. */
  set(route: GraphRoute): GraphChange[] {
    return this.#replace(route.key, route, true);
  }

  delete(key: string): GraphChange[] {
    return this.#replace(key, undefined, true);
  }

  /** `set`, or with no route `delete`, for a caller that has no use for the changes. It is faster. */
  update(key: string, route: GraphRoute | undefined): void {
    this.#replace(key, route, false);
  }

  /** Grows with every change. */
  get version(): number {
    return this.#version;
  }

  get counts(): GraphCounts {
    const { routers, links, prefixes } = this.#network;
    return {
      nodes: routers.byId.size,
      links: links.size,
      prefixes: prefixes.byKey.size,
      routes: this.#routes.size,
      staleRoutes: this.#staleRoutes,
    };
  }

  /** Every route, also those that are no node, link or prefix. */
  routes(): IterableIterator<GraphRoute> {
    return this.#routes.values();
  }

  route(key: string): GraphRoute | undefined {
    return this.#routes.get(key);
  }

  *nodes(): IterableIterator<GraphNode> {
    for (const router of this.#network.routers.byId.values()) yield router.node;
  }

  /** One for each route, so a link that two producers report comes twice. See `isCopy`. */
  *links(): IterableIterator<GraphLink> {
    for (const link of this.#network.links.values()) yield this.#network.describeLink(link);
  }

  *prefixes(): IterableIterator<GraphPrefix> {
    for (const advert of this.#network.prefixes.byKey.values()) yield this.#network.describePrefix(advert);
  }

  /** Also by the ID that it has in another of its IGPs. */
  node(id: string): GraphNode | undefined {
    return this.#network.routers.get(id)?.node;
  }

  link(id: string): GraphLink | undefined {
    const link = this.#network.links.get(id);
    return link && this.#network.describeLink(link);
  }

  prefix(id: string): GraphPrefix | undefined {
    const advert = this.#network.prefixes.byKey.get(id);
    return advert && this.#network.describePrefix(advert);
  }

  linksFrom(nodeId: string): GraphLink[] {
    return this.#linksOf(nodeId, (router) => this.#network.adjacency.linksFrom(router));
  }

  linksTo(nodeId: string): GraphLink[] {
    return this.#linksOf(nodeId, (router) => this.#network.adjacency.linksTo(router));
  }

  prefixesOf(nodeId: string): GraphPrefix[] {
    const router = this.#network.routers.get(nodeId);
    return router ? advertsOf(router).map((advert) => this.#network.describePrefix(advert)) : [];
  }

  /** By every node, in every area. */
  advertisementsOf(prefix: string): GraphPrefix[] {
    const adverts = this.#network.prefixes.destinations.find(prefix)?.adverts ?? [];
    return adverts.map((advert) => this.#network.describePrefix(advert));
  }

  /** The SIDs of the node's SRv6 SID routes. */
  srv6SidsOf(nodeId: string): string[] {
    const presences = this.#network.routers.get(nodeId)?.presences ?? [];
    return [...new Set(presences.flatMap(({ srv6Sids }) => srv6Sids.map(({ sid }) => sid)))];
  }

  /** The other direction of the same link, in the same area and topology. Within an IGP, no path uses a link without. */
  reverseOf(link: GraphLink): GraphLink | undefined {
    const reverse = networkOf(this).links.get(link.id)?.reverse;
    return reverse && this.#network.describeLink(reverse);
  }

  /** All that is reported of a link's wire: both directions, in every protocol, level and topology. */
  wireOf(link: GraphLink): GraphLink[] {
    return (
      networkOf(this)
        .links.get(link.id)
        ?.wire.links.map((each) => this.#network.describeLink(each)) ?? []
    );
  }

  /** Whether routes have come under different BGP-LS identifiers, or with and without an AS. Only then are there copies. */
  get hasSeveralProducers(): boolean {
    return this.#network.hasSeveralProducers;
  }

  /** Whether a link or prefix only repeats what another producer reports. */
  isCopy(id: string): boolean {
    const { links, prefixes } = networkOf(this);
    const advert = prefixes.byKey.get(id);
    return advert ? isCopy(advert) : links.get(id)?.role === 'copy';
  }

  /** Why several reports are taken for one node, or for one link's wire. */
  evidenceFor(id: string): Evidence[] {
    const { links, routers } = networkOf(this);
    const [router, link] = [routers.get(id), links.get(id)];
    if (router) return routers.evidence(router);
    return link ? wireEvidence(link.wire) : [];
  }

  /** A node's name, with an ID after it where another router has the same name. */
  displayName(nodeId: string): string | undefined {
    const router = this.#network.routers.get(nodeId);
    return router && this.#network.routers.displayName(router);
  }

  /** The oldest first. */
  #linksOf(nodeId: string, linksAt: (router: Router) => Link[]): GraphLink[] {
    const router = this.#network.routers.get(nodeId);
    return router
      ? linksAt(router)
          .reverse()
          .map((link) => this.#network.describeLink(link))
      : [];
  }

  #replace(key: string, after: GraphRoute | undefined, reports: boolean): GraphChange[] {
    const before = this.#routes.get(key);
    if (after) this.#routes.set(key, after);
    else if (!this.#routes.delete(key)) return [];
    this.#version++;
    this.#staleRoutes += Number(after?.stale ?? false) - Number(before?.stale ?? false);
    return this.#network.replace(before, after, reports);
  }
}
