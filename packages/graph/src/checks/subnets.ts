import { parseAddress } from '@bgpls/bgp';
import { DisjointSets } from '../disjoint-sets.ts';
import { isOwn } from '../identity/ownership.ts';
import { routableIpv6 } from '../identity/same-wire.ts';
import { contains, isHost, isIpv6, lengthOf, mayBeSubnet } from '../lsdb/destinations.ts';
import type { Destination, Link, Router } from '../lsdb/facts.ts';
import { groupBy } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { compareText } from '../order.ts';
import type { Finding } from './finding.ts';
import { idsOf, keysOf, linkName, listed } from './wording.ts';

/** Links that lie on one wire or LAN, or leave by one interface, share a subnet by right. */
function segmentsOf({ wires }: Network, links: readonly Link[]): [Link, ...Link[]][] {
  const sets = new DisjointSets<object | string>();
  for (const link of links) {
    sets.join(link.wire, link);
    if (link.to.pseudonode) sets.join(wires.lanOf(link.to), link);
    sets.join(`${link.from.id} ${link.localIpv4 ?? link.localIpv6}`, link);
  }
  const sorted = links.toSorted(
    (a, b) => compareText(a.from.id, b.from.id) || compareText(a.route.key, b.route.key),
  );
  return [...groupBy(sorted, (link) => sets.find(link)).values()];
}

/** Separate IGP instances and ASes may well use the same addresses. */
function* reuse(network: Network, subject: string, users: readonly Link[]): Iterable<Finding> {
  for (const links of groupBy(users, ({ scope, from }) => `${scope.igp} ${from.node.asn}`).values()) {
    const segments = segmentsOf(network, links);
    if (segments.length < 2) continue;
    yield {
      check: 'duplicate-subnet',
      severity: 'error',
      message: `${subject} is used on the links from ${listed(segments.map(([link]) => linkName(network, link)))}`,
      nodes: idsOf(segments.flat().map(({ from }) => from)),
      links: keysOf(links),
    };
  }
}

function linksInSubnet(network: Network, destination: Destination): Link[] {
  const { adjacency, prefixes } = network;
  const owners = destination.adverts
    .filter((advert) => isOwn(network, advert))
    .map(({ owner }) => owner.router);
  const routers = new Set(
    owners.flatMap((owner) => (owner.pseudonode ? adjacency.linksFrom(owner).map(({ to }) => to) : owner)),
  );
  const isSubnetOf = (router: Router, address: string): boolean => {
    const longer = prefixes.destinations
      .covering(address)
      .filter((other) => lengthOf(other) > lengthOf(destination) && !isHost(other));
    return !longer.some(({ adverts }) => adverts.some(({ owner }) => owner.router === router));
  };
  return [...routers].flatMap((router) =>
    adjacency.linksFrom(router).filter((link) => {
      const text = isIpv6(destination) ? link.localIpv6 : link.localIpv4;
      const address = text && parseAddress(text);
      // An unnumbered interface borrows its address, and has no subnet.
      const isBorrowed = router.node.routerIds.includes(text ?? '');
      return address && !isBorrowed && contains(destination, address) && isSubnetOf(router, text);
    }),
  );
}

function maySpanSegments(destination: Destination): boolean {
  const { adverts } = destination;
  if (adverts.length < 2 || isHost(destination)) return false;
  const owners = new Set(
    adverts.filter(({ origin }) => origin === 'own' || origin === 'unsaid').map(({ owner }) => owner.router),
  );
  return (
    mayBeSubnet(destination) &&
    (owners.size > 2 || (owners.size > 1 && [...owners].some(({ pseudonode }) => pseudonode)))
  );
}

export function* duplicateSubnets(network: Network): Iterable<Finding> {
  const reported = new Set<string>();
  function* unreported(findings: Iterable<Finding>): Iterable<Finding> {
    for (const finding of findings) {
      if (finding.links.every((key) => reported.has(key))) continue;
      for (const key of finding.links) reported.add(key);
      yield finding;
    }
  }
  for (const destination of [...network.prefixes.destinations.all()]
    .filter(maySpanSegments)
    .sort((a, b) => compareText(a.key, b.key))) {
    yield* unreported(
      reuse(network, `The subnet ${destination.prefix}`, linksInSubnet(network, destination)),
    );
  }
  // The same address on two routers tells even where subnets are kept out of the IGP.
  for (const [address, links] of [...network.linksByAddress.shared()].sort(([a], [b]) => compareText(a, b))) {
    const users = links.filter(({ from }) => !from.pseudonode && !from.node.routerIds.includes(address));
    if (routableIpv6(address) && address !== '0.0.0.0')
      yield* unreported(reuse(network, `The address ${address}`, users));
  }
}
