/** Which of the nodes that the feed names are one router. The result does not depend on the order of their arrival. */
import { isHost } from '../lsdb/destinations.ts';
import type { Presence } from '../lsdb/facts.ts';
import { hasAddressAsId } from '../lsdb/node-identity.ts';
import { NO_ROUTER_IDS } from '../lsdb/node-state.ts';
import type { Evidence } from '../model.ts';
import { groupBy } from '../multi-map.ts';
import { compareText } from '../order.ts';

/** In the order of precedence. */
const FAMILIES = { isis: 'IS-IS', ospf: 'OSPF', ospfv3: 'OSPFv3', bgp: 'BGP', other: 'the node' };
const FAMILY_ORDER = Object.keys(FAMILIES);
/** Clues begin with their kind, which sorts the strongest first. */
const Clue = { igpId: '1', routerId: '2', hostname: '3' };

type Cluster = Presence[];

/** The first presence of a router gives it its ID. */
export function byPrecedence({ identity: a }: Presence, { identity: b }: Presence): number {
  return (
    FAMILY_ORDER.indexOf(a.family) - FAMILY_ORDER.indexOf(b.family) ||
    Number(a.asn === undefined) - Number(b.asn === undefined) ||
    compareText(a.id, b.id)
  );
}

function hostnameOf({ states }: Presence): string | undefined {
  return states.find(({ hostname }) => hostname)?.hostname;
}

/** Those that it advertises for IPv4, its ID in OSPF or BGP, and those for IPv6. */
export function routerIdsOf({ identity, states }: Presence): string[] {
  if (identity.pseudonode) return [];
  const stated = states.flatMap(({ routerIds }) => routerIds);
  const own = hasAddressAsId(identity) && !NO_ROUTER_IDS.has(identity.igpId) ? [identity.igpId] : [];
  return [...new Set([...stated.filter((id) => !id.includes(':')), ...own, ...stated])];
}

/** Without its domain, in lower case. */
function shortName(hostname: string): string {
  return hostname.trim().toLowerCase().replace(/\..*/s, '');
}

/** Presences that share no clue are never compared. */
export function cluesOf(presence: Presence): string[] {
  const { family, igpId, pseudonode } = presence.identity;
  const hostname = pseudonode ? undefined : hostnameOf(presence);
  const clues = [`${Clue.igpId}${family} ${igpId}`, ...routerIdsOf(presence).map((id) => Clue.routerId + id)];
  return hostname ? [...clues, Clue.hostname + shortName(hostname)] : clues;
}

/** Undefined unless both have a name. One IGP may carry the full name, and another the short one. */
function namesAgree(a: Presence, b: Presence): boolean | undefined {
  const [ours, theirs] = [a, b].map((presence) => hostnameOf(presence)?.trim().toLowerCase());
  if (!ours || !theirs) return undefined;
  return ours === theirs || ours.startsWith(`${theirs}.`) || theirs.startsWith(`${ours}.`);
}

/** It is known only from the far end of a link between ASes, where any of its IDs may stand for it. */
function isHearsay({ states, foreignLinks }: Presence): boolean {
  return states.length === 0 && foreignLinks > 0;
}

function inOneInstance({ identity: a }: Presence, { identity: b }: Presence): boolean {
  return a.family === b.family && a.instance === b.instance;
}

function conflict(a: Presence, b: Presence): boolean {
  const [ours, theirs] = [a.identity, b.identity];
  if (ours.pseudonode !== theirs.pseudonode || (ours.asn ?? theirs.asn) !== (theirs.asn ?? ours.asn))
    return true;
  const areTwoNodes = inOneInstance(a, b) && ours.igpId !== theirs.igpId && !isHearsay(a) && !isHearsay(b);
  return (areTwoNodes && ours.family !== 'other') || (!ours.pseudonode && namesAgree(a, b) === false);
}

function loopbacksOf({ adverts }: Presence): string[] {
  return adverts
    .filter(({ destination, origin }) => isHost(destination) && (origin === 'own' || origin === 'unsaid'))
    .map(({ destination }) => destination.prefix.replace(/\/.*/, ''))
    .sort();
}

function sharedLoopback(a: Presence, b: Presence): string | undefined {
  const theirs = new Set([...loopbacksOf(b), ...routerIdsOf(b)]);
  return [...loopbacksOf(a), ...routerIdsOf(a)].find((address) => theirs.has(address));
}

/** A presence for people, with what tells it from another. */
function titleOf({ identity }: Presence, { identity: other }: Presence): string {
  const instance = identity.instance === other.instance ? '' : ` in instance ${identity.instance}`;
  const as = identity.asn === other.asn || identity.asn === undefined ? '' : ` of AS ${identity.asn}`;
  return `${FAMILIES[identity.family]} ${identity.igpId}${instance}${as}`;
}

/** What speaks for two presences being one router, if enough does. */
export function evidenceFor(a: Presence, b: Presence): Evidence | undefined {
  const both = `${titleOf(a, b)} and ${titleOf(b, a)}`;
  const found = (kind: Evidence['kind'], what: string): Evidence => ({
    kind,
    message: `${both} ${what}`,
    doubtful: false,
  });
  const sameId = a.identity.family === b.identity.family && a.identity.igpId === b.identity.igpId;
  if (sameId && inOneInstance(a, b)) return found('igp-id', 'are one node, reported with and without its AS');
  if (a.identity.pseudonode) return undefined;
  const [ours, theirs] = [routerIdsOf(a), routerIdsOf(b)];
  const routerId = ours.find((id) => theirs.includes(id));
  if (routerId) return found('router-id', `have the router ID ${routerId}`);
  // Separate networks reuse system IDs and host names, so neither is enough alone.
  if (ours.length > 0 && theirs.length > 0) return undefined;
  if (sameId && (isHearsay(a) || isHearsay(b))) return found('igp-id', 'have the same AS and system ID');
  const sameName = namesAgree(a, b);
  if (sameId && sameName) return found('host-name', 'have the same system ID and host name');
  const loopback = sameId || sameName ? sharedLoopback(a, b) : undefined;
  if (!loopback) return undefined;
  return found(
    'loopback',
    `have the same ${sameId ? 'system ID' : 'host name'} and the loopback ${loopback}`,
  );
}

function mayJoin(a: Cluster, b: Cluster): boolean {
  const any = (test: (x: Presence, y: Presence) => unknown): boolean =>
    a.some((x) => b.some((y) => test(x, y)));
  return !any(conflict) && any(evidenceFor);
}

/**
 * Parts presences into routers, one clue at a time. Those that share a clue are joined only if each fits exactly the
 * same others: a node that could be either of two routers joins neither.
 */
export function partIntoRouters(
  holdersByClue: ReadonlyMap<string, readonly Presence[]>,
): Map<Presence, Cluster> {
  const clusters = new Map<Presence, Cluster>();
  for (const holders of holdersByClue.values()) for (const holder of holders) clusters.set(holder, [holder]);
  for (const clue of [...holdersByClue.keys()].sort()) {
    const rivals = [...new Set(holdersByClue.get(clue)?.map((holder) => clusters.get(holder) as Cluster))];
    const fits = (cluster: Cluster): string =>
      rivals.map((other) => Number(other === cluster || mayJoin(cluster, other))).join('');
    for (const alike of groupBy(rivals, fits).values()) {
      const joined = alike.flat().sort(byPrecedence);
      for (const presence of joined) clusters.set(presence, joined);
    }
  }
  return clusters;
}
