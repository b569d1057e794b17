import type { Edge, Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { Terrain } from './frontier.ts';
import { Heap } from './heap.ts';
import { Search } from './search.ts';
import { linkDisjointPair } from './suurballe.ts';

/** SRLG-disjoint paths are NP-hard, so the search ends after this many vertex visits. */
const MAX_VISITS = 100_000;
/** What starting a search counts for, so that small graphs do not run a great many. */
const VISITS_PER_START = 25;

/** Something that two paths may not share: a physical link, a LAN or an SRLG. */
type Risk = readonly Edge[] | Vertex | number;
type Pair = readonly [Edge[], Edge[]];

/** The shortest path that keeps clear of some risks. */
interface Side {
  readonly avoided: ReadonlySet<Risk>;
  readonly edges: Edge[];
}

interface DisjointProblem {
  readonly network: Network;
  readonly terrain: Terrain;
  readonly source: Vertex;
  readonly destination: Vertex;
  readonly srlgs: boolean;
}

export function costOfPath({ weights }: Terrain, edges: readonly Edge[]): number {
  return edges.reduce((sum, edge) => sum + weights.of(edge), 0);
}

/** Branch and bound: where two paths share a risk, one or the other must give it up. */
class RiskSearch {
  best: Pair | undefined;
  #bestCost = Number.POSITIVE_INFINITY;
  #visits = 0;
  readonly #problem: DisjointProblem;
  readonly #queue = new Heap();
  readonly #branches: (readonly [Side, Side])[] = [];

  constructor(problem: DisjointProblem) {
    this.#problem = problem;
  }

  /** An SRLG that either end of a link reports counts for both directions. */
  #risksOf(edge: Edge): Risk[] {
    const risks: Risk[] = this.#problem.srlgs ? edge.circuit.flatMap(({ link }) => link.srlgs) : [];
    if (edge.to.node.pseudonode) risks.push(edge.to);
    risks.push(edge.circuit);
    return risks;
  }

  #risksOn(edges: readonly Edge[]): Set<Risk> {
    return new Set(edges.flatMap((edge) => this.#risksOf(edge)));
  }

  sharedRisk([first, second]: Pair): Risk | undefined {
    const others = this.#risksOn(second);
    return [...this.#risksOn(first)].find((risk) => others.has(risk));
  }

  #avoiding(avoided: ReadonlySet<Risk>): Side | undefined {
    const { network, terrain, source, destination } = this.#problem;
    const allows = (edge: Edge): boolean =>
      (terrain.allows?.(edge) ?? true) && !this.#risksOf(edge).some((risk) => avoided.has(risk));
    const search = new Search(network, source, { weights: terrain.weights, allows });
    const edges = search.pathTo(destination);
    this.#visits += search.visited + VISITS_PER_START;
    return edges && { avoided, edges };
  }

  #costOf(pair: Pair): number {
    return costOfPath(this.#problem.terrain, pair.flat());
  }

  #consider(pair: Pair): void {
    const cost = this.#costOf(pair);
    if (cost < this.#bestCost) [this.best, this.#bestCost] = [pair, cost];
  }

  /** Finds a pair early, to bound the search and to have an answer if it is cut short. */
  #tryPartnerFor(edges: Edge[]): void {
    const partner = this.#avoiding(this.#risksOn(edges));
    if (partner) this.#consider([edges, partner.edges]);
  }

  #branch(kept: Side, yielding: Side, risk: Risk): void {
    const moved = this.#avoiding(new Set(yielding.avoided).add(risk));
    if (!moved) return;
    if (!this.best) this.#tryPartnerFor(moved.edges);
    this.#queue.push(this.#costOf([kept.edges, moved.edges]), this.#branches.push([kept, moved]) - 1);
  }

  /** The usual reason why there is no pair, which branching would find only after trying all else. */
  #hasUnavoidableRisk(edges: readonly Edge[]): boolean {
    return [...this.#risksOn(edges)].some(
      (risk) => !Array.isArray(risk) && this.#visits <= MAX_VISITS && !this.#avoiding(new Set([risk])),
    );
  }

  /** No pair costs less than `linkDisjoint`. Gives false if the search was cut short. */
  run(linkDisjoint: Pair): boolean {
    const floor = this.#costOf(linkDisjoint);
    const shortest = this.#avoiding(new Set());
    if (!shortest) return true;
    for (const edges of [shortest.edges, ...linkDisjoint]) this.#tryPartnerFor(edges);
    if (!this.best && this.#hasUnavoidableRisk(shortest.edges)) return true;
    this.#queue.push(0, this.#branches.push([shortest, shortest]) - 1);
    while (this.#queue.size > 0 && Math.max(floor, this.#queue.leastKey) < this.#bestCost) {
      if (this.#visits > MAX_VISITS) return false;
      const [first, second] = this.#branches[this.#queue.pop()] ?? [shortest, shortest];
      const risk = this.sharedRisk([first.edges, second.edges]);
      if (risk === undefined) this.#consider([first.edges, second.edges]);
      else {
        this.#branch(first, second, risk);
        if (first !== second) this.#branch(second, first, risk);
      }
    }
    return true;
  }
}

/** The cheapest pair of paths that share no link, no LAN and, if so asked, no SRLG. */
export function disjointPair(problem: DisjointProblem): { pair: Pair | undefined; cutShort: boolean } {
  const { network, terrain, source, destination } = problem;
  const pair = linkDisjointPair(network, terrain, source, destination);
  const risks = new RiskSearch(problem);
  if (!pair || risks.sharedRisk(pair) === undefined) return { pair, cutShort: false };
  const finished = risks.run(pair);
  return { pair: risks.best, cutShort: !finished };
}
