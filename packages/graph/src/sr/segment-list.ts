import type { Router } from '../lsdb/facts.ts';
import type { Assumption } from '../model.ts';
import type { Segment, SegmentsCause } from '../te/query.ts';
import { Course, type MayAlsoTake, type SteeringRequest } from './course.ts';
import { endpointExcess, sourceExcess } from './depth.ts';
import { MPLS } from './mpls.ts';
import type { FoundSid, Steering } from './segment.ts';
import { SRV6 } from './srv6.ts';

const DATAPLANES = {
  'sr-mpls': { steering: MPLS, unit: 'labels', sid: 'prefix or adjacency SID' },
  srv6: { steering: SRV6, unit: 'SIDs', sid: 'End or End.X SID' },
} as const;

/** How many routers in other areas are tried as a segment's end, from the path's end backwards. */
const FOREIGN_ENDS = 16;

export type SegmentList = { readonly assumptions?: readonly Assumption[] } & (
  | { readonly segments: Segment[]; readonly problem?: undefined; readonly cause?: undefined }
  | { readonly segments?: undefined; readonly problem: string; readonly cause: SegmentsCause }
);

/** Where a segment from `start` might end, the farthest first. */
function* endsFrom(course: Course, start: number): Iterable<number> {
  // An End.X SID takes traffic one router past the horizon.
  const near = Math.min(course.horizon(start) + 1, course.length);
  const { scopes } = course.routerAt(start);
  // A SID that is passed on from another area can reach farther.
  for (let end = course.length; end > Math.max(near, course.length - FOREIGN_ENDS); end--) {
    if (course.routerAt(end).scopes.some((scope) => !scopes.includes(scope))) yield end;
  }
  for (let end = near; end > start; end--) yield end;
}

function longestSegment(
  course: Course,
  steering: Steering,
  start: number,
): (FoundSid & { end: number }) | undefined {
  for (const end of endsFrom(course, start)) {
    const found = steering.nodeSegment(course, start, end) ?? steering.adjacencySegment(course, start, end);
    if (found) return { ...found, end };
  }
  return undefined;
}

/**
 * Takes the longest segment each time. Within an area that gives the fewest, because a SID that serves from one router
 * of the path also serves from every later one.
 */
function steer(course: Course, dataplane: SteeringRequest['dataplane']): SegmentList {
  const { steering, unit, sid: sidName } = DATAPLANES[dataplane];
  const { routers } = course.routing.network;
  const nameOf = (router: Router): string => routers.displayName(router);
  const sids: (FoundSid & { end: number })[] = [];
  for (let start = 0; start < course.length; ) {
    const [from, to] = [course.routerAt(start), course.routerAt(start + 1)];
    const longest = from.pseudonode || to.pseudonode ? undefined : longestSegment(course, steering, start);
    if (!longest) {
      const problem = `no ${sidName} steers traffic from ${nameOf(from)} to ${nameOf(to)}`;
      const blind = [from, to].find(
        ({ node }) => dataplane === 'sr-mpls' && !node.pseudonode && node.srgb.length === 0,
      );
      if (!blind) return { problem, cause: { kind: 'no-sid', node: from.node } };
      return {
        problem: `${problem}: ${nameOf(blind)} advertises no SRGB`,
        cause: { kind: 'no-srgb', node: blind.node },
      };
    }
    sids.push(longest);
    start = longest.end;
  }
  const isSrv6 = dataplane === 'srv6';
  const cause =
    sourceExcess(course, isSrv6, sids.length) ?? (isSrv6 ? endpointExcess(course, sids) : undefined);
  if (!cause)
    return {
      segments: sids.map(({ type, end, sid, stale }) => ({
        type,
        to: course.routerAt(end).node,
        sid,
        stale,
      })),
    };
  const name = nameOf(routers.get(cause.node.id) as Router);
  const problem =
    cause.kind === 'msd'
      ? `the path needs ${cause.needed} ${unit}, and the MSD of ${name} is ${cause.limit}`
      : `${name} would have to process ${cause.needed} SIDs of the routing header, and its MSD is ${cause.limit}`;
  return { problem, cause };
}

/** A list that keeps to exactly the links shown, or failing that, one that also uses parallel links that are as good. */
export function segmentList(request: SteeringRequest, mayAlsoTake?: MayAlsoTake): SegmentList {
  const { dataplane, hops, routing } = request;
  if (hops.length === 0) return { segments: [] };
  const exact = steer(new Course(request), dataplane);
  const spread = exact.cause && mayAlsoTake && steer(new Course(request, mayAlsoTake), dataplane);
  if (!spread?.segments)
    return exact.segments ? { ...exact, assumptions: routing.assumptions.list() } : exact;
  const message = 'traffic also takes links parallel to those shown, which meet the request as well';
  return { ...spread, assumptions: [{ kind: 'parallel-links', message }, ...routing.assumptions.list()] };
}
