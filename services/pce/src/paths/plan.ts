import type { PolicyProblem } from '@bgpls/api';
import {
  computePaths,
  MAX_PATHS,
  NameError,
  type Path,
  type PathQuery,
  withoutAbsentExclusions,
} from '@bgpls/client';
import type { Names } from '../topology/names.ts';
import type { Demand } from './demand.ts';

export interface Order extends Pick<Demand, 'constraints' | 'desired' | 'maxLabels'> {
  from: string;
  to: string;
}

export interface Plan {
  /** What the path was computed for. Absent if a name is not known. */
  query?: PathQuery;
  labels?: number[];
  cost?: number;
  problem?: PolicyProblem;
  /** Exclusions that are not in the topology, and so exclude nothing. */
  absent: string[];
  /** The desired exclusions would leave no path. */
  hasYielded?: boolean;
}

function search(names: Names, query: PathQuery, maxLabels = Number.POSITIVE_INFINITY): Omit<Plan, 'absent'> {
  const fits = ({ segments }: Path): boolean => segments !== undefined && segments.length <= maxLabels;
  const none = (message: string): Omit<Plan, 'absent'> => ({ query, problem: { kind: 'no-path', message } });
  if (query.source === query.destination) return none('the head end is the endpoint');
  const { paths, noPath } = computePaths(names.graph, query);
  const [first] = paths;
  if (!first) return none(noPath?.message ?? 'there is no path');
  if (!first.segments) return none(first.segmentsProblem ?? 'the path has no segments');
  const path = fits(first)
    ? first
    : computePaths(names.graph, { ...query, maxPaths: MAX_PATHS }).paths.find(fits);
  if (!path) return none(`the path needs ${first.segments.length} labels, and the router takes ${maxLabels}`);
  return { query, labels: path.segments?.map(({ sid }) => Number(sid)), cost: path.cost };
}

/** The path that `/api/v1/paths` gives, or one of equal cost where that has too many labels. */
export function planPath(names: Names, { from, to, constraints, desired, maxLabels }: Order): Plan {
  try {
    const ends = { source: names.require(from).id, destination: names.require(to).id };
    const attempt = (wanted: Order['constraints']): Plan => {
      const { present, absent } = withoutAbsentExclusions(names.graph, wanted);
      return { ...search(names, { ...present, ...ends }, maxLabels), absent };
    };
    if (!desired) return attempt(constraints);
    const strict = attempt({
      ...constraints,
      excludeNodes: [...(constraints.excludeNodes ?? []), ...(desired.excludeNodes ?? [])],
      excludeLinks: [...(constraints.excludeLinks ?? []), ...(desired.excludeLinks ?? [])],
      excludeSrlgs: [...(constraints.excludeSrlgs ?? []), ...(desired.excludeSrlgs ?? [])],
    });
    return strict.labels ? strict : { ...attempt(constraints), hasYielded: true };
  } catch (error) {
    if (!(error instanceof NameError)) throw error;
    return { problem: { kind: 'unknown-router', message: error.message }, absent: [] };
  }
}

export function fewest(...limits: (number | undefined)[]): number | undefined {
  const given = limits.filter((limit) => limit !== undefined);
  return given.length > 0 ? Math.min(...given) : undefined;
}
