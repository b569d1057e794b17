import type { Presence } from '../lsdb/facts.ts';
import { depthOf, MsdType } from '../lsdb/node-state.ts';
import type { GraphNode } from '../model.ts';
import { compareText } from '../order.ts';
import { routerIdsOf } from './same-router.ts';

const NONE: readonly never[] = [];

function unique<Item>(items: readonly Item[]): readonly Item[] {
  return items.length > 0 ? [...new Set(items)].slice() : NONE;
}

/** One router from what each of its protocols says. The first that has a value gives it. */
export function describeNode(id: string, presences: readonly [Presence, ...Presence[]]): GraphNode {
  const { identity } = presences[0];
  const states = presences.flatMap((presence) => presence.states);
  const hostname = states.find((state) => state.hostname)?.hostname;
  const routerIds = unique(presences.flatMap(routerIdsOf));
  const msds = states.flatMap((state) => state.msds);
  return {
    id,
    domain: identity.domain,
    family: identity.family,
    instance: identity.instance,
    asn: presences.find((presence) => presence.identity.asn !== undefined)?.identity.asn,
    igpId: identity.igpId,
    pseudonode: identity.pseudonode,
    name: hostname ?? routerIds[0] ?? identity.igpId,
    hostname,
    routerIds,
    areas: unique(presences.flatMap(({ scopes }) => scopes.map(({ area }) => area)).sort(compareText)),
    overloaded: !identity.pseudonode && states.some(({ overloadedIn }) => overloadedIn.length > 0),
    srgb: states.find(({ srgb }) => srgb.length > 0)?.srgb ?? NONE,
    algorithms: unique(states.flatMap((state) => state.algorithms)),
    definitions: unique(states.flatMap((state) => state.definitions)),
    mplsMsd: depthOf(msds, MsdType.mplsImposition),
    srv6Msd: depthOf(msds, MsdType.encapsulation),
    stale: states.some(({ route }) => route.stale),
    routes: states.map(({ route }) => route),
  };
}
