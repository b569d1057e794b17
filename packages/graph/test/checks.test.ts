import { generateNetwork } from '@bgpls/simulator';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkGraph, resolveNode } from '../src/index.ts';
import { arc, compute, graphOf, link, node, routers } from './lab.ts';
import { networks, routesOf } from './random-network.ts';

const generated = (options) =>
  graphOf(
    [...generateNetwork(options).routes()].map((decoded) => ({
      key: JSON.stringify(decoded.nlri),
      stale: false,
      decoded,
    })),
  );

test.each([3, 10, 36, 500])('a clean network of %i routers has no findings', (size) => {
  for (const seed of [1, 2]) expect(checkGraph(generated({ routers: size, seed }))).toEqual([]);
});

describe('a fault planted in a generated network', () => {
  function planted(plant) {
    const graph = generated();
    const router = (name) => resolveNode(graph, name);
    plant({
      graph,
      router,
      direct: (name) =>
        graph
          .linksFrom(router(name).id)
          .find(({ to, area }) => area === 'level-2' && !graph.node(to).pseudonode),
      loopback: (name) => graph.prefixesOf(router(name).id).find(({ sids }) => sids.length > 0),
      change: (route, attributes) =>
        graph.set({
          ...route,
          decoded: { ...route.decoded, linkState: { ...route.decoded.linkState, ...attributes } },
        }),
    });
    return checkGraph(graph).map(({ check, message }) => `${check}: ${message}`);
  }
  const sid = (index) => ({ prefixSids: [{ flags: 0x40, algorithm: 0, index }] });

  test('one-way link', () => {
    const findings = planted(({ graph, direct }) => graph.delete(graph.reverseOf(direct('r5')).id));
    expect(findings.filter((each) => !each.startsWith('critical'))).toEqual([
      expect.stringMatching(/^one-way-link: The link from r5 to /),
    ]);
  });

  test('asymmetric metric', () => {
    expect(planted(({ change, direct }) => change(direct('r5').route, { igpMetric: 7777 }))).toEqual([
      expect.stringMatching(/^asymmetric-metric: .*r5 .*IGP metric.* 7777/),
    ]);
  });

  test.each([
    ['r7', 'r5 and r7'],
    ['r30', 'r5 and r30'],
  ])('duplicate router ID on %s', (name, users) => {
    expect(
      planted(({ change, router }) => change(router(name).routes[0], { localIpv4RouterIds: ['10.0.0.6'] })),
    ).toEqual([`duplicate-router-id: Router ID 10.0.0.6 is used by ${users}`]);
  });

  test('one index on two prefixes', () => {
    expect(planted(({ change, loopback }) => change(loopback('r7').route, sid(6)))).toEqual([
      'prefix-sid-clash: SID index 6 is given to 10.0.0.6/32 (r5) and 10.0.0.8/32 (r7)',
    ]);
  });

  test('two indexes on one prefix', () => {
    const findings = planted(({ change, loopback }) => {
      const { decoded } = loopback('r7').route;
      change(
        { key: 'second', stale: false, decoded: { nlri: { ...decoded.nlri, prefix: '10.0.0.6/32' } } },
        sid(500),
      );
    });
    expect(findings).toEqual([
      expect.stringMatching(/^prefix-sid-clash: 10.0.0.6\/32 has SID indexes .*500 \(r7\)/),
    ]);
  });

  test("index outside another router's SRGB", () => {
    const findings = planted(({ change, router, loopback }) => {
      change(loopback('r7').route, sid(2000));
      change(router('r9').routes[0], {
        srCapabilities: {
          ranges: [
            { label: 16000, size: 1500 },
            { label: 50000, size: 500 },
          ],
        },
      });
    });
    expect(findings).toEqual([
      'sid-outside-srgb: SID index 2000 of 10.0.0.8/32 (r7) is outside the SRGB of r9',
    ]);
  });

  test('overloaded router', () => {
    expect(planted(({ change, router }) => change(router('r5').routes[0], { nodeFlags: 0x80 }))).toEqual([
      'overloaded-router: r5 has the overload bit set, and carries no transit traffic',
    ]);
  });

  test('a router on one link, and then on two parallel ones', () => {
    const spur = [node(99), ...link(5, 99)];
    const router = 'critical-router: Losing r5 would cut off 1 router';
    expect(planted(({ graph }) => spur.map((route) => graph.set(route)))).toEqual([
      'critical-link: Losing the link from r5 to r99 (10.5.99.0, level-2) would cut off 1 router',
      router,
    ]);
    expect(
      planted(({ graph }) => [...spur, ...link(5, 99, {}, { parallel: 1 })].map((route) => graph.set(route))),
    ).toEqual([router]);
  });
});

test('one router in two IGPs is no duplicate', () => {
  expect(checkGraph(graphOf(node(0), node(0, {}, { protocolId: 3 })))).toEqual([]);
});

test('critical routers and links are those whose removal parts two other routers', async () => {
  function connectedPairs(network, hops, routers) {
    const reach = routers.map((router) => new Set([router]));
    for (const set of reach) {
      const forwards = (at) => at === [...set][0] || !network.routers[at].overloaded;
      for (const at of set) for (const hop of hops) if (hop.from === at && forwards(at)) set.add(hop.to);
    }
    return reach.flatMap((set) => routers.filter((router) => set.has(router))).length;
  }
  await fc.assert(
    fc.property(networks({ levels: [[2], [1, 2]] }), (network) => {
      const hops = network.hops.filter((hop) => !hop.oneWay);
      const all = [...network.routers.keys()];
      const parts = (left, among) =>
        connectedPairs(network, hops.filter(left), among) < connectedPairs(network, hops, among);
      const critical = all.filter((lost) =>
        parts(
          (hop) => hop.to !== lost,
          all.filter((other) => other !== lost),
        ),
      );
      const bridges = [...network.links.keys()].filter((lost) => parts((hop) => hop.medium !== lost, all));

      const graph = graphOf(routesOf(network));
      const findings = checkGraph(graph).filter(
        ({ nodes }) => !nodes.some((id) => graph.node(id).pseudonode),
      );
      const found = (check) => findings.filter((finding) => finding.check === check);
      expect(found('critical-router').map(({ nodes }) => graph.node(nodes[0]).name)).toEqual(
        critical.map((lost) => `r${lost}`),
      );
      expect(found('critical-link')).toHaveLength(bridges.length);
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('a chain of 12,000 routers exhausts no stack', () => {
  const id = (number) => `0000.0001.${number.toString(16).padStart(4, '0')}`;
  const chain = Array.from({ length: 12_000 }, (_, at) => [
    arc(at === 0 ? 0 : id(at), id(at + 1)),
    arc(id(at + 1), at === 0 ? 0 : id(at)),
  ]);
  const graph = graphOf(routers(1), chain);
  expect(checkGraph(graph)).toHaveLength(12_000 + 11_999);
  expect(compute(graph, 0, 0, { destination: id(12_000) }).paths[0].cost).toBe(120_000);
});
