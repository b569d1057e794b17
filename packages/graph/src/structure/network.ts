import type { LinkNlri } from '@bgpls/linkstate';
import { areaOf, identifyNode, type NodeIdentity, type Origin } from '../describe/identity.ts';
import { describeLink } from '../describe/link.ts';
import { describeNode, refusesTransit } from '../describe/node.ts';
import { describePrefix } from '../describe/prefix.ts';
import type { GraphChange, GraphLink, GraphNode, GraphPrefix, GraphRoute } from '../model.ts';
import { MultiMap } from '../multi-map.ts';
import { compareText } from '../order.ts';
import { Adjacency, Slots } from './adjacency.ts';
import { pairCircuits } from './circuits.ts';
import type { Edge, Vertex } from './elements.ts';

type Operation = 'add' | 'remove';

function namesOf(node: GraphNode): Set<string> {
  const hostname = node.pseudonode ? undefined : node.hostname?.trim().toLowerCase();
  return new Set([node.igpId, hostname ?? node.igpId, ...node.routerIds]);
}

/** The vertices and edges behind a `TeGraph`, with the indexes that searches and checks use. */
export class Network {
  readonly vertices = new Map<string, Vertex>();
  readonly edges = new Map<string, Edge>();
  readonly prefixes = new Map<string, GraphPrefix>();
  readonly vertexSlots = new Slots<Vertex>();
  readonly edgeSlots = new Slots<Edge>();
  readonly adjacency = new Adjacency();
  /** By lower-case host name, router ID and IGP ID. */
  readonly verticesByName = new MultiMap<string, Vertex>();
  readonly edgesByAddress = new MultiMap<string, Edge>();
  readonly prefixesByText = new MultiMap<string, GraphPrefix>();
  readonly prefixesBySidIndex = new MultiMap<number, GraphPrefix>();
  /** The routers that advertise a flexible algorithm's definition. */
  readonly definers = new Set<Vertex>();
  applicationSpecificLinks = 0;
  readonly #unsettled = new Set<Edge[]>();
  #changes: GraphChange[] = [];

  /** Puts `after` in the place of `before`. They have one NLRI, and either may be absent. */
  replace(before: GraphRoute | undefined, after: GraphRoute | undefined): GraphChange[] {
    this.#changes = [];
    const route = after ?? before;
    const nlri = route?.decoded.nlri;
    if (!route || !nlri || nlri.kind === 'unknown' || nlri.kind === 'te-lsp' || nlri.kind === 'sr-policy') {
      return [];
    }
    const local = this.#vertex(identifyNode(nlri, nlri.local));
    const remote = nlri.kind === 'link' ? this.#vertex(identifyNode(nlri, nlri.remote)) : undefined;
    const step = Number(after !== undefined) - Number(before !== undefined);
    if (nlri.kind === 'node') {
      const routes = local.node.routes.filter((other) => other.key !== route.key).concat(after ?? []);
      this.#use(local, nlri, step, routes);
      for (const bundle of local.bundles.values()) this.#unsettled.add(bundle);
      return this.#changes;
    }
    // A listener hears of a node before its first link, and of its going after its last.
    if (step > 0) this.#useEnds(local, remote, nlri, step);
    if (nlri.kind === 'link' && remote) this.#replaceLink(route.key, after, nlri, local, remote);
    else if (nlri.kind === 'prefix' && nlri.prefix) {
      this.#replacePrefix(route.key, after && describePrefix(after, nlri, nlri.prefix, local.node.id), local);
    } else if (nlri.kind === 'srv6-sid' && after) local.srv6Sids.set(route.key, after);
    else local.srv6Sids.delete(route.key);
    if (step < 0) this.#useEnds(local, remote, nlri, step);
    return this.#changes;
  }

  /** Brings up to date what is derived from several routes. It costs only as much as has changed. */
  settle(): void {
    for (const bundle of this.#unsettled) {
      pairCircuits(bundle);
      for (const edge of bundle) this.adjacency.refreshEdge(edge, refusesTransit(edge.from.node, edge.link));
    }
    if (this.#unsettled.size > 0) this.#unsettled.clear();
  }

  #vertex(identity: NodeIdentity): Vertex {
    const known = this.vertices.get(identity.id);
    if (known) return known;
    const vertex = this.vertexSlots.add((slot) => ({
      slot,
      identity,
      node: describeNode(identity, [], []),
      uses: new Map(),
      bundles: new Map(),
      prefixes: new Map(),
      srv6Sids: new Map(),
    }));
    this.vertices.set(identity.id, vertex);
    this.adjacency.addVertex(vertex.slot);
    return vertex;
  }

