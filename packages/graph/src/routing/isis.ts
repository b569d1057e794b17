/** IS-IS's choice between routes: RFC 5302 section 3.3, as RFC 7775 extends it to wide metrics and IPv6. */
import { isLeaked } from '../identity/ownership.ts';
import { isIpv6 } from '../lsdb/destinations.ts';
import { type Advert, type Destination, type Router, stateIn } from '../lsdb/facts.ts';
import { isOverloaded } from '../lsdb/node-state.ts';
import { IPV6_TOPOLOGY, type Scope } from '../lsdb/scope.ts';
import type { IgpView } from './igp-view.ts';
import type { Offer } from './route.ts';

/** RFC 5305 sections 3 and 4. */
const MAX_PATH_METRIC = 0xfe00_0000;
const PREFERENCE = { 'level-1': 1, 'level-2': 2, 'level-1-inter-area': 3, attached: 4 } as const;

function typeOf({ scope, isDown }: Advert): keyof typeof PREFERENCE {
  // The up/down bit means nothing in level 2 (RFC 7775 section 2).
  if (scope.level === 2) return 'level-2';
  return isDown ? 'level-1-inter-area' : 'level-1';
}

export function isisOffer(
  view: IgpView,
  router: Router,
  advert: Advert,
  algorithm: number,
): Offer | undefined {
  const { scope, topology, owner } = advert;
  if (!router.scopes.includes(scope)) return undefined;
  const isGuessed = advert.origin === 'unsaid' && scope.level === 1 && isLeakedDown(view, advert);
  const isForeign = advert.origin === 'leaked' || advert.origin === 'external';
  const added = isForeign ? view.foreignMetric(router, scope, advert, algorithm) : (advert.metric ?? 0);
  if (added === undefined || added > MAX_PATH_METRIC) return undefined;
  const paths = view.paths(scope, topology, algorithm);
  const cost = paths.cost(router, owner.router);
  if (cost === Number.POSITIVE_INFINITY) return undefined;
  const metric = Math.min(cost + added, MAX_PATH_METRIC);
  const type = isGuessed ? 'level-1-inter-area' : typeOf(advert);
  const exits = [{ router: owner.router, scope, paths }];
  return { type, metric, order: [PREFERENCE[type], metric], algorithm, advert, exits };
}

/** Routers set the up/down bit on what they leak into level 1, but not every producer passes it on. */
function isLeakedDown({ network }: IgpView, advert: Advert): boolean {
  return advert.owner.router.scopes.length > 1 && isLeaked(network, advert);
}

/** A router that is in level 1 alone leaves its area by the nearest routers with the attached bit (ISO 10589 7.2.9.1). */
export function attachedOffers(
  view: IgpView,
  router: Router,
  scope: Scope,
  destination: Destination,
  asked?: number,
): Offer[] {
  const { census, areas } = view.network;
  const ipv6 = isIpv6(destination);
  const topology = asked ?? (ipv6 && areas.has(router, scope, 'ipv6-topology') ? IPV6_TOPOLOGY : 0);
  const isAttached = (other: Router): boolean =>
    stateIn(other, scope)?.attachedIn.includes(topology) ?? false;
  const isInLevel2 = router.scopes.some(({ igp, level }) => igp === scope.igp && level === 2);
  if (
    scope.level !== 1 ||
    isInLevel2 ||
    isAttached(router) ||
    !areas.has(router, scope, ipv6 ? 'ipv6' : 'ipv4')
  )
    return [];
  const paths = view.paths(scope, topology, 0);
  return [...census.holders(scope, 'attached').keys()].flatMap(({ router: exit }): Offer[] => {
    const isExit =
      areas.of(exit, scope) === areas.of(router, scope) &&
      isAttached(exit) &&
      !isOverloaded(stateIn(exit, scope), topology);
    const metric = isExit ? paths.cost(router, exit) : Number.POSITIVE_INFINITY;
    if (metric === Number.POSITIVE_INFINITY) return [];
    return [
      {
        type: 'attached',
        metric,
        order: [PREFERENCE.attached, metric],
        algorithm: 0,
        exits: [{ router: exit, scope, paths }],
      },
    ];
  });
}
