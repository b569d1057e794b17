import type { Advert, Link, Router } from '../lsdb/facts.ts';
import type { Scope } from '../lsdb/scope.ts';
import { obtain } from '../multi-map.ts';
import { FLEX_ALGO_WEIGHTS, type Network } from '../network.ts';
import type { LinkTest } from '../spf/frontier.ts';
import { ShortestPaths } from '../spf/shortest-paths.ts';
import { FIRST_FLEXIBLE_ALGORITHM, flexAlgoCost, igpMetricOf } from '../view/flex-algo.ts';

/** The network as the routers' own SPF sees it. It remembers results, so it holds until the graph changes. */
export class IgpView {
  readonly network: Network;
  readonly #paths = new Map<number, ShortestPaths>();
  readonly #allows: LinkTest | undefined;

  constructor(network: Network, allows?: LinkTest) {
    this.#allows = allows;
    this.network = network;
  }

  /** One SPF for each scope, topology and algorithm. Strict SPF, algorithm 1, finds what algorithm 0 does. */
  paths(scope: Scope, topology: number, asked: number): ShortestPaths {
    const algorithm = asked < FIRST_FLEXIBLE_ALGORITHM ? 0 : asked;
    return obtain(this.#paths, (scope.number * 4096 + topology) * 256 + algorithm, () => {
      const { network } = this;
      const weigh = (link: Link): number => {
        const isUsed = !link.external && link.role === 'link' && link.answeredIn.includes(topology);
        const cost = algorithm ? flexAlgoCost(network, link, algorithm) : igpMetricOf(link);
        return (isUsed ? cost : undefined) ?? Number.POSITIVE_INFINITY;
      };
      const key = `${algorithm ? FLEX_ALGO_WEIGHTS : ''} SPF ${topology} ${algorithm}`;
      return new ShortestPaths(network.adjacency, {
        weights: network.adjacency.weights(key, weigh),
        scope: scope.number,
        allows: this.#allows,
      });
    });
  }

  /**
   * What a router in `scope` adds for a prefix from beyond the area. With the M flag that is the prefix's metric for the
   * algorithm, and without one the prefix is unreachable (RFC 9350 section 13.1).
   */
  foreignMetric(router: Router, scope: Scope, advert: Advert, algorithm: number): number | undefined {
    const isFlexible = algorithm >= FIRST_FLEXIBLE_ALGORITHM && advert.locatorAlgorithm === undefined;
    if (!isFlexible || !this.network.areas.definition(router, scope, algorithm)?.usesPrefixMetric)
      return advert.metric ?? 0;
    return advert.flexAlgoMetrics.find((each) => each.algorithm === algorithm)?.metric;
  }
}
