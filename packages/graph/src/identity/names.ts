import { canonicalAddress } from '@bgpls/bgp';
import { networkOf, type TeGraph } from '../graph.ts';
import { isHost } from '../lsdb/destinations.ts';
import type { Link, Router } from '../lsdb/facts.ts';
import type { GraphNode } from '../model.ts';
import type { Network } from '../network.ts';
import { byId } from '../order.ts';
import { isOwn } from './ownership.ts';
import { lanOfLink } from './same-wire.ts';

const LISTED_CANDIDATES = 10;

/** A name in a request stands for no node or link, or for more than one node. */
export class NameError extends Error {
  readonly kind: 'unknown' | 'ambiguous';
  readonly candidates: readonly GraphNode[];

  constructor(message: string, candidates: readonly GraphNode[] = []) {
    super(message);
    this.name = 'NameError';
    this.kind = candidates.length > 0 ? 'ambiguous' : 'unknown';
    this.candidates = candidates;
  }
}

function ambiguity(network: Network, name: string, routers: readonly Router[]): NameError {
  const sorted = routers.toSorted(byId);
  const nodes = sorted.map(({ node }) => node);
  const listed = sorted.slice(0, LISTED_CANDIDATES).map((router) => {
    const shown = network.routers.displayName(router);
    return candidatesFor(network, shown).length === 1 ? shown : router.id;
  });
  if (nodes.length > listed.length) listed.push(`and ${nodes.length - listed.length} more`);
  return new NameError(`${JSON.stringify(name)} is ambiguous. Use one of: ${listed.join('; ')}`, nodes);
}

/** A system ID without its dots, or with the zero that marks a router, as `0000.0000.0042`. */
function dottedSystemId(name: string): string | undefined {
  const digits = /^([\da-f]{4})\.?([\da-f]{4})\.?([\da-f]{4})(?:\.?00)?$/.exec(name);
  return digits?.slice(1).join('.');
}

function isNamedOnLinks({ adjacency }: Network, router: Router, address: string): boolean {
  const names = ({ route }: Link): boolean => {
    const { localIpv4RouterIds = [], localIpv6RouterIds = [] } = route.decoded.linkState ?? {};
    return localIpv4RouterIds.includes(address) || localIpv6RouterIds.includes(address);
  };
  return (
    router.presences.some(({ idsOnLinks }) => idsOnLinks.includes(address)) &&
    adjacency.linksFrom(router).some(names)
  );
}

/** The ways in which an address that is no router ID can name a router, the most telling first. */
function* ownersOfAddress(network: Network, address: string): Iterable<Router[]> {
  // An interface comes before a host route, which in OSPF may name the neighbour (RFC 2328 section 12.4.1.1).
  yield network.linksByAddress.get(address).map(({ from }) => from);
  const facing = [...network.links.values()].filter(
    ({ remoteIpv4, remoteIpv6 }) => remoteIpv4 === address || remoteIpv6 === address,
  );
  yield facing.map(({ to }) => to);
  const adverts = network.prefixes.destinations
    .covering(address)
    .filter(isHost)
    .flatMap((host) => host.adverts);
  yield adverts.filter((advert) => isOwn(network, advert)).map(({ owner }) => owner.router);
  // A prefix that is passed on may say where it came from (RFC 7794 section 2.2).
  const sources = adverts.flatMap(({ route }) => {
    const { sourceRouterIds = [], sourceOspfRouterIds = [] } = route.decoded.linkState ?? {};
    return [...sourceRouterIds, ...sourceOspfRouterIds];
  });
  yield sources.flatMap((id) => network.routers.byName.get(id));
  yield [...network.routers.byId.values()].filter((router) => isNamedOnLinks(network, router, address));
}

function byAddress(network: Network, address: string): Router[] {
  for (const owners of ownersOfAddress(network, address)) {
    const routers = owners.filter(({ pseudonode }) => !pseudonode);
    if (routers.length > 0) return routers;
  }
  return [];
}

