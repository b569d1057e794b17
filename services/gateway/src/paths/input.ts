import { pathLeaves, pathParameters } from '@bgpls/config';
import type { PathQuery } from '@bgpls/graph';
import { PATH_PARAMETER_ROWS } from '@bgpls/graph/parameters';
import { type DataOf, leaves, mandatory } from '@bgpls/restconf';

export const INPUT = {
  speaker: leaves.name,
  source: mandatory(leaves.name),
  destination: mandatory(leaves.name),
  ...pathLeaves(PATH_PARAMETER_ROWS),
};

export type PathInput = DataOf<typeof INPUT>;

export function pathQuery(input: PathInput): PathQuery {
  return {
    ...pathParameters(PATH_PARAMETER_ROWS, input),
    source: input.source,
    destination: input.destination,
  };
}
