import { describe, expect, test } from 'vitest';
import { routingTable, traceAddress } from '../src/index.ts';
import { arc, graphOf, LAN, link, node, nodeSid, prefix, router, routers } from './lab.ts';

const L1 = { protocolId: 1 };
const area = (number, routeType = 1) => ({ protocolId: 3, area: `0.0.0.${number}`, routeType });
const outside = (routeType) => ({ protocolId: 3, routeType });
const OWN = { prefixAttributeFlags: '00' };
const NET = '192.0.2.0/24';

/** The route to an address, as `type metric next-hop:label …`. */
function routeAt(graph, at, address = NET, query = {}) {
  const [route] = routingTable(graph, { node: `r${at}`, address, ...query }).routes;
  const hops = route?.nextHops.map(({ node, labels }) => (labels ? `${node.name}:${labels}` : node.name));
  return route && [route.type, route.metric, ...hops].join(' ');
}
const assumed = (graph, at) => routingTable(graph, { node: `r${at}` }).assumptions.map(({ kind }) => kind);

describe('IS-IS', () => {
  /** r0 is in both levels, with r1 in level 1 and r2 in level 2. */
  const border = (...more) =>
    graphOf(router(0, {}, L1), router(0), router(1, {}, L1), router(2), link(0, 1, {}, L1), link(0, 2), more);

  test('level 1 wins over a cheaper level 2, unless it was leaked down', () => {
    const upper = prefix(2, NET, { prefixMetric: 1, ...OWN });
    expect(routeAt(border(upper, prefix(1, NET, { prefixMetric: 500, ...OWN }, L1)), 0)).toBe(
      'level-1 510 r1',
    );
    const down = prefix(1, NET, { prefixMetric: 0, igpFlags: 0x80 }, L1);
    expect(routeAt(border(upper, down), 0)).toBe('level-2 11 r2');
    expect(routeAt(border(down), 0)).toBe('level-1-inter-area 10 r1');
  });

  test('a level 1 router leaves by the nearest attached router that is not overloaded', () => {
    const exits = (flags) =>
      graphOf(
        routers(3, L1),
        node(1, { nodeFlags: flags }, L1),
        node(2, { nodeFlags: 0x40 }, L1),
        link(0, 1, {}, L1),
        link(0, 2, { igpMetric: 30 }, L1),
      );
    expect([0x40, 0xc0, 0].map((flags) => routeAt(exits(flags), 0))).toEqual([
      'attached 10 r1',
      'attached 30 r2',
      'attached 30 r2',
    ]);
    const trace = traceAddress(exits(0x40), { node: 'r0', address: '192.0.2.1' });
    expect(trace).toMatchObject({ outcome: 'unknown', assumptions: [{ kind: 'missing-area' }] });
  });

  test('maximum metrics keep a link and a prefix out of routing', () => {
    const graph = graphOf(
      routers(3),
      link(0, 1),
      link(0, 2, { igpMetric: 0xff_ffff }),
      prefix(1, NET, { prefixMetric: 0xfe00_0001 }),
    );
    expect([routeAt(graph, 0), routeAt(graph, 0, '10.0.0.3')]).toEqual([undefined, undefined]);
  });

  test('the header overload bit holds for topology 0 alone', () => {
    const both = (a, b) => [...link(a, b), ...link(a, b, {}, { topology: 2 })];
    const graph = graphOf(
      routers(3),
      node(1, { nodeFlags: 0x80 }),
      both(0, 1),
      both(1, 2),
      prefix(2, '2001:db8::/32', {}, { topology: 2 }),
    );
    expect(['10.0.0.2', '10.0.0.3', '2001:db8::1'].map((address) => routeAt(graph, 0, address))).toEqual([
      'level-2 10 r1:3',
      undefined,
      'level-2 20 r1',
    ]);
  });

  test("across a LAN, the next hop is the router, and the label is from that router's SRGB", () => {
    const lan = [0, 1].flatMap((at) => [
      arc(at, LAN, {}, {}, { ipv4InterfaceAddress: `10.9.9.${at}` }),
      arc(LAN, at, { igpMetric: 0 }),
    ]);
    const graph = graphOf(
      routers(3),
      node(1, { srCapabilities: { flags: 0, ranges: [{ label: 30_000, size: 99 }] } }),
      lan,
      link(1, 2),
    );
    expect(routingTable(graph, { node: 'r0', address: '10.0.0.3' }).routes[0].nextHops).toMatchObject([
      { node: { name: 'r1' }, address: '10.9.9.1', labels: [30_003] },
    ]);
  });

  test.each([
    [0x00, 3],
    [0x20, 16_002],
    [0x30, 0],
  ])('with the SID flags %i, the last hop sends %i', (flags, label) => {
    const graph = graphOf(routers(2), link(0, 1), nodeSid(1, {}, [{ flags, algorithm: 0, index: 2 }]));
    expect(routeAt(graph, 0, '10.0.0.2')).toBe(`level-2 10 r1:${label}`);
  });

  test('a mapping server gives labels, but no route', () => {
    const range = { ranges: [{ flags: 0, size: 4, prefixSids: [{ flags: 0, algorithm: 0, index: 100 }] }] };
    const graph = graphOf(
      routers(3),
      link(0, 1),
      link(1, 2),
      prefix(1, '192.0.2.0/32', range),
      prefix(2, '192.0.2.3/32', { prefixMetric: 0 }),
    );
    expect([routeAt(graph, 0, '192.0.2.0'), routeAt(graph, 0, '192.0.2.3')]).toEqual([
      undefined,
      'level-2 20 r1:16103',
    ]);
  });

  test('a flexible algorithm has its own metric, routers and SIDs', () => {
    const takesPart = { srAlgorithms: [0, 128] };
    const definition = { algorithm: 128, metricType: 2, calculationType: 0, priority: 1 };
    const graph = graphOf(
      [0, 1, 2].flatMap((at) => router(at, takesPart)),
      node(0, { ...takesPart, flexAlgoDefinitions: [definition] }),
      nodeSid(2, {}, [{ flags: 0x40, algorithm: 128, index: 53 }]),
      link(0, 1, { teMetric: 1 }),
      link(1, 2, { teMetric: 1 }),
      link(0, 2, { teMetric: 9 }),
    );
    expect(routeAt(graph, 0, '10.0.0.3', { algorithm: 128 })).toBe('level-2 2 r1:16053');
    graph.set(node(1));
    expect(routeAt(graph, 0, '10.0.0.3', { algorithm: 128 })).toBe('level-2 9 r2:3');
  });
});

