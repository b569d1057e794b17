/** What the feed leaves open about a router's routes. */
import type { Assumptions } from '../assumptions.ts';
import { isLeaked } from '../identity/ownership.ts';
import { type Router, stateIn } from '../lsdb/facts.ts';
import { BACKBONE, type Scope } from '../lsdb/scope.ts';
import type { Network } from '../network.ts';
import { ospfAreasOf } from './ospf.ts';
import type { Route } from './route.ts';
import { igpOf, type Routing } from './routing.ts';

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

/** Gives whether the router has routes that the feed cannot show. */
export function noteRouter({ network, assumptions }: Routing, router: Router): boolean {
  const name = network.routers.displayName(router);
  const missing = router.scopes.flatMap((scope) => missingArea(router, scope) ?? []);
  for (const what of missing)
    assumptions.add('missing-area', `${name} ${what}, so its routes from there are not shown`);
  for (const scope of router.scopes) noteMissingMetrics(network, router, scope, assumptions);
  const hasNoLinks = network.adjacency.outgoing.length(router.slot) === 0;
  if (hasNoLinks)
    assumptions.add('missing-links', `the feed has no link of ${name}, so only its own prefixes are shown`);
  return missing.length > 0 || hasNoLinks;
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
