import { centreOf, distance, level, PointGrid } from './geometry.ts';
import { type Network, nearestNodes, type Point } from './network.ts';

// Stress minimisation by stochastic gradient descent: nodes end up about as far apart as their hop count.
// A small network uses every pair. In a large one a node minds only its surroundings and a few landmarks.

export const MIN_SPACING = 0.62;
const ALL_PAIRS_UP_TO = 80;
const SURROUNDINGS = 12;
const LANDMARKS = 16;
const ROUNDS = 25;
const LAST_STEP = 0.03;
/** Extra hops between nodes of different areas, which draws each area together. */
const AREA_GAP = 0.9;

/** It pulls only its first node. */
type Spring = [moved: number, anchor: number, length: number, weight: number];

/** Positions for a connected network, one unit to a hop. The same network always gives the same result. */
export function stressLayout(network: Network, attempts: number): Point[] {
  const random = seededRandom();
  // Packed in the order of use: with objects, a large network spends its time waiting for memory.
  const shuffled = shuffle(buildSprings(network), random);
  const springs = new Float32Array(shuffled.length * 4);
  for (const [index, spring] of shuffled.entries()) springs.set(spring, index * 4);
  const firstStep = 1 / shuffled.reduce((least, spring) => Math.min(least, spring[3]), 1);
  let best = { stress: Infinity, xy: new Float64Array() };
  for (let attempt = 0; attempt < attempts; attempt++) {
    const xy = Float64Array.from({ length: network.neighbors.length * 2 }, random);
    for (let round = 0; round < ROUNDS; round++) {
      relax(xy, springs, firstStep * (LAST_STEP / firstStep) ** (round / (ROUNDS - 1)));
    }
    const stress = relax(xy, springs, 0);
    if (stress < best.stress) best = { stress, xy };
  }
  const points = network.neighbors.map((_, node) => ({
    x: best.xy[2 * node] ?? 0,
    y: best.xy[2 * node + 1] ?? 0,
  }));
  separate(points);
  level(points);
  return points;
}

function buildSprings(network: Network): Spring[] {
  const springs: Spring[] = [];
  const connect = (node: number, other: number, hops: number, strength: number): void => {
    const length = hops + (network.areas[node] === network.areas[other] ? 0 : AREA_GAP);
    if (hops > 0) springs.push([node, other, length, strength / length ** 2]);
  };
  const size = network.neighbors.length;
  const isSmall = size <= ALL_PAIRS_UP_TO;
  for (let node = 0; node < size; node++) {
    for (const [other, hops] of nearestNodes(network, node, isSmall ? Infinity : SURROUNDINGS)) {
      connect(node, other, hops, 1);
    }
  }
  if (isSmall) return springs;
  for (const [landmark, hopsTo] of landmarks(network)) {
    // A landmark stands for its whole region, but only as seen from afar.
    for (const [node, hops] of hopsTo)
      connect(node, landmark, hops, Math.min(size / LANDMARKS, hops ** 2 / 4));
  }
  return springs;
}

/** Nodes spread over the network, each the farthest from those before it, with their hop counts. */
function* landmarks(network: Network): Generator<[number, Map<number, number>]> {
  const nearest = network.neighbors.map(() => Infinity);
  let landmark = 0;
  for (let count = 0; count < LANDMARKS; count++) {
    const hopsTo = nearestNodes(network, landmark, Infinity);
    yield [landmark, hopsTo];
    let farthest = 0;
    for (const [node, hops] of hopsTo) {
      const least = Math.min(nearest[node] ?? Infinity, hops);
      nearest[node] = least;
      if (least > farthest) [farthest, landmark] = [least, node];
    }
  }
}

/** Lets every spring pull once, and gives the stress that it met. */
function relax(xy: Float64Array, springs: Float32Array, step: number): number {
  let stress = 0;
  for (let at = 0; at < springs.length; at += 4) {
    const moved = 2 * (springs[at] ?? 0);
    const anchor = 2 * (springs[at + 1] ?? 0);
    const weight = springs[at + 3] ?? 0;
    const x = xy[moved] ?? 0;
    const y = xy[moved + 1] ?? 0;
    const across = x - (xy[anchor] ?? 0);
    const up = y - (xy[anchor + 1] ?? 0);
    const actual = Math.sqrt(across * across + up * up) || 1;
    const stretch = actual - (springs[at + 2] ?? 0);
    const pull = (Math.min(weight * step, 0.7) * stretch) / actual;
    xy[moved] = x - across * pull;
    xy[moved + 1] = y - up * pull;
    stress += weight * stretch * stretch;
  }
  return stress;
}

/** Makes room where hop counts alone would put nodes on top of each other. */
function separate(points: Point[]): void {
  const centre = centreOf(points);
  const spread = Math.sqrt(
    points.reduce((sum, point) => sum + distance(point, centre) ** 2, 0) / points.length,
  );
  const growth = Math.max(1, (0.36 * Math.sqrt(points.length - 1)) / (spread || 1));
  for (const point of points) Object.assign(point, { x: point.x * growth, y: point.y * growth });
  let crowded = points;
  for (let round = 0; round < (points.length > 1000 ? 4 : 12) && crowded.length > 0; round++) {
    const grid = new PointGrid(MIN_SPACING, points);
    crowded = crowded.filter((point) => {
      const others = grid.near(point);
      for (const other of others) pushApart(point, other);
      return others.length > 0;
    });
  }
}

function pushApart(point: Point, other: Point): void {
  if (distance(point, other) === 0) point.x += 0.01;
  const push = (MIN_SPACING / distance(point, other) - 1) / 2;
  const [x, y] = [(point.x - other.x) * push, (point.y - other.y) * push];
  point.x += x;
  point.y += y;
  other.x -= x;
  other.y -= y;
}

/** The Park-Miller generator. */
function seededRandom(): () => number {
  let state = 20_260;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function shuffle<Item>(items: Item[], random: () => number): Item[] {
  for (let index = items.length - 1; index > 0; index--) {
    const other = Math.floor(random() * (index + 1));
    [items[index], items[other]] = [items[other] as Item, items[index] as Item];
  }
  return items;
}
