/** Whether a router has a prefix itself or only passes it on, which some producers do not say. */
import { parseAddress } from '@bgpls/bgp';
import { contains, isHost } from '../lsdb/destinations.ts';
import type { Advert, Destination, Router } from '../lsdb/facts.ts';
import type { Scope } from '../lsdb/scope.ts';
import type { Network } from '../network.ts';

function hasAddressIn({ adjacency }: Network, router: Router, destination: Destination): boolean {
  const addresses = [
    ...router.node.routerIds,
    ...adjacency.linksFrom(router).flatMap((link) => [link.localIpv4, link.localIpv6]),
  ];
  return addresses.some((text) => {
    const address = text && parseAddress(text);
    return address && contains(destination, address);
  });
}

/** In that scope the router hears of the prefix for less than it asks for it anywhere. */
function learnsIn(
  { areas }: Network,
  { owner: { router }, destination, metric = 0 }: Advert,
  scope: Scope,
): boolean {
  const inScope = destination.adverts.filter((other) => other.scope === scope && other.isReachability);
  const asked = Math.min(
    metric,
    ...inScope.filter(({ owner }) => owner.router === router).map((own) => own.metric ?? 0),
  );
  const isHeard = (other: Router): boolean =>
    scope.level !== 1 || areas.of(other, scope) === areas.of(router, scope);
  return inScope.some((other) => (other.metric ?? 0) < asked && isHeard(other.owner.router));
}

export function isLeaked(network: Network, advert: Advert): boolean {
  const { origin, destination, scope, owner } = advert;
  if (origin !== 'unsaid' || destination.adverts.length < 2 || !scope.isIgp) return origin === 'leaked';
  const { router } = owner;
  const host = isHost(destination) ? destination.prefix.replace(/\/.*/, '') : undefined;
  const isAnothersId = (): boolean =>
    destination.adverts.some(
      (other) => other.scope.igp === scope.igp && other.owner.router.node.routerIds.includes(host ?? ''),
    );
  const isLearnt = (): boolean =>
    router.scopes.some(
      (other) => other !== scope && other.igp === scope.igp && learnsIn(network, advert, other),
    );
  return (
    ((host !== undefined && isAnothersId()) || isLearnt()) && !hasAddressIn(network, router, destination)
  );
}

export function isOwn(network: Network, advert: Advert): boolean {
  return advert.isReachability && advert.origin !== 'external' && !isLeaked(network, advert);
}
