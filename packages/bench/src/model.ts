// The gateway's topology model, on large networks and on odd shapes.
import { ok } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkGraph, computePaths, routingTable, TeGraph } from '@bgpls/client';
import type { DecodedRoute } from '@bgpls/linkstate';
import { referenceWorkload, seededRandom } from '@bgpls/simulator';
import { Collector } from './collector.ts';
import { percentile, repeat, report, secondsFor } from './figures.ts';
import { megabytes, withPeakMemory } from './usage.ts';
import { workloadOf } from './workload.ts';

const QUERIES = 1000;
const HEALTH_PAUSE_MS = 20;

interface Answer {
  outOfDate?: string;
  total?: number;
  next?: string;
  paths?: { segments?: unknown[] }[];
  checks?: { errors: number }[];
}

async function ask({ stack }: Collector, request: string): Promise<Answer> {
  const response = await stack.request(`/api/v1${request}`);
  const answer = (await response.json()) as Answer;
  ok(response.ok, `${request}: ${JSON.stringify(answer)}`);
  return answer;
}

async function millisecondsFor(work: () => Promise<unknown>): Promise<number> {
  return 1000 * (await secondsFor(work));
}

/** Gives the longest wait for `/healthz` while the work lasted. */
async function probingHealth({ stack }: Collector, work: () => Promise<unknown>): Promise<number> {
  let [isOver, longest] = [false, 0];
  const probe = async (): Promise<void> => {
    for (; !isOver; await sleep(HEALTH_PAUSE_MS))
      longest = Math.max(
        longest,
        await millisecondsFor(async () => (await stack.request('/healthz')).text()),
      );
  };
  const finish = (): void => {
    isOver = true;
  };
  await Promise.all([probe(), work().finally(finish)]);
  return longest;
}

/** Room for the SIDs of only the first 8,000 routers. */
function withSmallSrgb(route: DecodedRoute): DecodedRoute {
  const capabilities = route.linkState?.srCapabilities;
  if (!capabilities) return route;
  const srCapabilities = { ...capabilities, ranges: [{ label: 16_000, size: 8000 }] };
  return { ...route, linkState: { ...route.linkState, srCapabilities } };
}

function largeNetwork(routers: number, args: string[], alter?: typeof withSmallSrgb): Promise<void> {
  const workload = workloadOf(10 * routers, { alter });
  console.log(
    `  ${routers.toLocaleString('en-US')} routers, ${alter ? 'most SIDs outside the SRGB' : 'sound SIDs'} ${args.join(' ')}`,
  );
  return Collector.use(async (collector) => {
    const timed = async (name: string, request: string): Promise<Answer> => {
      const start = performance.now();
      const answer = await ask(collector, request);
      report(name, (performance.now() - start) / 1000, 's');
      return answer;
    };
    report('the load', await secondsFor(() => collector.load(workload)), 's');
    report('memory after it', await megabytes(collector.pid), 'MB');
    const use = async (): Promise<void> => {
      const { paths } = await timed('the first path', `/paths?from=r1&to=r${routers - 1}`);
      ok(paths?.[0]?.segments, 'the first path has no segments');
      const { checks = [] } = await timed('/checks', '/checks');
      ok(checks.some(({ errors }) => errors > 0) === Boolean(alter), 'the checks found the wrong faults');
      const { next } = await timed('the first page of links', '/links');
      await timed('the second', `/links?after=${next}`);
      await timed('a search', '/search?q=10.0.0.77');
      await timed("the first page of a router's table", '/routes?node=r1');
    };
    const [wait, peak] = await withPeakMemory(collector.pid, () => probingHealth(collector, use));
    report('the longest wait for /healthz', wait, 'ms');
    report('peak memory with the model in use', peak, 'MB');
  }, args);
}

function usualNetwork(routers: number): Promise<void> {
  console.log(`  ${routers.toLocaleString('en-US')} routers, over HTTP`);
  return Collector.use(async (collector) => {
    await collector.load(workloadOf(10 * routers));
    await ask(collector, '/nodes?limit=1');
    const random = seededRandom(1);
    let found = 0;
    const paths = await repeat(QUERIES, () => {
      const source = random(routers);
      const ends = `from=r${source}&to=r${(source + 1 + random(routers - 1)) % routers}`;
      const request = `/paths?${ends}&metric=te&bandwidth=20G&excludeAny=0&excludeSrlgs=${1 + random(10_000)}`;
      return millisecondsFor(async () => {
        if ((await ask(collector, request)).paths?.[0]?.segments) found++;
      });
    });
    ok(found > QUERIES * 0.9, `only ${found} queries gave a path with labels`);
    for (const fraction of [0.5, 0.99])
      report(`p${fraction * 100} of ${QUERIES} constrained paths`, percentile(paths, fraction), 'ms');
    const tables = await repeat(21, () =>
      millisecondsFor(() => ask(collector, `/routes?node=r${random(routers)}`)),
    );
    report("a router's table, all chosen and the first 1,000 given", tables, 'ms');
  });
}

function withOneRouterId(routers: number): DecodedRoute[] {
  return Array.from(referenceWorkload({ routers }), (route) =>
    route.nlri.kind === 'node'
      ? { ...route, linkState: { ...route.linkState, localIpv4RouterIds: ['10.0.0.1'] } }
      : route,
  );
}

/** The workload's routers in level 1, with one LAN in place of their links. */
function onOneLan(routers: number): DecodedRoute[] {
  return [...referenceWorkload({ routers })].flatMap(({ nlri, path, linkState }): DecodedRoute[] => {
    if (nlri.kind !== 'node' && nlri.kind !== 'prefix') return [];
    const own = { nlri: { ...nlri, protocolId: 1 }, path, linkState };
    if (nlri.kind === 'prefix') return [own];
    const lan = { ...nlri.local, igpRouterId: '0000.0000.0001.01' };
    const link = (
      local: typeof lan | typeof nlri.local,
      remote: typeof local,
      igpMetric: number,
    ): DecodedRoute => ({
      nlri: { kind: 'link', protocolId: 1, identifier: nlri.identifier, local, remote },
      path,
      linkState: { igpMetric },
    });
    return [own, link(nlri.local, lan, 10), link(lan, nlri.local, 0)];
  });
}

/** In this process: the graph, a path, a table and the checks. */
function oddShape(name: string, routes: DecodedRoute[]): void {
  const start = performance.now();
  const graph = new TeGraph();
  for (const [key, decoded] of routes.entries()) graph.set({ key: `${key}`, stale: false, decoded });
  ok(computePaths(graph, { source: 'r1', destination: 'r99' }).paths.length > 0, 'there is no path');
  routingTable(graph, { node: 'r1' });
  checkGraph(graph);
  report(name, (performance.now() - start) / 1000, 's');
}

export function shapes(): Promise<void> {
  for (const routers of [1000, 10_000])
    oddShape(`${routers} routers with one router ID`, withOneRouterId(routers));
  for (const routers of [3000, 30_000]) oddShape(`${routers} routers on one level 1 LAN`, onOneLan(routers));
  return Promise.resolve();
}

export function queries(): Promise<void> {
  return usualNetwork(10_000);
}

export async function model(): Promise<void> {
  await largeNetwork(50_000, ['--without-history']);
  await largeNetwork(50_000, ['--without-history'], withSmallSrgb);
  await largeNetwork(50_000, []);
}
