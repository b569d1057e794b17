import { hasShared } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { protectionOf, routingTable } from '../src/index.ts';
import { areaNetwork, routesOfAreas } from './area-network.ts';
import { Routers } from './forwarding.ts';
import { isisGraph } from './frr-topologies.ts';
import { graphOf, link, node, routers } from './lab.ts';
import { sharedJson } from './recorded.ts';

const POP = 3;

/** Whether the old tables carry a repair to an owner of its prefix, on every branch. Gives the hops of each. */
function carried(simulator, prefix, first, labels) {
  const stack = labels.filter((label) => label !== POP);
  const plain = (router, taken) => {
    const { hops } = simulator.route(router, prefix) ?? {};
    expect(hops && taken.length < 40, 'it is dropped, or loops').toBe(true);
    return hops.length === 0 ? [taken] : hops.flatMap(([hop]) => plain(hop.to, [...taken, hop]));
  };
  // The prefix's own label follows the same route as the plain packet, which goes on where a router has no label.
  const isLabelled =
    prefix.index !== undefined &&
    simulator.network.routers.some((it) => it.labels[prefix.index] === stack.at(-1));
  const whole = simulator.forward(first.to, stack, [first]);
  const branches =
    whole.every(({ ends }) => ends !== undefined) || !isLabelled
      ? whole
      : simulator.forward(first.to, stack.slice(0, -1), [first]);
  return branches.flatMap(({ hops, ends }) => {
    expect(ends, `the stack ${labels} is dropped`).toBeDefined();
    return plain(ends, hops);
  });
}

/** FRR's test topology for the simulator: IPv4, with a hop for each pair of routers on a LAN. */
function simulatorOf({ nodes, links }) {
  const real = nodes.filter(({ pseudonode }) => !pseudonode);
  const number = (name) => real.findIndex((each) => each.name === name);
  const hops = links
    .filter(({ from, ipv4 }) => ipv4 && number(from) >= 0)
    .flatMap(({ from, to, metric, ipv4 }) => {
      const isLan = number(to) < 0;
      const ends = isLan
        ? links.flatMap((exit) => (exit.from === to && exit.to !== from ? exit.to : []))
        : [to];
      const wire = isLan ? to : [from, to].sort().join();
      return ends.map((end) => ({
        from: number(from),
        to: number(end),
        wire,
        area: 0,
        metrics: { 0: metric },
        label: isLan ? undefined : ipv4.adjSid,
      }));
    });
  const described = real.map(({ srgb }) => ({
    areas: [0],
    overloadedIn: [],
    labels: Array.from({ length: 200 }, (_, index) => srgb.base + index),
  }));
  const prefixes = real.flatMap((each, router) =>
    each.prefixes
      .filter(({ prefix }) => prefix.includes('.'))
      .map(({ prefix, metric, sidIndex }) => ({
        text: prefix,
        topology: 0,
        index: sidIndex,
        owners: [{ router, metric }],
      })),
  );
  return { number, simulator: new Routers({ igp: 'isis', routers: described, hops, prefixes }) };
}

