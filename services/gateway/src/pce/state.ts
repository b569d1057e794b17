/** Redis says which PCE instances there are, and each is asked over NATS for its paths, a page at a time. */
import type { PceAnswer, PceQuestion, PceSummary, Policy } from '@bgpls/api';
import { absentPolicy } from '@bgpls/api/policies';
import { policyKey } from '@bgpls/config';
import type { GatewayContext } from '../context.ts';

type Sources = Pick<GatewayContext, 'store' | 'bus' | 'configuration'>;
/** By instance ID. */
export type Instances = Map<string, PceSummary>;

export function pceInstances({ store }: Sources): Promise<Instances> {
  return store.pces.instances<PceSummary>();
}

async function askAll({ bus }: Sources, id: string, question: PceQuestion): Promise<Map<string, Policy>> {
  const items: PceAnswer['items'] = [];
  for (let hasMore = true; hasMore; ) {
    const answer = await bus.askPce<PceAnswer>(id, { ...question, after: items.at(-1)?.[0] });
    items.push(...answer.items);
    hasMore = answer.hasMore;
  }
  return new Map(items);
}

export function sessionAddresses(instances: Instances): string[] {
  return [
    ...new Set([...instances.values()].flatMap(({ sessions }) => sessions.map(({ address }) => address))),
  ].sort();
}

/** In the order of their names. Of several instances, the one that a path is delegated to knows most about it. */
export async function pathsOf(
  sources: Sources,
  instances: Instances,
  address: string,
  name?: string,
): Promise<Policy[]> {
  const holders = [...instances]
    .flatMap(([id, { sessions }]) =>
      sessions.filter((it) => it.address === address).map(({ acts }) => ({ id, acts })),
    )
    .sort((a, b) => Number(b.acts) - Number(a.acts));
  const paths = new Map<string, Policy>();
  for (const answer of await Promise.all(holders.map(({ id }) => askAll(sources, id, { address, name })))) {
    for (const [key, path] of answer) {
      const known = paths.get(key);
      if (!known || (path.report?.delegated && !known.report?.delegated)) paths.set(key, path);
    }
  }
  return [...paths.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The configured policies for which no instance has a session. */
async function unplacedPolicies(
  sources: Sources,
  instances: Instances,
  name?: string,
): Promise<[string, Policy][]> {
  const [first, ...others] = await Promise.all(
    [...instances.keys()].map((id) => askAll(sources, id, { name })),
  );
  if (first) return [...first].filter(([key]) => others.every((other) => other.has(key)));
  const problem = {
    kind: 'no-pce',
    message: 'no PCE is running: start "bgpls pce" or "bgpls up --pce"',
  } as const;
  return (await sources.configuration.resolved()).policies
    .filter((policy) => policy.name === (name ?? policy.name))
    .map((policy): [string, Policy] => [policyKey(policy), absentPolicy(policy, problem)])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Every policy and reported path, in the order of keys that can be given as `after`. */
export async function* allPolicies(
  sources: Sources,
  instances: Instances,
  { name, after = '' }: { name?: string; after?: string } = {},
): AsyncGenerator<[key: string, policy: Policy]> {
  const [afterAddress = ''] = after.split(' ');
  for (const [key, policy] of afterAddress === '' ? await unplacedPolicies(sources, instances, name) : [])
    if (` ${key}` > after) yield [` ${key}`, policy];
  for (const address of sessionAddresses(instances).filter((each) => each >= afterAddress)) {
    for (const policy of await pathsOf(sources, instances, address, name))
      if (`${address} ${policy.name}` > after) yield [`${address} ${policy.name}`, policy];
  }
}
