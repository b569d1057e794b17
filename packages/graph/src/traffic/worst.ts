/** Every single failure in turn. For each, only the demands that it touches are routed again. */
import type { TeGraph } from '../graph.ts';
import { isTwoWay } from '../identity/wires.ts';
import { finish, type Job } from '../job.ts';
import { type Link, twinsOf } from '../lsdb/facts.ts';
import type { Assumption } from '../model.ts';
import { groupBy, obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { compareText, least } from '../order.ts';
import { Routing } from '../routing/routing.ts';
import { Borders } from '../scenario/borders.ts';
import { Pieces } from '../scenario/cut-off.ts';
import { failureEdits, WhatIfError } from '../scenario/edits.ts';
import { type Sandbox, sandboxOf } from '../scenario/sandbox.ts';
import { type Demand, type Flow, type PlacedDemand, placeDemands, spreading } from './demands.ts';
import { capacityOf, directionOf, type LinkLoad } from './load.ts';

const MOST = { routers: 2500, routersTimesDemands: 50_000_000 };

export interface Failure {
  readonly kind: 'link' | 'node' | 'srlg';
  /** A link's ID, a node's ID or an SRLG, as a scenario takes it. */
  readonly id: string;
  /** The node IDs of a link's ends. */
  readonly ends?: readonly string[];
}

export interface Outcome {
  /** How many routers stay up but are parted from the rest. */
  readonly cutOff: number;
  /** Bit/s between routers that stay up that no longer arrive. */
  readonly unrouted: number;
  /** The link with the highest utilisation, or where none has a capacity, with the highest load. */
  readonly fullest?: LinkLoad;
}

export interface WorstFailures {
  /** With no failure. */
  readonly normal: Outcome;
  /** The worst first. */
  readonly failures: readonly (Failure & Outcome)[];
  readonly assumptions: readonly Assumption[];
}

/** One direction of a wire, with its normal load and the demands that make it up. */
interface Lane extends Omit<LinkLoad, 'load' | 'utilisation'> {
  load: number;
  readonly demands: PlacedDemand[];
}

/** Positive if `a` is the fuller. */
function compareFullness(a: LinkLoad | undefined, b: LinkLoad | undefined): number {
  return (a?.utilisation ?? -1) - (b?.utilisation ?? -1) || (a?.load ?? 0) - (b?.load ?? 0);
}

function loadOf({ id, from, to, capacity }: Lane, load: number): LinkLoad {
  return { id, from, to, capacity, load, utilisation: capacity && load / capacity };
}

/** Each with the IDs of its links, which outlast an overlay as the objects do not. */
function failuresIn(network: Network): (Failure & { links: string[] })[] {
  const links = [...network.links.values()].filter((link) => isTwoWay(link) && link.role === 'link');
  const byKey = (a: Link, b: Link): number =>
    Number(a.from.pseudonode) - Number(b.from.pseudonode) || compareText(a.route.key, b.route.key);
  const wires = [...groupBy(links, ({ wire }) => wire).values()].map(
    (reports) => least(reports, byKey)[0] as Link,
  );
  const risks = links.flatMap((link) => link.srlgs.map((srlg) => ({ srlg, key: link.route.key })));
  return [
    ...wires.map(({ route, from, to }) => ({
      kind: 'link' as const,
      id: route.key,
      ends: [from.id, to.id],
      links: [route.key],
    })),
    ...[...network.routers.byId.values()]
      .filter(
        (node) =>
          network.adjacency.outgoing.length(node.slot) > 0 &&
          (!node.pseudonode || network.wires.lanOf(node) === node),
      )
      .map(({ id }) => ({ kind: 'node' as const, id, links: [] })),
    ...[...groupBy(risks, ({ srlg }) => srlg)].map(([srlg, group]) => ({
      kind: 'srlg' as const,
      id: `${srlg}`,
      links: group.map(({ key }) => key),
    })),
  ];
}

class Traffic {
  readonly #demands: readonly PlacedDemand[];
  /** By the ID of any of its links. */
  readonly #lanes = new Map<string, Lane>();
  readonly #normal = new Map<PlacedDemand, { lanes: Lane[]; loads: number[]; lost: number }>();
  /** By each prefix that covers their destination. */
  readonly byPrefix = new Map<string, PlacedDemand[]>();
  /** Any failure may move these. */
  readonly #diverted: PlacedDemand[] = [];
  #fullestFirst: Lane[] = [];
  #lost = 0;

  constructor(network: Network, demands: readonly PlacedDemand[]) {
    this.#demands = demands;
    for (const link of demands.length > 0 ? network.links.values() : []) {
      if (directionOf(link) !== link) continue;
      const lane = {
        id: link.route.key,
        from: link.from.id,
        to: link.to.id,
        capacity: capacityOf(link),
        load: 0,
        demands: [],
      };
      for (const { route } of twinsOf(link)) this.#lanes.set(route.key, lane);
    }
    for (const [address, group] of groupBy(demands, (demand) => demand.address))
      for (const { prefix } of address ? network.prefixes.destinations.covering(address) : [])
        this.byPrefix.set(prefix, (this.byPrefix.get(prefix) ?? []).concat(group));
  }

  *placing(routing: Routing): Job<Omit<Outcome, 'cutOff'>> {
    yield* spreading(routing, this.#demands, (demand, flow) => {
      const normal = {
        lanes: [] as Lane[],
        loads: [] as number[],
        lost: demand.bandwidth * (flow?.lost ?? 0),
      };
      this.#onLanes(demand, flow, (lane, load) => {
        lane.load += load;
        lane.demands.push(demand);
        normal.lanes.push(lane);
        normal.loads.push(load);
      });
      if (flow?.isDiverted()) this.#diverted.push(demand);
      this.#lost += normal.lost;
      this.#normal.set(demand, normal);
    });
    this.#fullestFirst = [...new Set(this.#lanes.values())].sort((a, b) =>
      compareFullness(loadOf(b, b.load), loadOf(a, a.load)),
    );
    return { unrouted: this.#lost, fullest: this.#fullest(new Map()) };
  }

  /** Those on these links. */
  demandsOn(keys: Iterable<string>): PlacedDemand[] {
    return [...keys].flatMap((key) => this.#lanes.get(key)?.demands ?? []);
  }

  *moving(routing: Routing, touched: readonly PlacedDemand[]): Job<Omit<Outcome, 'cutOff'>> {
    const changed = new Map<Lane, number>();
    const add = (lane: Lane, load: number): void =>
      void changed.set(lane, (changed.get(lane) ?? lane.load) + load);
    let unrouted = 0;
    const job = spreading(routing, [...new Set([...touched, ...this.#diverted])], (demand, flow) => {
      const { lanes = [], loads = [], lost = 0 } = this.#normal.get(demand) ?? {};
      for (const [at, lane] of lanes.entries()) add(lane, -(loads[at] ?? 0));
      this.#onLanes(demand, flow, add);
      unrouted += Math.max(0, demand.bandwidth * (flow?.lost ?? 0) - lost);
    });
    // Its progress is not that of the whole run.
    for (const _ of job) yield;
    return { unrouted, fullest: this.#fullest(changed) };
  }

  #onLanes(
    { bandwidth }: PlacedDemand,
    flow: Flow | undefined,
    take: (lane: Lane, load: number) => void,
  ): void {
    for (const [{ route }, share] of flow?.shares ?? [])
      take(this.#lanes.get(route.key) as Lane, share * bandwidth);
  }

  #fullest(changed: ReadonlyMap<Lane, number>): LinkLoad | undefined {
    const untouched = this.#fullestFirst.find((lane) => !changed.has(lane));
    let fullest = untouched && loadOf(untouched, untouched.load);
    for (const [lane, load] of changed)
      if (!fullest || compareFullness(loadOf(lane, load), fullest) > 0) fullest = loadOf(lane, load);
    return fullest;
  }
}

export function checkRankingSize(routers: number, demands: number): void {
  const count = (number: number): string => number.toLocaleString('en-US');
  if (routers > MOST.routers || routers * demands > MOST.routersTimesDemands) {
    throw new WhatIfError(
      `every failure is tried for up to ${count(MOST.routers)} routers, and up to ${count(MOST.routersTimesDemands)} routers times demands; these are ${count(routers)} routers and ${count(demands)} demands`,
    );
  }
}

/** The sandbox must have no overlay, and is left without one. */
export function* ranking(sandbox: Sandbox, given: readonly Demand[]): Job<WorstFailures> {
  const { network } = sandbox;
  checkRankingSize(network.routers.byId.size, given.length);
  const demands = placeDemands(network, given).filter(({ bandwidth }) => bandwidth > 0);
  const [traffic, pieces, routing] = [
    new Traffic(network, demands),
    new Pieces(network),
    new Routing(network),
  ];
  const normal = { cutOff: 0, ...(yield* traffic.placing(routing)) };
  const borders = yield* new Borders(network, [...traffic.byPrefix.keys()]).surveying();
  const [candidates, failures] = [failuresIn(network), [] as (Failure & Outcome)[]];
  const assumptions = new Map(routing.assumptions.list().map((each) => [each.message, each]));
  /** By the links that fail. An SRLG often has just one. */
  const outcomes = new Map<string, Outcome>();
  for (const { links, ...failure } of candidates) {
    const failed = failure.kind === 'node' ? (network.routers.get(failure.id) ?? []) : [];
    const edits = failureEdits(
      network,
      [failed].flat(),
      links.flatMap((key) => network.links.get(key)?.wire ?? []),
    );
    const signature = [...edits.keys()].sort().join();
    if (!outcomes.has(signature)) {
      const ends = [...edits.keys()]
        .flatMap((key) => network.links.get(key) ?? [])
        .flatMap(({ from, to }) => [from.id, to.id]);
      yield* sandbox.overlaying(edits, borders);
      const followed = [...sandbox.edited].filter((key) => !edits.has(key));
      const repriced = followed.flatMap((key) => {
        const { nlri } = (sandbox.graph.route(key) ?? sandbox.routeUnder(key))?.decoded ?? {};
        return nlri?.kind === 'prefix' ? (traffic.byPrefix.get(nlri.prefix ?? '') ?? []) : demands;
      });
      const moved = yield* traffic.moving(new Routing(network), [
        ...traffic.demandsOn(edits.keys()),
        ...repriced,
      ]);
      outcomes.set(signature, { cutOff: pieces.cutOffIn(network, ends).length, ...moved });
      for (const each of sandbox.assumptions) obtain(assumptions, each.message, () => each);
      sandbox.clearOverlay();
    }
    failures.push({ ...failure, ...(outcomes.get(signature) as Outcome) });
    yield { done: failures.length, total: candidates.length };
  }
  failures.sort(
    (a, b) =>
      b.cutOff - a.cutOff ||
      b.unrouted - a.unrouted ||
      compareFullness(b.fullest, a.fullest) ||
      compareText(a.kind + a.id, b.kind + b.id),
  );
  return { normal, failures, assumptions: [...assumptions.values()] };
}

/** Tries every link, router, LAN and SRLG. Throws a `WhatIfError`. */
export function worstFailures(graph: TeGraph, demands: readonly Demand[] = []): WorstFailures {
  return finish(ranking(sandboxOf(graph), demands));
}
