/** Whether the routers can handle a list of this length. A limit that is not advertised is taken not to bind. */
import { capabilitiesIn, type Link, type Router } from '../lsdb/facts.ts';
import { depthOf, MsdType } from '../lsdb/node-state.ts';
import type { SegmentsCause } from '../te/query.ts';
import type { Course } from './course.ts';
import type { FoundSid } from './segment.ts';
import { Flavor, flavorsOf } from './srv6.ts';

export type DepthCause = Extract<SegmentsCause, { limit: number }>;

/** A link's own depth overrides its router's (RFC 8814 section 4). */
export function limitOf(router: Router, link: Link, type: number): number | undefined {
  const onLink = link.from === router ? depthOf(link.route.decoded.linkState?.linkMsds, type) : undefined;
  const anywhere = router.presences.flatMap(({ states }) => states.flatMap(({ msds }) => msds));
  return onLink ?? depthOf(capabilitiesIn(router, link.scope)?.msds, type) ?? depthOf(anywhere, type);
}

export function sourceExcess(course: Course, isSrv6: boolean, needed: number): DepthCause | undefined {
  const source = course.routerAt(0);
  const limit = limitOf(
    source,
    course.hopAt(0).link,
    isSrv6 ? MsdType.encapsulation : MsdType.mplsImposition,
  );
  // A depth of zero for H.Encaps still allows one SID, which needs no routing header (RFC 9352 section 4.3).
  const fits = limit === undefined || needed <= Math.max(limit, Number(isSrv6));
  return fits ? undefined : { kind: 'msd', node: source.node, needed, limit };
}

/** RFC 9352 section 4. `end` is the position to which a SID leads. The header may leave the first SID out. */
export function endpointExcess(
  course: Course,
  sids: readonly (FoundSid & { end: number })[],
): DepthCause | undefined {
  const inHeader = sids.length - 1;
  for (const [at, { type, end, behavior }] of sids.entries()) {
    const position = type === 'node' ? end : end - 1;
    if (position === 0) continue;
    const [router, { link, lanExit }] = [course.routerAt(position), course.hopAt(position - 1)];
    const segmentsLeft = inHeader - at;
    const has = (flavor: number): boolean => (flavorsOf(behavior) & flavor) !== 0;
    const pops =
      (segmentsLeft === 1 && has(Flavor.penultimatePop)) || (segmentsLeft === 0 && has(Flavor.ultimatePop));
    const wasPopped = segmentsLeft === 0 && (flavorsOf(sids[at - 1]?.behavior) & Flavor.penultimatePop) !== 0;
    const demands = [
      [MsdType.segmentsLeft, segmentsLeft],
      [MsdType.endPop, pops && !wasPopped ? inHeader : 0],
      [
        MsdType.endDecapsulation,
        segmentsLeft === 0 && has(Flavor.ultimateDecapsulation) && !wasPopped ? inHeader : 0,
      ],
    ] as const;
    for (const [msdType, needed] of demands) {
      const limit = limitOf(router, (lanExit ?? link).reverse ?? link, msdType);
      if (limit !== undefined && needed > limit)
        return { kind: 'endpoint-msd', node: router.node, needed, limit };
    }
  }
  return undefined;
}
