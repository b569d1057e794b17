// What-if through the API, and against computing every router's table afresh.
import { ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import { type Demand, linkLoads, routingTable, TeGraph } from '@bgpls/client';
import { type DecodedRoute, encodeEndOfRib } from '@bgpls/linkstate';
import { referenceWorkload, seededRandom } from '@bgpls/simulator';
import { hasShared, sharedPath } from '@bgpls/testkit';
import { Collector } from './collector.ts';
import { repeat, report, secondsFor } from './figures.ts';
import { updateOf, type Workload, workloadOf } from './workload.ts';

const SAMPLED_TABLES = 20;

interface Answer {
  items: { id: string }[];
  reroutedPairs: number;
  tried: number;
}

async function ask({ stack }: Collector, request: string, body?: object): Promise<Answer> {
  const response = await stack.request(`/api/v1${request}`, body && { method: 'POST', body });
  const answer = (await response.json()) as Answer;
  ok(response.ok, `${request}: ${JSON.stringify(answer)}`);
  return answer;
}

function graphOf(workload: Workload): TeGraph {
  const graph = new TeGraph({ compact: true });
  for (const [key, decoded] of [...workload.decoded()].entries())
    graph.update(`${key}`, { key: `${key}`, stale: false, decoded });
  return graph;
}

function secondsOf(work: () => unknown): Promise<number> {
  return secondsFor(async () => work());
}

function impact(routers: number, links: number): Promise<void> {
  const workload = workloadOf(10 * routers);
  return Collector.use(async (collector) => {
    await collector.load(workload);
    const random = seededRandom(1);
    const times = await repeat(links, async () => {
      // A link that no shortest path takes would flatter the figure.
      const { items } = (await ask(collector, `/links?node=r${random(routers)}`)) as unknown as {
        items: { id: string; igpMetric: number }[];
      };
      const [{ id = '' } = {}] = items.sort((a, b) => a.igpMetric - b.igpMetric);
      return secondsFor(async () =>
        ok(
          (await ask(collector, `/impact?failLinks=${encodeURIComponent(id)}`)).reroutedPairs > 0,
          'nothing moved',
        ),
      );
    });
    report(`one link's impact at ${routers} routers, the first time`, times[0] ?? 0, 's');
    report(`the same for ${links - 1} more links`, times.slice(1), 's');
    const graph = graphOf(workload);
    const sampled = await secondsOf(() =>
      Array.from({ length: SAMPLED_TABLES }, (_, at) => routingTable(graph, { node: `r${at}` })),
    );
    report(`every table afresh, scaled up from ${SAMPLED_TABLES}`, (sampled / SAMPLED_TABLES) * routers, 's');
  });
}

function everyFailure(name: string, workload: Workload, demands: Demand[], runs: number): Promise<void> {
  return Collector.use(async (collector) => {
    await collector.load(workload);
    await ask(collector, '/nodes?limit=1');
    let tried = 0;
    const times = await repeat(runs, () =>
      secondsFor(async () => {
        ({ tried } = await ask(collector, '/failures', { demands }));
      }),
    );
    report(`all ${tried} single failures of ${name}, the first time`, times[0] ?? 0, 's');
    if (runs > 1) report('the same again', times.slice(1), 's');
    const graph = graphOf(workload);
    const [, ...warm] = await repeat(4, () => secondsOf(() => linkLoads(graph, demands)));
    report(
      'all demands afresh for each, scaled up from one',
      warm.map((seconds) => seconds * tried),
      's',
    );
  });
}

/** The workload's routers and loopbacks, with the links of SNDlib's network. */
function germany50(): { workload: Workload; demands: Demand[] } {
  type Network = {
    nodes: unknown[];
    edges: { source: number; target: number }[];
    graph: { demands: Record<string, Record<string, number>> };
  };
  const { nodes, edges, graph } = JSON.parse(
    readFileSync(sharedPath('traffic/germany50.json'), 'utf8'),
  ) as Network;
  const routes = [...referenceWorkload({ routers: nodes.length })].filter(
    ({ nlri }) => nlri.kind === 'node' || (nlri.kind === 'prefix' && nlri.prefix?.endsWith('/32')),
  );
  const routers = routes.flatMap(({ nlri, path }) => (nlri.kind === 'node' ? { nlri, path } : []));
  const link = (from: number, to: number): DecodedRoute[] => {
    const [near, far] = [routers[from], routers[to]];
    return near && far
      ? [
          {
            nlri: { ...near.nlri, kind: 'link', remote: far.nlri.local },
            path: near.path,
            linkState: { igpMetric: 1, maxBandwidth: 1.25e9 },
          },
        ]
      : [];
  };
  routes.push(...edges.flatMap(({ source, target }) => [...link(source, target), ...link(target, source)]));
  const demands = Object.entries(graph.demands).flatMap(([a, row]) =>
    Object.entries(row).flatMap(([b, bandwidth]) => [
      { from: `r${a}`, to: `r${b}`, bandwidth },
      { from: `r${b}`, to: `r${a}`, bandwidth },
    ]),
  );
  return {
    demands,
    workload: {
      routes: routes.length,
      decoded: () => routes,
      bytes: Buffer.concat([...routes.map(updateOf), encodeEndOfRib()]),
    },
  };
}

export async function impacts(): Promise<void> {
  await impact(1000, 10);
  await impact(10_000, 4);
}

export async function failures(): Promise<void> {
  if (hasShared('traffic')) {
    const { workload, demands } = germany50();
    await everyFailure('germany50', workload, demands, 4);
  }
  const random = seededRandom(1);
  const demands = Array.from({ length: 10_000 }, () => ({
    from: `r${random(1000)}`,
    to: `r${random(1000)}`,
    bandwidth: 1e6 * (1 + random(1000)),
  }));
  await everyFailure('1,000 routers', workloadOf(10_000), demands, 1);
}
