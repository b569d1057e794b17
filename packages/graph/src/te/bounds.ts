/** The cheapest path whose other sums stay within bounds. That is NP-hard, so the search has a limit. */
import type { Link, Router } from '../lsdb/facts.ts';
import { obtain } from '../multi-map.ts';
import { Frontier, type Terrain } from '../spf/frontier.ts';
import { Heap } from '../spf/heap.ts';
import type { Adjacency, Weights } from '../view/adjacency.ts';
import type { Constraint, Metric } from './query.ts';

const MOST_LABELS = 200_000;

export interface Bound {
  readonly constraint: Constraint;
  readonly metric: Metric;
  readonly limit: number;
  readonly weights: Weights;
}

/** A way from the source to a router, on the leg that ends at `stops[leg + 1]`. */
interface Label {
  readonly router: Router;
  readonly leg: number;
  /** The cost, and then each bound's sum. */
  readonly sums: readonly number[];
  readonly link?: Link;
  readonly previous?: Label;
}

/** The least that is still to come from each router of each leg, by one set of weights. */
function remainders(
  adjacency: Adjacency,
  stops: readonly Router[],
  terrain: Terrain,
): (leg: number, router: Router) => number {
  const trees = stops.slice(1).map((goal, leg) => {
    const frontier = new Frontier(adjacency, adjacency.incoming);
    frontier.restart(goal.slot, (stops[leg] as Router).slot, terrain);
    while (Number.isFinite(frontier.radius)) frontier.advance();
    return frontier;
  });
  const lengths = trees.map((tree, leg) => tree.distanceOf((stops[leg] as Router).slot));
  const later = trees.map((_, leg) => lengths.slice(leg + 1).reduce((sum, length) => sum + length, 0));
  return (leg, { slot }) => (trees[leg]?.distanceOf(slot) ?? 0) + (later[leg] ?? 0);
}

function linksOf(last: Label): Link[] {
  const links: Link[] = [];
  for (let label: Label | undefined = last; label?.link; label = label.previous) links.push(label.link);
  return links.reverse();
}

/** A* over labels: a router keeps each way to it that no cheaper one beats in every bounded sum. */
export function cheapestWithin(
  adjacency: Adjacency,
  stops: readonly [Router, ...Router[]],
  terrain: Terrain,
  bounds: readonly Bound[],
): { links: Link[] | undefined; visited: number; cutShort: boolean } {
  const allows = (link: Link): boolean =>
    Number.isFinite(terrain.weights.of(link)) && (terrain.allows?.(link) ?? true);
  const weights = [terrain.weights, ...bounds.map((bound) => bound.weights)];
  const limits = [Number.MAX_VALUE, ...bounds.map(({ limit }) => limit)];
  const toCome = weights.map((each) => remainders(adjacency, stops, { weights: each, allows }));
  const labels: Label[] = [{ router: stops[0], leg: 0, sums: weights.map(() => 0) }];
  const settled = new Map<number, (readonly number[])[]>();
  const heap = new Heap();
  const outcome = (label?: Label): ReturnType<typeof cheapestWithin> => ({
    links: label && linksOf(label),
    visited: labels.length + adjacency.routers.items.length,
    cutShort: !label && heap.size > 0,
  });
  for (heap.push(0, 0); heap.size > 0 && labels.length < MOST_LABELS; ) {
    const label = labels[heap.pop()] as Label;
    if (label.leg === stops.length - 1) return outcome(label);
    const rivals = obtain(settled, label.router.slot * stops.length + label.leg, () => []);
    if (rivals.some((sums) => sums.every((sum, at) => sum <= (label.sums[at] ?? 0)))) continue;
    rivals.push(label.sums);
    for (const link of adjacency.linksFrom(label.router)) {
      if (!allows(link) || (label.link && adjacency.firstHopOnly[link.slot] === 1)) continue;
      const sums = weights.map((each, at) => (label.sums[at] ?? 0) + each.of(link));
      const totals = toCome.map((remainder, at) => (sums[at] ?? 0) + remainder(label.leg, link.to));
      if (totals.some((total, at) => total > (limits[at] ?? 0))) continue;
      const leg = label.leg + Number(link.to === stops[label.leg + 1]);
      heap.push(totals[0] ?? 0, labels.push({ router: link.to, leg, sums, link, previous: label }) - 1);
    }
  }
  return outcome();
}
