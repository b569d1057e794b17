/** What the feed leaves open about a router's routes. */
import type { Assumptions } from '../assumptions.ts';
import { isLeaked, isOwn } from '../identity/ownership.ts';
import { isHost, mayBeSubnet } from '../lsdb/destinations.ts';
import { type Advert, advertsOf, type Router, stateIn } from '../lsdb/facts.ts';
import { BACKBONE, type Scope } from '../lsdb/scope.ts';
import type { Network } from '../network.ts';
import { ospfAreasOf } from './ospf.ts';
import type { Route } from './route.ts';
import { igpOf, type Routing } from './routing.ts';

/** A prefix with more advertisements is anycast or passed on, and no subnet between neighbours. */
const MOST_ON_A_SUBNET = 16;

/** What the router's own flags say that it is in, although the feed does not show it there. */
function missingArea(router: Router, scope: Scope): string | undefined {
  const state = stateIn(router, scope);
  if (scope.level) {
    const isInLevel2 = router.scopes.some(({ igp, level }) => igp === scope.igp && level === 2);
    return state?.attachedIn.length && !isInLevel2
      ? 'has the attached bit, but the feed lacks its level 2'
      : undefined;
  }
  if (!state?.isAreaBorder) return undefined;
  const areas = ospfAreasOf(router, scope.igp);
  if (!areas.some(({ ospfArea }) => ospfArea === BACKBONE))
    return 'is an area border router, but the feed lacks its backbone';
  return areas.length < 2 ? 'is an area border router, but the feed lacks its other areas' : undefined;
}

export function noteMissingMetrics(
  { areas }: Network,
  router: Router,
  scope: Scope,
  assumptions: Assumptions,
): void {
  if (!scope.isIgp || !areas.has(router, scope, 'link-without-metric')) return;
  const message = `some links of ${areas.title(router, scope)} came without a metric, and the routers may use them`;
  assumptions.add('missing-metric', message);
}

/** A router of its IGP that has one of its subnets too, and yet cannot be reached: the feed seems to lack their link. */
function unlinkedNeighbor(routing: Routing, router: Router): string | undefined {
  const { network } = routing;
  for (const { destination, scope } of advertsOf(router).filter((advert) => isOwn(network, advert))) {
    if (isHost(destination) || !mayBeSubnet(destination) || destination.adverts.length > MOST_ON_A_SUBNET)
      continue;
    for (const advert of destination.adverts) {
      const other = advert.owner.router;
      const [id] = other.node.routerIds;
      if (other === router || !id || advert.scope.igp !== scope.igp || !isOwn(network, advert)) continue;
      if (
        network.adjacency.linksBetween(router, other).length === 0 &&
        routing.routesToAddress(router, id).length === 0
      )
        return `shares ${destination.prefix} with ${network.routers.displayName(other)}`;
    }
  }
  return undefined;
}

/** Gives whether the router has routes that the feed cannot show. */
export function noteRouter(routing: Routing, router: Router): boolean {
  const { network, assumptions } = routing;
  const name = network.routers.displayName(router);
  const missing = router.scopes.flatMap((scope) => missingArea(router, scope) ?? []);
  for (const what of missing)
    assumptions.add('missing-area', `${name} ${what}, so its routes from there are not shown`);
  for (const scope of router.scopes) noteMissingMetrics(network, router, scope, assumptions);
  const hasNoLinks = network.adjacency.outgoing.length(router.slot) === 0;
  if (hasNoLinks)
    assumptions.add('missing-links', `the feed has no link of ${name}, so only its own prefixes are shown`);
  const unlinked = hasNoLinks ? undefined : unlinkedNeighbor(routing, router);
  if (unlinked)
    assumptions.add(
      'missing-links',
      `${name} ${unlinked}, but the feed has no link between them, so routes may be missing`,
    );
  return missing.length > 0 || hasNoLinks || unlinked !== undefined;
}

/** For an address to which a router has no route. Gives whether it lies in another IGP, which the feed cannot speak for. */
export function noteForeignAddress(
  { network, assumptions }: Routing,
  router: Router,
  address: string,
): boolean {
  const [nearest] = network.prefixes.destinations
    .covering(address)
    .filter(({ adverts }) => adverts.length > 0);
  const isForeign = ({ scope, owner }: Advert): boolean =>
    !router.scopes.some(({ igp }) => igp === scope.igp) ||
    (owner.identity.asn ?? router.node.asn) !== (router.node.asn ?? owner.identity.asn);
  if (!nearest?.adverts.every(isForeign)) return false;
  const name = network.routers.displayName(router);
  assumptions.add(
    'several-igps',
    `${nearest.prefix} is in another IGP than ${name}, so only static or BGP routes can lead there`,
  );
  return true;
}

/** `routes` are those of one router for one destination. */
export function noteRoutes({ network, assumptions }: Routing, [route, rival]: readonly Route[]): void {
  if (!route) return;
  const [{ type, advert, assumption }] = route.offers;
  const name = (router = route.router): string => network.routers.displayName(router);
  if (assumption) assumptions.add(assumption.kind, assumption.message);
  if (type === 'unseen-area') {
    assumptions.add(
      'missing-area',
      `${name()} passes on prefixes from an area or level that the feed lacks, so its next hops for them are not known`,
    );
  }
  if (advert?.origin === 'unsaid' && isLeaked(network, advert)) {
    assumptions.add(
      'unmarked-leak',
      `the feed does not say which prefixes ${name(advert.owner.router)} only passes on, so that was judged by their metrics`,
    );
  }
  const [first, second] = rival ? [igpOf(route), igpOf(rival)] : [];
  if (first && second) {
    const title = ({ family, instance }: Scope): string =>
      `${family === 'isis' ? 'IS-IS' : 'OSPF'} instance ${instance}`;
    assumptions.add(
      'several-igps',
      `where ${name()} has a route in both, ${title(first)} is taken to win over ${title(second)}; its configuration decides`,
    );
  }
}
