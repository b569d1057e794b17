/** Where the routers' own tables carry a label stack, on every branch, and whether that meets a request. */
import { networkOf, type TeGraph } from '../graph.ts';
import { resolveRouter } from '../identity/names.ts';
import { isHost } from '../lsdb/destinations.ts';
import { type Advert, capabilitiesIn, type Link, type Router, twinsOf } from '../lsdb/facts.ts';
import { sidsOfLink } from '../lsdb/link-state.ts';
import { IPV6_TOPOLOGY } from '../lsdb/scope.ts';
import { indexOfLabel } from '../lsdb/srgb.ts';
import type { GraphChange, GraphNode } from '../model.ts';
import { obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { Routing } from '../routing/routing.ts';
import { sidOf } from '../routing/sids.ts';
import { type Hop, linksOfHop } from '../spf/hop.ts';
import { PathFinder, type Stops } from '../te/finder.ts';
import { choosePlane } from '../te/plane.ts';
import type { Metric, PathQuery } from '../te/query.ts';
import { type Rule, requestRules } from '../te/rules.ts';
import { collides } from './collisions.ts';
import { sidsTowards } from './course.ts';

/** No packet lives longer. */
const MAX_TTL = 255;

/** The stretch of one node segment, between node IDs, with its IGP cost. */
export interface Leg {
  readonly from: string;
  readonly to: string;
  readonly cost: number;
}

export interface Carriage {
  /** Some of the traffic does not arrive, or takes a way that the request forbids. */
  readonly fault?: { readonly kind: 'undelivered' | 'constraint'; readonly message: string };
  readonly metric: Metric;
  /** Of the dearest branch. Infinite with a fault. */
  readonly cost: number;
  /** The routers of one branch, as far as it gets, and where each label ends on it. */
  readonly hops: readonly GraphNode[];
  readonly segmentEnds: readonly GraphNode[];
  /** The IDs of the links of all branches, and of their other directions. */
  readonly links: readonly string[];
  readonly reverseLinks: readonly string[];
  /** A change with none of these `marksOf` leaves the carriage as it is, unless it adds or betters a way. */
  readonly marks: readonly string[];
  /** Only where one plain SPF decides every step. */
  readonly legs?: readonly Leg[];
}

function pairMark(a: string, b: string): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

export function marksOf(change: GraphChange): string[] {
  if (change.kind === 'node') return [change.before, change.after].flatMap((node) => node?.id ?? []);
  if (change.kind === 'link')
    return [change.before, change.after].flatMap((link) => (link ? pairMark(link.from, link.to) : []));
  return [change.before, change.after].flatMap((prefix) =>
    prefix ? [prefix.prefix, ...prefix.sids.map(({ index }) => `#${index}`)] : [],
  );
}

class Undelivered extends Error {}

interface Target {
  readonly advert: Advert;
  readonly algorithm: number;
}

/** A packet: its router, how many labels are done with, and how many stops it has passed. */
interface Packet {
  readonly router: Router;
  readonly depth: number;
  readonly passed: number;
  readonly travelled: number;
}

/** The cost, and then each bounded sum, on the worst branch from a packet on. */
type Sums = number[];

function adjacencyHops({ adjacency }: Network, router: Router, label: number): Hop[] {
  const holders = adjacency
    .linksFrom(router)
    .filter((link) => link.role !== 'copy' && sidsOfLink(link).includes(`${label}`));
  return holders.flatMap((link): Hop[] => {
    if (!link.to.pseudonode) return [{ link, to: link.to }];
    const { adjacencySids, lanAdjacencySids } = link.route.decoded.linkState ?? {};
    return adjacency
      .linksFrom(link.to)
      .filter(({ to }) =>
        sidsTowards(link, to, adjacencySids, lanAdjacencySids).some((sid) => sid.label === label),
      )
      .map((lanExit) => ({ link, lanExit, to: lanExit.to }));
  });
}

function* targetsOf(network: Network, router: Router, label: number): Generator<Target & { index: number }> {
  const { bySidIndex, withRanges, byKey } = network.prefixes;
  for (const scope of router.scopes) {
    const state = capabilitiesIn(router, scope);
    const index = state && indexOfLabel(state, label);
    if (index === undefined) continue;
    for (const advert of bySidIndex.get(index)) {
      const algorithm = advert.sids.find((sid) => sid.index === index)?.algorithm ?? 0;
      if (advert.scope.igp === scope.igp) yield { advert, algorithm, index };
    }
    // A mapping server's indexes are filed under no prefix.
    for (const advert of withRanges.size > 0 ? byKey.values() : []) {
      const isMapped =
        advert.scope.igp === scope.igp && advert.sids.length === 0 && isHost(advert.destination);
      if (isMapped && sidOf(network, advert, 0)?.index === index) yield { advert, algorithm: 0, index };
    }
  }
}

class Walk {
  readonly hops: GraphNode[];
  readonly segmentEnds: GraphNode[] = [];
  readonly links = new Set<Link>();
  readonly marks = new Set<string>();
  legs: Leg[] | undefined = [];
  violation: string | undefined;
  readonly #finder: PathFinder;
  readonly #rules: readonly Rule[];
  readonly #labels: readonly number[];
  readonly #topology: number | undefined;
  readonly #routings = new Map<number, Routing>();
  readonly #known = new Map<string, Sums>();
  #isFirstBranch = true;

  constructor(finder: PathFinder, rules: readonly Rule[], labels: readonly number[], topology?: number) {
    this.#finder = finder;
    this.#rules = rules;
    this.#labels = labels;
    this.#topology = topology === 0 || topology === IPV6_TOPOLOGY ? undefined : topology;
    this.hops = [finder.source.node];
    for (const { id } of finder.stops) this.marks.add(id);
  }

  read(packet: Packet): Sums {
    const { router, depth } = packet;
    const { network } = this.#finder;
    if (this.#isFirstBranch && depth > 0) this.segmentEnds.push(router.node);
    const label = this.#labels[depth];
    if (label === undefined) return this.#arrive(packet);
    return this.#once(packet, 'read', () => {
      const hops = adjacencyHops(network, router, label);
      if (hops.length > 0)
        return this.#fork(packet, hops, (next) => this.read({ ...next, depth: depth + 1 }));
      return this.#forward(packet, this.#targetOf(router, label));
    });
  }

  #name(router: Router): string {
    return this.#finder.network.routers.displayName(router);
  }

  #routing(algorithm: number): Routing {
    const choice = { algorithm, topology: this.#topology };
    return obtain(this.#routings, algorithm, () => new Routing(this.#finder.network, choice));
  }

  #once({ router, depth, passed }: Packet, step: string, work: () => Sums): Sums {
    return obtain(this.#known, `${step} ${router.slot} ${depth} ${passed}`, work);
  }

  #arrive({ router, passed }: Packet): Sums {
    const { destination, stops, bounds } = this.#finder;
    this.#isFirstBranch = false;
    if (router !== destination)
      throw new Undelivered(`the labels end at ${this.#name(router)}, not at ${this.#name(destination)}`);
    const missed = stops[passed];
    if (missed) this.violation ??= `traffic does not pass through ${this.#name(missed)}`;
    return [0, ...bounds.map(() => 0)];
  }

  #targetOf(router: Router, label: number): Target {
    const { network, plane } = this.#finder;
    for (const { advert, algorithm, index } of targetsOf(network, router, label)) {
      const { destination, owner, scope, topology } = advert;
      this.marks.add(destination.prefix).add(`#${index}`);
      const routing = this.#routing(algorithm);
      if (routing.routes(router, destination).length === 0) continue;
      if (collides(network, router, label, destination, algorithm))
        throw new Undelivered(`label ${label} has several meanings at ${this.#name(router)}`);
      if (plane.definition && algorithm !== plane.definition.algorithm)
        this.violation ??= `label ${label} is not of flexible algorithm ${plane.definition.algorithm}`;
      if (algorithm !== 0 || destination.adverts.some((other) => other.owner !== owner))
        this.legs = undefined;
      const cost = this.legs && routing.view.paths(scope, topology, 0).cost(router, owner.router);
      this.legs?.push({ from: router.id, to: owner.router.id, cost: cost ?? 0 });
      return { advert, algorithm };
    }
    throw new Undelivered(`${this.#name(router)} has no way for label ${label}`);
  }

  #forward(packet: Packet, target: Target): Sums {
    const { router, depth } = packet;
    const { destination } = target.advert;
    const routing = this.#routing(target.algorithm);
    const routes = routing.routes(router, destination);
    if (routes[0]?.offers[0].type === 'local') return this.read({ ...packet, depth: depth + 1 });
    return this.#once(packet, destination.prefix, () => {
      const hops = routes
        .flatMap((route) => routing.nextHops(route))
        .filter(({ label }) => label !== undefined);
      if (hops.length === 0)
        throw new Undelivered(`${this.#name(router)} has no labelled route to ${destination.prefix}`);
      return this.#fork(packet, hops, (next) => this.#forward(next, target));
    });
  }

  #fork({ depth, passed, travelled }: Packet, hops: readonly Hop[], onward: (next: Packet) => Sums): Sums {
    const { terrain, bounds, stops } = this.#finder;
    if (travelled >= MAX_TTL) throw new Undelivered(`traffic does not arrive within ${MAX_TTL} hops`);
    const weights = [terrain, ...bounds].map((each) => each.weights);
    const branches = hops.map((hop) => {
      const links = linksOfHop(hop).map((link) => this.#cross(link));
      const router = hop.to;
      if (this.#isFirstBranch) this.hops.push(router.node);
      const rest = onward({
        router,
        depth,
        passed: passed + Number(router === stops[passed]),
        travelled: travelled + 1,
      });
      return weights.map((each, at) => links.reduce((sum, link) => sum + each.of(link), rest[at] ?? 0));
    });
    return weights.map((_, at) => Math.max(...branches.map((sums) => sums[at] ?? 0)));
  }

  /** Gives the report of the link's wire that the request goes by. */
  #cross(link: Link): Link {
    const { terrain, network, source } = this.#finder;
    const { from, to } = link;
    this.links.add(link);
    this.marks.add(to.id).add(pairMark(from.id, to.id));
    if (link.external || from.scopes.length > 1 || to.scopes.length > 1) this.legs = undefined;
    const isAllowed = (twin: Link): boolean =>
      Number.isFinite(terrain.weights.of(twin)) &&
      (terrain.allows?.(twin) ?? true) &&
      (from === source || network.adjacency.firstHopOnly[twin.slot] === 0);
    const allowed = twinsOf(link).find(isAllowed);
    if (allowed) return allowed;
    const effect = this.#rules.find((rule) => !rule.allows(link))?.effect;
    const why = effect ? `is ruled out by ${effect}` : 'may not be used';
    this.violation ??= `traffic takes the link from ${this.#name(from)} to ${this.#name(to)}, which ${why}`;
    return link;
  }
}

