import type { Point } from '../layout/network.ts';

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Disc extends Point {
  radius: number;
}

export interface Labelled extends Disc {
  labelWidth: number;
  /** Its label may cover other nodes if there is no room between them. */
  isImportant: boolean;
  /** The far ends of the lines that its label should leave in sight. */
  lineEnds: Point[];
}

export const LABEL_HEIGHT = 15;
const GAP = 3;
const CELL = 64;

/** The boxes that are taken, in a grid, so that a test looks only at those nearby. */
class Occupancy {
  readonly #cells = new Map<number, Box[]>();

  constructor(boxes: Box[]) {
    for (const box of boxes) this.add(box);
  }

  add(box: Box): void {
    for (const key of cellsOf(box)) {
      const cell = this.#cells.get(key);
      if (cell) cell.push(box);
      else this.#cells.set(key, [box]);
    }
  }

  isFree(box: Box): boolean {
    return cellsOf(box).every((key) => !this.#cells.get(key)?.some((other) => overlap(box, other)));
  }
}

function cellsOf({ x, y, width, height }: Box): number[] {
  const keys: number[] = [];
  for (let column = Math.floor(x / CELL); column * CELL <= x + width; column++) {
    for (let row = Math.floor(y / CELL); row * CELL <= y + height; row++) keys.push(column * 4096 + row);
  }
  return keys;
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function widened({ x, y, width, height }: Box): Box {
  return { x: x - GAP, y: y - GAP / 2, width: width + 2 * GAP, height: height + GAP };
}

/** Below, above, to the right and to the left, but last where a line leaves the node. */
function placesAround({ x, y, radius, lineEnds, labelWidth: width }: Labelled): Box[] {
  const height = LABEL_HEIGHT;
  const reach = radius + 2;
  const bearing = (to: Point): number => Math.atan2(to.y - y, to.x - x);
  const linesUnder = (box: Box): number => {
    const side = bearing({ x: box.x + width / 2, y: box.y + height / 2 });
    return lineEnds.filter((end) => Math.cos(bearing(end) - side) > Math.SQRT1_2).length;
  };
  return [
    { x: x - width / 2, y: y + reach, width, height },
    { x: x - width / 2, y: y - reach - height, width, height },
    { x: x + reach, y: y - height / 2, width, height },
    { x: x - reach - width, y: y - height / 2, width, height },
  ].sort((a, b) => linesUnder(a) - linesUnder(b));
}

/**
 * Gives each node, in order, the first place beside it that lies in the view and covers no other label, no
 * control and no node. A node for which there is none gets no label.
 */
export function placeLabels<Node extends Labelled>(
  nodes: Node[],
  scene: { width: number; height: number; discs: Disc[]; controls: Box[] },
): Map<Node, Box> {
  const labels = new Occupancy(scene.controls);
  const discs = new Occupancy(
    scene.discs.map(({ x, y, radius }) => ({
      x: x - radius,
      y: y - radius,
      width: 2 * radius,
      height: 2 * radius,
    })),
  );
  const isInView = ({ x, y, width, height }: Box): boolean =>
    x >= 0 && y >= 0 && x + width <= scene.width && y + height <= scene.height;
  const placed = new Map<Node, Box>();
  for (const node of nodes) {
    const free = placesAround(node).filter((box) => isInView(box) && labels.isFree(box));
    const place = free.find((box) => discs.isFree(box)) ?? (node.isImportant ? free[0] : undefined);
    if (!place) continue;
    placed.set(node, place);
    labels.add(widened(place));
  }
  return placed;
}
