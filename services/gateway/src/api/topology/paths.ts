import type { CheckedInput, Paths } from '@bgpls/api';
import { computePaths } from '@bgpls/graph';
import type { Topology } from '../../model/topology.ts';

export function findPaths(
  topology: Topology,
  { from, to, speaker: _, ...constraints }: CheckedInput<'GET /paths'>,
): Paths {
  const result = computePaths(topology.graph, { source: from, destination: to, ...constraints });
  const { viewer, heading } = topology;
  return {
    ...heading,
    ...result,
    paths: result.paths.map(
      ({ cost, hops, links, segments, segmentsProblem, segmentsCause, assumptions, stale }) => ({
        cost,
        hops: hops.map(({ id }) => viewer.reference(id)),
        links: links.map((link) => viewer.link(link)),
        segments: segments?.map(({ type, to: end, sid }) => ({ type, to: viewer.reference(end.id), sid })),
        segmentsProblem,
        segmentsCause: segmentsCause && { ...segmentsCause, node: viewer.reference(segmentsCause.node.id) },
        assumptions: assumptions?.slice(),
        stale: stale || heading.outOfDate !== undefined,
      }),
    ),
  };
}
