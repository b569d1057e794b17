import { Protocol } from '@bgpls/linkstate';
import { Assumptions } from '../assumptions.ts';
import { isLeaked, isOwn } from '../identity/ownership.ts';
import { OspfRouteType } from '../lsdb/advert-state.ts';
import { isHost, lengthOf } from '../lsdb/destinations.ts';
import type { Advert, Destination, Router } from '../lsdb/facts.ts';
import { IPV6_TOPOLOGY, type Scope } from '../lsdb/scope.ts';
import { groupBy, obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { compareNumbers, compareText, least } from '../order.ts';
import type { LinkTest } from '../spf/frontier.ts';
import type { Hop } from '../spf/hop.ts';
import { IgpView } from './igp-view.ts';
import { attachedOffers, isisOffer } from './isis.ts';
import { Ospf } from './ospf.ts';
import type { Offer, Route } from './route.ts';
import type { RouteType } from './route-types.ts';
import { type BoundSid, outgoingLabel, sidOf } from './sids.ts';

export interface TableChoice {
  /** 0 by default: plain routing, with the SRv6 locators of every algorithm. */
  readonly algorithm?: number;
  /** By default the two that carry unicast traffic, 0 and 2. */
  readonly topology?: number;
}

/** Facts to route without. */
export interface Omissions {
  readonly allows?: LinkTest;
  readonly ignores?: (advert: Advert) => boolean;
}

export interface NextHop extends Hop {
  readonly scope: Scope;
  readonly sid?: BoundSid;
  readonly label?: number;
}

export function igpOf({ offers: [{ advert, exits }] }: Route): Scope | undefined {
  return exits[0]?.scope ?? advert?.scope;
}

/** The key settles a tie, so that nothing depends on the order in which routes arrived. */
function byMetric(a: Advert | undefined, b: Advert | undefined): number {
  return (a?.metric ?? 0) - (b?.metric ?? 0) || compareText(a?.route.key ?? '', b?.route.key ?? '');
}

/** The usual administrative distances put OSPF before IS-IS. */
function byDistance(a: Route, b: Route): number {
  const [ours, theirs] = [igpOf(a), igpOf(b)];
  return (
    Number(ours?.family === 'isis') - Number(theirs?.family === 'isis') ||
    compareText(ours?.igp ?? '', theirs?.igp ?? '')
  );
}

/** Any router's route to any destination, worked out as it is asked for. It holds until the graph changes. */
export class Routing {
  readonly network: Network;
  readonly view: IgpView;
  readonly assumptions = new Assumptions();
  readonly #algorithm: number;
  readonly #topology: number | undefined;
  readonly #ospf: Ospf;
  readonly #ignores: Omissions['ignores'];
  readonly #covering = new Map<string, Destination[]>();

  constructor(
    network: Network,
    { algorithm = 0, topology }: TableChoice = {},
    { allows, ignores }: Omissions = {},
  ) {
    this.#ignores = ignores;
    this.network = network;
    this.view = new IgpView(network, allows);
    this.#algorithm = algorithm;
    this.#topology = topology;
    this.#ospf = new Ospf(this.view, this.assumptions);
  }

  /** One route from each IGP that has one, the likeliest to be installed first. */
  routes(router: Router, destination: Destination): Route[] {
    const offers: Offer[] = [];
    const attached: Advert[] = [];
    const passedOn: Advert[] = [];
    for (const advert of destination.adverts) {
      const algorithm = this.#algorithmFor(advert);
      if (algorithm === undefined) continue;
      if (this.#isAttached(router, advert)) attached.push(advert);
      else if (advert.owner.router === router) passedOn.push(advert);
      else if (advert.scope.isIgp && router.scopes.some(({ igp }) => igp === advert.scope.igp)) {
        const offer = advert.scope.level
          ? isisOffer(this.view, router, advert, algorithm)
          : this.#ospf.offer(router, advert, algorithm);
        if (offer) offers.push(offer);
      }
    }
    const [local] = attached.sort(byMetric);
    if (local) return [this.#withoutNextHop(router, local, 'local')];
    if (lengthOf(destination) === 0 && this.#algorithm === 0) {
      for (const scope of router.scopes)
        offers.push(...attachedOffers(this.view, router, scope, destination, this.#topology));
    }
    const learnt = this.#select(router, destination, offers);
    const [advert] = passedOn.sort(byMetric);
    if (!advert) return learnt;
    // A router passes on only what it has a route for, so it cannot be using what others pass on beside it.
    const kept = learnt.filter((route) => !passedOn.some((own) => this.#outranks(own, route)));
    return kept.length > 0 ? kept : [this.#withoutNextHop(router, advert, this.#sourceOf(router, advert))];
  }

  /** OSPF's own route to an attached subnet, where a way round is cheaper than the interface (RFC 2328 section 16.1). */
  detour({ router, destination, offers: [{ type, advert }] }: Route): Route | undefined {
    if (type !== 'local' || !advert?.scope.ospfArea || isHost(destination)) return undefined;
    const offers = destination.adverts.flatMap((other) => {
      const algorithm = other.scope.igp === advert.scope.igp ? this.#algorithmFor(other) : undefined;
      const offer = algorithm === undefined ? undefined : this.#ospf.offer(router, other, algorithm);
      return offer?.type === 'intra-area' ? offer : [];
    });
    const [route] = this.#select(router, destination, offers);
    const isRoundabout =
      route?.offers.every((offer) => offer.advert?.owner.router !== router) &&
      this.nextHops(route).every(({ to }) => !to.pseudonode);
    return isRoundabout ? route : undefined;
  }

  /** By the longest prefix for which the router has a route. */
  routesToAddress(router: Router, address: string): Route[] {
    for (const destination of obtain(this.#covering, address, () =>
      this.network.prefixes.destinations.covering(address),
    )) {
      const routes = this.routes(router, destination);
      if (routes.length > 0) return routes;
    }
    return [];
  }

  /** `nextHops` for a caller that needs no labels. */
  plainHops(route: Route): readonly Hop[] {
    const [{ exits, attachedGateway }, rival] = route.offers;
    const [exit, another] = exits;
    return exit && !another && !rival && !attachedGateway
      ? exit.paths.hops(route.router, exit.router)
      : this.nextHops(route);
  }

  nextHops({ router, offers }: Route): NextHop[] {
    const hops = new Map<string, NextHop>();
    for (const { advert, algorithm, exits, attachedGateway } of offers) {
      const sid = advert && sidOf(this.network, advert, algorithm);
      for (const { router: exit, scope, paths } of attachedGateway ? exits.slice(0, 1) : exits) {
        for (const hop of attachedGateway
          ? this.hopsToNeighbor(router, attachedGateway)
          : paths.hops(router, exit)) {
          const key = `${hop.link.slot} ${hop.lanExit?.slot}`;
          // Where several routers advertise the prefix, a neighbour that is one of them is told by its own flags.
          if (hops.has(key) && hop.to !== advert?.owner.router) continue;
          const label = advert && sid && outgoingLabel(this.network, advert, sid, hop.to, scope);
          hops.set(key, { link: hop.link, lanExit: hop.lanExit, to: hop.to, scope, sid, label });
        }
      }
    }
    return [...hops.values()];
  }

  /** To the neighbour whose interface has an address, if the router shares a link with it. */
  hopsToNeighbor(router: Router, address: string): Hop[] {
    const { adjacency, linksByAddress } = this.network;
    const isUsable = ({ role }: { role: string }): boolean => role === 'link';
    const owned = linksByAddress.get(address).filter(({ from }) => from !== router && !from.pseudonode);
    const hops = adjacency
      .linksFrom(router)
      .filter(isUsable)
      .flatMap((link): Hop[] => {
        if (!link.to.pseudonode) {
          const faces =
            link.remoteIpv4 === address ||
            link.remoteIpv6 === address ||
            owned.some(({ wire }) => wire === link.wire);
          return faces ? [{ link, to: link.to }] : [];
        }
        return owned.flatMap(({ to, from, reverse }) =>
          to === link.to && reverse ? [{ link, lanExit: reverse, to: from }] : [],
        );
      });
    return hops
      .sort((a, b) => a.link.topology - b.link.topology || compareText(a.link.route.key, b.link.route.key))
      .slice(0, 1);
  }

  /** The algorithm by which traffic for an advertisement is routed. Undefined if it is not in this table. */
  #algorithmFor(advert: Advert): number | undefined {
    const { topology, locatorAlgorithm, isReachability } = advert;
    const isInTopology =
      this.#topology === undefined
        ? topology === 0 || topology === IPV6_TOPOLOGY
        : topology === this.#topology;
    if (!isReachability || !isInTopology || this.#ignores?.(advert)) return undefined;
    const algorithm = this.#algorithm;
    if (algorithm === 0) return locatorAlgorithm ?? 0;
    return locatorAlgorithm === algorithm || sidOf(this.network, advert, algorithm) ? algorithm : undefined;
  }

  #isAttached(router: Router, advert: Advert): boolean {
    const owner = advert.owner.router;
    if (owner.pseudonode)
      return this.network.adjacency.linksBetween(router, owner).some(({ from }) => from === router);
    return owner === router && !this.#isExternal(advert) && isOwn(this.network, advert);
  }

  #isExternal(advert: Advert): boolean {
    const { origin, scope } = advert;
    if (origin !== 'unsaid' || scope.level) return origin === 'external';
    return scope.isIgp
      ? this.#ospf.routeTypeOf(advert) > OspfRouteType.interArea
      : scope.protocolId === Protocol.static;
  }

  #select(router: Router, destination: Destination, offers: readonly Offer[]): Route[] {
    const routeOf = (rivals: readonly Offer[]): Route => ({
      router,
      destination,
      offers: least(rivals, (a, b) => compareNumbers(a.order, b.order)) as Route['offers'],
    });
    if (offers.length < 2) return offers.length > 0 ? [routeOf(offers)] : [];
    // An NSSA route goes before its own translation (RFC 3101 section 2.5).
    const sorted = offers.toSorted((a, b) => compareText(b.type, a.type) || byMetric(a.advert, b.advert));
    return [...groupBy(sorted, ({ advert, exits }) => (advert ?? exits[0])?.scope.igp).values()]
      .map(routeOf)
      .sort(byDistance);
  }

  /** Whether whatever makes the router advertise a prefix must be better than a route that the feed shows it. */
  #outranks(own: Advert, route: Route): boolean {
    const [{ type, advert }] = route.offers;
    if (igpOf(route)?.igp !== own.scope.igp) return false;
    if (!this.#isExternal(own)) return type === 'attached' || advert?.scope === own.scope;
    // What an NSSA's border router translates, it has learnt in the NSSA.
    return (
      own.scope.level !== undefined ||
      type.startsWith('external') ||
      (type.startsWith('nssa') && own.scope === advert?.scope)
    );
  }

  /** Why a router advertises a prefix for which the feed shows it no route. */
  #sourceOf(router: Router, advert: Advert): RouteType {
    const { destination, scope } = advert;
    if (this.#isExternal(advert) || !isLeaked(this.network, advert)) return 'redistributed';
    const others = router.scopes.filter(
      (other) => other !== scope && other.igp === scope.igp && (other.level || other.ospfArea),
    );
    if (others.length === 0 || isHost(destination)) return 'unseen-area';
    if (lengthOf(destination) === 0) return 'summary';
    for (const { adverts } of this.network.prefixes.destinations.within(destination)) {
      if (adverts.some((inner) => others.includes(inner.scope) && inner.owner.router !== router))
        return 'summary';
    }
    return 'unseen-area';
  }

  #withoutNextHop(router: Router, advert: Advert, type: RouteType): Route {
    const metric = type === 'local' ? 0 : (advert.metric ?? 0);
    const algorithm = advert.locatorAlgorithm ?? this.#algorithm;
    return {
      router,
      destination: advert.destination,
      offers: [{ type, metric, order: [], algorithm, advert, exits: [] }],
    };
  }
}
