import type { Presence, Router } from '../lsdb/facts.ts';
import type { NodeIdentity } from '../lsdb/node-identity.ts';
import type { Evidence, GraphChange, GraphNode } from '../model.ts';
import { MultiMap, tally } from '../multi-map.ts';
import { naturalKey } from '../order.ts';
import { SortedSet } from '../sorted-set.ts';
import type { Adjacency } from '../view/adjacency.ts';
import { describeNode } from './describe-node.ts';
import { byPrecedence, cluesOf, evidenceFor, partIntoRouters } from './same-router.ts';

/** A router ID or a name that more nodes have is a template's, and joins none of them. */
const MOST_HOLDERS = 32;
/** Keeps a page's cursor short whatever names routers have. */
const LONGEST_ORDER = 200;
const NONE: readonly never[] = [];

function namesOf({ node, presences }: Router): string[] {
  const hostnames = node.pseudonode
    ? []
    : presences.flatMap(({ states }) => states.flatMap((it) => it.hostname ?? []));
  const ids = presences.map(({ identity }) => identity.igpId);
  return [...ids, ...node.routerIds, ...hostnames.map((hostname) => hostname.trim().toLowerCase())];
}

/** A router's place in the order of names. */
export function orderOf({ node, id }: Router): string {
  return `${naturalKey(node.name).slice(0, LONGEST_ORDER).replaceAll('\0', ' ')}\0${id}\0`;
}

/** The presences, and the routers that they make up. */
export class Routers {
  readonly byId = new Map<string, Router>();
  /** By lower-case host name, router ID and IGP ID. */
  readonly byName = new MultiMap<string, Router>();
  readonly sorted = new SortedSet(() => this.byId.values(), orderOf);
  readonly presences = new Map<string, Presence>();
  readonly #byClue = new MultiMap<string, Presence>();
  /** How many routers have each `name`. */
  readonly #namesakes = new Map<string, number>();
  /** Those whose router may have to change. */
  readonly #restless = new Set<Presence>();
  readonly #adjacency: Adjacency;
  readonly #report: (change: GraphChange) => void;

  constructor(adjacency: Adjacency, report: (change: GraphChange) => void) {
    this.#adjacency = adjacency;
    this.#report = report;
  }

  /** By its own ID, or by that which it has in any of its protocols. */
  get(id: string): Router | undefined {
    return this.presences.get(id)?.router;
  }

  /** A new one must be given a use with `update` at once. */
  presence(identity: NodeIdentity): Presence {
    const known = this.presences.get(identity.id);
    if (known) return known;
    const presence: Presence = {
      identity,
      states: NONE,
      scopes: NONE,
      foreignLinks: 0,
      adverts: [],
      srv6Sids: NONE,
      idsOnLinks: NONE,
      router: this.#router(identity),
    };
    this.presences.set(identity.id, presence);
    return presence;
  }

  /** Changes a presence's states, scopes or foreign links. With neither of the last two left, it goes. */
  update(presence: Presence, change: () => void): void {
    const { router } = presence;
    if (router.presences.includes(presence)) this.#indexClues(presence, 'remove');
    this.#unlist(router);
    change();
    const stays = presence.scopes.length > 0 || presence.foreignLinks > 0;
    if (stays) this.#indexClues(presence, 'add');
    else this.presences.delete(presence.identity.id);
    this.#place(presence, router, stays);
  }

  /** Its loopbacks have changed, which can be what joins it to another. */
  reconsider(presence: Presence): void {
    this.#restless.add(presence);
  }

