import type { CheckedInput, Checks, Paths } from '@bgpls/api';
import {
  type CheckName,
  checkGraph,
  computePaths,
  type Finding,
  type PathQuery,
  type TeGraph,
} from '@bgpls/graph';
import { heading, type Scope } from '../scope.ts';

const CHECK_TITLES: Record<CheckName, string> = {
  'one-way-link': 'One-way links',
  'asymmetric-metric': 'Asymmetric metrics',
  'duplicate-router-id': 'Duplicate router IDs',
  'prefix-sid-clash': 'Clashing prefix SIDs',
  'sid-outside-srgb': 'SID indexes outside an SRGB',
  'overloaded-router': 'Overloaded routers',
  'critical-router': 'Routers whose loss would split the network',
  'critical-link': 'Links whose loss would split the network',
};

/** Every open page asks after every change, and one run serves them all. */
const latestRuns = new WeakMap<TeGraph, { version: number; findings: Finding[] }>();

function findingsOf(graph: TeGraph): Finding[] {
  const latest = latestRuns.get(graph);
  if (latest?.version === graph.version) return latest.findings;
  const findings = checkGraph(graph);
  latestRuns.set(graph, { version: graph.version, findings });
  return findings;
}

export function runChecks(scope: Scope, limit: number): Checks {
  const all = findingsOf(scope.topology.graph);
  const results = Object.entries(CHECK_TITLES).map(([check, title]) => ({
    check,
    title,
    found: all.filter((finding) => finding.check === check),
  }));
  return {
    ...heading(scope),
    checks: results.map(({ check, title, found }) => {
      const errors = found.filter(({ severity }) => severity === 'error').length;
      return { check, title, errors, warnings: found.length - errors };
    }),
    findings: results
      .flatMap(({ found }) => found.slice(0, limit))
      .map((finding) => ({
        ...finding,
        nodes: finding.nodes.map((id) => scope.viewer.reference(id)),
        links: [...finding.links],
      })),
  };
}

export function findPaths(
  scope: Scope,
  { from, to, speaker: _, ...constraints }: CheckedInput<'GET /paths'>,
): Paths {
  const { viewer, topology } = scope;
  const result = computePaths(topology.graph, { source: from, destination: to, ...constraints } as PathQuery);
  return {
    ...heading(scope),
    ...result,
    paths: result.paths.map(({ cost, hops, links, segments, segmentsProblem, stale }) => ({
      cost,
      hops: hops.map(({ id }) => viewer.reference(id)),
      links: links.map((link) => viewer.link(link)),
      segments: segments?.map(({ type, to: end, sid }) => ({ type, to: viewer.reference(end.id), sid })),
      segmentsProblem,
      stale: stale || topology.outOfDate !== undefined,
    })),
  };
}
