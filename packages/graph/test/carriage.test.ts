import { encodeNlri } from '@bgpls/linkstate';
import { generateNetwork, pick, referenceWorkload, seededRandom } from '@bgpls/simulator';
import { expect, test } from 'vitest';
import {
  carriageOf,
  computePaths,
  marksOf,
  Shortcut,
  TeGraph,
  withoutAbsentExclusions,
} from '../src/index.ts';

const routeOf = (decoded) => ({ key: encodeNlri(decoded.nlri).toString('base64'), stale: false, decoded });
const WISHES = [{}, { metric: 'te' }, { metric: 'te', excludeAny: [0] }, { metric: 'hops' }, { via: ['r7'] }];

function graphOf(routes) {
  const graph = new TeGraph();
  for (const route of routes) graph.set(routeOf(route));
  return graph;
}

function standingPaths(graph, random, wishes, count) {
  return Array.from({ length: count }).flatMap(() => {
    const query = { source: `r${random(36)}`, destination: `r${random(36)}`, ...pick(random, wishes) };
    const [path] = computePaths(graph, query).paths;
    return path?.segments?.length ? { query, path, labels: path.segments.map(({ sid }) => sid) } : [];
  });
}

test('the labels of a computed path carry traffic along it, over areas, LANs and flexible algorithms', () => {
  const graph = graphOf(generateNetwork().routes());
  const paths = standingPaths(
    graph,
    seededRandom(1),
    [...WISHES, { metric: 'delay' }, { algorithm: 128 }],
    400,
  );
  expect(paths.length).toBeGreaterThan(250);
  for (const { query, path, labels } of paths) {
    const { fault, cost, hops } = carriageOf(graph, query, labels);
    expect({ query, fault, cost, hops }).toEqual({ query, cost: path.cost, hops: path.hops });
    expect(carriageOf(graph, query, [...labels, 999_999]).fault.kind).toBe('undelivered');
    if (path.hops.length < 3) continue;
    expect(carriageOf(graph, { ...query, maxHops: path.links.length - 1 }, labels).fault.kind).toBe(
      'constraint',
    );
    expect(carriageOf(graph, { ...query, excludeNodes: [path.hops[1].id] }, labels).fault.kind).toBe(
      'constraint',
    );
  }
});

test('a change that neither marks a path nor is a shortcut for it leaves it as it was, and the best', () => {
  const random = seededRandom(2);
  const routes = [...referenceWorkload({ routers: 36 })];
  const graph = graphOf(routes);
  const links = routes.filter(({ nlri }) => nlri.kind === 'link');
  const counts = { cleared: 0, changed: 0 };
  for (let round = 0; round < 40; round++) {
    const paths = standingPaths(graph, random, WISHES, 20).map((it) => ({
      ...it,
      before: carriageOf(graph, it.query, it.labels),
    }));
    const link = pick(random, links);
    const linkState = { ...link.linkState, igpMetric: 1 + random(60), teMetric: 1 + random(60) };
    const [change] =
      random(4) === 0 ? graph.delete(routeOf(link).key) : graph.set(routeOf({ ...link, linkState }));
    const shortcut = change?.after && new Shortcut(graph, change.after.from, change.after.to);
    for (const { query, labels, before } of change ? paths : []) {
      const { links: now, cost } = carriageOf(graph, query, labels);
      const isSame =
        String(now) === String(before.links) && cost === computePaths(graph, query).paths[0]?.cost;
      const isNamed =
        marksOf(change).some((mark) => before.marks.includes(mark)) || shortcut?.mayAffect(before);
      expect(isSame || isNamed).toBe(true);
      counts.cleared += Number(!isNamed);
      counts.changed += Number(!isSame);
    }
  }
  expect(counts.cleared).toBeGreaterThan(450);
  expect(counts.changed).toBeGreaterThan(20);
});

test('an exclusion of what is gone excludes nothing', () => {
  const wishes = { excludeNodes: ['r1', 'r99'], excludeLinks: ['10.64.0.0', '10.99.0.0'] };
  expect(withoutAbsentExclusions(graphOf(referenceWorkload({ routers: 4 })), wishes)).toEqual({
    present: { excludeNodes: ['r1'], excludeLinks: ['10.64.0.0'] },
    absent: ['r99', '10.99.0.0'],
  });
});
