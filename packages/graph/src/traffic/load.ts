import { networkOf, type TeGraph } from '../graph.ts';
import { resolveLinks } from '../identity/names.ts';
import { finish, type Job } from '../job.ts';
import { type Link, twinsOf } from '../lsdb/facts.ts';
import { bitsPerSecond, firstOf, policySources } from '../lsdb/te-attributes.ts';
import type { Assumption } from '../model.ts';
import type { Network } from '../network.ts';
import { compareText } from '../order.ts';
import { Routing } from '../routing/routing.ts';
import { alongWire } from '../te/plane.ts';
import { type Demand, type PlacedDemand, placeDemands, spreading } from './demands.ts';

const LINKS_A_TURN = 256;

/** One direction of a wire, in bit/s. */
export interface LinkLoad {
  /** The ID of one of its links, and those of its ends. */
  readonly id: string;
  readonly from: string;
  readonly to: string;
  /** Absent where no demands were given, and the router advertises none. */
  readonly load?: number;
  readonly capacity?: number;
  /** 1 is full. */
  readonly utilisation?: number;
}

/** A demand between two node IDs, with the part of it that is meant. */
export interface DemandPart extends Pick<Demand, 'from' | 'to' | 'bandwidth'> {
  readonly part: number;
}

export interface Loads {
  /** The fullest first. */
  readonly links: readonly LinkLoad[];
  /** `at` is where it ends, unless one of its own routers is down. */
  readonly unrouted: readonly (DemandPart & { readonly at?: string })[];
  /** The demands on the link that was asked about, the largest first. */
  readonly behind?: readonly (DemandPart & { readonly link: string })[];
  readonly assumptions: readonly Assumption[];
}

/** The one link that stands for a direction of its wire. */
export function directionOf(link: Link): Link {
  return twinsOf(link).reduce((a, b) =>
    (a.topology - b.topology || compareText(a.route.key, b.route.key)) < 0 ? a : b,
  );
}

function advertised(link: Link, member: 'maxBandwidth' | 'utilizedBandwidth'): number | undefined {
  const octets = alongWire(link, ({ route }) =>
    firstOf(policySources(route.decoded.linkState ?? {}), (te) => te[member]),
  );
  return octets === undefined || !Number.isFinite(octets) ? undefined : bitsPerSecond(octets);
}

/** Out of a LAN, it is that of the router's own interface. */
export function capacityOf(link: Link): number | undefined {
  return advertised((link.from.pseudonode && link.reverse) || link, 'maxBandwidth') || undefined;
}

function* listing(network: Network, loadOf: (link: Link) => number | undefined): Job<LinkLoad[]> {
  const links: LinkLoad[] = [];
  for (const link of network.links.values()) {
    if (link.role === 'session' || directionOf(link) !== link) continue;
    const [load, capacity] = [loadOf(link), capacityOf(link)];
    const utilisation = load === undefined || !capacity ? undefined : load / capacity;
    if (
      links.push({ id: link.route.key, from: link.from.id, to: link.to.id, load, capacity, utilisation }) %
        LINKS_A_TURN ===
      0
    )
      yield;
  }
  return links.sort(
    (a, b) =>
      (b.utilisation ?? -1) - (a.utilisation ?? -1) ||
      (b.load ?? -1) - (a.load ?? -1) ||
      compareText(a.id, b.id),
  );
}

/** As the routers have measured them (RFC 8571 section 2.7). */
export function* advertisedLoads(network: Network): Job<Loads> {
  return {
    links: yield* listing(network, (link) => advertised(link, 'utilizedBandwidth')),
    unrouted: [],
    assumptions: [],
  };
}

export function* loading(
  network: Network,
  demands: readonly PlacedDemand[],
  behindLink?: string,
): Job<Loads> {
  const routing = new Routing(network);
  const watched = new Set(behindLink === undefined ? [] : resolveLinks(network, behindLink).flatMap(twinsOf));
  const loads = new Map<Link, number>();
  const [unrouted, behind] = [[] as Loads['unrouted'][number][], [] as (DemandPart & { link: string })[]];
  yield* spreading(routing, demands, ({ from, to, bandwidth }, flow) => {
    if (bandwidth === 0) return;
    if (!flow || flow.lost > 0)
      unrouted.push({ from, to, bandwidth, part: bandwidth * (flow?.lost ?? 1), at: flow?.lostAt?.id });
    for (const [link, share] of flow?.shares ?? []) {
      loads.set(link, (loads.get(link) ?? 0) + share * bandwidth);
      if (watched.has(link))
        behind.push({ from, to, bandwidth, part: share * bandwidth, link: directionOf(link).route.key });
    }
  });
  const largestFirst = (a: DemandPart, b: DemandPart): number => b.part - a.part;
  return {
    links: yield* listing(network, (link) =>
      twinsOf(link).reduce((sum, twin) => sum + (loads.get(twin) ?? 0), 0),
    ),
    unrouted: unrouted.sort(largestFirst),
    behind: behindLink === undefined ? undefined : behind.sort(largestFirst),
    assumptions: routing.assumptions.list(),
  };
}

/** Puts demands on the network as the IGP would. Without any, gives what the routers advertise. Throws a `WhatIfError`. */
export function linkLoads(graph: TeGraph, demands?: readonly Demand[], behindLink?: string): Loads {
  const network = networkOf(graph);
  return finish(
    demands ? loading(network, placeDemands(network, demands), behindLink) : advertisedLoads(network),
  );
}
