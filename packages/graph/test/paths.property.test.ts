import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkGraph, pathCosts } from '../src/index.ts';
import { compute, graphOf } from './lab.ts';
import { hopsOfPath, networks, routesOf } from './random-network.ts';

const RUNS = { seed: 7, numRuns: 400 };
const anyNetwork = networks({ levels: [[2], [2], [1], [1, 2]] });
const maybe = (arbitrary) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const groups = maybe(fc.subarray([0, 1], { minLength: 1 }));
const queries = fc.record({
  metric: fc.constantFrom('igp', 'te', 'delay', 'hops'),
  excludeNodes: maybe(fc.constant(['r2'])),
  excludeSrlgs: maybe(fc.subarray([1, 2, 3])),
  excludeAny: groups,
  includeAny: groups,
  includeAll: groups,
  bandwidth: maybe(fc.constantFrom(2e6, 3e6)),
});

const costOf = (hop, metric) => ({ igp: hop.igp, te: hop.te ?? hop.igp, delay: hop.delay, hops: 1 })[metric];
const total = (path, metric) => path.reduce((sum, hop) => sum + costOf(hop, metric), 0);
const spelt = (path) => path.map((hop) => hop.label).join();

/** In the order in which a reason must name them. */
function rulesOf({ routers }, query) {
  const has = (hop) => (bit) => (hop.colours >> bit) & 1;
  return Object.entries({
    connectivity: () => true,
    'two-way': (hop) => !hop.oneWay,
    overload: (hop) => hop.from === 0 || !routers[hop.from].overloaded,
    metric: (hop) => costOf(hop, query.metric) !== undefined,
    'exclude-nodes': (hop) => !query.excludeNodes || hop.to !== 2,
    'exclude-srlgs': (hop) => !hop.srlgs.some((srlg) => query.excludeSrlgs?.includes(srlg)),
    'exclude-any': (hop) => !query.excludeAny?.some(has(hop)),
    'include-any': (hop) => query.includeAny?.some(has(hop)) ?? true,
    'include-all': (hop) => query.includeAll?.every(has(hop)) ?? true,
    bandwidth: (hop) => hop.megabits * 1e6 >= (query.bandwidth ?? 0),
  });
}

/** Every loop-free path from r0 to r1. */
function bruteForce(network, rules, trail = []) {
  const at = trail.at(-1)?.to ?? 0;
  if (at === 1) return [trail];
  const repeats = (hop) => trail.some(({ from, medium }) => from === hop.to || medium === hop.medium);
  return network.hops
    .filter((hop) => hop.from === at && !repeats(hop) && rules.every(([, allows]) => allows(hop)))
    .flatMap((hop) => bruteForce(network, rules, [...trail, hop]));
}

describe('compared with brute force', () => {
  test('the equal-cost paths are exactly the cheapest, and a reason names the first constraint to leave none', async () => {
    const outcomes = new Set();
    await fc.assert(
      fc.property(anyNetwork, queries, (network, query) => {
        const graph = graphOf(routesOf(network));
        const rules = rulesOf(network, query);
        const all = bruteForce(network, rules);
        const least = Math.min(...all.map((path) => total(path, query.metric)));
        const result = compute(graph, 0, 1, { ...query, maxPaths: 64, dataplane: 'none' });
        const cheapest = all.filter((path) => total(path, query.metric) === least);
        expect(result.paths.map((path) => spelt(hopsOfPath(network, path))).sort()).toEqual(
          cheapest.map(spelt).sort(),
        );
        expect(result.paths.map((path) => path.cost)).toEqual(cheapest.map(() => least));
        expect(pathCosts(graph, 'r0', ['r1'], query)).toEqual([least]);
        const decisive = rules.find((_, last) => bruteForce(network, rules.slice(0, last + 1)).length === 0);
        expect(result.noPath?.constraint).toBe(decisive?.[0]);
        outcomes.add(result.noPath?.constraint ?? Math.min(cheapest.length, 2));
      }),
      RUNS,
    );
    expect([...outcomes]).toEqual(
      expect.arrayContaining([1, 2, 'two-way', 'overload', 'include-all', 'bandwidth']),
    );
  });

  test.each(['link', 'srlg'])('a %s-disjoint pair has the least total cost', async (disjoint) => {
    const risks = (path) =>
      path.flatMap((hop) => [`on ${hop.medium}`, ...(disjoint === 'srlg' ? hop.srlgs : [])]);
    const apart = (a, b) => !risks(a).some((risk) => risks(b).includes(risk));
    let pairs = 0;
    await fc.assert(
      fc.property(anyNetwork, fc.constantFrom('igp', 'te'), (network, metric) => {
        const all = bruteForce(network, rulesOf(network, { metric }));
        const sums = all.flatMap((a) =>
          all.filter((b) => apart(a, b)).map((b) => total([...a, ...b], metric)),
        );
        const result = compute(graphOf(routesOf(network)), 0, 1, { metric, disjoint, dataplane: 'none' });
        expect(result.cutShort).toBe(false);
        if (sums.length === 0) {
          expect(result.paths).toEqual([]);
          expect(result.noPath.constraint === 'disjoint').toBe(all.length > 0);
          return;
        }
        const [a, b] = result.paths.map((path) => hopsOfPath(network, path));
        expect(all.map(spelt)).toEqual(expect.arrayContaining([spelt(a), spelt(b)]));
        expect(apart(a, b)).toBe(true);
        expect(total([...a, ...b], metric)).toBe(Math.min(...sums));
        pairs++;
      }),
      RUNS,
    );
    expect(pairs).toBeGreaterThan(RUNS.numRuns / 4);
  });
});

test('a graph that has been through changes and queries equals one built afresh, and ends empty', async () => {
  const everything = (graph) => ({
    nodes: [...graph.nodes()].sort((a, b) => a.id.localeCompare(b.id)),
    reverses: Object.fromEntries([...graph.links()].map((link) => [link.id, graph.reverseOf(link)?.id])),
    paths: ['igp', 'te'].map((metric) => compute(graph, 0, 1, { metric, maxPaths: 3 })),
    findings: checkGraph(graph),
    counts: graph.counts,
  });
  await fc.assert(
    fc.property(anyNetwork, anyNetwork, (earlier, later) => {
      const graph = graphOf(routesOf(earlier).map((route) => ({ ...route, stale: true })));
      everything(graph);
      const routes = routesOf(later);
      for (const route of routes.toReversed()) graph.set(route);
      for (const { key, stale } of graph.routes()) if (stale) graph.delete(key);
      expect(everything(graph)).toEqual(everything(graphOf(routes)));
      for (const { key } of routes) graph.delete(key);
      expect(graph.counts).toEqual({ nodes: 0, links: 0, prefixes: 0, routes: 0, staleRoutes: 0 });
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});
