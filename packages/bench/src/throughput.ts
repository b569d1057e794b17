import { ok } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SimulatedPeer } from '@bgpls/simulator';
import { hasTool } from '@bgpls/testkit';
import { Collector, LOC_RIB, SPEAKER } from './collector.ts';
import { secondsToDrain } from './drain.ts';
import { repeat, report } from './figures.ts';
import { type GobgpRun, runGobgp } from './gobgp.ts';
import { megabytes, withPeakMemory } from './usage.ts';
import { type Workload, workloadOf } from './workload.ts';

export interface Options {
  runs: number;
  minutes: number;
  changes: number;
  gobgp: boolean;
}

interface Ingest {
  seconds: number;
  megabytes: number;
  cpu: Record<string, number>;
  peers: SimulatedPeer[];
}

async function timeIngest(collector: Collector, workloads: Workload[], holdTime?: number): Promise<Ingest> {
  const peers = await collector.connectPeers(workloads.length, holdTime);
  const routes = workloads.reduce((sum, workload) => sum + workload.routes, 0);
  const before = collector.cpuByProcess();
  const send = (): Promise<unknown> =>
    Promise.all(workloads.map(({ bytes }, index) => peers[index]?.send(bytes)));
  const [seconds, peak] = await withPeakMemory(collector.pid, () => collector.secondsToPublish(routes, send));
  const used = Object.entries(collector.cpuByProcess()).map(([name, cpu]) => [
    name,
    cpu - (before[name] ?? 0),
  ]);
  await collector.verify(...workloads);
  ok(
    peers.every(({ isUp }) => isUp),
    'a session was lost',
  );
  return { seconds, megabytes: peak, cpu: Object.fromEntries(used), peers };
}

function reportEach<Field extends string>(
  name: string,
  runs: Record<NoInfer<Field>, number>[],
  field: Field,
  unit: string,
): number {
  return report(
    name,
    runs.map((run) => run[field]),
    unit,
  );
}

function reportIngest(routes: number, ours: Ingest[], theirs: GobgpRun[]): number {
  const seconds = reportEach('bgpls: ingest', ours, 'seconds', 's');
  const memory = reportEach('bgpls: peak memory', ours, 'megabytes', 'MB');
  const totals = ours.map(({ cpu }) => Object.values(cpu).reduce((sum, part) => sum + part));
  report('bgpls: CPU', totals, 's');
  for (const name of Object.keys(ours[0]?.cpu ?? {})) {
    const perRoute = ours.map(({ cpu }) => ((cpu[name] ?? 0) / routes) * 1e6);
    report(`  of ${name}`, perRoute, 'µs a route');
  }
  if (theirs.length > 0) {
    report('ingest: GoBGP / bgpls', reportEach('GoBGP: ingest', theirs, 'seconds', 's') / seconds, '×');
    report(
      'memory: bgpls / GoBGP',
      memory / reportEach('GoBGP: peak memory', theirs, 'megabytes', 'MB'),
      '×',
    );
    reportEach('GoBGP: CPU', theirs, 'cpu', 's');
  }
  return seconds;
}

function secondsToRead({ stack }: Collector, format: string, routes: number): Promise<number> {
  return secondsToDrain(
    'curl',
    ['-sf', '-u', 'admin:admin', '-H', `Accept: application/${format}`, stack.url + LOC_RIB],
    routes,
  );
}

/** 100,000 routes: loading them, reading them and losing them. The two programs take turns. */
export async function ingest({ runs, gobgp }: Options): Promise<void> {
  const workload = workloadOf(100_000);
  const theirs: GobgpRun[] = [];
  const ours = await repeat(runs, async () => {
    if (gobgp && hasTool('gobgpd')) theirs.push(await runGobgp(workload, true));
    return Collector.use(async (collector) => {
      const loaded = await timeIngest(collector, [workload]);
      const json = await secondsToRead(collector, 'json', workload.routes);
      const xml = await secondsToRead(collector, 'xml', workload.routes);
      const cleared = await collector.secondsToPublish(workload.routes, async () => loaded.peers[0]?.drop());
      ok((await collector.stack.totalPrefixes(SPEAKER)) === 0, 'routes outlived their peer');
      return { ...loaded, json, xml, cleared };
    });
  });
  const seconds = reportIngest(workload.routes, ours, theirs);
  const json = reportEach('bgpls: read as JSON', ours, 'json', 's');
  report('read: XML / JSON', reportEach('bgpls: read as XML', ours, 'xml', 's') / json, '×');
  if (theirs.length > 0)
    report('read: GoBGP / bgpls', reportEach('GoBGP: read as JSON', theirs, 'readSeconds', 's') / json, '×');
  report(
    'clear / ingest',
    reportEach('bgpls: clear after losing the peer', ours, 'cleared', 's') / seconds,
    '×',
  );
}

/** The client stops for ten seconds, and then takes about 25 MB a second. */
async function gatewayGrowth({ stack }: Collector): Promise<number> {
  const pid = stack.pids().gateway ?? 0;
  const before = await megabytes(pid);
  const [, peak] = await withPeakMemory(pid, async () => {
    const { body } = await stack.request(LOC_RIB, { headers: { 'accept-encoding': 'identity' } });
    await sleep(10_000);
    const start = performance.now();
    let bytes = 0;
    for await (const chunk of body ?? []) {
      bytes += chunk.length;
      const ahead = bytes / 25_000 - (performance.now() - start);
      if (ahead > 1) await sleep(ahead);
    }
    ok(bytes > 500e6, `the gateway sent only ${bytes} bytes`);
  });
  return peak - before;
}

/** 1,000,000 routes. It runs once, as GoBGP takes over a minute. */
export async function million({ gobgp }: Options): Promise<void> {
  const [small, large] = [workloadOf(100_000), workloadOf(1_000_000)];
  const tenth = await repeat(3, () => Collector.use((collector) => timeIngest(collector, [small])));
  const ours = await Collector.use(async (collector) => ({
    ...(await timeIngest(collector, [large])),
    growth: await gatewayGrowth(collector),
  }));
  reportIngest(large.routes, [ours], gobgp && hasTool('gobgpd') ? [await runGobgp(large, false)] : []);
  report(
    'ingest: 1,000,000 / 100,000',
    ours.seconds / reportEach('bgpls: ingest of 100,000', tenth, 'seconds', 's'),
    '×',
  );
  report("growth of the gateway's memory for a slow client", ours.growth, 'MB');
}

export async function manyPeers({ runs }: Options): Promise<void> {
  const split = Array.from({ length: 200 }, (_, part) => workloadOf(1000, { part }));
  const whole = [workloadOf(200_000)];
  const time = (workloads: Workload[]): Promise<number> =>
    Collector.use(async (collector) => (await timeIngest(collector, workloads, 9)).seconds);
  const pairs = await repeat(runs, async () => ({ many: await time(split), one: await time(whole) }));
  const many = reportEach('200 peers with 1,000 routes each', pairs, 'many', 's');
  report('200 peers / one peer', many / reportEach('one peer with 200,000 routes', pairs, 'one', 's'), '×');
}
