import { hyphenated } from '@bgpls/graph/parameters';
import { POLICY_CONSTRAINT_ROWS, type PolicyConstraints } from '@bgpls/graph/policy-parameters';
import { bindMembers, parseBody, quote, RestconfError } from '@bgpls/restconf';
import type { PolicyConfig, PolicyKey } from './collector-config.ts';
import type { ConfigDocument } from './document.ts';
import type { Edit } from './edit.ts';
import { pathParameters } from './path-leaves.ts';
import { type PolicyData, policies } from './policy-schema.ts';

/** How the name of a policy begins that was given none. */
export const DEFAULT_POLICY_PREFIX = 'bgpls-';
const MEMBER = 'bgpls:policies';

export function policyKey({ headEnd, name }: PolicyKey): string {
  return `${headEnd}\n${name}`;
}

function keyOf(data: PolicyData): string {
  return policyKey({ headEnd: data['head-end'], name: data.name });
}

function faultIn({ segments, constraints, configuredOnRouter }: PolicyConfig): string | undefined {
  if (segments && Object.keys(constraints).length > 0)
    return 'has both segments and constraints, but a list that is given is not computed';
  if (configuredOnRouter && !segments) return 'is configured on the router, so it needs segments';
  const isLopsided = segments?.some(
    ({ address, remoteAddress }) => remoteAddress && address?.includes(':') !== remoteAddress.includes(':'),
  );
  return isLopsided ? 'has a remote-address without an address of the same IP version' : undefined;
}

function resolvePolicy(data: PolicyData): PolicyConfig {
  const policy = {
    headEnd: data['head-end'],
    name: data.name,
    endpoint: data.endpoint,
    color: data.color,
    preference: data.preference,
    bindingSid: data['binding-sid'],
    pccAddress: data['pcc-address'],
    sourceAddress: data['source-address'],
    configuredOnRouter: data['configured-on-router'],
    constraints: pathParameters(POLICY_CONSTRAINT_ROWS, data.constraints ?? {}) as PolicyConstraints,
    segments: data.segment
      ?.toSorted((a, b) => a.index - b.index)
      .map(({ label, address, 'remote-address': remoteAddress }) => ({ label, address, remoteAddress })),
  };
  const fault = faultIn(policy);
  if (fault) throw new RestconfError('invalid-value', `The policy ${quote(policy.name)} ${fault}`);
  return policy;
}

export function resolvePolicies(document: ConfigDocument): PolicyConfig[] {
  return (document[MEMBER]?.policy ?? []).map(resolvePolicy);
}

/** Through the schema, so that nothing is stored which an import would refuse. */
function bindPolicy(policy: PolicyConfig): PolicyData {
  const constraints = Object.entries(policy.constraints).filter(([, value]) => value !== undefined);
  const entry = {
    'head-end': policy.headEnd,
    name: policy.name,
    endpoint: policy.endpoint,
    color: policy.color,
    preference: policy.preference,
    'binding-sid': policy.bindingSid,
    'pcc-address': policy.pccAddress,
    'source-address': policy.sourceAddress,
    'configured-on-router': policy.configuredOnRouter,
    constraints:
      constraints.length > 0
        ? Object.fromEntries(constraints.map(([name, value]) => [hyphenated(name), value]))
        : undefined,
    segment: policy.segments?.map(({ label, address, remoteAddress }, at) => ({
      index: at + 1,
      label,
      address,
      'remote-address': remoteAddress,
    })),
  };
  const bound = bindMembers(
    policies.members,
    parseBody(Buffer.from(JSON.stringify({ policy: [entry] }))),
    '',
  );
  return [bound.policy].flat()[0] as PolicyData;
}

/** Throws as storing it would. */
export function checkPolicy(policy: PolicyConfig): void {
  resolvePolicy(bindPolicy(policy));
}

/** Puts a policy in the place of that key, or with none removes it. `check` may refuse, given those that are stored. */
export function policyEdit(
  key: PolicyKey,
  policy: PolicyConfig | undefined,
  check?: (stored: PolicyConfig[]) => void,
): Edit {
  return {
    target: [],
    apply(document) {
      check?.(resolvePolicies(document));
      const entries = document[MEMBER]?.policy ?? [];
      const at = entries.findIndex((entry) => keyOf(entry) === policyKey(key));
      entries.splice(at < 0 ? entries.length : at, 1, ...(policy ? [bindPolicy(policy)] : []));
      if (entries.length > 0) document[MEMBER] = { policy: entries };
      else delete document[MEMBER];
      return { created: at < 0 };
    },
  };
}
