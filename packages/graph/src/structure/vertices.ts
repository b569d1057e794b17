import type { NodeIdentity } from '../describe/identity.ts';
import { describeNode, mergeNodes } from '../describe/node.ts';
import type { GraphChange, GraphNode, GraphRoute } from '../model.ts';
import { MultiMap } from '../multi-map.ts';
import { compareText } from '../order.ts';
import { type Adjacency, Slots } from './adjacency.ts';
import type { Presence, Vertex } from './elements.ts';

const FAMILY_ORDER = ['isis', 'ospf', 'ospfv3', 'bgp', 'other'];

function byPrecedence({ identity: a }: Presence, { identity: b }: Presence): number {
  return FAMILY_ORDER.indexOf(a.family) - FAMILY_ORDER.indexOf(b.family) || compareText(a.id, b.id);
}

function namesOf({ node, presences }: Vertex): Set<string> {
  const hostname = node.pseudonode ? undefined : node.hostname?.trim().toLowerCase();
  const igpIds = presences.map(({ identity }) => identity.igpId);
  return new Set([...igpIds, ...node.routerIds, hostname ?? node.igpId]);
}

/** What a router keeps from one IGP to the next (RFC 9552 section 5.3.1.4). */
function routerKey({ asn, routerIds: [routerId] }: GraphNode): string | undefined {
  return routerId && `${asn} ${routerId}`;
}

function hostnameOf({ node }: Presence): string | undefined {
  return node.hostname?.toLowerCase();
}

/** The presences, and the vertices that they make up. */
export class Vertices {
  readonly byId = new Map<string, Vertex>();
  readonly slots = new Slots<Vertex>();
  /** By lower-case host name, router ID and IGP ID. */
  readonly byName = new MultiMap<string, Vertex>();
  readonly presences = new Map<string, Presence>();
  /** Those that advertise a flexible algorithm's definition. */
  readonly definers = new Set<Presence>();
  readonly #byRouterKey = new MultiMap<string, Presence>();
  readonly #adjacency: Adjacency;
  readonly #report: (change: GraphChange) => void;
  /** Those whose vertex may have to change. */
  readonly #restless = new Set<Presence>();

  constructor(adjacency: Adjacency, report: (change: GraphChange) => void) {
    this.#adjacency = adjacency;
    this.#report = report;
  }

  /** By its own ID, or by that which it has in any of its IGPs. */
  get(id: string): Vertex | undefined {
    return this.presences.get(id)?.vertex;
  }

  /** A new one must be given a use at once. */
  presence(identity: NodeIdentity): Presence {
    const known = this.presences.get(identity.id);
    if (known) return known;
    const node = describeNode(identity, [], []);
    const vertex = this.#vertex(identity.id, node);
    const presence = { identity, node, vertex, uses: new Map(), prefixes: new Map(), srv6Sids: new Map() };
    this.presences.set(identity.id, presence);
    return presence;
  }

  /** Counts a route that names the presence, and describes it anew if its areas or its node `routes` change. */
  use(presence: Presence, area: string, step: number, routes?: GraphRoute[]): void {
    const { uses, identity } = presence;
    const areas = uses.size;
    const count = (uses.get(area) ?? 0) + step;
    if (count > 0) uses.set(area, count);
    else uses.delete(area);
    if (!routes && uses.size === areas) return;

    if (areas > 0) this.#indexPresence(presence, 'remove');
    if (uses.size > 0) {
      const sorted = routes?.sort((a, b) => compareText(a.key, b.key)) ?? presence.node.routes;
      presence.node = describeNode(identity, sorted, [...uses.keys()].sort());
      this.#indexPresence(presence, 'add');
    } else this.presences.delete(identity.id);
    this.#place(presence, presence.vertex, uses.size > 0);
  }

  /** The presences that belong in another vertex since the last call, each with that vertex's ID. */
  takeMisplaced(): [Presence, string][] {
    if (this.#restless.size === 0) return [];
    const homes = [...this.#restless].map((presence): [Presence, string] => [
      presence,
      this.#homeOf(presence),
    ]);
    this.#restless.clear();
    return homes.filter(([{ vertex, uses }, home]) => uses.size > 0 && vertex.id !== home);
  }

  /** Its edges must have been taken out first. */
  move(presence: Presence, home: string): void {
    const old = presence.vertex;
    presence.vertex = this.#vertex(home, presence.node);
    this.#place(presence, presence.vertex, true);
    this.#place(presence, old, false, home);
  }

  /**
   * Presences are one router if they share AS and router ID, unless their host names differ or two are in one IGP:
   * then the ID is a duplicate.
   */
  #homeOf(presence: Presence): string {
    const group = this.#byRouterKey.get(routerKey(presence.node) ?? '');
    const hostnames = new Set(group.flatMap((other) => hostnameOf(other) ?? []));
    const same = group.filter((other) => hostnames.size < 2 || hostnameOf(other) === hostnameOf(presence));
    const apart = new Set(same.map(({ identity }) => identity.domain)).size < same.length;
    const [first = presence] = apart ? [] : same.sort(byPrecedence);
    return first.identity.id;
  }

  #vertex(id: string, node: GraphNode): Vertex {
    const vertex =
      this.byId.get(id) ?? this.slots.add((slot) => ({ slot, id, node, presences: [], bundles: new Map() }));
    this.byId.set(id, vertex);
    this.#adjacency.addVertex(vertex.slot);
    return vertex;
  }

  #indexPresence(presence: Presence, operation: 'add' | 'remove'): void {
    if (operation === 'add' && presence.node.definitions.length > 0) this.definers.add(presence);
    else this.definers.delete(presence);
    const key = routerKey(presence.node);
    if (!key) return;
    for (const other of this.#byRouterKey.get(key)) this.#restless.add(other).add(presence);
    this.#byRouterKey[operation](key, presence);
  }

  /** Puts a presence into a vertex or takes it out, and describes the vertex anew. */
  #place(presence: Presence, vertex: Vertex, inside: boolean, mergedInto?: string): void {
    const before = vertex.presences.length > 0 ? vertex.node : undefined;
    for (const name of before ? namesOf(vertex) : []) this.byName.remove(name, vertex);
    const others = vertex.presences.filter((other) => other !== presence);
    vertex.presences = inside ? [...others, presence].sort(byPrecedence) : others;
    const [first, ...rest] = vertex.presences.map(({ node }) => node);
    if (!first) {
      this.byId.delete(vertex.id);
      this.slots.remove(vertex.slot);
      this.#report({ kind: 'node', before, mergedInto });
      return;
    }
    vertex.node = rest.length === 0 && first.id === vertex.id ? first : mergeNodes(vertex.id, first, rest);
    for (const name of namesOf(vertex)) this.byName.add(name, vertex);
    this.#report({ kind: 'node', before, after: vertex.node });
  }
}
