import type { Point } from './network.ts';

export interface Bounds {
  x: [number, number];
  y: [number, number];
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export function boundsOf(points: Iterable<Point>): Bounds {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return left > right ? { x: [0, 0], y: [0, 0] } : { x: [left, right], y: [bottom, top] };
}

export function centreOf(points: Point[]): Point {
  const centre = { x: 0, y: 0 };
  for (const { x, y } of points) {
    centre.x += x / points.length;
    centre.y += y / points.length;
  }
  return centre;
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function translate(points: Point[], x: number, y: number): void {
  for (const point of points) {
    point.x += x;
    point.y += y;
  }
}

export function rotate(points: Point[], angle: number): void {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  for (const point of points) {
    [point.x, point.y] = [point.x * cosine - point.y * sine, point.x * sine + point.y * cosine];
  }
}

/** Centres the points and turns their longest axis to the horizontal, as screens are wide. */
export function level(points: Point[]): void {
  const centre = centreOf(points);
  translate(points, -centre.x, -centre.y);
  let [across, along] = [0, 0];
  for (const { x, y } of points) {
    across += 2 * x * y;
    along += x * x - y * y;
  }
  rotate(points, -Math.atan2(across, along) / 2);
}

/** The first point that `isFree` accepts on a sunflower spiral around `centre`. */
export function firstOnSpiral(centre: Point, step: number, isFree: (point: Point) => boolean): Point {
  for (let turn = 0; ; turn++) {
    const radius = step * Math.sqrt(turn);
    const angle = turn * GOLDEN_ANGLE;
    const point = { x: centre.x + radius * Math.cos(angle), y: centre.y + radius * Math.sin(angle) };
    if (isFree(point)) return point;
  }
}

/** Finds the points near a place without looking at all of them. */
export class PointGrid {
  readonly #cells = new Map<number, Point[]>();
  readonly #reach: number;

  constructor(reach: number, points: Iterable<Point>) {
    this.#reach = reach;
    for (const point of points) this.add(point);
  }

  add(point: Point): void {
    const key = this.#key(point, 0, 0);
    const cell = this.#cells.get(key);
    if (cell) cell.push(point);
    else this.#cells.set(key, [point]);
  }

  /** The other points within reach. */
  near(point: Point): Point[] {
    const found: Point[] = [];
    for (let column = -1; column <= 1; column++) {
      for (let row = -1; row <= 1; row++) {
        for (const other of this.#cells.get(this.#key(point, column, row)) ?? []) {
          if (other !== point && distance(point, other) < this.#reach) found.push(other);
        }
      }
    }
    return found;
  }

  #key({ x, y }: Point, column: number, row: number): number {
    return (Math.floor(x / this.#reach) + column) * 16_384 + Math.floor(y / this.#reach) + row;
  }
}
