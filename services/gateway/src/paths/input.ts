import { MAX_PATHS, METRICS, type PathQuery } from '@bgpls/graph';
import { type DataOf, leafList, leaves, mandatory } from '@bgpls/restconf';

const adminGroups = leafList(leaves.integer(0, 2047));

export const INPUT = {
  speaker: leaves.name,
  source: mandatory(leaves.name),
  destination: mandatory(leaves.name),
  metric: leaves.enumeration(...METRICS),
  algorithm: leaves.integer(128, 255),
  topology: leaves.integer(0, 4095),
  bandwidth: leaves.integer(0, Number.MAX_SAFE_INTEGER),
  priority: leaves.integer(0, 7),
  'exclude-nodes': leafList(leaves.name),
  'exclude-links': leafList(leaves.text(1024)),
  'exclude-srlgs': leafList(leaves.uint32),
  'exclude-any': adminGroups,
  'include-any': adminGroups,
  'include-all': adminGroups,
  'max-paths': leaves.integer(1, MAX_PATHS),
  disjoint: leaves.enumeration('link', 'srlg'),
  dataplane: leaves.enumeration('sr-mpls', 'srv6', 'none'),
};

export type PathInput = DataOf<typeof INPUT>;

export function pathQuery(input: PathInput): PathQuery {
  return {
    ...input,
    excludeNodes: input['exclude-nodes'],
    excludeLinks: input['exclude-links'],
    excludeSrlgs: input['exclude-srlgs'],
    excludeAny: input['exclude-any'],
    includeAny: input['include-any'],
    includeAll: input['include-all'],
    maxPaths: input['max-paths'],
  };
}
