import type { LinkNlri, NodeNlri, PrefixNlri, Srv6SidNlri } from '@bgpls/linkstate';
import { areaOf, identifyNode } from '../describe/identity.ts';
import { describeLink } from '../describe/link.ts';
import { refusesTransit } from '../describe/node.ts';
import { describePrefix } from '../describe/prefix.ts';
import type { GraphChange, GraphLink, GraphPrefix, GraphRoute } from '../model.ts';
import { MultiMap } from '../multi-map.ts';
import { Adjacency, Slots } from './adjacency.ts';
import { pairCircuits } from './circuits.ts';
import { type Edge, edgesOf, type Presence } from './elements.ts';
import { Vertices } from './vertices.ts';

type Operation = 'add' | 'remove';

/** A route that comes (step 1), changes (0) or goes (-1). */
interface Update {
  readonly key: string;
  readonly route: GraphRoute | undefined;
  readonly step: number;
}

/** One change for each element, from its first state to its last. */
function netChanges(changes: readonly GraphChange[]): GraphChange[] {
  const net = new Map<string, GraphChange>();
  for (const change of changes) {
    const key = `${change.kind} ${(change.after ?? change.before)?.id}`;
    net.set(key, { ...change, before: (net.get(key) ?? change).before } as GraphChange);
  }
  return [...net.values()].filter(({ before, after }) => before ?? after);
}

