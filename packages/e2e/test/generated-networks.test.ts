import { checkGraph, computePaths, TeGraph } from '@bgpls/graph';
import { encodeAnnouncement, encodeNlri, readUpdate } from '@bgpls/linkstate';
import { generateNetwork, referenceWorkload } from '@bgpls/simulator';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const keyOf = ({ nlri }) => encodeNlri(nlri).toString('base64');
const toMessage = ({ nlri, ...attributes }) => encodeAnnouncement({ nlri: [nlri], ...attributes });

function graphOf(routes) {
  const graph = new TeGraph();
  for (const decoded of routes) graph.set({ key: keyOf(decoded), decoded, stale: false });
  return graph;
}

function firstPath(graph, source, destination, constraints) {
  return computePaths(graph, { source, destination, ...constraints }).paths[0];
}

function expectSoundRoutes(routes) {
  expect(new Set(routes.map(keyOf)).size).toBe(routes.length);
  for (const route of routes) {
    const { announced, faults } = readUpdate(toMessage(route), {});
    expect({ faults, route: announced[0].decoded }).toEqual({ faults: [], route });
  }
}

describe('the demo network', () => {
  test('has distinct routes that decode to what they were made from', () => {
    expectSoundRoutes([...generateNetwork().routes()]);
  });

  test('is clean at any size and seed', async () => {
    const sizes = Array.from({ length: 45 }, (_, index) => [index + 3, 1]);
    await fc.assert(
      fc.property(fc.integer({ min: 3, max: 400 }), fc.nat(), (routers, seed) => {
        expect(checkGraph(graphOf(generateNetwork({ routers, seed }).routes()))).toEqual([]);
      }),
      { seed: 1, numRuns: sizes.length + 8, examples: sizes },
    );
  });

  test('has a path from r0 to every router', () => {
    const graph = graphOf(generateNetwork().routes());
    for (let router = 1; router < 36; router++)
      expect(firstPath(graph, 'r0', `r${router}`), `r${router}`).toBeDefined();
  });

  test('has SRv6 and a flexible algorithm from r0 to r20', () => {
    const graph = graphOf(generateNetwork().routes());
    expect(firstPath(graph, 'r0', 'r20', { dataplane: 'srv6' }).segments.at(-1).sid).toMatch(/^fc00:0:/);
    expect(firstPath(graph, 'r0', 'r20', { algorithm: 128 }).segments.at(-1).sid % 1000).toBe(21);
  });

  test('stays clean through its changes, which lead to its current routes, and r0 keeps a label stack to r20', () => {
    const network = generateNetwork();
    const table = new Map([...network.routes()].map((route) => [keyOf(route), route]));
    for (let step = 0; step < 24; step++) {
      const before = new Map(table);
      const { announce, withdraw } = network.nextChange();
      for (const route of withdraw) table.delete(keyOf(route));
      for (const route of announce) table.set(keyOf(route), route);
      expect(table).not.toEqual(before);
      const current = [...network.routes()];
      expect(current.map((route) => table.get(keyOf(route)))).toEqual(current);
      expect(table.size).toBe(current.length);
      const graph = graphOf(current);
      expect(checkGraph(graph)).toEqual([]);
      expect(firstPath(graph, 'r0', 'r20').segments.length).toBeGreaterThan(0);
    }
  });
});

describe('the reference workload', () => {
  const routes = [...referenceWorkload({ routers: 200 })];

  test('has a node, six links and three prefixes for each router, of about 200 octets', () => {
    expectSoundRoutes(routes);
    const kinds = ['node', ...Array(6).fill('link'), ...Array(3).fill('prefix')];
    expect(routes.map(({ nlri }) => nlri.kind)).toEqual(Array(200).fill(kinds).flat());
    expect(Buffer.concat(routes.map(toMessage)).length / routes.length / 200).toBeCloseTo(1, 1);
  });

  test('is clean, and a few hops across', () => {
    const graph = graphOf(routes);
    expect(checkGraph(graph)).toEqual([]);
    const hops = Array.from(
      { length: 199 },
      (_, index) => firstPath(graph, 'r0', `r${index + 1}`, { metric: 'hops' }).cost,
    );
    expect(Math.max(...hops)).toBeLessThanOrEqual(6);
  });

  test('shares no route with the next range of routers, and all with another seed', () => {
    const keys = new Set(routes.map(keyOf));
    expect(
      [...referenceWorkload({ routers: 200, firstRouter: 200 })].filter((route) => keys.has(keyOf(route))),
    ).toEqual([]);
    const reseeded = [...referenceWorkload({ routers: 200, seed: 2 })];
    expect(new Set(reseeded.map(keyOf))).toEqual(keys);
    expect(reseeded[1].linkState).not.toEqual(routes[1].linkState);
  });
});
