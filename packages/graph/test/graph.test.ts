import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LiveGraph, PrefixTable, resolveNode } from '../src/index.ts';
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
  srgb,
} from './lab.ts';

const R0 = 'isis:0:65000:0000.0000.0001';

describe('vertices', () => {
  test('a router in two levels or areas is one, and so it is in two IGPs, unless its AS or host name differs', () => {
    const ospf = (area) => node(0, {}, { protocolId: 3, area });
    const graph = graphOf(
      [node(0), node(0, {}, { protocolId: 1 }), route('node', '0000.0000.0001.00', {}, {})],
      [
        ospf('0.0.0.1'),
        ospf('0.0.0.0'),
        node(0, { nodeName: 'other' }, { identifier: '7' }),
        node(0, {}, { as: 1 }),
      ],
    );
    expect([...graph.nodes()].map(({ id, areas }) => [id, ...areas])).toEqual([
      [R0, '0.0.0.0', '0.0.0.1', 'level-1', 'level-2'],
      ['isis:7:65000:0000.0000.0001', 'level-2'],
      ['isis:0:1:0000.0000.0001', 'level-2'],
    ]);
  });

  describe('a border router of IS-IS, OSPF and a BGP peering', () => {
    const ospf = { protocolId: 3, area: '0.0.0.0' };
    const ends = {
      local: { as: 65000, bgpRouterId: '10.0.0.3' },
      remote: { as: 64999, bgpRouterId: '10.9.9.9' },
    };
    const routes = [
      [routers(2), link(0, 1), link(1, 2, {}, ospf), router(2, {}, ospf)],
      router(1, { nodeName: undefined, srCapabilities: srgb([700, 10]) }, ospf),
      route('link', 2, { protocolId: 7 }, ends, { peerNodeSids: [{ flags: 0xc0, label: 555 }] }),
    ].flat(2);

    test('joins them, and reads each label in the SRGB of that IGP', () => {
      const [path] = compute(graphOf(routes), 0, 0, { destination: '10.9.9.9', metric: 'hops' }).paths;
      expect([names(path), sids(path)]).toEqual(['r0 r1 r2 10.9.9.9', [16002, 703, 555]]);
    });

    test('gives the same graph, and changes that add up to it, in whatever order routes come and go', async () => {
      const duplicate = node(7, { localIpv4RouterIds: ['10.0.0.2'], nodeName: 'r1' });
      const steps = fc.array(fc.tuple(fc.constantFrom(...routes, duplicate), fc.nat(2)), {
        minLength: 30,
        maxLength: 80,
      });
      const contents = (graph) =>
        new Map([...graph.nodes(), ...graph.links(), ...graph.prefixes()].map((each) => [each.id, each]));
      await fc.assert(
        fc.property(steps, (history) => {
          const graph = graphOf();
          const replayed = new Map();
          for (const { before, after } of history.flatMap(([each, add]) =>
            add ? graph.set(each) : graph.delete(each.key),
          )) {
            expect(replayed.get((before ?? after).id)).toBe(before);
            if (after) replayed.set(after.id, after);
            else replayed.delete(before.id);
          }
          expect(replayed).toEqual(contents(graph));
          expect(contents(graphOf([...graph.routes()].reverse()))).toEqual(replayed);
        }),
        { seed: 5, numRuns: 100 },
      );
    });

    test('is not reported as lost when it turns out to be one router', () => {
      const graph = graphOf(node(1, {}, ospf));
      expect(graph.set(node(1)).map(({ after, mergedInto }) => mergedInto ?? after.areas)).toEqual([
        ['0.0.0.0', 'level-2'],
        'isis:0:65000:0000.0000.0002',
      ]);
    });
  });

  test('changes give old and new values, and a node lasts while any route names it', () => {
    const graph = graphOf();
    const told = (changes) =>
      changes.map(({ kind, before, after }) => [
        kind,
        before?.name ?? before?.igpMetric,
        after?.name ?? after?.igpMetric,
      ]);
    expect(told(graph.set(node(0)))).toEqual([['node', undefined, 'r0']]);
    expect(told(graph.set(arc(0, 1)))).toEqual([
      ['node', undefined, '0000.0000.0002'],
      ['link', undefined, 10],
    ]);
    expect(told(graph.set(arc(0, 1, { igpMetric: 5 })))).toEqual([['link', 10, 5]]);
    expect(told(graph.delete(node(0).key))).toEqual([['node', 'r0', '0000.0000.0001']]);
    expect(graph.delete(arc(0, 1).key).map(({ kind, after }) => [kind, after])).toEqual([
      ['link', undefined],
      ['node', undefined],
      ['node', undefined],
    ]);
    expect(graph.delete('absent')).toEqual([]);
  });
});

