import type { Link, Router } from '../lsdb/facts.ts';
import { obtain, tally } from '../multi-map.ts';
import type { Adjacency } from '../view/adjacency.ts';
import type { Terrain } from './frontier.ts';
import type { Hop } from './hop.ts';
import { ReverseTree } from './reverse-tree.ts';
import { Search } from './search.ts';
import { SpfTree } from './tree.ts';

/** Trees and single ways are kept until they cover about this many routers in all. */
const KEPT = { inTrees: 1_000_000, ways: 200_000 };
/** What starting a search counts for, in routers visited. */
const VISITS_PER_START = 25;

interface Way {
  readonly cost: number;
  readonly hops: Hop[];
}

/** The trees of those routers for which searches have already cost half of what a tree does. */
class Trees<Tree> {
  readonly #routers: number;
  readonly #grow: (router: Router) => Tree;
  readonly #trees = new Map<Router, Tree>();
  readonly #visits = new Map<Router, number>();

  constructor(routers: number, grow: (router: Router) => Tree) {
    this.#routers = routers;
    this.#grow = grow;
  }

  get(router: Router): Tree | undefined {
    return this.#trees.get(router);
  }

  charge(router: Router, visits: number): void {
    tally(this.#visits, router, visits);
  }

  growIfDue(router: Router): Tree | undefined {
    if ((this.#visits.get(router) ?? 0) <= this.#routers / 2) return undefined;
    this.#visits.delete(router);
    const [oldest] = this.#trees.keys();
    if (oldest && this.#trees.size * this.#routers > KEPT.inTrees) this.#trees.delete(oldest);
    return obtain(this.#trees, router, () => this.#grow(router));
  }
}

/**
 * What any router's SPF finds on one terrain, worked out as it is asked for. One search between two routers answers
 * for all that lie between them. A router that is often the start, or the goal, gets its whole tree. It holds until the graph changes.
 */
export class ShortestPaths {
  readonly #adjacency: Adjacency;
  readonly #terrain: Terrain;
  readonly #from: Trees<SpfTree>;
  readonly #to: Trees<ReverseTree>;
  /** By goal, and then by start. */
  readonly #ways = new Map<Router, Map<Router, Way>>();
  #wayCount = 0;

  constructor(adjacency: Adjacency, terrain: Terrain) {
    this.#adjacency = adjacency;
    this.#terrain = terrain;
    const routers = adjacency.routers.items.length;
    this.#from = new Trees(routers, (root) => new SpfTree(adjacency, root, terrain));
    this.#to = new Trees(routers, (goal) => new ReverseTree(adjacency, goal, terrain));
  }

  cost(from: Router, to: Router): number {
    if (from === to) return 0;
    const known = this.#answerFor(from, to);
    if (known instanceof SpfTree) return known.costTo(to);
    return known instanceof ReverseTree ? known.costFrom(from) : known.cost;
  }

  /** The first hop of each shortest path. To a LAN of the router's own, a hop ends at the pseudonode. */
  hops(from: Router, to: Router): readonly Hop[] {
    if (from === to) return [];
    const known = this.#answerFor(from, to);
    if (known instanceof SpfTree) return known.hopsTo(to);
    return known instanceof ReverseTree ? known.hopsFrom(from) : known.hops;
  }

  #answerFor(from: Router, to: Router): SpfTree | ReverseTree | Way {
    const known =
      this.#from.get(from) ??
      this.#to.get(to) ??
      this.#ways.get(to)?.get(from) ??
      this.#from.growIfDue(from) ??
      this.#to.growIfDue(to);
    if (known) return known;
    if (this.#wayCount > KEPT.ways) {
      this.#ways.clear();
      this.#wayCount = 0;
    }
    const ways = obtain(this.#ways, to, () => new Map<Router, Way>());
    this.#wayCount -= ways.size;
    this.#search(from, to, ways);
    this.#wayCount += ways.size;
    return ways.get(from) as Way;
  }

  #search(from: Router, to: Router, ways: Map<Router, Way>): void {
    const search = new Search(this.#adjacency, from, this.#terrain);
    const isReached = search.pathTo(to) !== undefined;
    this.#from.charge(from, search.visited + VISITS_PER_START);
    this.#to.charge(to, search.visited + VISITS_PER_START);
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
