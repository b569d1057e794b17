// Networks with several areas and topologies, leaks, anycast and mixed SRGBs, against routers that share no code with the model.
import { seededRandom } from '@bgpls/simulator';
import { expect, test } from 'vitest';
import { checkGraph, computePaths, routingTable, TeGraph, traceAddress } from '../src/index.ts';
import { areaNetwork, routesOfAreas } from './area-network.ts';
import { Routers } from './forwarding.ts';
import { compute, graphOf, loopback, sids } from './lab.ts';

function* seeded(count) {
  for (let seed = 1; seed <= count; seed++) {
    const network = areaNetwork(seed);
    const routers = new Routers(network);
    yield {
      seed,
      network,
      routers,
      graph: graphOf(routesOfAreas(network, routers)),
      all: [...network.routers.keys()],
    };
  }
}

test("every router's table has the metrics, next hops and labels that it works out itself", () => {
  const types = new Set();
  for (const { seed, network, routers, graph, all } of seeded(150)) {
    for (const router of all) {
      const { routes } = routingTable(graph, { node: `r${router}` });
      const ours = routes.map(({ prefix, metric, nextHops }) => [
        prefix,
        [metric, ...nextHops.map(({ link, labels }) => `${link.localIpv4} ${labels}`).sort()],
      ]);
      const theirs = network.prefixes.flatMap((prefix) => {
        const route = routers.route(router, prefix);
        return route
          ? [
              [
                prefix.text,
                [route.metric, ...route.hops.map(([hop, label]) => `${hop.address} ${label}`).sort()],
              ],
            ]
          : [];
      });
      expect(Object.fromEntries(ours), `r${router} with seed ${seed}`).toEqual(Object.fromEntries(theirs));
      for (const { type } of routes) types.add(type);
    }
  }
  expect([...types].sort()).toEqual([
    'inter-area',
    'intra-area',
    'level-1',
    'level-1-inter-area',
    'level-2',
    'local',
  ]);
});

test('a trace visits the routers that the packet does', () => {
  const outcomes = new Set();
  for (const { seed, network, routers, graph, all } of seeded(40)) {
    for (const [source, goal] of all.flatMap((a) => all.map((b) => [a, b]))) {
      const prefix = network.prefixes.find(({ text }) => text === `${loopback(goal)}/32`);
      const visited = new Set([source]);
      for (const router of visited)
        for (const [hop] of routers.route(router, prefix)?.hops ?? []) visited.add(hop.to);
      const { steps, outcome } = traceAddress(graph, { node: `r${source}`, address: loopback(goal) });
      expect(steps.map(({ node }) => node.name).sort(), `seed ${seed}`).toEqual(
        [...visited].map((router) => `r${router}`).sort(),
      );
      const isLinked = network.hops.some(
        ({ from, metrics }) => from === source && Object.keys(metrics).length > 0,
      );
      const isLost = [...visited].some((router) => !routers.route(router, prefix));
      expect(outcome, `seed ${seed}`).toBe(isLost ? (isLinked ? 'black-hole' : 'unknown') : 'delivered');
      outcomes.add(outcome);
    }
  }
  expect([...outcomes]).toEqual(expect.arrayContaining(['delivered', 'black-hole']));
});

test('the routers carry every segment list along the path that is shown, on every branch', () => {
  const seen = { lists: 0, acrossAreas: 0, parallel: 0, srv6: 0 };
  for (const { seed, network, routers, graph, all } of seeded(120)) {
    const random = seededRandom(seed);
    for (let count = 0; count < 40; count++) {
      const [source, goal] = [random(all.length), random(all.length)];
      const dataplane = network.igp === 'isis' && random(2) ? 'srv6' : 'sr-mpls';
      const via = random(5) === 0 ? [`r${random(all.length)}`] : undefined;
      const query = {
        metric: ['igp', 'te', 'delay'][random(3)],
        dataplane,
        maxPaths: 2,
        via,
        topology: dataplane === 'srv6' ? 2 : 0,
      };
      for (const path of compute(graph, source, goal, query).paths.filter(({ segments }) => segments)) {
        const spreads = path.assumptions?.some(({ kind }) => kind === 'parallel-links');
        const shown = spreads
          ? path.hops.slice(1).map(({ name }) => name)
          : path.links.map(({ localIpv4 }) => localIpv4);
        for (const { hops, ends } of routers.forward(source, sids(path))) {
          const taken = hops.map((hop) => (spreads ? `r${hop.to}` : hop.address));
          expect([ends, taken], `seed ${seed}: r${source} to r${goal} by ${sids(path)}`).toEqual([
            goal,
            shown,
          ]);
        }
        seen.lists++;
        seen.acrossAreas += Number(
          path.segments.length === 1 && new Set(path.links.map(({ area }) => area)).size > 1,
        );
        seen.parallel += Number(spreads ?? false);
        seen.srv6 += Number(dataplane === 'srv6');
      }
    }
  }
  for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(20);
});

/** All that the model says, with no trace of the order in which it learnt it. */
function answers(graph) {
  const nodes = [...graph.nodes()].sort((a, b) => a.id.localeCompare(b.id));
  const plain = (value) =>
    JSON.stringify(value, (name, member) => (name === 'route' || name === 'routes' ? undefined : member));
  return {
    nodes: nodes.map((each) => plain([each, graph.displayName(each.id), graph.evidenceFor(each.id)])),
    links: [...graph.links()]
      .map((link) =>
        plain([
          link,
          graph.reverseOf(link)?.id,
          graph
            .wireOf(link)
            .map(({ id }) => id)
            .sort(),
        ]),
      )
      .sort(),
    prefixes: [...graph.prefixes()].map(plain).sort(),
    findings: checkGraph(graph),
    tables: nodes.map(({ id }) =>
      routingTable(graph, { node: id }).routes.map(({ prefix, type, metric, nextHops }) =>
        plain([prefix, type, metric, nextHops.map(({ link, labels }) => [link.id, labels])]),
      ),
    ),
    paths: nodes.map(({ id }) =>
      [{}, { metric: 'te', excludeSrlgs: [1] }, { dataplane: 'srv6' }].map((query) => {
        const { paths, noPath } = computePaths(graph, {
          source: nodes[0].id,
          destination: id,
          maxPaths: 64,
          ...query,
        });
        return (
          noPath ??
          paths
            .map(({ cost, links, segments }) =>
              plain([cost, links.map((link) => link.id), segments?.map(({ sid }) => sid)]),
            )
            .sort()
        );
      }),
    ),
  };
}

test('after any series of changes, the model equals one that is built afresh', () => {
  for (let seed = 1; seed <= 16; seed++) {
    const random = seededRandom(seed);
    // Both IGPs on the same router IDs, so that routers and wires also merge and part.
    const pool = [
      ['isis', seed],
      ['isis', seed + 100],
      ['ospf', seed],
    ].flatMap(([igp, from]) => routesOfAreas(areaNetwork(from, { igp })));
    const graph = new TeGraph({ compact: seed % 2 === 0 });
    for (let round = 0; round < 5; round++) {
      for (let count = round === 0 ? pool.length : 1 + random(60); count > 0; count--) {
        const route = pool[random(pool.length)];
        if (random(3) === 0) graph.delete(route.key);
        else graph.set({ ...route, stale: random(10) === 0 });
      }
      const shuffled = [...graph.routes()].map((route) => [random(1e6), route]).sort(([a], [b]) => a - b);
      expect(answers(graph), `seed ${seed}, round ${round}`).toEqual(
        answers(graphOf(shuffled.map(([, route]) => route))),
      );
    }
  }
});
