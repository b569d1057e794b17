import type { Link, Router, Wire } from '../lsdb/facts.ts';
import { Heap } from '../spf/heap.ts';
import type { PathFinder } from './finder.ts';
import type { PathQuery } from './query.ts';
import { suurballePair } from './suurballe.ts';

/** SRLG-disjoint paths are NP-hard, so the search ends after this many router visits. */
const MAX_VISITS = 100_000;
/** What starting a search counts for, so that small graphs do not run a great many. */
const VISITS_PER_START = 25;

/** Something that two paths may not share: a wire, a LAN, a router or an SRLG. */
type Risk = Wire | Router | number;
type Pair = readonly [Link[], Link[]];

/** The shortest path that keeps clear of some risks. */
interface Side {
  readonly avoided: ReadonlySet<Risk>;
  readonly links: Link[];
}

type Disjointness = NonNullable<PathQuery['disjoint']>;

/** Both paths have their ends and their waypoints in common. */
function isExclusive({ stops }: PathFinder, kind: Disjointness, node: Router): boolean {
  return (node.pseudonode || kind.startsWith('node')) && !stops.includes(node);
}

/** Branch and bound: where two paths share a risk, one or the other must give it up. */
class RiskSearch {
  best: Pair | undefined;
  #bestCost = Number.POSITIVE_INFINITY;
  #starts = 0;
  readonly #finder: PathFinder;
  readonly #kind: Disjointness;
  readonly #queue = new Heap();
  readonly #branches: (readonly [Side, Side])[] = [];

  constructor(finder: PathFinder, kind: Disjointness) {
    this.#finder = finder;
    this.#kind = kind;
  }

  get #visits(): number {
    return this.#finder.visited + VISITS_PER_START * this.#starts;
  }

  /** An SRLG counts for the whole wire, whichever end or protocol reports it. */
  #risksOf({ wire, to }: Link): Risk[] {
    const risks: Risk[] = this.#kind.endsWith('srlg') ? wire.links.flatMap(({ srlgs }) => srlgs) : [];
    if (isExclusive(this.#finder, this.#kind, to))
      risks.push(to.pseudonode ? this.#finder.network.wires.lanOf(to) : to);
    risks.push(wire);
    return risks;
  }

  #risksOn(links: readonly Link[]): Set<Risk> {
    return new Set(links.flatMap((link) => this.#risksOf(link)));
  }

  sharedRisk([first, second]: Pair): Risk | undefined {
    const others = this.#risksOn(second);
    return [...this.#risksOn(first)].find((risk) => others.has(risk));
  }

  #avoiding(avoided: ReadonlySet<Risk>): Side | undefined {
    const links = this.#finder.cheapest((link) => !this.#risksOf(link).some((risk) => avoided.has(risk)));
    this.#starts++;
    return links && { avoided, links };
  }

  #costOf(pair: Pair): number {
    return this.#finder.costOf(pair.flat());
  }

  #consider(pair: Pair): void {
    const cost = this.#costOf(pair);
    if (cost < this.#bestCost) [this.best, this.#bestCost] = [pair, cost];
  }

  /** Finds a pair early, to bound the search and to have an answer if it is cut short. */
  #tryPartnerFor(links: Link[]): void {
    const partner = this.#avoiding(this.#risksOn(links));
    if (partner) this.#consider([links, partner.links]);
  }

  #branch(kept: Side, yielding: Side, risk: Risk): void {
    const moved = this.#avoiding(new Set(yielding.avoided).add(risk));
    if (!moved) return;
    if (!this.best) this.#tryPartnerFor(moved.links);
    this.#queue.push(this.#costOf([kept.links, moved.links]), this.#branches.push([kept, moved]) - 1);
  }

  /** The usual reason why there is no pair, which branching would find only after trying all else. */
  #hasUnavoidableRisk(links: readonly Link[]): boolean {
    return [...this.#risksOn(links)].some(
      (risk) =>
        (typeof risk === 'number' || 'slot' in risk) &&
        this.#visits <= MAX_VISITS &&
        !this.#avoiding(new Set([risk])),
    );
  }

  /** No pair costs less than `relaxed`. Gives false if the search was cut short. */
  run(relaxed: Pair): boolean {
    const floor = this.#costOf(relaxed);
    const shortest = this.#avoiding(new Set());
    if (!shortest) return true;
    for (const links of [shortest.links, ...relaxed.filter((path) => this.#finder.accepts(path))])
      this.#tryPartnerFor(links);
    if (!this.best && this.#hasUnavoidableRisk(shortest.links)) return true;
    this.#queue.push(0, this.#branches.push([shortest, shortest]) - 1);
    while (this.#queue.size > 0 && Math.max(floor, this.#queue.leastKey) < this.#bestCost) {
      if (this.#visits > MAX_VISITS) return false;
      const [first, second] = this.#branches[this.#queue.pop()] ?? [shortest, shortest];
      const risk = this.sharedRisk([first.links, second.links]);
      if (risk === undefined) this.#consider([first.links, second.links]);
      else {
        this.#branch(first, second, risk);
        if (first !== second) this.#branch(second, first, risk);
      }
    }
    return true;
  }
}

/** The cheapest pair of paths that share no wire, no LAN and, if so asked, no router or SRLG. */
export function disjointPair(
  finder: PathFinder,
  kind: Disjointness,
): { pair: Pair | undefined; cutShort: boolean } {
  const { network, terrain, source, destination } = finder;
  const ends = { adjacency: network.adjacency, terrain, source, destination };
  const pair = suurballePair({ ...ends, isExclusive: (node) => isExclusive(finder, kind, node) });
  const risks = new RiskSearch(finder, kind);
  const isGood = pair?.every((path) => finder.accepts(path)) && risks.sharedRisk(pair) === undefined;
  if (!pair || isGood) return { pair, cutShort: false };
  const finished = risks.run(pair);
  return { pair: risks.best, cutShort: !finished };
}
