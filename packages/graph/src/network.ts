import type { DecodedRoute, NodeNlri, PrefixNlri, Srv6SidNlri } from '@bgpls/linkstate';
import { describeLink, describePrefix } from './describe.ts';
import { Areas } from './identity/areas.ts';
import { Routers } from './identity/routers.ts';
import { NO_WIRE, Wires } from './identity/wires.ts';
import { readAdvert } from './lsdb/advert-state.ts';
import { Census, type Trait } from './lsdb/census.ts';
import { isHost } from './lsdb/destinations.ts';
import { type Advert, byTrust, type Link, type LinkState, type Presence } from './lsdb/facts.ts';
import { linkOf, readLink } from './lsdb/link-state.ts';
import { identifyNode, type NodeIdentity, type Origin } from './lsdb/node-identity.ts';
import { readNodeState } from './lsdb/node-state.ts';
import { Prefixes } from './lsdb/prefixes.ts';
import { type Scope, scopeOf } from './lsdb/scope.ts';
import type { GraphChange, GraphLink, GraphPrefix, GraphRoute } from './model.ts';
import { MultiMap, obtain } from './multi-map.ts';
import { Adjacency } from './view/adjacency.ts';

/** How the keys of those weights begin that depend on an area's flexible algorithms. */
export const FLEX_ALGO_WEIGHTS = 'flexible';
/** The traits by which a whole scope is weighed. */
const WEIGHED_TRAITS = new Set<Trait>([
  'srgb',
  'srv6',
  'ipv6-topology',
  'definition',
  'application-attributes',
]);
const NONE: readonly never[] = [];

