import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { distance } from '../src/layout/geometry.ts';
import * as layouts from '../src/layout/layout.ts';

const HOUR = 3_600_000;
const updateLayout = (graph, previous, time = previous ? HOUR : 0) =>
  layouts.updateLayout(graph, previous, time);

function graphOf(size, pairs, areaOf = () => 0) {
  return {
    speaker: 's',
    areas: [],
    nodes: Array.from({ length: size }, (_, n) => ({ id: `n${n}`, name: `n${n}`, area: areaOf(n) })),
    edges: pairs.map(([a, b], n) => ({ id: `e${n}`, from: `n${a % size}`, to: `n${b % size}`, area: 0 })),
  };
}

const ring = (size, first = 0) =>
  Array.from({ length: size }, (_, n) => [first + n, first + ((n + 1) % size)]);

function closestPair(layout) {
  const points = [...layout.positions.values()];
  return Math.min(...points.flatMap((a, n) => points.slice(n + 1).map((b) => distance(a, b))));
}

test('any graph is laid out without overlaps, the same in whatever order it arrives', async () => {
  const graphs = fc.tuple(
    fc.integer({ min: 1, max: 25 }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 40 }),
  );
  await fc.assert(
    fc.property(graphs, ([size, pairs]) => {
      const graph = graphOf(size, pairs, (n) => n % 3);
      const layout = updateLayout(graph, undefined);
      expect(layout.positions.size).toBe(size);
      expect(closestPair(layout)).toBeGreaterThan(0.4);
      const reversed = { ...graph, nodes: graph.nodes.toReversed(), edges: graph.edges.toReversed() };
      expect(updateLayout(reversed, undefined)).toEqual(layout);
    }),
    { seed: 8, numRuns: 40 },
  );
});

test.each([12, 300])('a ring of %i is drawn as a ring', (size) => {
  const { positions } = updateLayout(graphOf(size, ring(size)), undefined);
  const across = (n) => distance(positions.get(`n${n}`), positions.get(`n${n + size / 2}`));
  const diameters = Array.from({ length: size / 2 }, (_, n) => across(n));
  expect(Math.min(...diameters)).toBeGreaterThan(size / 4);
  expect(Math.max(...diameters) / Math.min(...diameters)).toBeLessThan(1.2);
});

test('nothing moves when links and routers come and go', () => {
  const first = updateLayout(graphOf(20, ring(20)), undefined);
  expect(updateLayout(graphOf(19, ring(20).slice(2, 17)), first)).toBe(first);

  const grown = updateLayout(graphOf(21, [...ring(20), [20, 5]]), first);
  for (const [id, point] of first.positions) expect(grown.positions.get(id)).toEqual(point);
  expect(grown.arrangement).toBe(first.arrangement);
  expect(distance(grown.positions.get('n20'), grown.positions.get('n5'))).toBeLessThan(1.5);
  expect(closestPair(grown)).toBeGreaterThan(0.4);
});

test.each([
  ['half loaded', 0, HOUR],
  ['all but loaded a moment ago', 16, 1000],
])('a table that was seen %s ends up as if it had been seen whole', (_, links, time) => {
  const whole = graphOf(20, ring(20));
  const early = updateLayout(graphOf(20, ring(20).slice(0, links)), undefined);
  expect(updateLayout(whole, early, time).positions).toEqual(updateLayout(whole, undefined).positions);
});

test.each([
  [
    'wired in another way',
    graphOf(
      21,
      ring(21).map(([a]) => [a, a + 8]),
    ),
  ],
  ['a part of a much larger one', graphOf(100, [...ring(21), ...ring(79, 21), [0, 21]])],
])('the places of a network with the same routers are not kept: %s', (_, other) => {
  const graph = graphOf(21, ring(21));
  expect(updateLayout(graph, updateLayout(other, undefined)).positions).toEqual(
    updateLayout(graph, undefined).positions,
  );
});

test('the areas of a large network are drawn apart', () => {
  const pairs = [...ring(80), ...ring(80, 80), ...ring(80, 160), [0, 80], [40, 120], [1, 160]];
  const { positions } = updateLayout(
    graphOf(240, pairs, (n) => Math.floor(n / 80)),
    undefined,
  );
  const discs = [0, 80, 160].map((first) => {
    const [a, b] = [positions.get(`n${first}`), positions.get(`n${first + 40}`)];
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, radius: distance(a, b) / 2 };
  });
  for (const [a, b] of ring(3))
    expect(distance(discs[a], discs[b])).toBeGreaterThan(discs[a].radius + discs[b].radius);
});
