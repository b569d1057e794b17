/** The state as the API shows it. */
import type {
  NodeRef,
  PceAnswer,
  PcepSession,
  PceQuestion,
  Policy,
  PolicyProblem,
  ReportedHop,
} from '@bgpls/api';
import { absentPolicy } from '@bgpls/api/policies';
import type { GraphNode } from '@bgpls/client';
import { type Hop, OPERATIONAL_STATES, SetupType } from '@bgpls/pcep';
import type { Engine } from './engine.ts';
import type { Path } from './paths/path.ts';
import { nodeOf } from './paths/placement.ts';
import type { Report } from './pcep/report.ts';
import type { Router } from './pcep/router.ts';

const SETUP_TYPES = new Map<number, Policy['setupType']>([
  [SetupType.rsvpTe, 'rsvp-te'],
  [SetupType.srMpls, 'sr-mpls'],
  [SetupType.srv6, 'srv6'],
]);

/** So that a session keeps its router's name while the topology is not trusted. */
const lastNodes = new WeakMap<Router, GraphNode | undefined>();

export function referenceTo({ id, name }: GraphNode): NodeRef {
  return { id, name };
}

function problemOf({ refusal, verdict, report, sent }: Path): PolicyProblem | undefined {
  const problem = refusal?.problem ?? verdict?.problem;
  const isOursAndDown = report && !report.lsp.operational && !sent && (verdict?.control ?? 'none') !== 'none';
  if (problem || !isOursAndDown) return problem;
  const why = report.lsp.administrative
    ? 'down, and gives no reason'
    : 'shut down, or not the best of its policy';
  return { kind: 'down', message: `the router reports it as ${why}` };
}

function isShown({ report, policy }: Path): boolean {
  return report !== undefined || policy !== undefined;
}

export function sessionView(
  router: Router,
  { topology }: Engine,
  instance: string,
  acts: boolean,
): PcepSession[] {
  const { address, capabilities, isSynchronized, since } = router;
  if (!capabilities) return [];
  const { stateful, associationTypes: _, ...offered } = capabilities;
  const names = topology.trusted;
  if (names) lastNodes.set(router, nodeOf(router, names));
  const node = lastNodes.get(router);
  const paths = [...router.paths.values()].filter(isShown);
  const session: PcepSession = {
    address,
    instance,
    router: node && referenceTo(node),
    state: !stateful ? 'stateless' : isSynchronized ? 'synchronized' : 'synchronizing',
    since: since.toISOString(),
    acts,
    ...offered,
    paths: paths.length,
    delegated: paths.filter(({ report }) => report?.lsp.delegate).length,
    troubled: paths.filter(problemOf).length,
  };
  return [session];
}

/** FRR names no node with a label, so the policy's, or the router at which the label ends, stands in. */
function hopView(hop: Hop, given: ReportedHop | undefined, end: GraphNode | undefined): ReportedHop {
  const { loose } = hop;
  if (hop.kind === 'sr') {
    const { address = end?.routerIds[0], remoteAddress } =
      hop.nai ?? (given?.label === hop.label ? given : undefined) ?? {};
    return { label: hop.label, index: hop.index, address, remoteAddress, loose };
  }
  if (hop.kind === 'srv6') return { srv6Sid: hop.sid, loose };
  if (hop.kind === 'unnumbered') return { address: hop.routerId, loose };
  return hop.kind === 'unknown' ? { loose } : { prefix: `${hop.address}/${hop.length}`, loose };
}

function reportView(
  { lsp, identifiers, route, labels }: Report,
  { verdict, policy }: Path,
): Policy['report'] {
  const ends =
    String(verdict?.carriage?.labels) === String(labels) ? verdict?.carriage?.segmentEnds : undefined;
  const { kind: _, ...numbers } = identifiers ?? { kind: undefined };
  return {
    plspId: lsp.plspId,
    delegated: lsp.delegate === true,
    administrative: lsp.administrative === true,
    created: lsp.create === true,
    sync: lsp.sync === true,
    identifiers: 'sender' in numbers ? numbers : undefined,
    route: route.map((hop, at) => hopView(hop, policy?.segments?.[at], ends?.[at])),
  };
}

function pathView(path: Path, { holdDownMs, topology }: Engine): Policy {
  const { name, address, policy, report, verdict, lastMove } = path;
  const { control = 'none', headEnd, endpoint, carriage, betterSince } = verdict ?? {};
  const holding = control === 'computed' || (policy && !report) ? topology.problem : undefined;
  const dueInMs =
    betterSince === undefined || holding ? undefined : betterSince + holdDownMs - performance.now();
  return {
    name,
    origin: policy ? 'policy' : 'router',
    control,
    from: policy?.headEnd ?? report?.source ?? address,
    to: policy?.endpoint ?? report?.destination ?? '',
    headEnd: headEnd && referenceTo(headEnd),
    endpoint: endpoint && referenceTo(endpoint),
    pccAddress: address,
    color: report?.color ?? policy?.color,
    preference: report?.preference ?? policy?.preference,
    bindingSid: report ? report.bindingSid : policy?.bindingSid,
    constraints: policy?.constraints ?? verdict?.constraints ?? {},
    ignored: verdict?.ignored ?? [],
    state: report ? (OPERATIONAL_STATES[report.lsp.operational ?? 0] ?? 'down') : 'absent',
    setupType: SETUP_TYPES.get(report?.setupType ?? SetupType.srMpls) ?? 'other',
    wantedLabels: policy?.segments?.map(({ label }) => label) ?? verdict?.wanted,
    reportedLabels: report?.labels,
    hops: carriage?.hops.map(referenceTo) ?? [],
    links: [...(carriage?.links ?? [])],
    cost: carriage?.fault ? undefined : carriage?.cost,
    movesAt: dueInMs === undefined ? undefined : new Date(Date.now() + dueInMs).toISOString(),
    lastMove,
    problem:
      holding && !path.refusal && control !== 'explicit'
        ? { kind: 'held', message: holding }
        : problemOf(path),
    report: report && reportView(report, path),
  };
}

/** As many as fit in `maxBytes`, and at least one. */
export function answerQuestion(
  engine: Engine,
  { address, name, after = '' }: PceQuestion,
  maxBytes: number,
): PceAnswer {
  const paths = [...(engine.routers.get(address ?? '')?.paths.values() ?? [])].filter(isShown);
  const rows: [key: string, name: string, view: () => Policy][] =
    address === undefined
      ? [...engine.placement.unplaced].map(([key, { policy, problem }]) => {
          const { problem: message } = engine.topology;
          const shown = message && !policy.pccAddress ? ({ kind: 'held', message } as const) : problem;
          return [key, policy.name, () => absentPolicy(policy, shown)];
        })
      : paths.map((path) => [path.name, path.name, () => pathView(path, engine)]);
  const due = rows
    .filter(([key, own]) => key > after && own === (name ?? own))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const items: PceAnswer['items'] = [];
  let size = 0;
  for (const [key, , view] of due) {
    const item: PceAnswer['items'][number] = [key, view()];
    size += Buffer.byteLength(JSON.stringify(item));
    if (size > maxBytes && items.length > 0) break;
    items.push(item);
  }
  return { items, hasMore: items.length < due.length };
}