test.skipIf(!hasShared('routers'))(
  "repairs have FRR's metrics and next hops, and the old tables carry them round the failure",
  () => {
    const topologies = sharedJson('routers/isis-topologies.json');
    const cases = sharedJson('routers/isis-expected.json').filter(({ kind }) => kind === 'ti-lfa');
    expect(cases).toHaveLength(23);
    for (const { topology, root, protects, ipv4, ipv6 } of cases) {
      const graph = isisGraph(topologies[topology]);
      const { simulator, number } = simulatorOf(topologies[topology]);
      const behind = routingTable(graph, { node: root, backup: 'link' }).routes.filter(
        ({ prefix, nextHops, ecmp }) =>
          !ecmp &&
          (prefix.includes(':') ? ipv6 : ipv4) &&
          nextHops.some(({ link }) => graph.node(link.to).name === protects),
      );
      const ours = behind
        .filter(({ backup }) => backup)
        .map(({ prefix, backup }) => [
          prefix,
          [backup.metric, ...backup.nextHops.map(({ node }) => node.name).sort()],
        ]);
      const theirs = Object.entries({ ...ipv4?.backup, ...ipv6?.backup }).map(
        ([prefix, { metric, nexthops }]) => [
          prefix,
          [metric, ...new Set(nexthops.map(({ via }) => via).sort())],
        ],
      );
      expect
        .soft(Object.fromEntries(ours), `topology ${topology}, ${root} to ${protects}`)
        .toEqual(Object.fromEntries(theirs));
      const usesFailure = ({ wire, from, to }) =>
        wire === [root, protects].sort().join() || (wire === protects && [from, to].includes(number(root)));
      for (const { prefix: text, backup } of behind.filter(
        (route) => route.backup && route.prefix.includes('.'),
      )) {
        const prefix = simulator.network.prefixes.find((each) => each.text === text);
        for (const { node: next, labels, link: sent } of backup.nextHops) {
          const first = simulator.network.hops.find(
            ({ from, to, metrics }) =>
              from === number(root) && to === number(next.name) && metrics[0] === sent.igpMetric,
          );
          for (const hops of carried(simulator, prefix, first, labels)) {
            expect(hops.filter(usesFailure)).toEqual([]);
            expect(hops.reduce((sum, { metrics }) => sum + metrics[0], prefix.owners[0].metric)).toBe(
              backup.metric,
            );
          }
        }
      }
    }
  },
);

test.each(['link', 'node'])(
  'on random networks with areas, the old tables carry each %s repair round the failure',
  (backup) => {
    const seen = { deep: 0, plain: 0, unprotected: 0 };
    for (let seed = 1; seed <= 60; seed++) {
      const network = areaNetwork(seed, { tidy: seed % 2 === 0 });
      const simulator = new Routers(network);
      const graph = graphOf(routesOfAreas(network, simulator));
      const hopOf = ({ link }) => network.hops.find(({ address }) => address === link.localIpv4);
      for (const router of network.routers.keys()) {
        for (const route of routingTable(graph, { node: `r${router}`, backup, topology: 0 }).routes) {
          seen.unprotected += Number(route.unprotected !== undefined);
          const prefix = network.prefixes.find(({ text }) => text === route.prefix);
          for (const repair of route.backup?.nextHops ?? []) {
            const primary = hopOf(route.nextHops[0]);
            const fails = (hop) => (backup === 'link' ? hop.wire === primary.wire : hop.to === primary.to);
            for (const hops of carried(simulator, prefix, hopOf(repair), repair.labels ?? []))
              expect(hops.filter(fails), `seed ${seed}: r${router} to ${route.prefix}`).toEqual([]);
            seen[repair.labels?.length > 1 ? 'deep' : 'plain']++;
          }
        }
      }
    }
    for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(50);
  },
);

describe('coverage', () => {
  const ring = (size) => Array.from({ length: size }, (_, at) => link(at, (at + 1) % size)).flat();

  test('names what has no other path, and counts equal-cost routes apart', () => {
    const graph = graphOf(routers(5), ring(4), link(0, 4));
    expect(protectionOf(graph, { node: 'r0' }).routers).toMatchObject([
      {
        repaired: 2,
        ecmp: 1,
        unprotected: 1,
        gaps: [
          {
            reason: 'no-other-path',
            message: 'there is no path without the link to r4',
            prefixes: ['10.0.0.5/32'],
          },
        ],
      },
    ]);
    expect(protectionOf(graph, { node: 'r0', backup: 'node' }).routers).toMatchObject([
      { repaired: 0, unprotected: 0 },
    ]);
  });

  test('a parallel link is a repair, and a repair deeper than the MSD is none', () => {
    const parallel = graphOf(routers(2), link(0, 1), link(0, 1, { igpMetric: 50 }, { parallel: 1 }));
    expect(
      routingTable(parallel, { node: 'r0', address: '10.0.0.2', backup: 'link' }).routes[0].backup,
    ).toMatchObject({
      metric: 50,
      nextHops: [{ link: { localIpv4: '10.0.1.1' }, labels: [POP] }],
    });
    const shallow = graphOf(routers(7), ring(7), node(0, { nodeMsds: [{ type: 1, value: 1 }] }));
    expect(protectionOf(shallow, { node: 'r0' }).routers[0].gaps).toMatchObject([
      { reason: 'msd', message: 'the repair needs 2 labels, and the MSD is 1' },
    ]);
  });
});
