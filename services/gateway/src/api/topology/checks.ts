import type { CheckedInput, Checks, Finding as FindingView } from '@bgpls/api';
import type { Finding } from '@bgpls/graph';
import { CHECK_TITLES, checking, groupBy } from '@bgpls/graph/internal';
import type { Topology } from '../../model/topology.ts';
import { jsonArray } from './json-array.ts';
import type { Viewer } from './views/viewer.ts';

interface Run {
  readonly version: number;
  readonly findings: Promise<Finding[]>;
  readonly leaving: AbortController;
  callers: number;
}

/** Every open page asks after every change, and one run serves them all. */
const latestRuns = new WeakMap<Topology, Run>();

function startRun(topology: Topology): Run {
  const leaving = new AbortController();
  const findings = topology.jobs.run(() => checking(topology.network), leaving.signal);
  const run = { version: topology.graph.version, findings, leaving, callers: 0 };
  findings.catch(() => latestRuns.get(topology) === run && latestRuns.delete(topology));
  latestRuns.set(topology, run);
  return run;
}

/** The run ends when its last caller leaves. */
async function findingsOf(topology: Topology, signal: AbortSignal): Promise<Finding[]> {
  const latest = latestRuns.get(topology);
  const run =
    latest?.version === topology.graph.version && !latest.leaving.signal.aborted
      ? latest
      : startRun(topology);
  const leave = (): void => {
    if (--run.callers === 0) run.leaving.abort();
  };
  run.callers++;
  signal.addEventListener('abort', leave);
  return run.findings.finally(() => signal.removeEventListener('abort', leave));
}

export function findingView(viewer: Viewer, { nodes, links, ...finding }: Finding): FindingView {
  return { ...finding, nodes: nodes.map((id) => viewer.reference(id)), links: [...links] };
}

/** The JSON of `Checks`, in pieces. */
export async function* checksJson(
  topology: Topology,
  { limit }: CheckedInput<'GET /checks'>,
  signal: AbortSignal,
): AsyncGenerator<string> {
  const byCheck = groupBy<Finding, string>(await findingsOf(topology, signal), ({ check }) => check);
  const checks = Object.entries(CHECK_TITLES).map(([check, title]) => {
    const found = byCheck.get(check) ?? [];
    const errors = found.filter(({ severity }) => severity === 'error').length;
    return { check, title, errors, warnings: found.length - errors };
  });
  function* findings(): Iterable<FindingView> {
    for (const { check } of checks) {
      for (const finding of byCheck.get(check)?.slice(0, limit) ?? [])
        yield findingView(topology.viewer, finding);
    }
  }
  const summary: Omit<Checks, 'findings'> = { ...topology.heading, checks };
  yield `${JSON.stringify(summary).slice(0, -1)},"findings":`;
  yield* jsonArray(findings());
  yield '}';
}
