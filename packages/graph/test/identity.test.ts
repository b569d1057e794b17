import { describe, expect, test } from 'vitest';
import { checkGraph, resolveNode } from '../src/index.ts';
import {
  arc,
  compute,
  graphOf,
  link,
  names,
  node,
  prefix,
  route,
  router,
  routers,
  sids,
  systemId,
} from './lab.ts';

const OSPF = { protocolId: 3, area: '0.0.0.0' };
const checks = (graph) => [...new Set(checkGraph(graph).map(({ check }) => check))];
const ring = (where, attributes) =>
  [routers(3, where), link(0, 1, attributes, where), link(1, 2, {}, where), link(0, 2, {}, where)].flat();

/** The same routes from a producer that words its descriptors otherwise. */
function reworded(routes, change) {
  return routes.map(({ decoded }) => {
    const { local, remote } = decoded.nlri;
    const nlri = {
      ...decoded.nlri,
      local: { ...local, ...change },
      remote: remote && { ...remote, ...change },
    };
    return { key: JSON.stringify(nlri), stale: false, decoded: { ...decoded, nlri } };
  });
}

describe('one router', () => {
  const named = (nodeName, ...ids) => ({ nodeName, localIpv4RouterIds: ids });

  test.each([
    ['by any of its router IDs', named('r0', '10.9.9.9', '10.0.0.1'), 1],
    ['by a full and a short host name', named('R0.example.net', '10.0.0.1'), 1],
    ['not under two host names', named('other', '10.0.0.1'), 2],
    ['not by its host name alone', named('r0', '10.9.9.9'), 2],
  ])('is found in two IGPs %s', (_, attributes, count) => {
    expect(graphOf(node(0, attributes), node(0, {}, OSPF)).counts.nodes).toBe(count);
  });

  test('is never made by the router ID 0.0.0.0', () => {
    const nameless = named(undefined, '0.0.0.0');
    const graph = graphOf(node(0, nameless), node(1, nameless), node(2, nameless, { identifier: '7' }));
    expect(graph.counts.nodes).toBe(3);
    expect(checks(graph)).not.toContain('duplicate-router-id');
  });

  test('says why it is one', () => {
    const graph = graphOf(node(0), node(0, {}, OSPF));
    expect(graph.evidenceFor(resolveNode(graph, 'r0').id)).toMatchObject([
      { kind: 'router-id', message: expect.stringContaining('10.0.0.1'), doubtful: false },
    ]);
  });
});

test.each([
  ['without its AS', { as: undefined }],
  ['under another BGP-LS identifier', { bgpLsId: 9 }],
])('a second producer that reports the network %s adds nothing to it', (_, change) => {
  const graph = graphOf(ring(), reworded(ring(), change));
  expect([graph.counts.nodes, checks(graph)]).toEqual([3, []]);
  expect([...graph.links()].filter(({ id }) => !graph.isCopy(id))).toHaveLength(6);
  expect(compute(graph, 0, 1, { maxPaths: 8 }).paths.map(sids)).toEqual([[16002]]);
  expect(compute(graph, 0, 1, { disjoint: 'link' }).paths.map(names)).toEqual(['r0 r1', 'r0 r2 r1']);
});

describe.each([
  ['another IGP', OSPF],
  ['another level', { protocolId: 1 }],
  ['another instance', { identifier: '7' }],
])('a wire that is also in %s', (_, where) => {
  const graph = graphOf(ring({}, { srlgs: [5], adminGroup: 1 }), ring(where));

  test.each([{ excludeLinks: ['10.1.0.0'] }, { excludeSrlgs: [5] }, { excludeAny: [0] }])(
    'is avoided in both for %j',
    (query) => {
      expect(compute(graph, 0, 1, { ...query, maxPaths: 64 }).paths.map(names)).not.toContain('r0 r1');
      expect(names(compute(graph, 0, 1, query).paths[0])).toBe('r0 r2 r1');
    },
  );

  test('is no second path', () => {
    expect(compute(graph, 0, 1, { disjoint: 'link' }).paths.map(names)).toEqual(['r0 r1', 'r0 r2 r1']);
  });
});

