// Imports no schemas, so that the page and the commands can use it.
import { hyphenated } from '@bgpls/graph/parameters';
import { POLICY_CONSTRAINT_ROWS, type PolicyConstraints } from '@bgpls/graph/policy-parameters';
import { formatBandwidth, formatDelay } from './format.ts';
import type { Policy, PolicyProblem } from './pce.ts';

export * from '@bgpls/graph/policy-parameters';

/** As in `metric delay, exclude-nodes r3 r4`. */
export function describeConstraints(constraints: PolicyConstraints): string {
  const parts = POLICY_CONSTRAINT_ROWS.flatMap(([name, { kind }]) => {
    const value = constraints[name];
    if (value === undefined) return [];
    const format = kind === 'bandwidth' ? formatBandwidth : kind === 'delay' ? formatDelay : undefined;
    return `${hyphenated(name)} ${format ? format(Number(value)) : [value].flat().join(' ')}`;
  });
  return parts.join(', ');
}

interface Configured extends Pick<Policy, 'name' | 'color' | 'preference' | 'bindingSid'> {
  headEnd: string;
  endpoint: string;
  constraints: PolicyConstraints;
  segments?: { label: number }[];
}

/** A configured policy of which no router knows. */
export function absentPolicy(policy: Configured, problem: PolicyProblem): Policy {
  const { name, headEnd: from, endpoint: to, color, preference, bindingSid, constraints, segments } = policy;
  return {
    name,
    origin: 'policy',
    control: segments ? 'explicit' : 'computed',
    from,
    to,
    color,
    preference,
    bindingSid,
    constraints,
    ignored: [],
    state: 'absent',
    setupType: 'sr-mpls',
    wantedLabels: segments?.map(({ label }) => label),
    hops: [],
    links: [],
    problem,
  };
}