/** A host name without its domain, or a name with the ID that tells it from its namesakes. */
function byOtherForm({ routers }: Network, name: string): readonly Router[] {
  const [, stem, id] = /^(.*) \((\S+)\)$/s.exec(name) ?? [];
  if (id) {
    const holders = [...routers.byName.get(id), routers.get(id) ?? []].flat();
    return holders.filter(({ node }) => node.name.trim().toLowerCase() === stem?.trim());
  }
  if (!name || /^[\d.]+$/.test(name)) return [];
  const isShortFor = ({ node }: Router): boolean =>
    node.hostname?.toLowerCase().startsWith(`${name}.`) ?? false;
  return [...routers.byId.values()].filter((router) => !router.pseudonode && isShortFor(router));
}

function preferring(routers: readonly Router[], test: (node: GraphNode) => boolean): readonly Router[] {
  const preferred = routers.filter((router) => test(router.node));
  return preferred.length > 0 ? preferred : routers;
}

function candidatesFor(network: Network, text: string): readonly Router[] {
  const name = text.trim();
  const lowerCase = name.toLowerCase();
  const identified = network.routers.get(lowerCase);
  if (identified) return [identified];
  const address = canonicalAddress(name);
  const spellings = [lowerCase, address ?? dottedSystemId(lowerCase) ?? lowerCase];
  let found: readonly Router[] = spellings.flatMap((spelling) => network.routers.byName.get(spelling));
  if (found.length === 0) found = address ? byAddress(network, address) : byOtherForm(network, lowerCase);
  // The end of a BGP peering stays apart from its router when the two are reported with different AS numbers.
  const inIgp = preferring([...new Set(found)], (node) => node.family !== 'bgp');
  return preferring(inIgp, (node) => node.hostname === name || node.hostname?.toLowerCase() !== lowerCase);
}

export function resolveRouter(network: Network, name: string): Router {
  const candidates = candidatesFor(network, name);
  const [first] = candidates;
  if (!first) {
    throw new NameError(`no router has the host name, router ID or system ID ${JSON.stringify(name)}`);
  }
  if (candidates.length > 1) throw ambiguity(network, name, candidates);
  return first;
}

/** The node with this host name, router ID, system ID, address or node ID. Throws a `NameError`. */
export function resolveNode(graph: TeGraph, name: string): GraphNode {
  return resolveRouter(networkOf(graph), name).node;
}

/** Takes a link ID, an interface address, or `A--B`. Two routers that have no link between them give none. */
export function resolveLinks(network: Network, text: string): readonly Link[] {
  const name = text.trim();
  const identified = network.links.get(name);
  if (identified) return [identified];
  const address = canonicalAddress(name);
  const addressed = address ? network.linksByAddress.get(address) : [];
  if (addressed.length > 0) return addressed;
  const ends = splitEnds(network, name);
  if (!ends)
    throw new NameError(`${JSON.stringify(text)} is no link's interface address or ID, nor of the form A--B`);
  return linksBetween(network, ...ends);
}

/** The two routers of `A--B`. Undefined for text of another form. */
export function splitEnds(network: Network, name: string): [Router, Router] | undefined {
  // A host name may itself hold two hyphens.
  const splits = [...name.matchAll(/-(?=-)/g)].map(({ index }) => [
    name.slice(0, index),
    name.slice(index + 2),
  ]);
  const [near, far] =
    splits.find((ends) => ends.every((end) => candidatesFor(network, end).length > 0)) ?? splits[0] ?? [];
  return near === undefined || far === undefined
    ? undefined
    : [resolveRouter(network, near), resolveRouter(network, far)];
}

/** Across a LAN, the first router's attachment to it stands for the link. */
function linksBetween({ adjacency }: Network, near: Router, far: Router): Link[] {
  const lans = new Set(adjacency.linksAt(far).map(lanOfLink));
  lans.delete(undefined);
  const attachments = near.pseudonode
    ? []
    : adjacency.linksAt(near).filter((link) => lans.has(lanOfLink(link)));
  return [...adjacency.linksBetween(near, far), ...attachments];
}
