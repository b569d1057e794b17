import type {
  AddedPolicy,
  CheckedInput,
  Output,
  Paths,
  Pce,
  Policies,
  Policy,
  pceEndpoints,
} from '@bgpls/api';
import { canonicalAddress } from '@bgpls/bgp';
import { checkPolicy, DEFAULT_POLICY_PREFIX, type PolicyConfig, policyEdit } from '@bgpls/config';
import { DEFAULT_PREFERENCE } from '@bgpls/pcep';
import type { FastifyReply } from 'fastify';
import { Refusal } from '../api/protocol/refusal.ts';
import { chooseSpeaker } from '../api/speaker.ts';
import type { GatewayContext } from '../context.ts';
import { allPolicies, type Instances, pceInstances } from './state.ts';

type Handlers = {
  [Name in keyof typeof pceEndpoints]: (
    input: CheckedInput<Name>,
    reply: FastifyReply,
  ) => Promise<Output<Name>>;
};

function instanceViews(instances: Instances): Pce['instances'] {
  return [...instances.values()]
    .map(({ name, speaker, holding }) => ({ name, speaker, holding }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

async function readPce(context: GatewayContext): Promise<Pce> {
  const instances = await pceInstances(context);
  const sessions = [...instances.values()].flatMap((instance) => instance.sessions);
  sessions.sort((a, b) => a.address.localeCompare(b.address, 'en', { numeric: true }));
  return { instances: instanceViews(instances), sessions };
}

function isSameName(a: string | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}

async function listPolicies(
  context: GatewayContext,
  { name, from, limit, after }: CheckedInput<'GET /policies'>,
): Promise<Policies> {
  const instances = await pceInstances(context);
  const isWanted = ({ from: given, headEnd, pccAddress }: Policy): boolean =>
    from === undefined || [given, headEnd?.name, headEnd?.id, pccAddress].some((it) => isSameName(it, from));
  const page: Policies = { instances: instanceViews(instances), policies: [] };
  const cursor = after && Buffer.from(after, 'base64url').toString();
  let last = '';
  for await (const [key, policy] of allPolicies(context, instances, { name, after: cursor })) {
    if (!isWanted(policy)) continue;
    if (page.policies.length === limit) return { ...page, next: Buffer.from(last).toString('base64url') };
    page.policies.push(policy);
    last = key;
  }
  return page;
}

/** What would stand between the policy and its router now. */
function obstacles(
  instances: Instances,
  policy: PolicyConfig,
  headEnd: string | undefined,
  depth: number,
): string[] {
  if (instances.size === 0) return ['no PCE is running: start "bgpls pce" or "bgpls up --pce"'];
  const { pccAddress, segments } = policy;
  const holding = segments ? [] : [...instances.values()].flatMap((instance) => instance.holding ?? []);
  if (holding.length === instances.size) return [`the PCE moves no path for now, as ${holding[0]}`];
  const session = [...instances.values()]
    .flatMap(({ sessions }) => sessions)
    .find(({ address, router }) =>
      pccAddress ? address === pccAddress : address === policy.headEnd || (router && router.id === headEnd),
    );
  if (!session) return [`no PCEP session is known to be that of ${pccAddress ?? policy.headEnd}`];
  if (!session.instantiation) return [`${policy.headEnd} does not let a PCE create paths`];
  const { msd = depth } = session;
  return depth > msd ? [`it has ${depth} labels, and ${policy.headEnd} takes ${msd}`] : [];
}

function refuseDuplicate(policy: PolicyConfig, stored: PolicyConfig[]): void {
  const { headEnd, name, endpoint, color, preference = DEFAULT_PREFERENCE } = policy;
  for (const other of stored.filter((each) => isSameName(each.headEnd, headEnd))) {
    if (other.name === name)
      throw new Refusal(409, 'data-exists', `${headEnd} already has a policy ${JSON.stringify(name)}`);
    const isAlike = other.color === color && (other.preference ?? DEFAULT_PREFERENCE) === preference;
    if (isAlike && isSameName(other.endpoint, endpoint)) {
      const message = `the policy ${JSON.stringify(other.name)} has the same ends, colour and preference`;
      throw new Refusal(409, 'data-exists', message);
    }
  }
}

async function addPolicy(
  context: GatewayContext,
  input: CheckedInput<'POST /policies'>,
): Promise<AddedPolicy> {
  const {
    from,
    to,
    color,
    name,
    preference,
    bindingSid,
    pccAddress,
    segments,
    dryRun,
    speaker,
    ...constraints
  } = input;
  const { configuration, topologies } = context;
  const [config, instances] = await Promise.all([configuration.resolved(), pceInstances(context)]);
  const suffix = preference === undefined || preference === DEFAULT_PREFERENCE ? '' : `-${preference}`;
  const policy: PolicyConfig = {
    headEnd: canonicalAddress(from) ?? from,
    name: name ?? `${DEFAULT_POLICY_PREFIX}${from}-${to}-${color}${suffix}`,
    endpoint: canonicalAddress(to) ?? to,
    color,
    preference,
    bindingSid,
    pccAddress: pccAddress && (canonicalAddress(pccAddress) ?? pccAddress),
    constraints,
    segments: segments?.map((label) => ({ label })),
  };
  checkPolicy(policy);
  refuseDuplicate(policy, config.policies);
  // Given labels between two addresses need no topology. Otherwise a mistyped name is refused here.
  const isSelfSufficient = segments && canonicalAddress(to) && pccAddress;
  const followed = speaker ?? [...instances.values()].find((instance) => instance.speaker)?.speaker;
  const ask = async (query: object): Promise<Paths> =>
    JSON.parse(
      await topologies.ask(chooseSpeaker(config, followed).name, 'GET /paths', { from, to, ...query }),
    );
  const answer = isSelfSufficient ? undefined : await ask(constraints);
  const headEnd = answer && (await ask({ to: from, dataplane: 'none' })).paths[0]?.hops[0]?.id;
  const path = segments ? undefined : answer?.paths[0];
  if (path?.links.length === 0)
    throw new Refusal(400, 'invalid-value', `${from} and ${to} are the same router`);
  const labels = segments ?? path?.segments?.map(({ sid }) => Number(sid));
  const noLabels = labels ? [] : [answer?.noPath?.message ?? path?.segmentsProblem ?? 'there is no path'];
  if (!dryRun)
    await configuration.write(policyEdit(policy, policy, (stored) => refuseDuplicate(policy, stored)));
  const warnings = [...noLabels, ...obstacles(instances, policy, headEnd, labels?.length ?? 0)];
  return { name: policy.name, from: policy.headEnd, stored: !dryRun, labels, path, warnings };
}

async function removePolicy(
  { configuration }: GatewayContext,
  { name, from }: CheckedInput<'DELETE /policies'>,
): Promise<Output<'DELETE /policies'>> {
  const found = (await configuration.resolved()).policies.filter(
    (policy) => policy.name === name && isSameName(policy.headEnd, from ?? policy.headEnd),
  );
  const [policy, another] = found;
  const quoted = JSON.stringify(name);
  if (!policy) {
    const message = `no policy ${quoted} is configured${from ? ` for ${from}` : ''}; a router's own paths are removed on it`;
    throw new Refusal(404, 'not-found', message);
  }
  if (another) {
    const headEnds = found.map(({ headEnd }) => headEnd).join(', ');
    throw new Refusal(
      400,
      'ambiguous',
      `several head ends have a policy ${quoted}, so name one of ${headEnds}`,
    );
  }
  await configuration.write(policyEdit(policy, undefined));
  return { name, from: policy.headEnd };
}

export function pceHandlers(context: GatewayContext): Handlers {
  return {
    'GET /pce': () => readPce(context),
    'GET /policies': (query) => listPolicies(context, query),
    'POST /policies': (body, reply) => {
      if (body.dryRun) reply.code(200);
      return addPolicy(context, body);
    },
    'DELETE /policies': (query) => removePolicy(context, query),
  };
}
