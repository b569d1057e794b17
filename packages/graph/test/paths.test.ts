import { describe, expect, test } from 'vitest';
import {
  arc,
  compute,
  graphOf,
  link,
  names,
  node,
  nodeSid,
  prefix,
  router,
  routers,
  sids,
  srgb,
} from './lab.ts';

/** r0 r1 r3 costs 20, and r0 r2 r3 costs 30. */
const square = (upper = {}, lower = {}) =>
  [
    routers(4),
    link(0, 1, upper),
    link(1, 3, upper),
    link(0, 2, { igpMetric: 15, ...lower }),
    link(2, 3, { igpMetric: 15, ...lower }),
  ].flat();
const best = (graph, query) => compute(graph, 0, 3, query).paths[0];

describe('constraints', () => {
  test.each(['10.1.3.0', '10.3.1.0', 'r1--r3', ' R3 -- r1 ', link(3, 1)[0].key])(
    'exclude-links takes %s',
    (name) => {
      expect(names(best(graphOf(square()), { excludeLinks: [name] }))).toBe('r0 r2 r3');
    },
  );

  test('excluding one of two parallel links leaves the other', () => {
    const graph = graphOf(square(), link(1, 3, {}, { parallel: 1 }));
    expect(best(graph, { excludeLinks: ['10.3.1.0'] }).links[1].localIpv4).toBe('10.1.3.1');
  });

  test('an exclusion that names nothing is an error', () => {
    expect(() => best(graphOf(square()), { excludeNodes: ['r9'] })).toThrow(/no router has .* "r9"/);
    expect(() => best(graphOf(square()), { excludeLinks: ['10.9.9.9'] })).toThrow(/"10.9.9.9" is no link/);
  });

  test('a 100 Gbit/s link carries 100 Gbit/s, at the priorities that have it', () => {
    const full = Math.fround(12.5e9);
    const unreservedBandwidth = [full, full, full, full, 1e9, 1e9, 1e9, Number.NaN];
    const graph = graphOf(square({ unreservedBandwidth }));
    expect(best(graph, { bandwidth: 100e9, priority: 3 }).cost).toBe(20);
    expect(compute(graph, 0, 3, { bandwidth: 100e9, priority: 4 }).noPath).toEqual({
      constraint: 'bandwidth',
      message:
        'no path from r0 to r3 is left after requiring 100 Gbit/s unreserved at priority 4: the best has 8 Gbit/s',
      best: 8e9,
    });
    expect(best(graph, { bandwidth: 1 })).toBeUndefined();
  });

  test('extended admin groups count on from bit 32', () => {
    const graph = graphOf(square({ extendedAdminGroup: [0, 0x8000_0000] }));
    expect(best(graph, { excludeAny: [63] }).cost).toBe(30);
    expect(best(graph, { excludeAny: [31] }).cost).toBe(20);
  });

  test('the maximum IS-IS metric keeps a link for traffic engineering only', () => {
    const graph = graphOf(routers(4), link(0, 3, { igpMetric: 0xff_ffff, teMetric: 5 }));
    expect(compute(graph, 0, 3).noPath.constraint).toBe('metric');
    expect(sids(best(graph, { metric: 'te' }))).toEqual([24003]);
  });

  test('each topology has its own links and overload bit', () => {
    const ipv6 = { topology: 2 };
    const graph = graphOf(square(), link(0, 2, {}, ipv6), link(2, 3, {}, ipv6));
    expect([best(graph), best(graph, ipv6)].map(names)).toEqual(['r0 r1 r3', 'r0 r2 r3']);
    expect(compute(graph, 0, 1, ipv6).noPath.constraint).toBe('topology');
    graph.set(node(2, { topologies: [{ id: 2, flags: 8 }] }));
    expect(compute(graph, 0, 3, ipv6).noPath.constraint).toBe('overload');
    expect(best(graph, { excludeNodes: ['r1'] }).cost).toBe(30);
  });

  test('a router is its own path', () => {
    expect(compute(graphOf(square()), 2, 2).paths).toMatchObject([{ cost: 0, links: [], segments: [] }]);
  });
});

