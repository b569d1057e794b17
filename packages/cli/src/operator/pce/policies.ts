import type { AddedPolicy, Input, Pce, PcepSession, Policies, Policy } from '@bgpls/api';
import { describeConstraints } from '@bgpls/api/policies';
import { UserError } from '@bgpls/runtime/base';
import { inTermsOfFlags } from '../analysis/path.ts';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, warn, warnOfAssumptions } from '../terminal/report.ts';
import { type Column, nameValueLines, notes, paragraphs, table } from '../terminal/table.ts';

interface Choice {
  from?: string;
  json?: boolean;
}

const CONTROLS = { computed: 'computed', explicit: 'explicit', none: 'listed only' };

const COLUMNS: Column<Policy>[] = [
  { title: 'NAME', cell: ({ name }) => name },
  { title: 'FROM', cell: ({ headEnd, from }) => headEnd?.name ?? from },
  { title: 'TO', cell: ({ endpoint, to }) => endpoint?.name ?? to },
  { title: 'COLOR', cell: ({ color }) => color, align: 'right' },
  { title: 'ORIGIN', cell: ({ origin }) => origin },
  {
    title: 'PATH',
    cell: ({ control, setupType }) => notes(CONTROLS[control], setupType !== 'sr-mpls' && setupType),
  },
  { title: 'STATE', cell: ({ state }) => state },
  { title: 'LABELS', cell: ({ reportedLabels }) => reportedLabels?.join(' ') },
  { title: 'PROBLEM', cell: ({ problem }) => (problem?.kind === 'held' ? 'held' : problem?.message) },
];

const SESSION_COLUMNS: Column<PcepSession>[] = [
  { title: 'ADDRESS', cell: ({ address }) => address },
  { title: 'ROUTER', cell: ({ router }) => router?.name },
  { title: 'STATE', cell: ({ state }) => state },
  { title: 'SINCE', cell: ({ since }) => since.replace(/\.\d+/, '') },
  { title: 'MSD', cell: ({ msd }) => msd, align: 'right' },
  { title: 'PATHS', cell: ({ paths }) => paths, align: 'right' },
  { title: 'DELEGATED', cell: ({ delegated }) => delegated, align: 'right' },
  { title: 'TROUBLED', cell: ({ troubled }) => troubled, align: 'right' },
  {
    title: 'OFFERS',
    cell: (it) => notes(it.segmentRouting && 'SR-MPLS', it.update && 'update', it.instantiation && 'create'),
  },
  { title: 'PCE', cell: ({ instance, acts }) => notes(instance, !acts && 'standing by') },
];

function warnOfInstances({ instances }: Pick<Pce, 'instances'>): void {
  if (instances.length === 0) warn('no PCE is running: start "bgpls pce" or "bgpls up --pce"');
  for (const { name, holding } of instances)
    if (holding) warn(`the PCE ${name} moves no path, as ${holding}`);
}

async function readAll(api: Api, query: Input<'GET /policies'>): Promise<Policies> {
  const { next, ...all } = await api.request('GET /policies', query);
  for (let after = next; after !== undefined; ) {
    const page = await api.request('GET /policies', { ...query, after });
    all.policies.push(...page.policies);
    after = page.next;
  }
  return all;
}

export async function listPolicies(api: Api, { from, json }: Choice): Promise<void> {
  const answer = await readAll(api, { from });
  const { compare } = new Intl.Collator('en', { numeric: true });
  const headEndOf = (policy: Policy): string => policy.headEnd?.name ?? policy.from;
  answer.policies.sort((a, b) => compare(headEndOf(a), headEndOf(b)) || compare(a.name, b.name));
  await printAnswer(answer, json, ({ policies }) =>
    policies.length > 0 ? table(COLUMNS, policies) : ['There is no policy, and no router reports a path.'],
  );
  warnOfInstances(answer);
}

function detailLines(policy: Policy): string[] {
  const { headEnd, endpoint, lastMove, report } = policy;
  const move = lastMove && `${lastMove.at}: ${lastMove.message}`;
  return nameValueLines([
    ['Name', policy.name],
    ['From', notes(headEnd?.name ?? policy.from, policy.pccAddress && `session ${policy.pccAddress}`)],
    ['To', endpoint?.name ?? policy.to],
    ['Color', policy.color],
    ['Preference', policy.preference],
    ['Binding SID', policy.bindingSid],
    ['Configured', policy.origin === 'policy' ? 'in bgpls' : 'elsewhere'],
    ['Path', notes(CONTROLS[policy.control], policy.setupType, report?.delegated && 'delegated')],
    ['Constraints', describeConstraints(policy.constraints)],
    ['Not honoured', policy.ignored.join('; ')],
    ['State', policy.state],
    ['Problem', policy.problem?.message],
    ['Wanted labels', policy.wantedLabels?.join(' ')],
    ['Reported labels', policy.reportedLabels?.join(' ')],
    ['Reported hops', report?.route.flatMap(({ prefix, srv6Sid }) => prefix ?? srv6Sid ?? []).join(' ')],
    ['Hops', policy.hops.map(({ name }) => name).join(' → ')],
    ['Cost', policy.cost],
    ['Moves at', policy.movesAt && `${policy.movesAt}, if the better path lasts`],
    ['Last moved', move],
    ['Labels before', lastMove?.before.join(' ')],
  ]);
}

export async function showPolicy(api: Api, { from, json }: Choice, [name]: string[]): Promise<void> {
  const answer = await readAll(api, { name, from });
  if (answer.policies.length === 0)
    throw new UserError(`there is no policy or path ${JSON.stringify(name)}; "bgpls policy list" shows them`);
  await printAnswer(answer, json, ({ policies }) => paragraphs(policies.map(detailLines)));
  warnOfInstances(answer);
}

function addedLines({ name, stored, labels, path }: AddedPolicy): string[] {
  return [
    stored ? `Added the policy ${name}. "bgpls policy show" follows it.` : `Would add the policy ${name}.`,
    ...nameValueLines([
      ['Hops', path?.hops.map((hop) => hop.name).join(' → ')],
      ['Labels', labels?.join(' ')],
    ]),
  ];
}

export async function addPolicy(
  api: Api,
  { json, ...settings }: Partial<Input<'POST /policies'>> & { json?: boolean },
  [from = '', to = '']: string[],
): Promise<void> {
  const { color } = settings;
  if (color === undefined) throw new UserError('give the policy a colour, as in --color 100');
  const answer = await api.request('POST /policies', { ...settings, color, from, to }).catch(inTermsOfFlags);
  if (!answer.stored && !answer.labels) answerIsNo();
  await printAnswer(answer, json, addedLines);
  for (const warning of answer.warnings) warn(warning);
  warnOfAssumptions(answer.path?.assumptions ?? []);
}

export async function removePolicy(api: Api, { from, json }: Choice, [name = '']: string[]): Promise<void> {
  const answer = await api.request('DELETE /policies', { name, from });
  await printAnswer(answer, json, () => [`Removed the policy ${name} of ${answer.from}.`]);
}

export async function listSessions(api: Api, { json }: Choice): Promise<void> {
  const answer = await api.request('GET /pce', {});
  await printAnswer(answer, json, ({ sessions }) =>
    sessions.length > 0 ? table(SESSION_COLUMNS, sessions) : ['No router has a PCEP session.'],
  );
  warnOfInstances(answer);
}