/** The vertices and edges behind a `TeGraph`, with the indexes that searches and checks use. */
export class Network {
  readonly adjacency = new Adjacency();
  readonly vertices = new Vertices(this.adjacency, (change) => this.#changes.push(change));
  readonly edges = new Map<string, Edge>();
  readonly prefixes = new Map<string, GraphPrefix>();
  readonly edgeSlots = new Slots<Edge>();
  readonly edgesByAddress = new MultiMap<string, Edge>();
  readonly prefixesByText = new MultiMap<string, GraphPrefix>();
  readonly prefixesBySidIndex = new MultiMap<number, GraphPrefix>();
  applicationSpecificLinks = 0;
  readonly #unsettled = new Set<Edge[]>();
  #changes: GraphChange[] = [];

  /** Puts `after` in the place of `before`. They have one NLRI, and either may be absent. */
  replace(before: GraphRoute | undefined, after: GraphRoute | undefined): GraphChange[] {
    const { key, decoded } = after ?? before ?? {};
    if (key === undefined || !decoded) return [];
    const { nlri } = decoded;
    const update = { key, route: after, step: Number(after !== undefined) - Number(before !== undefined) };
    this.#changes = [];
    if (nlri.kind === 'node') this.#updateNode(update, nlri);
    else if (nlri.kind === 'link') this.#updateLink(update, nlri);
    else if (nlri.kind === 'prefix' || nlri.kind === 'srv6-sid') this.#updateOwned(update, nlri);
    const misplaced = this.vertices.takeMisplaced();
    for (const [presence, home] of misplaced) this.#move(presence, home);
    return misplaced.length > 0 ? netChanges(this.#changes) : this.#changes;
  }

  /** Brings up to date what is derived from several routes. It costs only as much as has changed. */
  settle(): void {
    for (const bundle of this.#unsettled) {
      pairCircuits(bundle);
      for (const edge of bundle) this.adjacency.refreshEdge(edge, refusesTransit(edge.local.node, edge.link));
    }
    if (this.#unsettled.size > 0) this.#unsettled.clear();
  }

  #updateNode({ key, route, step }: Update, nlri: NodeNlri): void {
    const presence = this.vertices.presence(identifyNode(nlri, nlri.local));
    const routes = presence.node.routes.filter((other) => other.key !== key).concat(route ?? []);
    this.vertices.use(presence, areaOf(nlri), step, routes);
    for (const bundle of presence.vertex.bundles.values()) this.#unsettled.add(bundle);
  }

  /** A listener hears of a node before its first link or prefix, and of its going after its last. */
  #naming(presences: readonly Presence[], area: string, step: number, change: () => void): void {
    if (step < 0) change();
    for (const presence of presences) this.vertices.use(presence, area, step);
    if (step >= 0) change();
  }

  #updateLink({ key, route, step }: Update, nlri: LinkNlri): void {
    const edge = this.edges.get(key);
    const local = edge?.local ?? this.vertices.presence(identifyNode(nlri, nlri.local));
    const remote = edge?.remote ?? this.vertices.presence(identifyNode(nlri, nlri.remote));
    const before = edge?.link;
    const after =
      route && describeLink(route, nlri, local.identity.domain, local.vertex.id, remote.vertex.id);
    this.#naming([local, remote], areaOf(nlri), step, () => {
      if (edge && after) {
        edge.link = after;
        this.#unsettled.add(edge.bundle);
      } else if (edge) this.#removeEdge(edge);
      else if (after) this.#addEdge(after, local, remote);
      this.#changes.push({ kind: 'link', before, after });
    });
    if (before?.route.decoded.linkState?.applicationAttributes) this.applicationSpecificLinks--;
    if (route?.decoded.linkState?.applicationAttributes) this.applicationSpecificLinks++;
  }

  #updateOwned({ key, route, step }: Update, nlri: PrefixNlri | Srv6SidNlri): void {
    const owner = this.vertices.presence(identifyNode(nlri, nlri.local));
    this.#naming([owner], areaOf(nlri), step, () => {
      if (nlri.kind === 'prefix') {
        this.#replacePrefix(
          key,
          route && describePrefix(route, nlri, owner.identity.domain, owner.vertex.id),
          owner,
        );
      } else if (route) owner.srv6Sids.set(key, route);
      else owner.srv6Sids.delete(key);
    });
  }

  /** Takes a presence's links and prefixes along to another vertex. */
  #move(presence: Presence, home: string): void {
    const edges = edgesOf(presence.vertex).filter(
      ({ local, remote }) => local === presence || remote === presence,
    );
    for (const edge of edges) this.#removeEdge(edge);
    this.vertices.move(presence, home);
    for (const { link, local, remote } of edges) {
      const after = { ...link, from: local.vertex.id, to: remote.vertex.id };
      this.#addEdge(after, local, remote);
      this.#changes.push({ kind: 'link', before: link, after });
    }
    for (const [key, prefix] of presence.prefixes)
      this.#replacePrefix(key, { ...prefix, node: home }, presence);
  }

  #addEdge(link: GraphLink, local: Presence, remote: Presence): void {
    const [from, to] = [local.vertex, remote.vertex];
    const bundle = from.bundles.get(to) ?? [];
    const edge = this.edgeSlots.add((slot) => ({
      slot,
      from,
      to,
      local,
      remote,
      bundle,
      link,
      circuit: bundle,
      reverse: undefined,
    }));
    if (bundle.push(edge) === 1) {
      from.bundles.set(to, bundle);
      to.bundles.set(from, bundle);
    }
    this.#unsettled.add(bundle);
    this.edges.set(link.id, edge);
    this.adjacency.addEdge(edge);
    this.#indexEdge(edge, 'add');
  }

  #removeEdge(edge: Edge): void {
    const { bundle, from, to } = edge;
    bundle.splice(bundle.indexOf(edge), 1);
    if (bundle.length > 0) this.#unsettled.add(bundle);
    else {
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

  #replacePrefix(key: string, after: GraphPrefix | undefined, owner: Presence): void {
    const before = this.prefixes.get(key);
    if (before) this.#indexPrefix(before, 'remove');
    if (after) this.#indexPrefix(after, 'add');
    for (const prefixes of [this.prefixes, owner.prefixes]) {
      if (after) prefixes.set(key, after);
      else prefixes.delete(key);
    }
    if (before ?? after) this.#changes.push({ kind: 'prefix', before, after });
  }

  #indexPrefix(prefix: GraphPrefix, operation: Operation): void {
    this.prefixesByText[operation](prefix.prefix, prefix);
    for (const { index } of prefix.sids) {
      if (index !== undefined) this.prefixesBySidIndex[operation](index, prefix);
    }
  }
}
