import type { Impact, Policy } from '@bgpls/api';
import {
  carriageOf,
  computePaths,
  NameError,
  type PathQuery,
  type TeGraph,
  withoutAbsentExclusions,
} from '@bgpls/graph';

type Effect = Omit<Impact['policies'][number], 'name' | 'headEnd'>;

function effectOn(
  after: TeGraph,
  { constraints, control, links, reportedLabels = [] }: Policy,
  ends: Pick<PathQuery, 'source' | 'destination'>,
): Effect | undefined {
  const query = { ...withoutAbsentExclusions(after, constraints).present, ...ends };
  const { fault } = carriageOf(after, query, reportedLabels);
  if (!fault && links.every((id) => after.link(id))) return undefined;
  const reason = fault?.message ?? 'one of its links is down';
  if (control !== 'computed') return { effect: fault ? 'breaks' : 'moves', reason };
  const { paths, noPath } = computePaths(after, query);
  const problem = noPath?.message ?? paths[0]?.segmentsProblem;
  return problem && fault ? { effect: 'breaks', reason: problem } : { effect: 'moves', reason };
}

/** What would become of one of the PCE's paths, if anything. One in another speaker's topology is left out. */
export function policyImpact(before: TeGraph, after: TeGraph, policy: Policy): Impact['policies'] {
  const { name, headEnd, endpoint, links } = policy;
  if (!headEnd || !endpoint || !links.some((id) => before.link(id))) return [];
  try {
    const effect = effectOn(after, policy, { source: headEnd.id, destination: endpoint.id });
    return effect ? [{ name, headEnd, ...effect }] : [];
  } catch (error) {
    if (!(error instanceof NameError)) throw error;
    return [{ name, headEnd, effect: 'breaks', reason: 'one of its ends or waypoints is down' }];
  }
}
