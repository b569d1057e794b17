/** What a scenario does to plain traffic between routers. Only pairs whose traffic touches a change are looked at. */
import { Assumptions } from '../assumptions.ts';
import { checking } from '../checks/check.ts';
import type { Finding } from '../checks/finding.ts';
import { networkOf, type TeGraph } from '../graph.ts';
import { finish, type Job } from '../job.ts';
import type { Link, Router } from '../lsdb/facts.ts';
import type { Assumption, GraphNode } from '../model.ts';
import { tally } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText } from '../order.ts';
import { type Forwarding, forwardingTo, isDiverted, loopbackOf } from '../routing/forwarding.ts';
import { Routing } from '../routing/routing.ts';
import { type Hop, linksOfHop } from '../spf/hop.ts';
import { alongWire } from '../te/plane.ts';
import { Pieces, prefixesCutOff } from './cut-off.ts';
import { failedRouters } from './edits.ts';
import type { Scenario } from './parts.ts';
import { type Sandbox, sandboxOf } from './sandbox.ts';

const WORST_SHOWN = 5;
const PAIRS_A_TURN = 64;

type Measure = 'cost' | 'delay';

/** The branch of a pair's traffic that is worst in one measure. */
export interface Branch {
  readonly hops: readonly GraphNode[];
  readonly links: readonly string[];
  readonly value: number;
}

export interface Rerouting {
  readonly before: Branch;
  readonly after: Branch;
}

export interface Impact {
  /** Routers that stay up but lose most of the others, and the prefixes that are lost. */
  readonly cutOff: { readonly routers: readonly GraphNode[]; readonly prefixes: readonly string[] };
  /** Ordered pairs of routers that stay up: those whose traffic takes other links, and those that lose some or all of it. */
  readonly reroutedPairs: number;
  readonly lostPairs: number;
  /** The pairs whose IGP cost grows most, and whose delay in microseconds does, where all their links have one. */
  readonly worstCost: readonly Rerouting[];
  readonly worstDelay: readonly Rerouting[];
  readonly newFindings: readonly Finding[];
  readonly assumptions: readonly Assumption[];
}

/** What becomes of a router's traffic. The sums are those of its worst branch, and NaN where a link has no value. */
interface Fate extends Record<Measure, number> {
  readonly arrives: boolean;
}

const LOST: Fate = { arrives: false, cost: Number.NaN, delay: Number.NaN };

function measureOf({ link }: Hop, measure: Measure): number {
  return (measure === 'cost' ? link.igpMetric : alongWire(link, ({ delay }) => delay)) ?? Number.NaN;
}

function keyOf({ link, lanExit }: Hop): string {
  return lanExit ? link.route.key + lanExit.route.key : link.route.key;
}

/** They are from two copies of a graph, so only their keys compare. */
function areSame(ours: readonly Hop[], theirs: readonly Hop[]): boolean {
  if (ours.length !== theirs.length) return false;
  const keys = theirs.map(keyOf);
  return ours.every((hop) => keys.includes(keyOf(hop)));
}

/** The traffic for one router, on one side of the change. */
class Side {
  readonly network: Network;
  readonly forwarding: Forwarding;
  readonly #routing: Routing;
  readonly #address: string | undefined;
  readonly #goal: Router | undefined;
  readonly #fates = new Map<Router, Fate>();