describe('limits', () => {
  /** Two links at each of many steps, so that there are 2^steps equal paths. */
  const ladder = (steps, attributes = () => ({})) =>
    Array.from({ length: steps }, (_, at) =>
      [0, 1].flatMap((parallel) => link(at, at + 1, attributes(at, parallel), { parallel })),
    );

  test('equal-cost paths are bounded', () => {
    const result = compute(graphOf(routers(41), ladder(40)), 0, 40, { maxPaths: 1000, dataplane: 'none' });
    expect(new Set(result.paths.map((path) => path.links.map(({ id }) => id).join())).size).toBe(64);
    expect(result.morePaths).toBe(true);
    expect(compute(graphOf(routers(3), ladder(2)), 0, 2, { maxPaths: 4 }).morePaths).toBe(false);
  });

  test('a hopeless search for SRLG-disjoint paths says that it was cut short', () => {
    const lastShared = (at) => ({ srlgs: at === 39 ? [7] : [] });
    const result = compute(graphOf(routers(41), ladder(40, lastShared)), 0, 40, { disjoint: 'srlg' });
    expect(result).toMatchObject({ paths: [], cutShort: false, noPath: { constraint: 'disjoint' } });

    // Each link of the last step shares an SRLG with each of the step before, though any one SRLG can be avoided.
    const triangle = (at, side) => ({
      srlgs: [
        [
          [1, 2],
          [3, 4],
        ],
        [
          [1, 3],
          [2, 4],
        ],
      ][at - 38]?.[side] ?? [100 + 2 * at + side],
    });
    const hard = compute(graphOf(routers(41), ladder(40, triangle)), 0, 40, { disjoint: 'srlg' });
    expect(hard).toMatchObject({ paths: [], cutShort: true });
    expect(hard.noPath.message).toContain('cut short');
  });
});

describe('label stacks', () => {
  const detour = { excludeNodes: ['r1'] };

  test('each label is in the SRGB of the router that reads it', () => {
    const graph = graphOf(square(), node(2, { srCapabilities: srgb([400, 2], [900, 50]) }));
    expect(sids(best(graph))).toEqual([16004]);
    expect(sids(best(graph, detour))).toEqual([16003, 902]);
  });

  test('the MSD of the first link overrides that of the source', () => {
    const graph = graphOf(square(), node(0, { nodeMsds: [{ type: 1, value: 1 }] }));
    expect(best(graph, detour)).toMatchObject({
      segments: undefined,
      segmentsProblem: 'the path needs 2 labels, and the MSD of r0 is 1',
    });
    graph.set(link(0, 2, { igpMetric: 15, linkMsds: [{ type: 1, value: 2 }] })[0]);
    expect(sids(best(graph, detour))).toHaveLength(2);
  });

  test('of equal-cost paths, one that fits the MSD comes first', () => {
    const equalByTe = square({ teMetric: 1, igpMetric: 50 }, { teMetric: 1 });
    const graph = graphOf(equalByTe, node(0, { nodeMsds: [{ type: 1, value: 1 }] }));
    expect(names(best(graph, { metric: 'te' }))).toBe('r0 r2 r3');
  });

  test.each([
    ['anycast', prefix(2, '10.0.0.4/32', { prefixSids: [{ flags: 0, algorithm: 0, index: 4 }] })],
    ['clashing', prefix(2, '10.9.9.9/32', { prefixSids: [{ flags: 0, algorithm: 0, index: 4 }] })],
  ])('a SID that is %s is not used', (_, other) => {
    expect(sids(best(graphOf(square(), other)))).toEqual([16002, 24013]);
  });

  test('a SID for a set of adjacencies is not used', () => {
    const adjacencySids = [{ flags: 0x38, weight: 0, label: 999 }];
    const graph = graphOf(
      routers(4),
      link(0, 3, { adjacencySids }),
      link(0, 3, { adjacencySids }, { parallel: 1 }),
    );
    expect(best(graph)).toMatchObject({
      segments: [{ type: 'node' }],
      assumptions: [{ kind: 'parallel-links' }],
    });
    expect(best(graph, { excludeLinks: ['10.0.3.1'] })).toMatchObject({
      segmentsProblem: 'no prefix or adjacency SID steers traffic from r0 to r3',
      segmentsCause: { kind: 'no-sid', node: { name: 'r0' } },
    });
  });

  test('in OSPF a segment ends at the area border, and a LAN has a plain SID for its designated router', () => {
    const [backbone, area] = ['0.0.0.0', '0.0.0.1'].map((id) => ({ protocolId: 3, area: id }));
    const lan = '10.0.0.4-10.7.0.1';
    const graph = graphOf(
      [
        router(0, {}, backbone),
        router(1, {}, backbone),
        router(2, {}, backbone),
        node(2, {}, area),
        node(3, {}, area),
      ],
      [link(0, 1, {}, backbone), link(1, 2, {}, backbone)],
      [arc(2, lan, { adjacencySids: [{ flags: 0x60, label: 777 }] }, area), arc(3, lan, {}, area)],
      [arc(lan, 2, { igpMetric: undefined }, area), arc(lan, 3, { igpMetric: undefined }, area)],
    );
    const path = best(graph);
    expect([names(path), path.cost, sids(path)]).toEqual(['r0 r1 r2 r3', 30, [16003, 777]]);
  });
});

