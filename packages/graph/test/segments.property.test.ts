import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compute, graphOf, sids } from './lab.ts';
import {
  endSid,
  hopsOfPath,
  labelsOf,
  leakers,
  levelsOf,
  networks,
  routesOf,
  spf,
} from './random-network.ts';

const RUNS = { seed: 11, numRuns: 250 };

/** Level 1 wins whatever it costs. Level 2 heads for whichever router advertises the goal most cheaply. */
function nextHops(network, at, goal) {
  const inside = spf(network, 1, goal);
  if (Number.isFinite(inside.distances[at])) return inside.nextHops(at);
  const own = levelsOf(network, goal).includes(2) ? [{ router: goal, cost: 0 }] : [];
  const exits = [...own, ...leakers(network, goal)].map(({ router, cost }) => {
    const tree = spf(network, 2, router);
    return { total: cost + tree.distances[at], hops: tree.nextHops(at) };
  });
  const least = Math.min(...exits.map((exit) => exit.total));
  return Number.isFinite(least)
    ? exits.filter((exit) => exit.total === least).flatMap((exit) => exit.hops)
    : [];
}

/** Each router's reading of the top of the stack: the hops it may send on, each with the stack that goes with it. */
const DATAPLANES = {
  'sr-mpls': {
    vocabulary: (network, at) => [...labelsOf(network, at), ...network.hops.map((hop) => hop.label)],
    step(network, at, [top, ...rest]) {
      const adjacency = network.hops.find((hop) => hop.from === at && hop.label === top && !hop.noSid);
      if (adjacency) return [[adjacency, rest]];
      const index = labelsOf(network, at).indexOf(top);
      const goal = index - 1;
      if (network.routers[goal]?.noSid ?? true) return [];
      if (goal === at) return [[undefined, rest]];
      return nextHops(network, at, goal).map((hop) => [hop, [labelsOf(network, hop.to)[index], ...rest]]);
    },
  },
  srv6: {
    vocabulary: ({ routers, hops }) => [
      ...routers.map((_, router) => endSid(router)),
      ...hops.map((hop) => hop.endX),
    ],
    step(network, at, [top, ...rest]) {
      const owner = Number(top.split(':')[1]) - 1;
      if (owner !== at) return nextHops(network, at, owner).map((hop) => [hop, [top, ...rest]]);
      if (top === endSid(at)) return network.routers[at].noSid ? [] : [[undefined, rest]];
      return network.hops.filter((hop) => hop.endX === top && !hop.noSid).map((hop) => [hop, rest]);
    },
  },
};

/** Where on the path the stack runs out, if every equal-cost branch keeps to the path until then. */
function forward(network, dataplane, path, position, stack) {
  if (stack.length === 0) return position;
  const at = path[position]?.from ?? path.at(-1).to;
  const branches = DATAPLANES[dataplane].step(network, at, stack);
  if (branches.length === 0 || branches.some(([hop]) => hop && hop !== path[position])) return undefined;
  const [[hop, rest]] = branches;
  return forward(network, dataplane, path, position + (hop ? 1 : 0), rest);
}

/** The length of the shortest stack that works, by trying every SID at every router. */
function fewestSids(network, dataplane, path) {
  const fewest = [0, ...path.map(() => Number.POSITIVE_INFINITY)];
  path.forEach(({ from }, position) => {
    for (const sid of DATAPLANES[dataplane].vocabulary(network, from)) {
      const end = forward(network, dataplane, path, position, [sid]);
      if (end > position) fewest[end] = Math.min(fewest[end], fewest[position] + 1);
    }
  });
  return fewest.at(-1);
}

function forEveryPath(arbitrary, dataplane, check) {
  return fc.assert(
    fc.property(arbitrary, fc.constantFrom('igp', 'te', 'delay'), (network, metric) => {
      const graph = graphOf(routesOf(network));
      for (let goal = 1; goal < network.routers.length; goal++) {
        for (const path of compute(graph, 0, goal, { metric, dataplane, maxPaths: 2 }).paths) {
          // A list that also takes parallel links is given only where none keeps to the path alone.
          const spreads = path.assumptions?.some(({ kind }) => kind === 'parallel-links');
          check(network, hopsOfPath(network, path), spreads ? undefined : sids(path));
        }
      }
    }),
    RUNS,
  );
}

describe.each(Object.keys(DATAPLANES))('%s segments, forwarded hop by hop', (dataplane) => {
  test('in one area they keep to the path, and no shorter list does', async () => {
    const shapes = new Set();
    await forEveryPath(networks(), dataplane, (network, path, stack) => {
      if (stack) expect(forward(network, dataplane, path, 0, stack)).toBe(path.length);
      expect(stack?.length ?? Number.POSITIVE_INFINITY).toBe(fewestSids(network, dataplane, path));
      shapes.add(`${stack?.length} for ${path.length}`);
    });
    expect([...shapes]).toEqual(expect.arrayContaining(['1 for 3', '2 for 3', 'undefined for 1']));
  });

  test('across levels they keep to the path', async () => {
    let compressed = 0;
    await forEveryPath(networks({ levels: [[1], [2], [1, 2]] }), dataplane, (network, path, stack) => {
      if (stack) expect(forward(network, dataplane, path, 0, stack)).toBe(path.length);
      else expect(path.some((hop) => hop.noSid)).toBe(true);
      if (stack?.length < path.length) compressed++;
    });
    expect(compressed).toBeGreaterThan(RUNS.numRuns / 4);
  });
});
