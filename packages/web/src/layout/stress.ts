import { centreOf, distance, level, PointGrid } from './geometry.ts';
import { type Network, nearestNodes, type Point } from './network.ts';

// Stress minimisation by stochastic gradient descent: nodes end up about as far apart as their hop count.
// A small network uses every pair. In a large one a node minds only its surroundings and a few landmarks.

export const MIN_SPACING = 0.62;
const ALL_PAIRS_UP_TO = 120;
const SURROUNDINGS = 14;
const LANDMARKS = 24;
const ROUNDS = 30;
/** Extra hops between nodes of different areas, which draws each area together. */
const AREA_GAP = 0.9;

interface Spring {
  moved: Point;
  anchor: Point;
  length: number;
  weight: number;
}

/** Positions for a connected network, one unit to a hop. The same network always gives the same result. */
export function stressLayout(network: Network, attempts: number): Point[] {
  const points = network.neighbors.map(() => ({ x: 0, y: 0 }));
  const random = seededRandom();
  const springs = shuffle(buildSprings(network, points), random);
  let best = { stress: Infinity, points };
  for (let attempt = 0; attempt < attempts; attempt++) {
    for (const point of points) Object.assign(point, { x: random(), y: random() });
    relax(springs);
    const stress = totalStress(springs);
    if (stress < best.stress) best = { stress, points: points.map((point) => ({ ...point })) };
  }
  separate(best.points);
  level(best.points);
  return best.points;
}

function buildSprings(network: Network, points: Point[]): Spring[] {
  const springs: Spring[] = [];
  const connect = (node: number, other: number, hops: number, strength: number): void => {
    const [moved, anchor] = [points[node], points[other]];
    if (!moved || !anchor || hops === 0) return;
    const length = hops + (network.areas[node] === network.areas[other] ? 0 : AREA_GAP);
    springs.push({ moved, anchor, length, weight: strength / length ** 2 });
  };
  const isSmall = points.length <= ALL_PAIRS_UP_TO;
  for (let node = 0; node < points.length; node++) {
    for (const [other, hops] of nearestNodes(network, node, isSmall ? Infinity : SURROUNDINGS)) {
      connect(node, other, hops, 1);
    }
  }
  if (isSmall) return springs;
  const share = points.length / LANDMARKS;
  for (const [landmark, hopsTo] of landmarks(network)) {
    // A landmark stands for its whole region, but only as seen from afar.
    for (const [node, hops] of hopsTo) connect(node, landmark, hops, Math.min(share, hops ** 2 / 4));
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

function relax(springs: Spring[]): void {
  const firstStep = 1 / springs.reduce((least, { weight }) => Math.min(least, weight), 1);
  const lastStep = 0.03;
  for (let round = 0; round < ROUNDS; round++) {
    const step = firstStep * (lastStep / firstStep) ** (round / (ROUNDS - 1));
    for (const { moved, anchor, length, weight } of springs) {
      const x = moved.x - anchor.x;
      const y = moved.y - anchor.y;
      const actual = Math.sqrt(x * x + y * y) || 1;
      const pull = (Math.min(weight * step, 0.7) * (actual - length)) / actual;
      moved.x -= x * pull;
      moved.y -= y * pull;
    }
  }
}

function totalStress(springs: Spring[]): number {
  return springs.reduce((sum, it) => sum + it.weight * (distance(it.moved, it.anchor) - it.length) ** 2, 0);
}

/** Makes room where hop counts alone would put nodes on top of each other. */
function separate(points: Point[]): void {
  const centre = centreOf(points);
  const spread = Math.sqrt(
    points.reduce((sum, point) => sum + distance(point, centre) ** 2, 0) / points.length,
  );
  const growth = Math.max(1, (0.36 * Math.sqrt(points.length - 1)) / (spread || 1));
  for (const point of points) Object.assign(point, { x: point.x * growth, y: point.y * growth });
  for (let round = 0; round < 12; round++) {
    const grid = new PointGrid(MIN_SPACING, points);
    for (const point of points) {
      for (const other of grid.near(point)) pushApart(point, other);
    }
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
