import { boundsOf, centreOf, distance, firstOnSpiral, level, rotate, translate } from './geometry.ts';
import { connectedParts, type Network, type Point, subnetwork } from './network.ts';
import { stressLayout } from './stress.ts';

/** Past this many nodes, areas are drawn as separate islands: drawn as one, they would run into each other. */
const ISLANDS_FROM = 150;
const MAX_ISLANDS = 400;
const MARGIN = 1.2;

interface Island extends Point {
  members: number[];
  points: Point[];
  radius: number;
}

/** A position for every node. */
export function arrange(network: Network): Point[] {
  // Trying again finds a tidier drawing, and costs little while the network is small.
  const attempts = network.neighbors.length <= 80 ? 12 : 1;
  const positions: Point[] = new Array(network.neighbors.length);
  const drawings = connectedParts(network, () => true).map((members) =>
    assign(positions, members, arrangeConnected(subnetwork(network, members), attempts)),
  );
  packInRows(drawings);
  return positions;
}

function assign(positions: Point[], members: number[], points: Point[]): Point[] {
  for (const [index, point] of points.entries()) positions[members[index] ?? 0] = point;
  return points;
}

function arrangeConnected(network: Network, attempts: number): Point[] {
  if (network.neighbors.length < ISLANDS_FROM) return stressLayout(network, attempts);
  const parts = connectedParts(network, (a, b) => network.areas[a] === network.areas[b]);
  if (parts.length > MAX_ISLANDS) return stressLayout(network, attempts);
  const positions: Point[] = new Array(network.neighbors.length);
  const islands = parts.map((members): Island => {
    const points = assign(positions, members, stressLayout(subnetwork(network, members), attempts));
    const radius = points.reduce((most, { x, y }) => Math.max(most, Math.hypot(x, y)), 0);
    return { members, points, radius: radius + MARGIN, x: 0, y: 0 };
  });
  placeIslands(network, islands, positions);
  level(positions);
  return positions;
}

/** Starts from the best connected island, and puts each next one as near to its neighbours as there is room. */
function placeIslands(network: Network, islands: Island[], positions: Point[]): void {
  const islandOf = new Map(
    islands.flatMap((island) => island.members.map((node) => [node, island] as const)),
  );
  const bridges = (island: Island): { from: number; next: number; to: Island }[] =>
    island.members.flatMap((from) =>
      (network.neighbors[from] ?? []).flatMap((next) => {
        const to = islandOf.get(next);
        return to && to !== island ? [{ from, next, to }] : [];
      }),
    );
  const bridgesOf = new Map(islands.map((island) => [island, bridges(island)]));
  const byBridges = islands.toSorted(
    (a, b) => (bridgesOf.get(b)?.length ?? 0) - (bridgesOf.get(a)?.length ?? 0),
  );
  const queue = new Set(byBridges.slice(0, 1));
  const placed: Island[] = [];
  for (const island of queue) {
    const all = bridgesOf.get(island) ?? [];
    const inward = all.filter(({ to }) => placed.includes(to));
    const target = centreOf(inward.flatMap(({ next }) => positions[next] ?? []));
    const isFree = (point: Point): boolean =>
      placed.every((it) => distance(point, it) >= it.radius + island.radius);
    const place = firstOnSpiral(target, Math.max(island.radius / 5, 1), isFree);
    const border = centreOf(inward.flatMap(({ from }) => positions[from] ?? []));
    rotate(
      island.points,
      Math.atan2(target.y - place.y, target.x - place.x) - Math.atan2(border.y, border.x),
    );
    translate(island.points, place.x, place.y);
    placed.push(Object.assign(island, place));
    for (const { to } of all) queue.add(to);
  }
}

function packInRows(drawings: Point[][]): void {
  const boxes = drawings.map((points) => {
    const { x, y } = boundsOf(points);
    return { points, left: x[0], top: y[1], width: x[1] - x[0] + MARGIN, height: y[1] - y[0] + MARGIN };
  });
  const area = boxes.reduce((sum, box) => sum + box.width * box.height, 0);
  const rowWidth = Math.max(Math.sqrt(area * 2), boxes[0]?.width ?? 0);
  let [x, y, rowHeight] = [0, 0, 0];
  for (const box of boxes) {
    if (x > 0 && x + box.width > rowWidth) [x, y, rowHeight] = [0, y - rowHeight, 0];
    translate(box.points, x - box.left, y - box.top);
    x += box.width;
    rowHeight = Math.max(rowHeight, box.height);
  }
}
