import { maximumDepth } from '../describe/node.ts';
import type { Segment } from '../paths/query.ts';
import type { Forwarding } from './forwarding.ts';
import { mplsSegment } from './mpls.ts';
import { srv6Segment } from './srv6.ts';

const DATAPLANES = {
  'sr-mpls': { segment: mplsSegment, unit: 'labels', sid: 'prefix or adjacency SID', nodeDepth: 'mplsMsd' },
  srv6: { segment: srv6Segment, unit: 'SIDs', sid: 'End or End.X SID', nodeDepth: 'srv6Msd' },
} as const;

type Dataplane = keyof typeof DATAPLANES;

export type SegmentList =
  | { readonly segments: Segment[]; readonly problem?: undefined; readonly tooDeep?: undefined }
  | { readonly segments?: undefined; readonly problem: string; readonly tooDeep: boolean };

/** An End.X SID can take traffic one router past the horizon, over a pseudonode. */
const PAST_HORIZON = 2;

function longestSegment(
  forwarding: Forwarding,
  dataplane: Dataplane,
  start: number,
): { segment: Segment; end: number } | undefined {
  const farthest = Math.min(forwarding.horizon(start) + PAST_HORIZON, forwarding.edges.length);
  for (let end = farthest; end > start; end--) {
    if (forwarding.vertexAt(end).node.pseudonode) continue;
    const segment = DATAPLANES[dataplane].segment(forwarding, start, end);
    if (segment) return { segment, end };
  }
  return undefined;
}

/** A link's own depth overrides the node's (RFC 8814 section 4). */
function withinDepth(forwarding: Forwarding, dataplane: Dataplane, segments: Segment[]): SegmentList {
  const { link, from } = forwarding.edgeAt(0);
  const { unit, nodeDepth } = DATAPLANES[dataplane];
  const depth = maximumDepth(link.route.decoded.linkState?.linkMsds, dataplane) ?? from.node[nodeDepth];
  // A depth of zero for H.Encaps still allows one SID, which needs no routing header (RFC 9352 section 4.3).
  if (depth === undefined || segments.length <= (dataplane === 'srv6' ? Math.max(depth, 1) : depth)) {
    return { segments };
  }
  const problem = `the path needs ${segments.length} ${unit}, and the MSD of ${from.node.name} is ${depth}`;
  return { problem, tooDeep: true };
}

/**
 * Takes the longest segment each time. That gives the fewest, because a SID that serves from one router of the
 * path also serves from every later one.
 */
export function segmentList(forwarding: Forwarding, dataplane: Dataplane): SegmentList {
  const segments: Segment[] = [];
  if (forwarding.edges.length === 0) return { segments };
  for (let start = 0; start < forwarding.edges.length; ) {
    const longest = longestSegment(forwarding, dataplane, start);
    if (!longest) {
      const [from, to] = [start, forwarding.routerBeside(start, 1)].map(
        (at) => forwarding.vertexAt(at).node.name,
      );
      return {
        problem: `no ${DATAPLANES[dataplane].sid} steers traffic from ${from} to ${to}`,
        tooDeep: false,
      };
    }
    segments.push(longest.segment);
    start = longest.end;
  }
  return withinDepth(forwarding, dataplane, segments);
}
