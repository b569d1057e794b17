import { type AdjacencySid, adjacencySidFlags } from '@bgpls/linkstate';
import { isOwn } from '../identity/ownership.ts';
import { isHost, isIpv6 } from '../lsdb/destinations.ts';
import { type Advert, advertsOf, type Link, type Router } from '../lsdb/facts.ts';
import { IPV6_TOPOLOGY } from '../lsdb/scope.ts';
import type { Network } from '../network.ts';
import { compareText } from '../order.ts';
import { noteRoutes } from '../routing/doubts.ts';
import type { Route } from '../routing/route.ts';
import { isNullLabel, labelAt, sidOf } from '../routing/sids.ts';
import type { Hop } from '../spf/hop.ts';
import { collides } from './collisions.ts';
import { type Course, linksWithSids, sidsTowards } from './course.ts';
import type { FoundSid, Steering } from './segment.ts';

/** A node segment must end at one router. */
function isAnycast(network: Network, { destination, owner, scope }: Advert): boolean {
  const isRival = (other: Advert): boolean =>
    other.owner.router !== owner.router &&
    other.scope.igp === scope.igp &&
    other.owner.router.node.asn === owner.router.node.asn;
  // A router in one area has nowhere to pass a prefix on from, whatever else speaks against its having it.
  const mayHaveIt = (other: Advert): boolean =>
    isOwn(network, other) ||
    (other.isReachability && other.origin === 'unsaid' && other.owner.router.scopes.length === 1);
  return destination.adverts.some((other) => isRival(other) && mayHaveIt(other));
}

/** The label at `start`, if every router up to `end` swaps it along the path, and to the one that the next reads. */
function labelAlong(
  course: Course,
  start: number,
  end: number,
  advert: Advert,
  index: number,
): { label: number; stale: boolean } | undefined {
  const { routing, algorithm } = course;
  const { network } = routing;
  const { destination } = advert;
  const labels: number[] = [];
  const followed: Route[] = [];
  let stale = advert.route.stale;
  for (let position = start, sent: number | undefined; position < end; position++) {
    const router = course.routerAt(position);
    const routes = routing.routes(router, destination);
    // Between IGPs the choice is a matter of configuration, so all of them must keep to the path.
    const branches = routes.map((route) => routing.nextHops(route));
    if (!branches.every((hops) => course.isKeptBy(position, hops))) return undefined;
    const labelled = branches.filter((hops) =>
      hops.every((hop) => hop.sid?.index === index && hop.label !== undefined),
    );
    const [hop] =
      labelled.find(
        ([first]) =>
          first && (sent ?? labelAt(router, first.scope, index)) === labelAt(router, first.scope, index),
      ) ?? [];
    const read = hop && labelAt(router, hop.scope, index);
    if (
      hop?.label === undefined ||
      read === undefined ||
      collides(network, router, read, destination, algorithm)
    )
      return undefined;
    if (isNullLabel(hop.label) && position + 1 < end) return undefined;
    labels.push(read);
    followed.push(...routes);
    sent = hop.label;
    stale ||= hop.sid?.binding.route.stale ?? false;
  }
  const last = labelAt(course.routerAt(end), advert.scope, index);
  if (last === undefined || collides(network, course.routerAt(end), last, destination, algorithm))
    return undefined;
  for (const route of followed) noteRoutes(routing, [route]);
  return labels[0] === undefined ? undefined : { label: labels[0], stale };
}

/** The loopbacks whose SID leads to this router alone, IPv4 first. */
export function nodeSidsOf(
  network: Network,
  router: Router,
  topology: number,
  algorithm: number,
): { advert: Advert; index: number }[] {
  const order = ({ destination, route }: Advert): string => `${Number(isIpv6(destination))}${route.key}`;
  return advertsOf(router)
    .filter((advert) => advert.topology === topology && isHost(advert.destination) && isOwn(network, advert))
    .sort((a, b) => compareText(order(a), order(b)))
    .flatMap((advert) => {
      const index = sidOf(network, advert, algorithm)?.index;
      return index === undefined || isAnycast(network, advert) ? [] : [{ advert, index }];
    });
}

/** A SID that stands for a set of adjacencies may leave by another link. */
function adjacencyLabel({ scope, topology }: Link, sids: readonly AdjacencySid[]): number | undefined {
  const usable = sids
    .map(({ label, flags }) => ({ label, ...adjacencySidFlags(flags, scope.protocolId) }))
    .filter(({ label, set }) => label !== undefined && !set);
  const ofFamily = usable.find(({ addressFamily = false }) => addressFamily === (topology === IPV6_TOPOLOGY));
  return (ofFamily ?? usable[0])?.label;
}

/** The label by which a hop's own router sends over it. */
export function adjacencySidOf(hop: Hop): FoundSid | undefined {
  for (const link of linksWithSids(hop)) {
    const attributes = link.route.decoded.linkState ?? {};
    const plain = attributes.adjacencySids ?? attributes.peerAdjacencySids ?? attributes.peerNodeSids;
    const sid = adjacencyLabel(link, sidsTowards(link, hop.to, plain, attributes.lanAdjacencySids));
    if (sid !== undefined) return { type: 'adjacency', sid, stale: link.route.stale };
  }
  return undefined;
}

export const MPLS: Steering = {
  nodeSegment(course, start, end) {
    const { topology } = course.hopAt(end - 1).link;
    for (const { advert, index } of nodeSidsOf(
      course.routing.network,
      course.routerAt(end),
      topology,
      course.algorithm,
    )) {
      const found = labelAlong(course, start, end, advert, index);
      if (found) return { type: 'node', sid: found.label, stale: found.stale };
    }
    return undefined;
  },

  adjacencySegment: (course, start, end) =>
    end === start + 1 ? adjacencySidOf(course.hopAt(start)) : undefined,
};
