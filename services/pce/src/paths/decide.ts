/** What is to be done with a path. It changes nothing, so a verdict can be dropped if the topology proves unsound. */
import type { PolicyProblem } from '@bgpls/api';
import { canonicalAddress } from '@bgpls/bgp';
import { DEFAULT_POLICY_PREFIX, type PolicyConfig } from '@bgpls/config';
import { find, type Hop, SetupType } from '@bgpls/pcep';
import type { Report } from '../pcep/report.ts';
import type { Router } from '../pcep/router.ts';
import type { Names } from '../topology/names.ts';
import { demandOf } from './demand.ts';
import { carry, follow, labelsInForce } from './follow.ts';
import { type LedgerEntry, type Path, sameLabels, type Verdict } from './path.ts';
import { fewest } from './plan.ts';

export interface World {
  router: Router;
  /** Absent while the topology cannot be trusted, or must not be asked. */
  names: Names | undefined;
  holdDownMs: number;
  /** Whether the configuration has, or may have, a policy of this name, and with that head end if one is given. */
  isConfigured(name: string, headEnd?: string): boolean;
}

function untouched(kind: PolicyProblem['kind'], message: string): Verdict {
  return { control: 'none', problem: { kind, message } };
}

function entryFor({ headEnd, endpoint, color, preference, bindingSid }: PolicyConfig): LedgerEntry {
  return { headEnd, identity: JSON.stringify([endpoint, color, preference, bindingSid]) };
}

function endsOf({ policy, report }: Path, { names, router }: World): Pick<Verdict, 'headEnd' | 'endpoint'> {
  const [from, to] = [policy?.headEnd ?? report?.source, policy?.endpoint ?? report?.destination];
  const headEnd = names?.find(from ?? router.address) ?? (policy && names?.find(policy.sourceAddress ?? ''));
  return { headEnd, endpoint: to === undefined ? undefined : names?.find(to) };
}

/** The addresses for the END-POINTS object, which must be of one IP version. */
function addressesOf(
  path: Path,
  policy: PolicyConfig,
  world: World,
): { source: string; destination: string } | undefined {
  const { headEnd, endpoint } = endsOf(path, world);
  const given = canonicalAddress(policy.endpoint);
  const sources = policy.sourceAddress
    ? [policy.sourceAddress]
    : [...(headEnd?.routerIds ?? []), path.address];
  const destinations = given ? [given] : (endpoint?.routerIds ?? []);
  for (const isIpv6 of [false, true]) {
    const [source, destination] = [sources, destinations].map((all) =>
      all.find((it) => it.includes(':') === isIpv6),
    );
    if (source && destination) return { source, destination };
  }
  return undefined;
}

function explicit(path: Path, segments: NonNullable<PolicyConfig['segments']>, { router }: World): Verdict {
  const wanted = segments.map(({ label }) => label);
  const msd = router.capabilities?.msd ?? wanted.length;
  const known = { control: 'explicit', wanted } as const;
  if (sameLabels(labelsInForce(path), wanted)) return known;
  if (wanted.length > msd) {
    const message = `it has ${wanted.length} labels, and the router takes ${msd}`;
    return { ...known, problem: { kind: 'unsupported', message } };
  }
  const route = segments.map(
    ({ label, address, remoteAddress }): Hop => ({
      kind: 'sr',
      label,
      nai: address ? { address, remoteAddress } : undefined,
    }),
  );
  return {
    ...known,
    action: { type: 'update', route, reason: { cause: 'configured', message: 'its labels were set' } },
  };
}

function steer(path: Path, policy: PolicyConfig, world: World): Verdict {
  const { names, router, holdDownMs } = world;
  const { headEnd: from, endpoint: to, constraints, segments } = policy;
  if (segments) return explicit(path, segments, world);
  if (!names) return { control: 'computed' };
  return follow(names, path, { from, to, constraints, maxLabels: router.capabilities?.msd }, holdDownMs);
}

function create(path: Path, policy: PolicyConfig, world: World): Verdict {
  const verdict = steer(path, policy, world);
  const { action, control } = verdict;
  if (action?.type !== 'update') return verdict;
  // Without the topology, the session's address would stand in for a router ID that is known a moment later.
  if (path.sent || (!world.names && !policy.sourceAddress && !policy.pccAddress))
    return { ...verdict, action: undefined };
  const addresses = addressesOf(path, policy, world);
  const message = `${policy.endpoint} has no known address of the head end's IP version`;
  if (!addresses) return { control, problem: { kind: 'unknown-router', message }, isUnsettled: true };
  const reason = { cause: 'created', message: 'the policy was put on the router' } as const;
  return { ...verdict, action: { type: 'create', route: action.route, reason, policy, ...addresses } };
}

/** The path goes only once its successor could be created. */
function replace({ address, name }: Path, { lsp }: Report, policy: PolicyConfig, world: World): Verdict {
  const { action, control, problem } = create({ address, name, policy }, policy, world);
  if (!action) return { control, problem, isUnsettled: true };
  return { control, action: { type: lsp.delegate ? 'remove' : 'reclaim' } };
}

