import { networkOf, type TeGraph } from '../graph.ts';
import { finish, type Job } from '../job.ts';
import type { Network } from '../network.ts';
import { compareText } from '../order.ts';
import { singlePointsOfFailure } from './cuts.ts';
import type { Finding } from './finding.ts';
import { asymmetricMetrics, oneWayLinks } from './links.ts';
import { feedOddities } from './oddities.ts';
import { duplicateHostnames, duplicateRouterIds, overloadedRouters } from './routers.ts';
import { sidFaults } from './sids.ts';
import { splitNetworks } from './splits.ts';
import { duplicateSubnets } from './subnets.ts';

const CHECKS = [
  oneWayLinks,
  asymmetricMetrics,
  duplicateRouterIds,
  duplicateHostnames,
  overloadedRouters,
  sidFaults,
  singlePointsOfFailure,
  splitNetworks,
  duplicateSubnets,
  feedOddities,
];
const FINDINGS_A_TURN = 4096;

export function* checking(network: Network): Job<Finding[]> {
  const findings: Finding[] = [];
  for (const check of CHECKS) {
    for (const finding of check(network)) if (findings.push(finding) % FINDINGS_A_TURN === 0) yield;
    yield;
  }
  return findings.sort(
    (a, b) =>
      compareText(a.severity, b.severity) ||
      compareText(a.check, b.check) ||
      compareText(a.message, b.message),
  );
}

/** Faults and weak spots in the network: errors first, then by check. */
export function checkGraph(graph: TeGraph): Finding[] {
  return finish(checking(networkOf(graph)));
}
