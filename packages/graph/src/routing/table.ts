import { networkOf, type TeGraph } from '../graph.ts';
import { resolveRouter } from '../identity/names.ts';
import { isIpv6 } from '../lsdb/destinations.ts';
import type { Link, Router } from '../lsdb/facts.ts';
import type { Assumption, GraphLink, GraphNode } from '../model.ts';
import { obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText, naturalKey } from '../order.ts';
import { type Protected, Repairs, type Unprotected } from '../protection/repair.ts';
import { type Hop, linksOfHop } from '../spf/hop.ts';
import { noteRouter, noteRoutes } from './doubts.ts';
import type { Route } from './route.ts';
import type { RouteType } from './route-types.ts';
import { igpOf, type NextHop, Routing, type TableChoice } from './routing.ts';

export interface TableQuery extends TableChoice {
  /** A host name, router ID, system ID, address or node ID. */
  readonly node: string;
  /** Asks only for the route that this address, or all of this prefix, would take. */
  readonly address?: string;
  /** Asks for each route's repair against the loss of its link or of its next hop. */
  readonly backup?: Protected;
}

export interface TableNextHop {
  readonly node: GraphNode;
  /** The link by which the router sends. Across a LAN, that is its link to the pseudonode. */
  readonly link: GraphLink;
  /** The neighbour's address on that link. */
  readonly address?: string;
  /** Where the prefix has a SID that the neighbour can read. 3 is implicit null, and 0 and 2 are explicit null. */
  readonly labels?: readonly number[];
}

export interface TableRoute {
  readonly prefix: string;
  readonly type: RouteType;
  /** For an OSPF type 2 external, the external metric alone. */
  readonly metric: number;
  readonly algorithm: number;
  /** Such as `IS-IS L2` or `OSPFv2 0.0.0.1`. */
  readonly area: string;
  /** The routers whose advertisements it follows. */
  readonly advertisers: readonly GraphNode[];
  readonly nextHops: readonly TableNextHop[];
  /** The router is on this subnet itself, and sends there directly although OSPF finds the way shown cheaper. */
  readonly connected?: boolean;
  /** With `backup`, a route that has next hops has one of these three. With `ecmp`, another next hop takes over. */
  readonly backup?: { readonly metric: number; readonly nextHops: readonly TableNextHop[] };
  readonly ecmp?: boolean;
  readonly unprotected?: Unprotected;
  readonly stale: boolean;
}

export interface RoutingTable {
  readonly node: GraphNode;
  /** In the order of their addresses. */
  readonly routes: readonly TableRoute[];
  readonly assumptions: readonly Assumption[];
}

function neighborAddress({ link, lanExit }: Hop, ipv6: boolean): string | undefined {
  const far = (lanExit ?? link).reverse;
  const [near, own] = ipv6 ? (['remoteIpv6', 'localIpv6'] as const) : (['remoteIpv4', 'localIpv4'] as const);
  return far?.[own] ?? (lanExit ?? link)[near];
}

function byName(a: Hop, b: Hop): number {
  return (
    compareText(naturalKey(a.to.node.name), naturalKey(b.to.node.name)) ||
    compareText(a.link.route.key, b.link.route.key)
  );
}

/** Puts routes in the package's public terms. Many share a link, which is described once. */
export class RouteDescriber {
  readonly #routing: Routing;
  readonly #links = new Map<Link, GraphLink>();

  constructor(routing: Routing) {
    this.#routing = routing;
  }

  hop(hop: Hop & Partial<NextHop>, ipv6: boolean): TableNextHop {
    return {
      node: hop.to.node,
      link: obtain(this.#links, hop.link, () => this.#routing.network.describeLink(hop.link)),
      address: neighborAddress(hop, ipv6),
      labels: hop.label === undefined ? undefined : [hop.label],
    };
  }

  route(route: Route): TableRoute {
    const { router, destination, offers } = route;
    const [{ type, metric, algorithm }] = offers;
    const hops = this.#routing.nextHops(route);
    const scope = igpOf(route);
    const advertisers = new Set(
      offers.flatMap(({ advert, exits }) => (advert?.owner ?? exits[0])?.router.node ?? []),
    );
    return {
      prefix: destination.prefix,
      type,
      metric,
      algorithm,
      area: scope ? this.#routing.network.areas.title(router, scope) : '',
      advertisers: [...advertisers].sort(byId),
      nextHops: hops.sort(byName).map((hop) => this.hop(hop, isIpv6(destination))),
      stale: [...offers.map(({ advert }) => advert), ...hops.flatMap(linksOfHop)].some(
        (part) => part?.route.stale,
      ),
    };
  }
}

/** One router's table, worked out as it is read. It holds until the graph changes. */
export class RouterTable {
  readonly router: Router;
  readonly #routing: Routing;
  readonly #describer: RouteDescriber;
  readonly #address: string | undefined;
  readonly #repairs: Repairs | undefined;

  constructor(network: Network, { node, address, backup, ...choice }: TableQuery) {
    this.router = resolveRouter(network, node);
    this.#routing = new Routing(network, choice);
    this.#describer = new RouteDescriber(this.#routing);
    this.#address = address;
    this.#repairs = backup && new Repairs(this.#routing, choice, backup);
    noteRouter(this.#routing, this.router);
  }

  /** Those of the routes that have been read so far. */
  get assumptions(): Assumption[] {
    return this.#routing.assumptions.list();
  }

  /** From the destination with the key `start` on. A destination without a route gives `undefined`. */
  *routes(start = ''): Generator<Route | undefined> {
    const routing = this.#routing;
    const choose = (rivals: readonly Route[]): Route | undefined => {
      noteRoutes(routing, rivals);
      return rivals[0];
    };
    if (this.#address !== undefined) return yield choose(routing.routesToAddress(this.router, this.#address));
    for (const destination of routing.network.prefixes.destinations.sorted.from(start))
      yield choose(routing.routes(this.router, destination));
  }

  describe(route: Route): TableRoute {
    const detour = this.#routing.detour(route);
    if (detour) return { ...this.#describer.route(detour), connected: true };
    const [described, protection] = [this.#describer.route(route), this.#repairs?.of(route)];
    if (!protection) return described;
    if (protection === 'ecmp') return { ...described, ecmp: true };
    if ('reason' in protection) return { ...described, unprotected: protection };
    const nextHops = protection.hops.toSorted(byName).map((hop) => ({
      ...this.#describer.hop(hop, isIpv6(route.destination)),
      labels: hop.labels.length > 0 ? hop.labels : undefined,
    }));
    return { ...described, backup: { metric: protection.metric, nextHops } };
  }
}

/** The routes that a router's IGPs give it. Throws a `NameError`. */
export function routingTable(graph: TeGraph, query: TableQuery): RoutingTable {
  const table = new RouterTable(networkOf(graph), query);
  const routes = [...table.routes()].flatMap((route) => (route ? table.describe(route) : []));
  return { node: table.router.node, routes, assumptions: table.assumptions };
}