function outcomeOf(walk: Walk, { source, bounds }: PathFinder): Pick<Carriage, 'fault' | 'cost'> {
  try {
    const [cost = 0, ...sums] = walk.read({ router: source, depth: 0, passed: 1, travelled: 0 });
    const passed = bounds.find(({ limit }, at) => (sums[at] ?? 0) > limit);
    const message = walk.violation ?? (passed && `traffic exceeds ${passed.constraint} ${passed.limit}`);
    return message ? { fault: { kind: 'constraint', message }, cost: Number.POSITIVE_INFINITY } : { cost };
  } catch (error) {
    if (!(error instanceof Undelivered)) throw error;
    return { fault: { kind: 'undelivered', message: error.message }, cost: Number.POSITIVE_INFINITY };
  }
}

/** The first label is read by the source, as in a computed path's segments. Throws a `NameError`. */
export function carriageOf(graph: TeGraph, query: PathQuery, labels: readonly number[]): Carriage {
  const network = networkOf(graph);
  const named = [query.source, ...(query.via ?? []), query.destination].map((name) =>
    resolveRouter(network, name),
  );
  const stops = named.filter((router, at) => router !== named[at - 1]) as unknown as Stops;
  const chosen = choosePlane(network, stops[0], stops.at(-1) ?? stops[0], query);
  const plane =
    'constraint' in chosen ? { topology: query.topology ?? 0, metric: query.metric ?? 'igp' } : chosen;
  const rules = requestRules(network, plane, query);
  const finder = new PathFinder(network, { ...plane, dataplane: 'sr-mpls' }, stops, rules, query);
  const walk = new Walk(finder, rules, labels, query.topology);
  if ('constraint' in chosen) walk.violation = chosen.message;
  const outcome = outcomeOf(walk, finder);
  const links = [...walk.links];
  return {
    ...outcome,
    metric: plane.metric,
    hops: walk.hops,
    segmentEnds: walk.segmentEnds,
    links: links.map(({ route }) => route.key),
    reverseLinks: links.flatMap(({ reverse }) => reverse?.route.key ?? []),
    marks: [...walk.marks],
    legs: query.algorithm ? undefined : walk.legs,
  };
}