describe('the two directions of a link', () => {
  const reverses = (...routes) => {
    const graph = graphOf(routes);
    return routes.map(({ key }) =>
      routes.findIndex((other) => other.key === graph.reverseOf(graph.link(key))?.id),
    );
  };
  const described = (from, to, nlri, attributes) => arc(from, to, attributes, {}, nlri);

  test('parallel links pair by address, and one that has lost its reverse does not borrow another', () => {
    expect(
      reverses(...link(0, 1), ...link(0, 1, {}, { parallel: 1 }), link(0, 1, {}, { parallel: 2 })[0]),
    ).toEqual([1, 0, 3, 2, -1]);
  });

  test('unnumbered links that borrow one address pair by link ID, also from the attribute', () => {
    const half = (from, to, local, remote) =>
      described(
        from,
        to,
        { ipv4InterfaceAddress: `1.1.1.${from}`, ipv4NeighborAddress: `1.1.1.${to}`, unknown: [local] },
        { linkIds: { local, remote } },
      );
    expect(reverses(half(0, 1, 1, 8), half(0, 1, 2, 7), half(1, 0, 7, 2), half(1, 0, 8, 1))).toEqual([
      3, 2, 1, 0,
    ]);
  });

  test.each([
    [{}, {}],
    [{ ipv4InterfaceAddress: '1.1.1.1' }, { ipv4InterfaceAddress: '1.1.1.2' }],
    [{ linkIds: { local: 4, remote: 0 } }, { linkIds: { local: 9, remote: 0 } }],
    [{ linkIds: { local: 4, remote: 0 } }, { ipv4InterfaceAddress: '1.1.1.2' }],
  ])('%j and %j pair, as nothing speaks against it', (there, back) => {
    expect(reverses(described(0, 1, there), described(1, 0, back))).toEqual([1, 0]);
  });

  test('a link back in another level or topology does not count', () => {
    expect(reverses(arc(0, 1), arc(1, 0, {}, { protocolId: 1 }), arc(1, 0, {}, { topology: 2 }))).toEqual([
      -1, -1, -1,
    ]);
  });

  test('a link in two levels is one link to equal-cost and disjoint paths', () => {
    const graph = graphOf(routers(2), link(0, 1), link(0, 1, {}, { protocolId: 1 }));
    expect(compute(graph, 0, 1, { maxPaths: 8 }).paths).toHaveLength(1);
    expect(compute(graph, 0, 1, { disjoint: 'link' }).noPath.constraint).toBe('disjoint');
  });
});

describe('names', () => {
  const graph = graphOf(
    node(0, { nodeName: 'Core-1', localIpv6RouterIds: ['2001:db8::1'] }),
    [prefix(0, '10.5.5.5/32'), arc(0, 1, { localIpv4RouterIds: ['10.6.6.6'] })],
    route('node', undefined, { protocolId: 7 }, { local: { as: 65000, bgpRouterId: '10.0.0.1' } }),
    [
      node(1, { nodeName: 'twin' }),
      node(2, { nodeName: 'twin' }),
      node(3, { nodeName: 'Twin' }),
      node(4, { nodeName: '__proto__' }),
    ],
  );

  test.each([
    'Core-1',
    ' core-1 ',
    '10.0.0.1',
    '2001:DB8:0::1',
    '0000.0000.0001',
    '000000000001',
    '0000.0000.0001.00',
    '10.5.5.5',
    '10.6.6.6',
    R0,
  ])('%s finds the router', (name) => expect(resolveNode(graph, name).id).toBe(R0));

  test('an ambiguous name lists the candidates, and exact letter case settles a tie', () => {
    expect(() => resolveNode(graph, 'twin')).toThrow(
      '"twin" is ambiguous. Use one of: twin (10.0.0.2); twin (10.0.0.3)',
    );
    expect(resolveNode(graph, 'Twin').routerIds).toEqual(['10.0.0.4']);
    expect(resolveNode(graph, '__proto__').routerIds).toEqual(['10.0.0.5']);
    expect(() => resolveNode(graph, 'constructor')).toThrow(expect.objectContaining({ kind: 'unknown' }));
  });

  test('a router that is renamed loses its old name', () => {
    const renamed = graphOf(node(0), node(0, { nodeName: 'new' }));
    expect(resolveNode(renamed, 'new').id).toBe(R0);
    expect(() => resolveNode(renamed, 'r0')).toThrow('no router');
  });
});

test('an address lies behind the originator of its longest prefix', () => {
  const graph = graphOf(
    [
      prefix(0, '10.0.0.0/8'),
      prefix(1, '10.1.2.3/16', { prefixMetric: 9 }),
      prefix(2, '10.1.0.0/16', { prefixMetric: 5 }),
    ],
    [prefix(0, '10.1.0.0/16', { igpFlags: 0x80 }), prefix(1, '::/0')],
  );
  const table = new PrefixTable(graph.prefixes());
  const owners = ['10.2.0.1', '10.1.255.255', '2001:db8::1', '11.0.0.0', 'x'].map((address) =>
    table.match(address)?.node.at(-1),
  );
  expect(owners).toEqual(['1', '3', '2', undefined, undefined]);
});

test('a live graph is out of date until it has synced, and again when told', () => {
  const live = new LiveGraph();
  const heard = [];
  live.listen((event) => heard.push(`${event.type} ${live.graph.counts.nodes} ${live.outOfDate}`));
  live.apply({ type: 'route', route: node(0) });
  live.apply({ type: 'synced' });
  live.apply({ type: 'withdraw', route: node(0) });
  live.apply({ type: 'out-of-date', reason: 'cut off' });
  live.close('gone');
  expect(heard).toEqual([
    'route 1 the topology is still loading',
    'change 1 the topology is still loading',
    'freshness 1 undefined',
    'route 0 undefined',
    'change 0 undefined',
    'freshness 0 cut off',
    'freshness 0 gone',
    'closed 0 gone',
  ]);
});
