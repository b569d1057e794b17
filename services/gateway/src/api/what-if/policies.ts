import type { Impact, Policy } from '@bgpls/api';
import {
  carriageOf,
  computePaths,
  MAX_PATHS,
  NameError,
  type Path,
  type PathQuery,
  type TeGraph,
  withoutAbsentExclusions,
} from '@bgpls/graph';

/** With the MSD of its router's session, if that has one. */
export type PlacedPolicy = Policy & { msd?: number };

type Effect = Omit<Impact['policies'][number], 'name' | 'headEnd'>;

/** Why the PCE would have no labels to send. Like it, this tries only the paths of the least cost. */
function obstacleTo(after: TeGraph, query: PathQuery, msd = Number.POSITIVE_INFINITY): string | undefined {
  const { paths, noPath } = computePaths(after, query);
  const [first] = paths;
  if (!first?.segments) return noPath?.message ?? first?.segmentsProblem;
  const fits = ({ segments }: Path): boolean => segments !== undefined && segments.length <= msd;
  if (fits(first) || computePaths(after, { ...query, maxPaths: MAX_PATHS }).paths.some(fits))
    return undefined;
  return `the path needs ${first.segments.length} labels, and the router takes ${msd}`;
}

function effectOn(
  after: TeGraph,
  { constraints, control, links, msd, reportedLabels = [] }: PlacedPolicy,
  ends: Pick<PathQuery, 'source' | 'destination'>,
): Effect | undefined {
  const query = { ...withoutAbsentExclusions(after, constraints).present, ...ends };
  const { fault } = carriageOf(after, query, reportedLabels);
  if (!fault && links.every((id) => after.link(id))) return undefined;
  const reason = fault?.message ?? 'one of its links is down';
  if (control !== 'computed') return { effect: fault ? 'breaks' : 'moves', reason };
  const problem = obstacleTo(after, query, msd);
  return problem && fault ? { effect: 'breaks', reason: problem } : { effect: 'moves', reason };
}

/** What would become of one of the PCE's paths, if anything. One in another speaker's topology is left out. */
export function policyImpact(before: TeGraph, after: TeGraph, policy: PlacedPolicy): Impact['policies'] {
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
