import { ok } from 'node:assert';
import { computePaths, subscribe, TeGraph } from '@bgpls/client';
import { seededRandom } from '@bgpls/simulator';
import { Collector } from './collector.ts';
import { percentile, repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { workloadOf } from './workload.ts';

const ROUTERS = 10_000;
const QUERIES = 500;

async function sync(url: string, graph?: TeGraph): Promise<void> {
  let routes = 0;
  for await (const event of subscribe({ url })) {
    if (event.type === 'synced') break;
    if (event.type !== 'route') continue;
    routes++;
    graph?.set(event.route);
  }
  ok(routes === 10 * ROUTERS, `the client got ${routes} routes`);
}

/** By TE metric, with bandwidth, an affinity and an excluded SRLG, and with its label stack. */
function timePaths(graph: TeGraph): number[] {
  const random = seededRandom(1);
  let found = 0;
  const times = Array.from({ length: QUERIES }, () => {
    const source = random(ROUTERS);
    const ends = { source: `r${source}`, destination: `r${(source + 1 + random(ROUTERS - 1)) % ROUTERS}` };
    const start = performance.now();
    const { paths } = computePaths(graph, {
      ...ends,
      metric: 'te',
      bandwidth: 20e9,
      excludeAny: [0],
      excludeSrlgs: [1 + random(10_000)],
    });
    if (paths[0]?.segments) found++;
    return performance.now() - start;
  });
  ok(found > QUERIES * 0.9, `only ${found} queries gave a path with labels`);
  return times;
}

export function downstream({ runs }: Options): Promise<void> {
  return Collector.use(async (collector) => {
    await collector.load(workloadOf(10 * ROUTERS));
    const url = collector.stack.subscriberUrl;
    report('a client syncs 100,000 routes', await repeat(runs, () => secondsFor(() => sync(url))), 's');
    const graph = new TeGraph();
    report('the same, building the graph', await secondsFor(() => sync(url, graph)), 's');
    const times = timePaths(graph);
    report('the first constrained path on 10,000 routers', times[0] ?? 0, 'ms');
    for (const fraction of [0.5, 0.99])
      report(`p${fraction * 100} of ${QUERIES} paths`, percentile(times, fraction), 'ms');
  });
}