/** A route that comes (step 1), changes (0) or goes (-1). One that goes is given as it was. */
interface Update {
  readonly route: GraphRoute;
  readonly linkState: DecodedRoute['linkState'];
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

/**
 * The model behind a `TeGraph`. It files each route as a fact, and tells the layers above what they must work out anew.
 *
 *   lsdb/ (facts) -> identity/ (routers, wires, areas) -> view/ (adjacency) -> spf/ -> routing/ -> te/, sr/, checks/
 */
export class Network {
  readonly adjacency = new Adjacency();
  readonly census: Census = new Census((scope, trait, wholeScope) => {
    if (trait === 'member') this.areas.forget(scope);
    else this.areas.forgetTrait(scope, trait);
    if (wholeScope && WEIGHED_TRAITS.has(trait)) this.adjacency.forgetWeights();
  });
  readonly routers = new Routers(this.adjacency, (change) => this.#changes?.push(change));
  readonly wires = new Wires(this.adjacency);
  readonly areas: Areas = new Areas(this.census, this.adjacency, () =>
    this.adjacency.forgetWeights(FLEX_ALGO_WEIGHTS),
  );
  readonly links = new Map<string, Link>();
  readonly prefixes = new Prefixes();
  readonly #scopes = new Map<string, Scope>();
  readonly #producers = new Map<string, string>();
  readonly #keepsDescriptions: boolean;
  #linksByAddress: MultiMap<string, Link> | undefined;
  #changes: GraphChange[] | undefined;

  constructor(keepsDescriptions: boolean) {
    this.#keepsDescriptions = keepsDescriptions;
  }

  /** Whether two producers may have reported the same thing. */
  get hasSeveralProducers(): boolean {
    return this.#producers.size > 1;
  }

  /** By interface address. It is built when first needed. */
  get linksByAddress(): MultiMap<string, Link> {
    if (!this.#linksByAddress) {
      this.#linksByAddress = new MultiMap();
      for (const link of this.links.values()) this.#indexAddresses(link, 'add');
    }
    return this.#linksByAddress;
  }

  scopes(): Scope[] {
    return [...this.#scopes.values()].filter((scope) => this.census.has(scope, 'member'));
  }

  scopeOf(origin: Origin): Scope {
    const key = `${origin.protocolId} ${origin.identifier} ${origin.local.ospfAreaId}`;
    return obtain(this.#scopes, key, () => scopeOf(origin, this.#scopes.size));
  }

  describeLink(link: Link): GraphLink {
    const described = link.described ?? describeLink(link);
    if (this.#keepsDescriptions) link.described = described;
    return described;
  }

  describePrefix(advert: Advert): GraphPrefix {
    const described = advert.described ?? describePrefix(advert);
    if (this.#keepsDescriptions) advert.described = described;
    return described;
  }

  /** Puts `after` in the place of `before`. They have one NLRI, and either may be absent. Gives the changes, if asked. */
  replace(before: GraphRoute | undefined, after: GraphRoute | undefined, reports: boolean): GraphChange[] {
    const route = after ?? before;
    if (!route) return [];
    const { nlri, linkState } = route.decoded;
    const update = { route, linkState, step: Number(after !== undefined) - Number(before !== undefined) };
    this.#changes = reports ? [] : undefined;
    if (nlri.kind === 'node') this.#updateNode(update, nlri);
    else if (nlri.kind === 'prefix') this.#updatePrefix(update, nlri);
    else if (nlri.kind === 'srv6-sid') this.#updateSrv6Sid(update, nlri);
    else this.#updateLink(update, linkOf(nlri));
    const misplaced = this.routers.takeMisplaced();
    for (const [presence, home] of misplaced) this.#move(presence, home);
    const changes = this.#changes ?? [];
    this.#changes = undefined;
    return misplaced.length > 0 ? netChanges(changes) : changes;
  }

  #producerOf({ local }: Origin): string {
    const producer = `${local.bgpLsId} ${local.as === undefined}`;
    return obtain(this.#producers, producer, () => producer);
  }

  #presenceOf(origin: Origin): Presence {
    return this.routers.presence(identifyNode(origin, origin.local));
  }

  /** Counts a route that names a presence. Gives its scopes, which are the same list unless they have changed. */
  #scopesAfter(presence: Presence, scope: Scope, step: number): readonly Scope[] {
    if (step === 0 || !this.census.count(scope, 'member', presence, step)) return presence.scopes;
    return step > 0 ? presence.scopes.concat(scope) : presence.scopes.filter((other) => other !== scope);
  }

  #name(presence: Presence, scope: Scope, step: number): void {
    const scopes = this.#scopesAfter(presence, scope, step);
    if (scopes !== presence.scopes) this.routers.update(presence, () => Object.assign(presence, { scopes }));
  }

  /** A link from another AS names a node without putting it in the link's IGP. */
  #nameFromAbroad(presence: Presence, step: number): void {
    const foreignLinks = presence.foreignLinks + step;
    if (foreignLinks > 0 === presence.foreignLinks > 0) presence.foreignLinks = foreignLinks;
    else this.routers.update(presence, () => Object.assign(presence, { foreignLinks }));
  }

  #updateNode({ route, linkState, step }: Update, nlri: NodeNlri): void {
    const [presence, scope] = [this.#presenceOf(nlri), this.scopeOf(nlri)];
    const before = presence.states.find((state) => state.route.key === route.key);
    const after = step >= 0 ? readNodeState(route, scope, linkState) : undefined;
    if (after) this.census.countState(after, presence, 1);
    if (before) this.census.countState(before, presence, -1);
    const states = presence.states
      .filter((state) => state !== before)
      .concat(after ?? [])
      .sort(byTrust);
    const scopes = this.#scopesAfter(presence, scope, step);
    for (const link of this.adjacency.linksAt(presence.router)) this.wires.touch(link);
    this.routers.update(presence, () => Object.assign(presence, { states, scopes }));
    this.areas.forget(scope);
  }

  /** A listener hears of a node before its first link or prefix, and of its going after its last. */
  #updateLink({ route, linkState, step }: Update, described: ReturnType<typeof linkOf>): void {
    if (!described) return;
    const known = step > 0 ? undefined : this.links.get(route.key);
    const before = known && this.#changes && this.describeLink(known);
    const link = known ?? this.#newLink(described, route, linkState);
    const nameEnds = (): void => {
      this.#name(link.local, link.scope, step);
      if (link.external && link.scope.isIgp) this.#nameFromAbroad(link.remote, step);
      else this.#name(link.remote, link.scope, step);
    };
    if (known) this.census.countLink(link, -1);
    if (step === 0) Object.assign(link, readLink(link, route, described.link, linkState));
    if (step >= 0) this.census.countLink(link, 1);
    if (step > 0) {
      nameEnds();
      this.#connect(link);
    } else if (step === 0) this.wires.touch(link);
    else {
      this.#disconnect(link);
      this.adjacency.links.remove(link.slot);
    }
    if (step >= 0) this.#noteRouterIds(link.local, linkState);
    this.#changes?.push({ kind: 'link', before, after: step >= 0 ? this.describeLink(link) : undefined });
    if (step < 0) nameEnds();
  }

  #newLink(
    { link: nlri, remote: farIdentity, interAs }: NonNullable<ReturnType<typeof linkOf>>,
    route: GraphRoute,
    linkState: Update['linkState'],
  ): Link {
    const [local, remote, scope] = [
      this.#presenceOf(nlri),
      this.routers.presence(farIdentity()),
      this.scopeOf(nlri),
    ];
    const [near, far] = [local.identity.asn, remote.identity.asn];
    const placeAt = (slot: number): Omit<Link, keyof LinkState> => ({
      slot,
      local,
      remote,
      scope,
      topology: nlri.multiTopologyId ?? 0,
      producer: this.#producerOf(nlri),
      external: interAs || scope.family === 'bgp' || (near ?? far) !== (far ?? near),
      from: local.router,
      to: remote.router,
      wire: NO_WIRE,
      reverse: undefined,
      answeredIn: NONE,
      role: 'link',
    });
    return this.adjacency.links.add((slot) => readLink(placeAt(slot), route, nlri, linkState));
  }

