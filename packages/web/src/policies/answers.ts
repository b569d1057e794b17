import type { Policies, Policy } from '@bgpls/api';
import { type Resource, useResource } from '../resource.ts';
import type { View } from '../view.ts';

const LISTED = 200;

export interface PolicyAnswers {
  list: Resource<Policies>;
  chosen: Policy | undefined;
  /** A PCE runs, or a policy waits for one. */
  isInUse: boolean;
}

export function headEndOf({ pccAddress, from }: Policy): string {
  return pccAddress ?? from;
}

/** While the panel is closed, one policy is enough to tell whether to offer it. */
export function usePolicies({ tab, headEnd, policy, policyOf }: View, tick: number): PolicyAnswers {
  const isOpen = tab === 'policies';
  const list = useResource(
    'GET /policies',
    isOpen ? { from: headEnd?.trim() || undefined, limit: LISTED } : { limit: 1 },
    tick,
  );
  const one = useResource(
    'GET /policies',
    isOpen && policy ? { name: policy, from: policyOf } : undefined,
    tick,
  );
  const { instances = [], policies = [] } = list.data ?? {};
  return {
    list,
    chosen: one.error ? undefined : one.data?.policies[0],
    isInUse: isOpen || instances.length + policies.length > 0,
  };
}
