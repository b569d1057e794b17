import type { Link, Router } from '../lsdb/facts.ts';
import { obtain, tally } from '../multi-map.ts';
import type { Adjacency } from '../view/adjacency.ts';
import type { Terrain } from './frontier.ts';
import type { Hop } from './hop.ts';
import { Search } from './search.ts';
import { SpfTree } from './tree.ts';

const KEPT_TREES = 16;
/** What starting a search counts for, in routers visited. */
const VISITS_PER_START = 25;

interface Way {
  readonly cost: number;
  readonly hops: Hop[];
}

/**
 * What any router's SPF finds on one terrain, worked out as it is asked for. One search between two routers answers
 * for all that lie between them. A router that is asked about often gets its whole tree. It holds until the graph changes.
 */
export class ShortestPaths {
  readonly #adjacency: Adjacency;
  readonly #terrain: Terrain;
  readonly #trees = new Map<Router, SpfTree>();
  /** By goal, and then by start. */
  readonly #ways = new Map<Router, Map<Router, Way>>();
  readonly #visits = new Map<Router, number>();

  constructor(adjacency: Adjacency, terrain: Terrain) {
    this.#adjacency = adjacency;
    this.#terrain = terrain;
  }

  cost(from: Router, to: Router): number {
    return from === to ? 0 : (this.#treeOf(from)?.costTo(to) ?? this.#way(from, to).cost);
  }

  /** The first hop of each shortest path. To a LAN of the router's own, a hop ends at the pseudonode. */
  hops(from: Router, to: Router): readonly Hop[] {
    return from === to ? [] : (this.#treeOf(from)?.hopsTo(to) ?? this.#way(from, to).hops);
  }

  #treeOf(root: Router): SpfTree | undefined {
    const known = this.#trees.get(root);
    if (known || (this.#visits.get(root) ?? 0) <= this.#adjacency.routers.items.length / 2) return known;
    if (this.#trees.size >= KEPT_TREES) this.#trees.clear();
    return obtain(this.#trees, root, () => new SpfTree(this.#adjacency, root, this.#terrain));
  }

  #way(from: Router, to: Router): Way {
    const ways = obtain(this.#ways, to, () => new Map<Router, Way>());
    if (!ways.has(from)) this.#search(from, to, ways);
    return ways.get(from) as Way;
  }

  #search(from: Router, to: Router, ways: Map<Router, Way>): void {
    const search = new Search(this.#adjacency, from, this.#terrain);
    const isReached = search.pathTo(to) !== undefined;
    tally(this.#visits, from, search.visited + VISITS_PER_START);
    if (!isReached) return void ways.set(from, { cost: Number.POSITIVE_INFINITY, hops: [] });
    const onward = new Map<Router, Link[]>([[to, []]]);
    for (const router of onward.keys()) {
      for (const link of search.arrivals(router)) obtain(onward, link.from, () => []).push(link);
    }
    // At no cost from the start, another router's own shortest paths may lead back through it.
    const isAhead = (router: Router): boolean => router === from || search.knownDistance(router) > 0;
    const hopsOver = (link: Link): Hop[] =>
      link.to.pseudonode && link.to !== to
        ? (onward.get(link.to) ?? []).map((lanExit) => ({ link, lanExit, to: lanExit.to }))
        : [{ link, to: link.to }];
    for (const [router, links] of onward) {
      const cost = search.knownDistance(to) - search.knownDistance(router);
      if (isAhead(router)) ways.set(router, { cost, hops: links.flatMap(hopsOver) });
    }
  }
}