  #noteRouterIds(presence: Presence, linkState: Update['linkState']): void {
    const ids = [...(linkState?.localIpv4RouterIds ?? NONE), ...(linkState?.localIpv6RouterIds ?? NONE)];
    for (const id of ids)
      if (!presence.idsOnLinks.includes(id)) presence.idsOnLinks = presence.idsOnLinks.concat(id);
  }

  #connect(link: Link): void {
    this.links.set(link.route.key, link);
    this.adjacency.connect(link);
    this.wires.touch(link);
    this.areas.noteLink(link);
    this.#indexAddresses(link, 'add');
  }

  #disconnect(link: Link): void {
    this.links.delete(link.route.key);
    this.wires.drop(link);
    this.adjacency.disconnect(link);
    this.areas.noteLink(link);
    this.#indexAddresses(link, 'remove');
  }

  #indexAddresses(link: Link, operation: 'add' | 'remove'): void {
    if (link.localIpv4) this.#linksByAddress?.[operation](link.localIpv4, link);
    if (link.localIpv6) this.#linksByAddress?.[operation](link.localIpv6, link);
  }

  #updatePrefix({ route, linkState, step }: Update, nlri: PrefixNlri): void {
    const [owner, scope] = [this.#presenceOf(nlri), this.scopeOf(nlri)];
    if (step > 0) this.#name(owner, scope, step);
    let advert = step > 0 ? undefined : this.prefixes.byKey.get(route.key);
    const before = advert && this.#changes && this.describePrefix(advert);
    if (advert) this.census.countAdvert(advert, -1);
    if (advert && step < 0) this.prefixes.remove(advert);
    else if (advert) {
      this.prefixes.index(advert, 'remove');
      this.prefixes.index(Object.assign(advert, readAdvert(advert, route, nlri, linkState)), 'add');
    } else if (step > 0) advert = this.#newAdvert(route, nlri, linkState, owner, scope);
    if (advert) {
      if (step >= 0) this.census.countAdvert(advert, 1);
      if (isHost(advert.destination)) this.routers.reconsider(owner);
      this.#changes?.push({
        kind: 'prefix',
        before,
        after: step >= 0 ? this.describePrefix(advert) : undefined,
      });
    }
    if (step < 0) this.#name(owner, scope, step);
  }

  #newAdvert(
    route: GraphRoute,
    nlri: PrefixNlri,
    linkState: Update['linkState'],
    owner: Presence,
    scope: Scope,
  ): Advert | undefined {
    const destination =
      nlri.prefix === undefined ? undefined : this.prefixes.destinations.obtain(nlri.prefix);
    if (!destination) return undefined;
    const place = {
      owner,
      destination,
      scope,
      topology: nlri.multiTopologyId ?? 0,
      producer: this.#producerOf(nlri),
      ospfRouteType: nlri.ospfRouteType,
      position: 0,
    };
    const advert = readAdvert(place, route, nlri, linkState);
    this.prefixes.add(advert);
    return advert;
  }

  #updateSrv6Sid({ route, linkState, step }: Update, nlri: Srv6SidNlri): void {
    const [owner, { sid }] = [this.#presenceOf(nlri), nlri];
    const { behavior, algorithm } = linkState?.srv6EndpointBehavior ?? {};
    const others = owner.srv6Sids.filter((other) => other.route.key !== route.key);
    owner.srv6Sids = step >= 0 && sid ? others.concat({ route, sid, behavior, algorithm }) : others;
    this.#name(owner, this.scopeOf(nlri), step);
  }

  /** Takes a presence's links and prefixes along to another router. */
  #move(presence: Presence, home: NodeIdentity): void {
    const old = presence.router;
    const links = this.adjacency
      .linksAt(old)
      .filter(({ local, remote }) => local === presence || remote === presence);
    const linksBefore = this.#changes && links.map((link) => this.describeLink(link));
    const prefixesBefore = this.#changes && presence.adverts.map((advert) => this.describePrefix(advert));
    for (const link of links) this.#disconnect(link);
    for (const scope of old.scopes) this.areas.forget(scope);
    this.routers.move(presence, home);
    for (const [at, link] of links.entries()) {
      this.#connect(
        Object.assign(link, { from: link.local.router, to: link.remote.router, described: undefined }),
      );
      this.#changes?.push({ kind: 'link', before: linksBefore?.[at], after: this.describeLink(link) });
    }
    for (const [at, advert] of presence.adverts.entries()) {
      advert.described = undefined;
      this.#changes?.push({
        kind: 'prefix',
        before: prefixesBefore?.[at],
        after: this.describePrefix(advert),
      });
    }
    // What a router says in a scope may come from any of its presences.
    for (const router of old.presences.length > 0 ? [old, presence.router] : [presence.router]) {
      for (const link of this.adjacency.linksAt(router)) this.wires.touch(link);
      for (const scope of router.scopes) this.areas.forget(scope);
    }
  }
}
