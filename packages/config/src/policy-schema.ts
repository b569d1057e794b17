import { LABELS, MAX_SEGMENTS, POLICY_CONSTRAINT_ROWS } from '@bgpls/graph/policy-parameters';
import { container, type DataOf, leaves, list, mandatory } from '@bgpls/restconf';
import { pathLeaves } from './path-leaves.ts';

const label = leaves.integer(LABELS.min, LABELS.max);

const POLICY = {
  'head-end': mandatory(leaves.name),
  name: mandatory(leaves.name),
  endpoint: mandatory(leaves.name),
  color: leaves.integer(1, 0xffff_ffff),
  preference: leaves.uint32,
  'binding-sid': label,
  'pcc-address': leaves.address,
  'source-address': leaves.address,
  'configured-on-router': leaves.boolean,
  constraints: container(pathLeaves(POLICY_CONSTRAINT_ROWS)),
  segment: list(['index'], {
    index: mandatory(leaves.integer(1, MAX_SEGMENTS)),
    label: mandatory(label),
    address: leaves.address,
    'remote-address': leaves.address,
  }),
};

export const policies = container({ policy: list(['head-end', 'name'], POLICY) });
export type PolicyData = DataOf<typeof POLICY>;
