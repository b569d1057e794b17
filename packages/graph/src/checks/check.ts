import { networkOf, type TeGraph } from '../graph.ts';
import { compareText } from '../order.ts';
import { singlePointsOfFailure } from './cuts.ts';
import type { Finding } from './finding.ts';
import { asymmetricMetrics, oneWayLinks } from './links.ts';
import { duplicateRouterIds, overloadedRouters } from './routers.ts';
import { clashingSids, sidsOutsideSrgb } from './sids.ts';

const CHECKS = [
  oneWayLinks,
  asymmetricMetrics,
  duplicateRouterIds,
  overloadedRouters,
  clashingSids,
  sidsOutsideSrgb,
  singlePointsOfFailure,
];

/** Faults and weak spots in the network: errors first, then by check. */
export function checkGraph(graph: TeGraph): Finding[] {
  const network = networkOf(graph);
  return CHECKS.flatMap((check) => [...check(network)]).sort(
    (a, b) =>
      compareText(a.severity, b.severity) ||
      compareText(a.check, b.check) ||
      compareText(a.message, b.message),
  );
}
