import { networkOf, type TeGraph } from '../graph.ts';
import type { Link, Router } from '../lsdb/facts.ts';
import { obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { Frontier } from '../spf/frontier.ts';
import { metricOf } from '../te/plane.ts';
import type { Metric } from '../te/query.ts';
import { NONE, type Weights } from '../view/adjacency.ts';
import type { Carriage } from './carriage.ts';

/**
 * The links between two nodes, after one of them has come or changed. A few searches from its ends, under no
 * constraint, bound what any path over it can cost, and so clear most paths at once. It holds until the graph changes.
 */
export class Shortcut {
  readonly #network: Network;
  readonly #links: readonly Link[];
  readonly #trees = new Map<string, Frontier>();
  readonly #weights = new Map<Metric, Weights>();

  constructor(graph: TeGraph, a: string, b: string) {
    const network = networkOf(graph);
    const [near, far] = [network.routers.get(a), network.routers.get(b)];
    this.#network = network;
    this.#links = near && far ? network.adjacency.linksBetween(near, far) : [];
  }

  /** Whether it may offer a cheaper path than this one, or draw the traffic of one of its node segments. */
  mayAffect({ legs, hops, metric, cost }: Carriage): boolean {
    const [source, destination] = [hops[0], hops.at(-1)];
    if (!legs || !source || !destination || !Number.isFinite(cost)) return true;
    if (this.#leastCost(source.id, destination.id, metric) < cost) return true;
    return legs.some((leg) => this.#leastCost(leg.from, leg.to, 'igp') <= leg.cost);
  }

  #leastCost(from: string, to: string, metric: Metric): number {
    const [start, end] = [this.#network.routers.get(from), this.#network.routers.get(to)];
    if (!start || !end) return 0;
    const over = (link: Link): number =>
      this.#tree(link.from, 'incoming', metric).distanceOf(start.slot) +
      this.#weightsOf(metric).of(link) +
      this.#tree(link.to, 'outgoing', metric).distanceOf(end.slot);
    return Math.min(...this.#links.map(over));
  }

  #weightsOf(metric: Metric): Weights {
    const network = this.#network;
    const weigh = (link: Link): number =>
      metricOf(network, { topology: 0, metric }, link, metric) ?? Number.POSITIVE_INFINITY;
    return obtain(this.#weights, metric, () => network.adjacency.weights(`least ${metric}`, weigh));
  }

  #tree({ slot }: Router, direction: 'incoming' | 'outgoing', metric: Metric): Frontier {
    return obtain(this.#trees, `${slot} ${direction} ${metric}`, () => {
      const { adjacency } = this.#network;
      const frontier = new Frontier(adjacency, adjacency[direction]);
      frontier.restart(slot, NONE, { weights: this.#weightsOf(metric), throughOverload: true });
      while (Number.isFinite(frontier.radius)) frontier.advance();
      return frontier;
    });
  }
}
