import { ok } from 'node:assert';
import type { Policies, Policy } from '@bgpls/api';
import { type DecodedRoute, encodeNlri } from '@bgpls/linkstate';
import { find, MetricType } from '@bgpls/pcep';
import { routerId, SimulatedPcc, seededRandom } from '@bgpls/simulator';
import { freePort, type Stack, waitFor } from '@bgpls/testkit';
import { Collector, LONG_WAIT } from './collector.ts';
import { report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { megabytes } from './usage.ts';
import { workloadOf } from './workload.ts';

const ROUTERS = 10_000;
const SESSIONS = 200;
const PATHS_PER_SESSION = 50;

async function metric(stack: Stack, name: string): Promise<number> {
  const text = await (await stack.request('/metrics')).text();
  return Number(new RegExp(`^bgpls_pce_${name}\\S* (\\d+)`, 'm').exec(text)?.[1]);
}

/** Gives how many paths the PCE has worked out since it started. */
async function untilIdle(stack: Stack): Promise<number> {
  let last = -1;
  const isIdle = async (): Promise<boolean> => {
    const before = last;
    last = await metric(stack, 'computations_total');
    return last === before && (await metric(stack, 'backlog')) + (await metric(stack, 'holding')) === 0;
  };
  await waitFor(isIdle, { ...LONG_WAIT, intervalMs: 500 });
  return last;
}

async function readPaths(stack: Stack): Promise<Policy[]> {
  return (await stack.json<Policies>('/api/v1/policies?limit=10000')).policies;
}

/** Half of the paths go by TE metric and avoid an admin group. `onUpdate` gets a path's name. */
function makeRouter(index: number, onUpdate: (name: string) => void): SimulatedPcc {
  const [router, random] = [index * (ROUTERS / SESSIONS), seededRandom(index)];
  const pcc = new SimulatedPcc({ routerId: routerId(router), localAddress: `127.0.2.${index + 1}`, msd: 32 });
  const groups = { excludeAny: 1, includeAny: 0, includeAll: 0, setupPriority: 7, holdingPriority: 7 };
  for (let path = 0; path < PATHS_PER_SESSION; path++) {
    pcc.add({
      name: `${index}-${path}`,
      destination: routerId((router + 1 + random(ROUTERS - 1)) % ROUTERS),
      labels: [],
      attributes:
        path % 2 === 0
          ? []
          : [
              { kind: 'lspa', ...groups },
              { kind: 'metric', metricType: MetricType.te, value: 0 },
            ],
    });
  }
  pcc.onMessage = ({ objects }) =>
    void onUpdate(pcc.paths.get(find(objects, 'lsp')?.plspId ?? 0)?.name ?? '');
  return pcc;
}

/** Both directions of each link, by the ID of either. */
function wiresOf(routes: Iterable<DecodedRoute>): Map<string, DecodedRoute[]> {
  const [byEnds, byId] = [new Map<string, DecodedRoute[]>(), new Map<string, DecodedRoute[]>()];
  for (const route of routes) {
    if (route.nlri.kind !== 'link') continue;
    const ends = String([route.nlri.ipv4InterfaceAddress, route.nlri.ipv4NeighborAddress].sort());
    const wire = byEnds.get(ends) ?? [];
    wire.push(route);
    byEnds.set(ends, wire);
    byId.set(encodeNlri(route.nlri).toString('base64'), wire);
  }
  return byId;
}

/** Each run fails the link that then carries the most paths. */
export async function pce({ runs }: Options): Promise<void> {
  const port = await freePort();
  const args = ['--pce', '--pcep-bind', '127.0.0.1', '--pcep-port', `${port}`, '--pcc', '127.0.2.0/24'];
  await Collector.use(async (collector) => {
    const { stack } = collector;
    const workload = workloadOf(10 * ROUTERS);
    const [peer, wires] = [await collector.load(workload, 0), wiresOf(workload.decoded())];
    const updatedAt = new Map<string, number>();
    const routers = Array.from({ length: SESSIONS }, (_, index) =>
      makeRouter(index, (name) => updatedAt.set(name, performance.now())),
    );
    await untilIdle(stack);
    const start = performance.now();
    await Promise.all(routers.map((router) => router.connect(port)));
    await waitFor(() => updatedAt.size > 0, LONG_WAIT);
    let computed = await untilIdle(stack);
    report(
      `${SESSIONS} routers connect, and ${updatedAt.size} paths get labels`,
      (Math.max(...updatedAt.values()) - start) / 1000,
      's',
    );
    report('reading all paths', await secondsFor(() => readPaths(stack)), 's');
    let paths = await readPaths(stack);
    const figures = {
      broken: [] as number[],
      updated: [] as number[],
      computed: [] as number[],
      ms: [] as number[],
    };
    for (let run = 0; run < runs; run++) {
      const users = new Map<DecodedRoute[] | undefined, Set<string>>();
      for (const { name, links, problem } of paths)
        for (const id of problem ? [] : links)
          users.set(wires.get(id), (users.get(wires.get(id)) ?? new Set()).add(name));
      const [wire = [], broken] = [...users].reduce((most, each) =>
        each[1].size > most[1].size ? each : most,
      );
      updatedAt.clear();
      const failedAt = performance.now();
      await peer.withdraw(wire);
      await waitFor(() => updatedAt.size > 0, LONG_WAIT);
      const before = computed;
      computed = await untilIdle(stack);
      paths = await readPaths(stack);
      ok(
        [...updatedAt.keys()].every((name) => broken.has(name)),
        'a path that the failure did not break was touched',
      );
      for (const { name, links, wantedLabels, reportedLabels } of paths.filter((path) =>
        broken.has(path.name),
      )) {
        const isRight =
          String(wantedLabels) === String(reportedLabels) && !links.some((id) => wires.get(id) === wire);
        ok(isRight, `${name} is not on its best path`);
      }
      figures.broken.push(broken.size);
      figures.updated.push(updatedAt.size);
      figures.computed.push(computed - before);
      figures.ms.push(Math.max(...updatedAt.values()) - failedAt);
    }
    report('paths on the failed link', figures.broken);
    report('of them, those that needed other labels', figures.updated);
    report('computations, with those after the reports', figures.computed);
    report('from the withdrawal to the last update', figures.ms, 'ms');
    report('memory of the PCE', await megabytes(stack.pids().pce ?? 0), 'MB');
    for (const router of routers) router.close();
  }, args);
}