describe('OSPF', () => {
  /** r0 has r1 and r2 in the backbone. r2 is the border to area 1, with r3. */
  const areas = (...more) =>
    graphOf(
      routers(3, area(0)),
      node(2, {}, area(1)),
      router(3, {}, area(1)),
      link(0, 1, {}, area(0)),
      link(0, 2, { igpMetric: 30 }, area(0)),
      link(2, 3, {}, area(1)),
      more.flat(),
    );
  const offer = (from, metric, where, more) => prefix(from, NET, { prefixMetric: metric, ...more }, where);

  test('the type decides before the metric', () => {
    const offers = [
      offer(1, 900, area(0)),
      offer(2, 500, area(0, 2)),
      offer(1, 100, outside(3)),
      offer(2, 1, outside(4)),
    ];
    expect(offers.map((_, from) => routeAt(areas(offers.slice(from)), 0))).toEqual([
      'intra-area 910 r1',
      'inter-area 530 r2',
      'external-1 110 r1',
      'external-2 1 r2',
    ]);
  });

  test('between equal type 2 metrics the nearer boundary router wins, also from another area', () => {
    expect(routeAt(areas(offer(1, 20, outside(4)), offer(3, 20, outside(4))), 0)).toBe('external-2 20 r1');
    expect(routeAt(areas(offer(3, 20, outside(3))), 0)).toBe('external-1 60 r2');
  });

  test('a forwarding address takes the place of the boundary router', () => {
    expect(routeAt(areas(offer(2, 5, outside(3), { ospfForwardingAddress: '10.0.0.2' })), 0)).toBe(
      'external-1 15 r1',
    );
    expect(routeAt(areas(offer(2, 5, outside(3), { ospfForwardingAddress: '10.7.7.7' })), 0)).toBeUndefined();
  });

  test('an NSSA route stays in its area, which gets no externals', () => {
    const graph = areas(
      offer(3, 7, area(1, 6)),
      prefix(1, '198.51.100.0/24', { prefixMetric: 1 }, outside(4)),
    );
    expect([routeAt(graph, 2), routeAt(graph, 0), routeAt(graph, 3, '198.51.100.1')]).toEqual([
      'nssa-2 7 r3',
      undefined,
      undefined,
    ]);
    expect(assumed(graph, 3)).toEqual(['stub-area']);
  });

  test("a border router heeds only the backbone's summaries, and nobody one of LSInfinity", () => {
    expect(routeAt(areas(offer(3, 1, area(1, 2))), 2)).toBeUndefined();
    expect(routeAt(areas(offer(2, 0xff_ffff, area(0, 2))), 0)).toBeUndefined();
  });

  test('a border router whose other area the feed lacks says so', () => {
    const graph = graphOf(
      routers(2, area(0)),
      node(1, { nodeFlags: 0x10 }, area(0)),
      link(0, 1, {}, area(0)),
      offer(1, 5, area(0, 2)),
    );
    expect([routeAt(graph, 0), routeAt(graph, 1)]).toEqual(['inter-area 15 r1', 'unseen-area 5']);
    expect(assumed(graph, 1)).toContain('missing-area');
    expect(traceAddress(graph, { node: 'r0', address: '192.0.2.1' }).outcome).toBe('unknown');
  });

  test('a summary drops what no longer prefix covers', () => {
    const graph = areas(offer(2, 5, area(0, 2)), prefix(3, '192.0.2.0/25', {}, area(1)));
    const ends = (address) =>
      traceAddress(graph, { node: 'r0', address }).steps.map(({ node, action }) => `${node.name} ${action}`);
    expect(ends('192.0.2.1')).toEqual(['r0 forwards', 'r2 forwards', 'r3 delivers']);
    expect(ends('192.0.2.200')).toEqual(['r0 forwards', 'r2 drops']);
  });
});

test('a trace names a loop between two IGPs', () => {
  const graph = graphOf(
    routers(2),
    routers(2, area(0)),
    link(0, 1),
    link(0, 1, {}, area(0)),
    prefix(1, NET, { prefixMetric: 1, prefixAttributeFlags: '80' }),
    prefix(0, NET, { prefixMetric: 1 }, outside(4)),
  );
  const { outcome, loop } = traceAddress(graph, { node: 'r0', address: '192.0.2.1' });
  expect([outcome, loop.map(({ name }) => name)]).toEqual(['loop', ['r0', 'r1']]);
});

test('a trace into another IGP is no black hole, as BGP may carry it', () => {
  const graph = graphOf(
    routers(2),
    link(0, 1),
    router(1, {}, area(0)),
    router(2, {}, area(0)),
    link(1, 2, {}, area(0)),
  );
  expect(traceAddress(graph, { node: 'r0', address: 'r2' })).toMatchObject({
    outcome: 'unknown',
    assumptions: [{ kind: 'several-igps' }],
  });
});
