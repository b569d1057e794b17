// What FRR and freeRtr really sent.
import { hasShared } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { checkGraph, computePaths, routingTable, traceAddress } from '../src/index.ts';
import { names, sids } from './lab.ts';
import { sharedGraph } from './recorded.ts';

const feed = (name) => sharedGraph(`routers/live/${name}.hex`);
const between = (graph, from, to, query) =>
  computePaths(graph, { source: `10.0.0.${from}`, destination: `10.0.0.${to}`, ...query });
const findings = (graph, ...checks) =>
  checkGraph(graph).flatMap(({ check, message }) =>
    checks.length === 0 || checks.includes(check) ? message : [],
  );

describe.skipIf(!hasShared('routers/live'))('recorded sessions', () => {
  test.each(['frr-isis-flat', 'frr-ospf-flat', 'frr-isis-mt-srv6'])(
    '%s is sound, and r3 has its own SRGB',
    (name) => {
      const graph = feed(name);
      expect(findings(graph)).toEqual([]);
      expect(between(graph, 1, 6).paths.map((path) => [path.cost, sids(path)])).toEqual([
        [85, [16002, 16006]],
      ]);
      const [route] = routingTable(graph, { node: '10.0.0.1', address: '10.0.0.6' }).routes;
      expect([...new Set(route.nextHops.flatMap(({ labels }) => labels))]).toEqual([16006, 20006]);
    },
  );

  test('IPv6 has its own topology, and nothing says which of two parallel links is which there', () => {
    const graph = feed('frr-isis-mt-srv6');
    expect(sids(between(graph, 1, 3, { dataplane: 'srv6' }).paths[0])).toEqual(['fcbb:bbbb:3::']);
    expect(between(graph, 1, 2, { dataplane: 'srv6' }).paths[0].assumptions).toMatchObject([
      { kind: 'doubtful-link' },
    ]);
  });

  test('routers that are all named vm are told apart, and two islands are found', () => {
    const graph = feed('frr-isis-l1l2-lan');
    expect(between(graph, 1, 3).noPath.message).toBe('no links lead from vm (10.0.0.1) to vm (10.0.0.3)');
    expect(findings(graph, 'duplicate-hostname', 'split-network')).toEqual([
      expect.stringContaining('The host name vm is used by 10.0.0.1, '),
      expect.stringContaining('The network is in 2 pieces'),
    ]);
  });

  test('where the feed lacks a link that the routers have, a trace does not claim a black hole', () => {
    const trace = traceAddress(feed('frr-isis-l1l2-lan'), { node: '10.0.0.1', address: '10.0.0.6' });
    expect(trace).toMatchObject({
      outcome: 'unknown',
      assumptions: [{ message: expect.stringContaining('shares 10.1.3.0/24') }],
    });
  });

  test('a feed without links names the setting that FRR lacks', () => {
    const graph = feed('frr-isis-no-link-params');
    expect(findings(graph, 'feed-oddity')).toEqual([expect.stringContaining('link-params')]);
    expect(routingTable(graph, { node: 'r1' }).assumptions).toMatchObject([{ kind: 'missing-links' }]);
  });

  test.each(['freertr-isis-l1l2-lan', 'freertr-ospf2'])(
    "%s has oddities of the feed, and no fault of the network's",
    (name) => {
      const graph = feed(name);
      expect(new Set(checkGraph(graph).map(({ check }) => check))).toEqual(new Set(['feed-oddity']));
      expect(findings(graph).join('\n')).toMatch(/looks like a LAN.*but no SRGB/s);
      const [path] = computePaths(graph, { source: 'f1', destination: 'f4' }).paths;
      expect([names(path), path.cost, path.segmentsCause.kind]).toEqual(['f1 f2 f4', 20, 'no-srgb']);
      const [route] = routingTable(graph, { node: 'f1', address: '10.0.0.5' }).routes;
      expect([route.metric, ...route.nextHops.map(({ node }) => node.name)]).toEqual([40, 'f2', 'f3']);
    },
  );
});
