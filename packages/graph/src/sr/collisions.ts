import { type Advert, capabilitiesIn, type Destination, type Router } from '../lsdb/facts.ts';
import type { Scope } from '../lsdb/scope.ts';
import { indexOfLabel } from '../lsdb/srgb.ts';
import type { Network } from '../network.ts';

/** Whether a router in `scope` hears an advertisement. OSPF floods those without an area through the whole IGP. */
function hears({ areas }: Network, router: Router, scope: Scope, advert: Advert): boolean {
  if (advert.scope === scope) return areas.of(advert.owner.router, scope) === areas.of(router, scope);
  return advert.scope.igp === scope.igp && !advert.scope.level && advert.scope.ospfArea === undefined;
}

/** Whether a router, in any of its IGPs, also gives a label to another prefix or algorithm (RFC 8660 section 2.5). */
export function collides(
  network: Network,
  router: Router,
  label: number,
  destination: Destination,
  algorithm: number,
): boolean {
  return router.scopes.some((scope) => {
    const state = capabilitiesIn(router, scope);
    const index = state && indexOfLabel(state, label);
    const isRival = (advert: Advert): boolean =>
      advert.destination !== destination ||
      advert.sids.some((sid) => sid.index === index && sid.algorithm !== algorithm);
    const holders = index === undefined ? [] : network.prefixes.bySidIndex.get(index);
    return holders.some((advert) => isRival(advert) && hears(network, router, scope, advert));
  });
}