test('parallel links that no descriptor tells apart are paired, and marked as doubtful', () => {
  const half = (from, to, local, igpMetric) =>
    arc(from, to, { igpMetric }, {}, { linkIds: { local, remote: 0 } });
  const graph = graphOf(
    routers(2),
    half(0, 1, 1, 10),
    half(0, 1, 2, 50),
    half(1, 0, 3, 50),
    half(1, 0, 4, 10),
  );
  const [path] = compute(graph, 0, 1).paths;
  expect(graph.reverseOf(path.links[0]).localId).toBe(4);
  expect(graph.evidenceFor(path.links[0].id)).toMatchObject([{ doubtful: true }]);
  expect(path.assumptions).toMatchObject([{ kind: 'doubtful-link' }]);
  expect(checks(graph)).toEqual([]);
});

test('a link between two ASes is one link from two halves, or from one', () => {
  const far = { as: 65001 };
  const half = (from, to, near, as) =>
    route(
      'link',
      from,
      near,
      {
        remote: { as, igpRouterId: systemId(to) },
        ipv4InterfaceAddress: `10.5.5.${from}`,
        ipv4NeighborAddress: `10.5.5.${to}`,
      },
      { igpMetric: 10, adjacencySids: [{ flags: 0, label: 900 + from }] },
    );
  const graph = graphOf(routers(2), link(0, 1), router(2, {}, far), half(1, 2, {}, 65001));
  expect(sids(compute(graph, 0, 2).paths[0])).toEqual([16002, 901]);
  expect(checks(graph)).not.toContain('one-way-link');
  graph.set(half(2, 1, far, 65000));
  expect(graph.reverseOf(compute(graph, 2, 1).paths[0].links[0]).localIpv4).toBe('10.5.5.1');
});

describe('names', () => {
  test('an interface address names its router, and a leaked loopback its owner', () => {
    const loopback = (at, flags, where) => prefix(at, '10.7.7.7/32', { prefixAttributeFlags: flags }, where);
    const graph = graphOf(ring(), loopback(2, '00', { protocolId: 1 }), loopback(0, '40'), loopback(1, '40'));
    expect(['10.1.2.0', '10.2.1.0', '10.7.7.7'].map((address) => resolveNode(graph, address).name)).toEqual([
      'r1',
      'r2',
      'r2',
    ]);
  });

  test('namesakes are told apart, found by those names, and reported', () => {
    const graph = graphOf(ring(), node(1, { nodeName: 'r0' }));
    const shown = [...graph.nodes()].map(({ id }) => graph.displayName(id));
    expect(shown).toEqual(['r0 (10.0.0.1)', 'r0 (10.0.0.2)', 'r2']);
    expect(resolveNode(graph, shown[1]).routerIds).toEqual(['10.0.0.2']);
    expect(() => resolveNode(graph, 'r0')).toThrow(/ambiguous/);
    expect(checks(graph)).toEqual(['duplicate-hostname']);
  });
});

test('routers with no link, and one subnet on two links, are findings', () => {
  expect(checks(graphOf(routers(6)))).toContain('split-network');
  const numbered = (a, b, first) =>
    [
      [a, b, 0],
      [b, a, 1],
    ].flatMap(([from, to, end]) => [
      arc(
        from,
        to,
        {},
        {},
        { ipv4InterfaceAddress: `10.8.0.${first + end}`, ipv4NeighborAddress: `10.8.0.${first + 1 - end}` },
      ),
      prefix(from, '10.8.0.0/24', { prefixMetric: 10 }),
    ]);
  expect(checks(graphOf(routers(3), numbered(0, 1, 1), link(1, 2), link(0, 2)))).toEqual([]);
  expect(checks(graphOf(routers(3), numbered(0, 1, 1), numbered(1, 2, 3), link(0, 2)))).toEqual([
    'duplicate-subnet',
  ]);
});
