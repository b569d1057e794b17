// Waypoints, bounds and disjointness, against trying every path.
import { seededRandom } from '@bgpls/simulator';
import { expect, test } from 'vitest';
import { areaNetwork, routesOfAreas } from './area-network.ts';
import { compute, graphOf } from './lab.ts';

const sum = (hops, of) => hops.reduce((total, hop) => total + of(hop), 0);
const cost = (hops) => sum(hops, ({ te }) => te);
const least = (costs) => (costs.length > 0 ? Math.min(...costs) : undefined);

function* simplePaths(network, at, goal, taken = []) {
  if (at === goal) return yield taken;
  for (const hop of network.hops)
    if (hop.from === at && !taken.some(({ from }) => from === hop.to))
      yield* simplePaths(network, hop.to, goal, [...taken, hop]);
}

function* cases(count) {
  for (let seed = 1; seed <= count; seed++) {
    const network = areaNetwork(seed, { igp: 'isis', tidy: true });
    const goal = network.routers.length - 1;
    const graph = graphOf(routesOfAreas(network));
    const ask = (query) => compute(graph, 0, goal, { metric: 'te', ...query });
    yield { seed, network, goal, ask, paths: [...simplePaths(network, 0, goal)], random: seededRandom(seed) };
  }
}

test('the path is the cheapest within all bounds', () => {
  const constraints = new Set();
  for (const { seed, ask, paths, random } of cases(200)) {
    const bounds = { maxDelay: 300 + 100 * random(15), maxHops: 1 + random(5), maxCost: 5 + random(20) };
    const fits = (hops) =>
      sum(hops, ({ delay }) => delay) <= bounds.maxDelay &&
      hops.length <= bounds.maxHops &&
      cost(hops) <= bounds.maxCost;
    const { paths: found, noPath } = ask(bounds);
    expect(found[0]?.cost, `seed ${seed}`).toBe(least(paths.filter(fits).map(cost)));
    constraints.add(noPath?.constraint);
  }
  expect(constraints).toEqual(new Set([undefined, 'max-cost', 'max-delay', 'max-hops']));
});

test('a path through waypoints passes them in order, each leg at its least cost', () => {
  for (const { network, goal, ask, random } of cases(60)) {
    const stops = [0, random(goal), random(goal), goal];
    const [path] = ask({ via: stops.slice(1, -1).map((router) => `r${router}`) }).paths;
    expect(path.cost).toBe(
      sum([1, 2, 3], (leg) => least([...simplePaths(network, stops[leg - 1], stops[leg])].map(cost))),
    );
    const inOrder = stops.filter((stop, at) => stop !== stops[at - 1]).map((stop) => `r${stop} `);
    expect(path.hops.map(({ name }) => `${name} `).join('')).toMatch(new RegExp(inOrder.join('.*')));
  }
});

test.each(['node', 'node-srlg'])('a %s-disjoint pair is the cheapest there is', (disjoint) => {
  let pairs = 0;
  for (const { seed, goal, ask, paths } of cases(120)) {
    const shares = (a, b) =>
      a.wire === b.wire ||
      (a.to === b.to && a.to !== goal) ||
      (disjoint === 'node-srlg' && a.srlg === b.srlg);
    const totals = paths.flatMap((one) =>
      paths
        .filter((other) => !one.some((a) => other.some((b) => shares(a, b))))
        .map((other) => cost(one) + cost(other)),
    );
    const found = ask({ disjoint }).paths;
    expect(found.length > 0 ? found[0].cost + found[1].cost : undefined, `seed ${seed}`).toBe(least(totals));
    pairs += found.length / 2;
  }
  expect(pairs).toBeGreaterThan(20);
});