describe('flexible algorithms', () => {
  const definition = (more) => ({
    algorithm: 128,
    metricType: 1,
    calculationType: 0,
    priority: 100,
    ...more,
  });
  const member = (number, ...flexAlgoDefinitions) => [
    node(number, { srAlgorithms: [0, 128], flexAlgoDefinitions }),
    nodeSid(
      number,
      {},
      [0, 128].map((algorithm) => ({ flags: 0, algorithm, index: algorithm + number + 1 })),
    ),
  ];
  const members = [member(0, definition()), member(1), member(2), member(3)].flat();
  const delay = (min, more) => ({ delayRange: { min, max: 999 }, ...more });
  const flex = (attributes) => ({
    applicationAttributes: [{ standardApplications: '10000000', userApplications: '', ...attributes }],
  });
  const algorithm = { algorithm: 128 };

  test("use the definition's metric, the attributes meant for them and their own SIDs", () => {
    const graph = graphOf(square(delay(1, flex(delay(50))), delay(99, flex(delay(7)))), members);
    const { metric, paths } = compute(graph, 0, 3, algorithm);
    expect([metric, paths[0].cost, sids(paths[0])]).toEqual(['delay', 14, [16132]]);
    expect(best(graph, { metric: 'delay' }).cost).toBe(2);
  });

  test('take legacy attributes only in a network that has no others', () => {
    expect(best(graphOf(square(delay(1), delay(7)), members), algorithm).cost).toBe(2);
    expect(best(graphOf(square(delay(1), flex(delay(7))), members), algorithm).cost).toBe(14);
  });

  test('leave out routers that do not take part', () => {
    const graph = graphOf(square(delay(1), delay(7)), members, node(1));
    expect(names(best(graph, algorithm))).toBe('r0 r2 r3');
    expect(compute(graph, 0, 1, algorithm).noPath.constraint).toBe('algorithm');
  });

  test('follow the definition with the highest priority, then the highest system ID', () => {
    const graph = graphOf(square(delay(1, { adminGroup: 2, srlgs: [9] }), delay(7)), members);
    const costWith = (...routes) => {
      for (const route of routes.flat()) graph.set(route);
      return best(graph, algorithm)?.cost;
    };
    expect(costWith(member(1, definition({ excludeAny: [2], priority: 99 })))).toBe(2);
    expect(costWith(member(1, definition({ excludeAny: [2] })))).toBe(14);
    expect(costWith(member(2, definition({ metricType: 0, excludeSrlgs: [9] })))).toBe(30);
    expect(costWith(member(3, definition({ unsupported: { protocolId: 2, types: [99] } })))).toBeUndefined();
    expect(compute(graph, 0, 3, { algorithm: 129 }).noPath.message).toContain(
      'defines flexible algorithm 129',
    );
  });
});

describe('stale routes', () => {
  test.each([
    ['node', node(1), true],
    ['link', link(1, 3)[0], true],
    ['reverse link', link(1, 3)[1], true],
    ['prefix SID', nodeSid(3), true],
    ['link elsewhere', link(2, 3, { igpMetric: 15 })[0], false],
  ])('a stale %s shows in the result, until it is refreshed', (_, route, stale) => {
    const graph = graphOf(square(), { ...route, stale: true });
    expect(compute(graph, 0, 3)).toMatchObject({ staleRoutes: 1, paths: [{ stale }] });
    graph.set(route);
    expect(compute(graph, 0, 3)).toMatchObject({ staleRoutes: 0, paths: [{ stale: false }] });
  });
});