  /** The presences that belong in another router since the last call, each with the identity that gives it its ID. */
  takeMisplaced(): [Presence, NodeIdentity][] {
    if (this.#restless.size === 0) return [];
    const holdersByClue = new Map<string, readonly Presence[]>();
    const involved = new Set([...this.#restless].filter((it) => this.presences.get(it.identity.id) === it));
    this.#restless.clear();
    for (const presence of involved) {
      for (const other of presence.router.presences) involved.add(other);
      for (const clue of cluesOf(presence)) {
        const count = this.#byClue.count(clue);
        if (count < 2 || count > MOST_HOLDERS || holdersByClue.has(clue)) continue;
        holdersByClue.set(clue, this.#byClue.get(clue));
        for (const holder of this.#byClue.get(clue)) involved.add(holder);
      }
    }
    const clusters = partIntoRouters(holdersByClue);
    return [...involved]
      .map((presence): [Presence, NodeIdentity] => [
        presence,
        (clusters.get(presence)?.[0] ?? presence).identity,
      ])
      .filter(([{ router }, home]) => router.id !== home.id);
  }

  /** Its links must have been disconnected first. */
  move(presence: Presence, home: NodeIdentity): void {
    const old = presence.router;
    presence.router = this.#router(home);
    this.#unlist(presence.router);
    this.#place(presence, presence.router, true);
    this.#unlist(old);
    this.#place(presence, old, false, home.id);
  }

  /** Its name, and where another router has the same, an ID that tells them apart. */
  displayName({ node, id }: Router): string {
    if ((this.#namesakes.get(node.name) ?? 0) <= Number(!node.pseudonode)) return node.name;
    const own = [...node.routerIds, node.igpId].find((each) => this.byName.count(each) === 1);
    return `${node.name} (${own ?? id})`;
  }

  /** For each presence but the first, why it is taken for the same router as another. */
  evidence({ presences }: Router): Evidence[] {
    const found = presences.slice(1).flatMap((presence) => {
      const others = presences.filter((other) => other !== presence);
      const [evidence] = others.flatMap((other) => {
        const [a, b] = [presence, other].sort(byPrecedence) as [Presence, Presence];
        return evidenceFor(a, b) ?? [];
      });
      return evidence ?? [];
    });
    return [...new Map(found.map((evidence) => [evidence.message, evidence])).values()];
  }

  #router({ id, pseudonode }: NodeIdentity): Router {
    const router =
      this.byId.get(id) ??
      // `#place` describes it, before anything else sees it.
      this.#adjacency.addRouter((slot) => ({
        slot,
        id,
        pseudonode,
        presences: NONE,
        scopes: NONE,
        node: {} as GraphNode,
      }));
    this.byId.set(id, router);
    return router;
  }

  #indexClues(presence: Presence, operation: 'add' | 'remove'): void {
    for (const clue of cluesOf(presence)) {
      const others = this.#byClue.count(clue);
      if (others > Number(operation === 'remove') && others <= MOST_HOLDERS + 1) {
        for (const other of this.#byClue.get(clue)) this.#restless.add(other);
        this.#restless.add(presence);
      }
      this.#byClue[operation](clue, presence);
    }
    if (presence.router.presences.length > 1) this.#restless.add(presence);
  }

  #unlist(router: Router): void {
    if (router.presences.length > 0) this.#list(router, 'remove');
  }

  #list(router: Router, operation: 'add' | 'remove'): void {
    for (const name of namesOf(router)) this.byName[operation](name, router);
    if (!router.pseudonode) tally(this.#namesakes, router.node.name, operation === 'add' ? 1 : -1);
    this.sorted[operation](router);
  }

  /** Puts a presence into an unlisted router or takes it out, and describes and lists the router anew. */
  #place(presence: Presence, router: Router, inside: boolean, mergedInto?: string): void {
    const before = router.presences.length > 0 ? router.node : undefined;
    const others = router.presences.filter((other) => other !== presence);
    router.presences = inside ? others.concat(presence).sort(byPrecedence) : others;
    const [first, ...rest] = router.presences;
    if (!first) {
      this.byId.delete(router.id);
      this.#adjacency.routers.remove(router.slot);
      this.#report({ kind: 'node', before, mergedInto });
      return;
    }
    router.scopes =
      rest.length > 0 ? [...new Set(router.presences.flatMap(({ scopes }) => scopes))] : first.scopes;
    router.node = describeNode(router.id, [first, ...rest]);
    this.#list(router, 'add');
    this.#report({ kind: 'node', before, after: router.node });
  }
}