  constructor(routing: Routing, goalId: string, address: string | undefined) {
    this.network = routing.network;
    this.#routing = routing;
    this.#address = address;
    this.#goal = this.network.routers.get(goalId);
    this.forwarding = forwardingTo(routing, this.#goal, address);
  }

  hopsAt(id: string): readonly Hop[] {
    const router = this.network.routers.get(id);
    return router ? this.forwarding.hops(router) : [];
  }

  fateOf(source: Router): Fate {
    return this.forwarding.fold(source, this.#fates, (router, hops) => {
      if (router === this.#goal) return { arrives: true, cost: 0, delay: 0 };
      if (hops.length === 0 || hops.some(({ to }) => !this.#fates.get(to)?.arrives)) return LOST;
      const worst = (measure: Measure): number => Math.max(...hops.map((hop) => this.#sumOver(hop, measure)));
      return { arrives: true, cost: worst('cost'), delay: worst('delay') };
    });
  }

  /** Whether a border router takes traffic off the way that its sender meant. */
  diverts(id: string): boolean {
    const border = this.network.routers.get(id);
    const isTakenOff = (hop: Hop): boolean =>
      hop.to === border && isDiverted(this.#routing, this.#address, hop);
    return (
      border !== undefined &&
      this.#neighborsOf(border).some((sender) => this.forwarding.hops(sender).some(isTakenOff))
    );
  }

  #neighborsOf(router: Router): Router[] {
    const senders = (node: Router): Router[] => this.network.adjacency.linksTo(node).map(({ from }) => from);
    return senders(router).flatMap((node) => (node.pseudonode ? senders(node) : node));
  }

  /** The IDs of these routers, and of all whose traffic passes one of them. */
  *upstreamOf(ids: readonly string[]): Generator<string> {
    const { routers } = this.network;
    const found = new Set(ids.flatMap((id) => routers.get(id) ?? []));
    for (const router of found) {
      for (const sender of this.#neighborsOf(router))
        if (
          !found.has(sender) &&
          !sender.pseudonode &&
          this.forwarding.hops(sender).some(({ to }) => to === router)
        )
          found.add(sender);
      yield router.id;
    }
  }

  worstBranch(source: Router, measure: Measure): Branch {
    const taken: Hop[] = [];
    for (
      let hops = this.forwarding.hops(source);
      hops.length > 0;
      hops = this.forwarding.hops((taken.at(-1) as Hop).to)
    ) {
      const order = (a: Hop, b: Hop): number =>
        this.#sumOver(b, measure) - this.#sumOver(a, measure) || compareText(keyOf(a), keyOf(b));
      taken.push(hops.toSorted(order)[0] as Hop);
    }
    return {
      hops: [source.node, ...taken.map(({ to }) => to.node)],
      links: taken.map(({ link }) => link.route.key),
      value: this.fateOf(source)[measure],
    };
  }

  #sumOver(hop: Hop, measure: Measure): number {
    return measureOf(hop, measure) + (this.#fates.get(hop.to)?.[measure] ?? Number.NaN);
  }
}

/** The places at which a change can make a router forward otherwise. */
class Changes {
  readonly links = new Set<string>();
  /** The IDs of the routers that send on those links, and of all at their ends. */
  readonly senders = new Set<string>();
  readonly ends = new Set<string>();
  /** By prefix, the routers whose advertisement of it changes. */
  readonly advertisers = new Map<string, string[]>();

  constructor(networks: readonly Network[], keys: ReadonlySet<string>) {
    for (const network of networks) {
      for (const key of keys) {
        const [link, advert] = [network.links.get(key), network.prefixes.byKey.get(key)];
        if (link) this.#addLink(network, link);
        if (advert) this.#addAdvertiser(advert.destination.prefix, advert.owner.router);
      }
      for (const router of network.routers.byId.values()) {
        if (!router.node.routes.some(({ key }) => keys.has(key))) continue;
        for (const link of network.adjacency.linksFrom(router)) this.#addLink(network, link);
        // Its attached bit may have changed.
        for (const prefix of ['0.0.0.0/0', '::/0']) this.#addAdvertiser(prefix, router);
      }
    }
  }

  #addAdvertiser(prefix: string, { id }: Router): void {
    this.advertisers.set(prefix, [...new Set([...(this.advertisers.get(prefix) ?? []), id])]);
  }

  #addLink({ adjacency }: Network, { route, from, to }: Link): void {
    this.links.add(route.key);
    this.ends.add(from.id).add(to.id);
    for (const sender of from.pseudonode ? adjacency.linksTo(from).map((link) => link.from) : [from])
      this.senders.add(sender.id);
  }
}

class Comparison {
  reroutedPairs = 0;
  lostPairs = 0;
  readonly worst: Record<Measure, (Rerouting & { growth: number })[]> = { cost: [], delay: [] };
  /** By router ID: with how many others it loses the traffic that it sends, and that which it gets. */
  readonly losses = [new Map<string, number>(), new Map<string, number>()] as const;
  readonly routings: readonly [Routing, Routing];
  readonly changes: Changes;
  readonly #borders: string[];

  constructor(before: Network, after: Sandbox) {
    this.routings = [new Routing(before), new Routing(after.network)];
    this.changes = new Changes([before, after.network], new Set(after.edited));
    this.#borders = [...before.routers.byId.values()].flatMap(({ id, scopes }) =>
      scopes.length > 1 ? id : [],
    );
  }

  *towards(goal: Router): Job<void> {
    const [{ network }] = this.routings;
    const address = loopbackOf(network, goal);
    const [before, after] = this.routings.map((routing) => new Side(routing, goal.id, address)) as [
      Side,
      Side,
    ];
    const { links, senders, advertisers } = this.changes;
    const covering = address && advertisers.size > 0 ? network.prefixes.destinations.covering(address) : [];
    const offering = covering.flatMap(({ prefix }) => advertisers.get(prefix) ?? []);
    const sources = new Set<string>();
    for (const side of [before, after]) {
      const touches = (id: string): boolean =>
        side.hopsAt(id).some((hop) => linksOfHop(hop).some(({ route }) => links.has(route.key)));
      for (const id of side.upstreamOf([
        ...offering,
        ...[...senders].filter(touches),
        ...this.#borders.filter((border) => side.diverts(border)),
      ]))
        if (sources.add(id).size % PAIRS_A_TURN === 0) yield;
    }
    const moved = new Map<Router, boolean>();
    for (const [count, id] of [...sources].sort().entries()) {
      if (count % PAIRS_A_TURN === PAIRS_A_TURN - 1) yield;
      const [old, current] = [before.network.routers.get(id), after.network.routers.get(id)];
      if (!old || !current || old === goal || !before.fateOf(old).arrives) continue;
      if (!after.fateOf(current).arrives) {
        this.lostPairs++;
        tally(this.losses[0], id, 1);
        tally(this.losses[1], goal.id, 1);
        continue;
      }
      const isMoved = (router: Router, hops: readonly Hop[]): boolean =>
        hops.some(({ to }) => moved.get(to)) || !areSame(hops, before.hopsAt(router.id));
      if (after.forwarding.fold(current, moved, isMoved)) this.reroutedPairs++;
      for (const measure of ['cost', 'delay'] as const) {
        const [list, growth] = [
          this.worst[measure],
          after.fateOf(current)[measure] - before.fateOf(old)[measure],
        ];
        if (!(growth > (list[WORST_SHOWN - 1]?.growth ?? 0))) continue;
        list.push({
          growth,
          before: before.worstBranch(old, measure),
          after: after.worstBranch(current, measure),
        });
        list.sort((a, b) => b.growth - a.growth).splice(WORST_SHOWN);
      }
    }
  }
}

function* newFindings(before: Network, after: Network): Job<Finding[]> {
  const subjectOf = ({ check, nodes, links }: Finding): string => `${check} ${nodes} ${links}`;
  const known = new Set((yield* checking(before)).map(subjectOf));
  return (yield* checking(after)).filter((finding) => !known.has(subjectOf(finding)));
}

/** `after` is a copy of `before` in which the scenario has been assumed. */
export function* assessing(before: Network, after: Sandbox, scenario: Scenario): Job<Impact> {
  const { network } = after;
  const comparison = new Comparison(before, after);
  const goals = [...before.routers.byId.values()]
    .filter(({ id, pseudonode }) => !pseudonode && network.routers.get(id))
    .sort(byId);
  for (const [done, goal] of goals.entries()) {
    yield* comparison.towards(goal);
    yield { done, total: goals.length };
  }
  const pieces = new Pieces(before);
  // The IGP's rules can part routers that links still join.
  const stranded = comparison.losses.flatMap((counts) =>
    [...counts].filter(([id, count]) => 2 * count > pieces.sizeAt(id)),
  );
  const parted = [
    ...pieces.cutOffIn(network, comparison.changes.ends),
    ...stranded.flatMap(([id]) => network.routers.get(id) ?? []),
  ];
  const cutOff = [...new Set(parted)].sort(byId);
  const assumptions = new Assumptions();
  for (const { kind, message } of [
    ...after.assumptions,
    ...comparison.routings.flatMap((it) => it.assumptions.list()),
  ])
    assumptions.add(kind, message);
  const shown = (measure: Measure): Rerouting[] =>
    comparison.worst[measure].map(({ growth: _, ...rerouting }) => rerouting);
  return {
    cutOff: {
      routers: cutOff.map(({ node }) => node),
      prefixes: prefixesCutOff(before, network, cutOff, failedRouters(before, scenario)),
    },
    reroutedPairs: comparison.reroutedPairs,
    lostPairs: comparison.lostPairs,
    worstCost: shown('cost'),
    worstDelay: shown('delay'),
    newFindings: yield* newFindings(before, network),
    assumptions: assumptions.list(),
  };
}

/** Throws a `NameError` or a `WhatIfError`. */
export function impactOf(graph: TeGraph, scenario: Scenario): Impact {
  return finish(assessing(networkOf(graph), sandboxOf(graph, scenario), scenario));
}
