// The two frontiers of a search only stop short of each other in networks too large for brute force.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compute, graphOf, link, routers, sids } from './lab.ts';

const SIZE = 120;

/** A ring with chords. Small metrics make many ties. */
const meshes = fc
  .array(fc.tuple(fc.oneof(fc.nat(4), fc.nat(SIZE - 3)), fc.nat(2), fc.nat(2), fc.nat(2), fc.nat(2)), {
    minLength: SIZE,
    maxLength: SIZE,
  })
  .map((rows) =>
    rows.flatMap(([skip, ringIgp, ringTe, chordIgp, chordTe], a) => [
      { a, b: (a + 1) % SIZE, igp: ringIgp + 1, te: ringTe + 1 },
      { a, b: (a + 1 + skip) % SIZE, igp: chordIgp + 1, te: chordTe + 1 },
    ]),
  );

/** Each router's distance from `source`, and its number of shortest paths. */
function shortest(links, source, metric) {
  const arcs = links.flatMap((each) => [
    [each.a, each.b, each[metric]],
    [each.b, each.a, each[metric]],
  ]);
  const best = new Map([[source, { cost: 0, ways: 1 }]]);
  for (let cost = 1; best.size < SIZE; cost++) {
    for (const [from, to, weight] of arcs) {
      const [start, end = { cost, ways: 0 }] = [best.get(from), best.get(to)];
      if (start?.cost === cost - weight && end.cost === cost)
        best.set(to, { cost, ways: end.ways + start.ways });
    }
  }
  return best;
}

test('costs, numbers of equal-cost paths and label stacks agree with a plain search', async () => {
  await fc.assert(
    fc.property(meshes, (links) => {
      const routes = links.map(({ a, b, igp, te }, parallel) =>
        link(a, b, { igpMetric: igp, teMetric: te }, { parallel }),
      );
      const graph = graphOf(routers(SIZE), routes);
      const byTe = shortest(links, 0, 'te');
      const byIgp = Array.from({ length: SIZE }, (_, source) => shortest(links, source, 'igp'));
      for (let goal = 1; goal < SIZE; goal++) {
        const { paths } = compute(graph, 0, goal, { metric: 'te', maxPaths: 8 });
        const { cost, ways } = byTe.get(goal);
        expect(paths.map((path) => path.cost)).toEqual(Array(Math.min(ways, 8)).fill(cost));

        const [path] = paths;
        const hops = path.hops.map(({ name }) => Number(name.slice(1)));
        const isOnlyWay = (start, end) => {
          const along = path.links.slice(start, end).reduce((sum, each) => sum + each.igpMetric, 0);
          return (
            byIgp[hops[start]].get(hops[end]).cost === along && byIgp[hops[start]].get(hops[end]).ways === 1
          );
        };
        const labels = [];
        for (let start = 0; start < path.links.length; ) {
          const end = hops.findLastIndex((_, at) => at > start && isOnlyWay(start, at));
          labels.push(
            end < 0 ? path.links[start].route.decoded.linkState.adjacencySids[0].label : 16_001 + hops[end],
          );
          start = Math.max(end, start + 1);
        }
        expect(sids(path)).toEqual(labels);
      }
    }),
    { seed: 13, numRuns: 8, endOnFailure: true },
  );
});