function forPolicy(path: Path, policy: PolicyConfig, world: World): Verdict {
  const { report, rival, name } = path;
  const { capabilities, ledger } = world.router;
  const [entry, wanted] = [ledger?.get(name), entryFor(policy)];
  if (rival) return untouched('conflict', `the policy ${rival} has the same ends, colour and preference`);
  if (!capabilities?.segmentRouting || !capabilities.update)
    return untouched('unsupported', 'the router does not offer updates of SR-MPLS paths');
  if (policy.configuredOnRouter) {
    const isOurs = report?.lsp.delegate && report.setupType === SetupType.srMpls;
    return isOurs
      ? steer(path, policy, world)
      : untouched('not-delegated', 'the router delegates no such path');
  }
  if (!capabilities.instantiation)
    return untouched('unsupported', 'the router does not let a PCE create paths');
  const control = policy.segments ? 'explicit' : 'computed';
  if (report && !entry) {
    // The ledger may have been lost, but it takes more than its name to make a path ours.
    const { endpoint } = endsOf(path, world);
    const endsAlike =
      report.destination === canonicalAddress(policy.endpoint) ||
      (endpoint !== undefined && endpoint.id === world.names?.find(report.destination ?? '')?.id);
    if (!report.lsp.create || !endsAlike || (report.color ?? policy.color) !== (policy.color ?? report.color))
      return { ...untouched('conflict', 'the router has another path of this name'), isUnsettled: true };
  }
  const isOutdated = entry !== undefined && entry.identity !== wanted.identity;
  if (report && isOutdated) return replace(path, report, policy, world);
  if (isOutdated || entry?.headEnd !== wanted.headEnd)
    return { control, action: { type: 'record', entry: wanted } };
  if (!report) return create(path, policy, world);
  if (report.lsp.delegate) return steer(path, policy, world);
  return {
    ...untouched('not-delegated', 'the router has not delegated it to this PCE'),
    action: { type: 'reclaim' },
  };
}

function forDelegated(path: Path, report: Report, { names, router, holdDownMs }: World): Verdict {
  const { source: from = router.address, destination: to } = report;
  const unreported = (path.requested ?? []).filter(({ kind }) => !find(report.attributes, kind));
  const objects = [...report.attributes, ...unreported];
  if (to === undefined) return untouched('unsupported', 'the router does not say where it ends');
  const demand = demandOf(objects, names);
  // The P flag of a report need not be set, so a limit binds without it.
  const needed = demand.unmet.find(({ object, isLimit }) => object.mandatory || isLimit);
  if (needed) return untouched('unsupported', `it is left alone, as we cannot honour ${needed.what}`);
  const saysNothing = !path.requested && !find(objects, 'metric', 'lspa', 'bandwidth', 'iro', 'xro');
  if (report.lsp.create && saysNothing && report.route.length > 0)
    return untouched(
      'unsupported',
      'it is left alone, as another PCE created it, and its constraints are not known',
    );
  if (!names) return { control: 'computed' };
  const maxLabels = fewest(demand.maxLabels, router.capabilities?.msd);
  const verdict = follow(names, path, { ...demand, from, to, maxLabels }, holdDownMs);
  const ignored = [...demand.unmet.map(({ what }) => what), ...demand.ignored, ...(verdict.ignored ?? [])];
  return { ...verdict, ignored };
}

function withoutPolicy(path: Path, world: World): Verdict {
  const { report, name } = path;
  const { router, isConfigured } = world;
  const entry = router.ledger?.get(name);
  if (entry && !isConfigured(name, entry.headEnd)) {
    if (!report)
      return { control: 'none', action: path.sent ? undefined : { type: 'record', entry: undefined } };
    return { control: 'none', action: { type: report.lsp.delegate ? 'remove' : 'reclaim' } };
  }
  if (!report?.lsp.delegate || report.setupType !== SetupType.srMpls || !router.capabilities?.update)
    return { control: 'none' };
  if (entry || (report.lsp.create && (name.startsWith(DEFAULT_POLICY_PREFIX) || isConfigured(name))))
    return untouched(
      'conflict',
      'it is left alone, as it was created for a policy that is not known to be its own',
    );
  return forDelegated(path, report, world);
}

/** Where the labels of a path that we do not compute take its traffic. */
function observed(path: Path, verdict: Verdict, { names }: World): Verdict {
  const { headEnd, endpoint, control, problem } = verdict;
  const labels = labelsInForce(path);
  if (!names || verdict.carriage || !labels?.length) return verdict;
  if (!headEnd || !endpoint) return { ...verdict, isUnsettled: true };
  const carriage = carry(names.graph, { source: headEnd.id, destination: endpoint.id }, labels);
  const fault = control === 'explicit' && carriage.fault;
  return {
    ...verdict,
    carriage,
    problem: problem ?? (fault ? { kind: 'broken', message: fault.message } : undefined),
  };
}

export function decide(path: Path, world: World): Verdict {
  const verdict = path.policy ? forPolicy(path, path.policy, world) : withoutPolicy(path, world);
  return observed(path, { ...verdict, ...endsOf(path, world) }, world);
}
