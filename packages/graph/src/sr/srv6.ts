import { srv6EndXFlags } from '@bgpls/linkstate';
import { compareText } from '../order.ts';
import { type Course, linksWithSids, sidsTowards } from './course.ts';
import type { Steering } from './segment.ts';

/** Each list has the plain behaviour, and then every mix of the flavours as bits (RFC 8986 section 10.2, RFC 9800). */
const END_BEHAVIORS = [
  [1, 2, 3, 4, 28, 29, 30, 31],
  [43, 44, 45, 46, 47, 48, 49, 50],
];
const END_X_BEHAVIORS = [
  [5, 6, 7, 8, 32, 33, 34, 35],
  [52, 53, 54, 55, 56, 57, 58, 59],
];
export const Flavor = { penultimatePop: 1, ultimatePop: 2, ultimateDecapsulation: 4 };

export function flavorsOf(behavior: number | undefined): number {
  return Math.max(0, ...[...END_BEHAVIORS, ...END_X_BEHAVIORS].map((mixes) => mixes.indexOf(behavior ?? 0)));
}

/** A SID is routed like any address, by the longest prefix. Gives whether that rests on a stale route, if it keeps to the path. */
function routedAlong(
  course: Course,
  start: number,
  end: number,
  sid: string,
): { stale: boolean } | undefined {
  const { routing } = course;
  let stale = false;
  for (let position = start; position <= end; position++) {
    const routes = routing.routesToAddress(course.routerAt(position), sid);
    const isKept = routes.every((route) =>
      position === end
        ? route.offers[0].type === 'local'
        : course.isKeptBy(position, routing.nextHops(route)),
    );
    if (routes.length === 0 || !isKept) return undefined;
    stale ||= routes.some(({ offers }) => offers.some(({ advert }) => advert?.route.stale));
  }
  return { stale };
}

export const SRV6: Steering = {
  nodeSegment(course, start, end) {
    const sids = course.routerAt(end).presences.flatMap(({ srv6Sids }) => srv6Sids);
    for (const { sid, behavior = 0, algorithm, route } of sids.sort((a, b) =>
      compareText(a.route.key, b.route.key),
    )) {
      if (algorithm !== course.algorithm || !END_BEHAVIORS.some((mixes) => mixes.includes(behavior)))
        continue;
      const routed = routedAlong(course, start, end, sid);
      if (routed) return { type: 'node', sid, behavior, stale: route.stale || routed.stale };
    }
    return undefined;
  },

  /** Unlike an adjacency label, an End.X SID is routed: it also covers the way to its own router. */
  adjacencySegment(course, start, end) {
    const owner = end - 1;
    for (const link of linksWithSids(course.hopAt(owner)).filter(({ sids }) => sids.includes(':'))) {
      const { srv6EndXSids, srv6LanEndXSids } = link.route.decoded.linkState ?? {};
      for (const { sid, algorithm, flags, behavior } of sidsTowards(
        link,
        course.routerAt(end),
        srv6EndXSids,
        srv6LanEndXSids,
      )) {
        if (algorithm !== course.algorithm || srv6EndXFlags(flags).set) continue;
        const routed = owner === start ? { stale: false } : routedAlong(course, start, owner, sid);
        if (routed) return { type: 'adjacency', sid, behavior, stale: link.route.stale || routed.stale };
      }
    }
    return undefined;
  },
};