  #useEnds(local: Vertex, remote: Vertex | undefined, origin: Origin, step: number): void {
    this.#use(local, origin, step);
    if (remote) this.#use(remote, origin, step);
  }

  /** Counts a route that names the vertex, and describes the node anew if its areas or its `routes` change. */
  #use(vertex: Vertex, origin: Origin, step: number, routes?: GraphRoute[]): void {
    const { uses, identity } = vertex;
    const area = areaOf(origin);
    const areas = uses.size;
    const count = (uses.get(area) ?? 0) + step;
    if (count > 0) uses.set(area, count);
    else uses.delete(area);
    if (!routes && uses.size === areas) return;

    const before = areas > 0 ? vertex.node : undefined;
    if (before) this.#indexNode(vertex, 'remove');
    if (uses.size === 0) {
      this.vertices.delete(identity.id);
      this.vertexSlots.remove(vertex.slot);
      this.#changes.push({ kind: 'node', before });
      return;
    }
    const sorted = routes?.sort((a, b) => compareText(a.key, b.key)) ?? vertex.node.routes;
    vertex.node = describeNode(identity, sorted, [...uses.keys()].sort());
    this.#indexNode(vertex, 'add');
    this.#changes.push({ kind: 'node', before, after: vertex.node });
  }

  #indexNode(vertex: Vertex, operation: Operation): void {
    for (const name of namesOf(vertex.node)) this.verticesByName[operation](name, vertex);
    if (operation === 'add' && vertex.node.definitions.length > 0) this.definers.add(vertex);
    else this.definers.delete(vertex);
  }

  #replaceLink(key: string, route: GraphRoute | undefined, nlri: LinkNlri, from: Vertex, to: Vertex): void {
    const after = route && describeLink(route, nlri, from.node.id, to.node.id);
    let edge = this.edges.get(key);
    const before = edge?.link;
    if (edge && after) edge.link = after;
    else if (edge) this.#removeEdge(edge);
    else if (after) edge = this.#addEdge(after, from, to);
    if (edge?.bundle.length) this.#unsettled.add(edge.bundle);
    if (before?.route.decoded.linkState?.applicationAttributes) this.applicationSpecificLinks--;
    if (route?.decoded.linkState?.applicationAttributes) this.applicationSpecificLinks++;
    this.#changes.push({ kind: 'link', before, after });
  }

  #addEdge(link: GraphLink, from: Vertex, to: Vertex): Edge {
    const bundle = from.bundles.get(to) ?? [];
    const edge = this.edgeSlots.add((slot) => ({
      slot,
      from,
      to,
      bundle,
      link,
      circuit: bundle,
      reverse: undefined,
    }));
    if (bundle.push(edge) === 1) {
      from.bundles.set(to, bundle);
      to.bundles.set(from, bundle);
    }
    this.edges.set(link.id, edge);
    this.adjacency.addEdge(edge);
    this.#indexEdge(edge, 'add');
    return edge;
  }

  #removeEdge(edge: Edge): void {
    const { bundle, from, to } = edge;
    bundle.splice(bundle.indexOf(edge), 1);
    if (bundle.length === 0) {
      from.bundles.delete(to);
      to.bundles.delete(from);
      this.#unsettled.delete(bundle);
    }
    this.edges.delete(edge.link.id);
    this.edgeSlots.remove(edge.slot);
    this.adjacency.removeEdge(edge);
    this.#indexEdge(edge, 'remove');
  }

  #indexEdge(edge: Edge, operation: Operation): void {
    const { localIpv4, localIpv6 } = edge.link;
    if (localIpv4) this.edgesByAddress[operation](localIpv4, edge);
    if (localIpv6) this.edgesByAddress[operation](localIpv6, edge);
  }

  #replacePrefix(key: string, after: GraphPrefix | undefined, vertex: Vertex): void {
    const before = this.prefixes.get(key);
    if (before) this.#indexPrefix(before, 'remove');
    if (after) this.#indexPrefix(after, 'add');
    for (const prefixes of [this.prefixes, vertex.prefixes]) {
      if (after) prefixes.set(key, after);
      else prefixes.delete(key);
    }
    this.#changes.push({ kind: 'prefix', before, after });
  }

  #indexPrefix(prefix: GraphPrefix, operation: Operation): void {
    this.prefixesByText[operation](prefix.prefix, prefix);
    for (const { index } of prefix.sids) {
      if (index !== undefined) this.prefixesBySidIndex[operation](index, prefix);
    }
  }

  domainOf(prefix: GraphPrefix): string | undefined {
    return this.vertices.get(prefix.node)?.node.domain;
  }
}
