/** The walk of a plain packet through the routers' tables, down every equal-cost branch. */
import { canonicalAddress } from '@bgpls/bgp';
import { networkOf, type TeGraph } from '../graph.ts';
import { NameError, resolveRouter } from '../identity/names.ts';
import { finish, type Job } from '../job.ts';
import { lengthOf } from '../lsdb/destinations.ts';
import type { Router } from '../lsdb/facts.ts';
import type { Assumption, GraphNode } from '../model.ts';
import type { Network } from '../network.ts';
import { noteForeignAddress, noteRouter, noteRoutes } from './doubts.ts';
import type { Route } from './route.ts';
import { Routing, type TableChoice } from './routing.ts';
import { RouteDescriber, type TableNextHop, type TableRoute } from './table.ts';

/** The most routers that one trace visits. */
const MOST_STEPS = 10_000;

export interface TraceQuery extends TableChoice {
  readonly node: string;
  /** An address, or a router's name for its router ID. */
  readonly address: string;
}

/** `leaves` is out of the IGP, and `unknown` into an area that the feed lacks. */
export type TraceAction = 'forwards' | 'delivers' | 'leaves' | 'unknown' | 'drops';

export interface TraceStep {
  readonly node: GraphNode;
  /** The fewest hops by which the packet gets there. */
  readonly depth: number;
  readonly action: TraceAction;
  readonly route?: TableRoute;
  readonly nextHops: readonly TableNextHop[];
}

export interface Trace {
  readonly address: string;
  /** The worst that any branch meets. */
  readonly outcome: 'loop' | 'black-hole' | 'unknown' | 'leaves' | 'delivered';
  /** Each router once, the nearest first. */
  readonly steps: readonly TraceStep[];
  /** The routers of one loop, in order. */
  readonly loop?: readonly GraphNode[];
  /** More routers lie on the branches than a trace visits. */
  readonly cutShort: boolean;
  readonly assumptions: readonly Assumption[];
}

function addressOf(network: Network, text: string): string {
  const address = canonicalAddress(text) ?? resolveRouter(network, text).node.routerIds[0];
  if (!address) throw new NameError(`${JSON.stringify(text)} has no router ID: give an address`);
  return address;
}

/** What a router does with a route that has no next hop. */
function actionAtEnd({ destination, offers: [{ type }] }: Route): TraceAction {
  if (type === 'summary') return 'drops';
  if (type === 'unseen-area') return 'unknown';
  return type === 'local' && lengthOf(destination) > 0 ? 'delivers' : 'leaves';
}

function stepAt(
  routing: Routing,
  describer: RouteDescriber,
  router: Router,
  address: string,
): Omit<TraceStep, 'node' | 'depth'> {
  const isOwnInterface = routing.network.linksByAddress.get(address).some(({ from }) => from === router);
  if (isOwnInterface) return { action: 'delivers', nextHops: [] };
  const routes = routing.routesToAddress(router, address);
  const isBlind = noteRouter(routing, router);
  noteRoutes(routing, routes);
  const [chosen] = routes;
  if (!chosen)
    return {
      action: noteForeignAddress(routing, router, address) || isBlind ? 'unknown' : 'drops',
      nextHops: [],
    };
  const route = describer.route(chosen);
  const onSubnet = route.type === 'local' ? routing.hopsToNeighbor(router, address) : [];
  const nextHops = [...route.nextHops, ...onSubnet.map((hop) => describer.hop(hop, address.includes(':')))];
  return { action: nextHops.length > 0 ? 'forwards' : actionAtEnd(chosen), route, nextHops };
}

/** Strips the routers from which every branch ends. Whatever is left leads into a loop. */
function findLoop(steps: readonly TraceStep[]): GraphNode[] | undefined {
  const onward = new Map(steps.map(({ node }) => [node, new Set<GraphNode>()]));
  const backward = new Map(steps.map(({ node }) => [node, [] as GraphNode[]]));
  for (const { node, nextHops } of steps) {
    for (const next of nextHops.filter((hop) => onward.has(hop.node))) {
      onward.get(node)?.add(next.node);
      backward.get(next.node)?.push(node);
    }
  }
  const ended = [...onward].filter(([, next]) => next.size === 0).map(([node]) => node);
  for (const node of ended) {
    onward.delete(node);
    for (const earlier of backward.get(node) ?? []) {
      if (onward.get(earlier)?.delete(node) && onward.get(earlier)?.size === 0) ended.push(earlier);
    }
  }
  const trail = new Set<GraphNode>();
  let [at] = onward.keys();
  for (; at && !trail.has(at); [at] = onward.get(at) ?? []) trail.add(at);
  return at && [...trail].slice([...trail].indexOf(at));
}

export function* tracing(network: Network, { node, address: target, ...choice }: TraceQuery): Job<Trace> {
  const address = addressOf(network, target);
  const routing = new Routing(network, choice);
  const describer = new RouteDescriber(routing);
  const depths = new Map([[resolveRouter(network, node), 0]]);
  const steps: TraceStep[] = [];
  for (const [router, depth] of depths) {
    if (steps.length === MOST_STEPS) break;
    const step = { node: router.node, depth, ...stepAt(routing, describer, router, address) };
    steps.push(step);
    for (const hop of step.nextHops) {
      const next = network.routers.get(hop.node.id);
      if (next && !depths.has(next)) depths.set(next, depth + 1);
    }
    yield;
  }
  const [loop, cutShort] = [findLoop(steps), depths.size > steps.length];
  const any = (wanted: TraceAction): boolean => steps.some(({ action }) => action === wanted);
  const outcomes = {
    loop,
    'black-hole': any('drops'),
    unknown: any('unknown') || cutShort,
    leaves: any('leaves'),
  };
  const outcome = (Object.entries(outcomes).find(([, holds]) => holds)?.[0] ??
    'delivered') as Trace['outcome'];
  return { address, outcome, steps, loop, cutShort, assumptions: routing.assumptions.list() };
}

/** Where traffic for an address goes from a router. Throws a `NameError`. */
export function traceAddress(graph: TeGraph, query: TraceQuery): Trace {
  return finish(tracing(networkOf(graph), query));
}
