import { hasShared } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { linkLoads, worstFailures } from '../src/index.ts';
import { arc, graphOf, LAN, link, node, routers } from './lab.ts';
import { sharedJson } from './recorded.ts';

const NETWORKS = ['abilene', 'brain', 'cost266', 'geant', 'germany50', 'janos-us-ca', 'nobel-eu', 'ta2'];

const loadsOf = (graph, { links }) =>
  Object.fromEntries(
    links.map(({ from, to, load }) => [`${graph.node(from).name} ${graph.node(to).name}`, load]),
  );

test.skipIf(!hasShared('traffic')).each(NETWORKS)(
  'the loads of %s equal those that TopoHub publishes',
  (name) => {
    const { nodes, edges, graph: given } = sharedJson(`traffic/${name}.json`);
    // Every other network has no loopbacks, so that its traffic goes to the routers themselves.
    const described = NETWORKS.indexOf(name) % 2 ? routers(nodes.length) : nodes.map(({ id }) => node(id));
    const graph = graphOf(
      described,
      edges.map(({ source, target }) => link(source, target, { igpMetric: 1 })),
    );
    const demands = Object.entries(given.demands).flatMap(([a, row]) =>
      Object.entries(row).flatMap(([b, bandwidth]) => [
        { from: `r${a}`, to: `r${b}`, bandwidth },
        { from: `r${b}`, to: `r${a}`, bandwidth },
      ]),
    );
    const loads = loadsOf(graph, linkLoads(graph, demands));
    const percent = (from, to) => (100 * loads[`r${from} r${to}`]) / Math.max(...Object.values(loads));
    const errors = edges.flatMap(({ source, target, ecmp_fwd: there, ecmp_bwd: back }) => [
      percent(source, target) - there.org,
      percent(target, source) - back.org,
    ]);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(0.01);
  },
);

describe('a square with an island', () => {
  const tenGig = { maxBandwidth: 1.25e9 };
  const square = [
    link(0, 1, tenGig),
    link(1, 3, tenGig),
    link(0, 2, tenGig),
    link(2, 3, { ...tenGig, utilizedBandwidth: 2.5e8 }),
  ];
  const graph = graphOf(routers(5), square, link(0, 1, {}, { topology: 2 }));
  const demands = [
    { from: 'r0', to: 'r3', bandwidth: 8e9 },
    { from: 'r1', to: 'r3', bandwidth: 1e9 },
    { from: 'r0', to: 'r4', bandwidth: 5 },
  ];

  test('each direction comes once, with its utilisation and the demands behind it', () => {
    const { links, behind, unrouted } = linkLoads(graph, demands, 'r1--r3');
    expect(links.map(({ utilisation }) => utilisation)).toEqual([0.5, 0.4, 0.4, 0.4, 0, 0, 0, 0]);
    expect(behind.map(({ part }) => part)).toEqual([4e9, 1e9]);
    expect(unrouted).toMatchObject([{ part: 5, at: expect.stringMatching(/0001$/) }]);
  });

  test('without demands, the loads are those that routers advertise', () => {
    expect(
      linkLoads(graph)
        .links.map(({ utilisation }) => utilisation)
        .slice(0, 3),
    ).toEqual([0.2, 0.2, undefined]);
  });

  test('an unknown router is named with its line', () => {
    expect(() => linkLoads(graph, [{ from: 'r0', to: 'r77', bandwidth: 1, line: 12 }])).toThrow(
      /^line 12: no router .*"r77"/,
    );
  });

  test('the worst failure fills a link most', () => {
    const { normal, failures } = worstFailures(graph, demands);
    expect([normal.fullest.utilisation, failures[0].fullest.utilisation, failures.length]).toEqual([
      0.5, 0.9, 8,
    ]);
  });
});

test('traffic across a LAN loads the links into it and out of it', () => {
  const graph = graphOf(
    routers(3),
    [0, 1, 2].flatMap((at) => [arc(at, LAN), arc(LAN, at, { igpMetric: 0 })]),
  );
  const loads = loadsOf(
    graph,
    linkLoads(
      graph,
      [0, 1].map((at) => ({ from: `r${at}`, to: 'r2', bandwidth: 3 })),
    ),
  );
  expect(loads).toMatchObject({ [`r0 ${LAN}`]: 3, [`${LAN} r2`]: 6, [`${LAN} r0`]: 0 });
});
