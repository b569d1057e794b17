import {
  PATH_PARAMETER_ROWS,
  type PathParameter,
  type PathParameterName,
  type PathParameters,
} from './parameters.ts';

/** An SR Policy has one SR-MPLS path, so it takes every parameter but these. */
const NOT_FOR_POLICIES = ['dataplane', 'maxPaths', 'disjoint'] as const;

export type PolicyConstraintName = Exclude<PathParameterName, (typeof NOT_FOR_POLICIES)[number]>;
export type PolicyConstraints = Pick<PathParameters, PolicyConstraintName>;

export const POLICY_CONSTRAINT_ROWS = PATH_PARAMETER_ROWS.filter(
  ([name]) => !NOT_FOR_POLICIES.some((other) => other === name),
) as [PolicyConstraintName, PathParameter][];

/** RFC 3032 section 2.1: those below 16 are reserved. */
export const LABELS = { min: 16, max: 2 ** 20 - 1 } as const;
/** The most that an Open message can offer (RFC 8664 section 4.1.2). */
export const MAX_SEGMENTS = 255;
