/** The part of a query that recurs, and whose weights are therefore kept from one query to the next. */
import { servesAllTopologies } from '../identity/wires.ts';
import { type Link, type Router, runAlike, stateIn } from '../lsdb/facts.ts';
import { IPV6_TOPOLOGY } from '../lsdb/scope.ts';
import type { AlgorithmDefinition } from '../model.ts';
import type { Network } from '../network.ts';
import { compareText } from '../order.ts';
import { attributesForFlexAlgo, igpMetricOf } from '../view/flex-algo.ts';
import type { Metric, NoPath, PathQuery } from './query.ts';

export interface Plane {
  /** `ipv6` is topology 2 in an IS-IS level that has it, and elsewhere the only topology there is. */
  readonly topology: number | 'ipv6';
  readonly metric: Metric;
  readonly definition?: AlgorithmDefinition;
  /** Keeps to the protocols that carry it. */
  readonly dataplane?: 'sr-mpls' | 'srv6';
}

function defaultTopology(
  { adjacency, census }: Network,
  source: Router,
  dataplane: PathQuery['dataplane'],
): Plane['topology'] {
  const links = adjacency.linksAt(source);
  const has = (wanted: number): boolean => links.some(({ topology }) => topology === wanted);
  if (dataplane !== 'srv6') return has(IPV6_TOPOLOGY) && !has(0) ? 'ipv6' : 0;
  return has(IPV6_TOPOLOGY) || !links.some(({ scope }) => census.has(scope, 'ipv6-topology')) ? 'ipv6' : 0;
}

/** That of an area which both ends are in, if there is one, and else that of any of the source's. */
function definitionFor(
  { areas }: Network,
  source: Router,
  destination: Router,
  algorithm: number,
): AlgorithmDefinition | undefined {
  const offers = source.scopes.flatMap((scope) => {
    const definition = areas.definition(source, scope, algorithm);
    const isShared = areas.of(source, scope) === areas.of(destination, scope);
    return definition ? [{ definition, order: `${Number(!isShared)} ${scope.igp} ${scope.area}` }] : [];
  });
  return offers.sort((a, b) => compareText(a.order, b.order))[0]?.definition;
}

export function choosePlane(
  network: Network,
  source: Router,
  destination: Router,
  query: Partial<PathQuery>,
): Plane | NoPath {
  const { algorithm, metric, dataplane } = query;
  const topology = query.topology ?? defaultTopology(network, source, dataplane);
  if (!algorithm) return { topology, metric: metric ?? 'igp' };
  const definition = definitionFor(network, source, destination, algorithm);
  if (definition?.metric) return { topology, metric: metric ?? definition.metric, definition };
  const message = definition
    ? `the definition of flexible algorithm ${algorithm} has a metric or constraint that is not supported`
    : `no router in the area of ${network.routers.displayName(source)} defines flexible algorithm ${algorithm}`;
  return { constraint: 'algorithm', message };
}

export function topologyFor({ census }: Network, { topology }: Plane, { scope }: Link): number {
  if (topology !== 'ipv6') return topology;
  return census.has(scope, 'ipv6-topology') ? IPV6_TOPOLOGY : 0;
}

export function isInTopology(network: Network, plane: Plane, link: Link): boolean {
  return link.topology === topologyFor(network, plane, link) || servesAllTopologies(link);
}

/** A link's own value, or where it has none, that which another protocol or topology reports for its wire. */
export function alongWire<Value>(link: Link, pick: (link: Link) => Value | undefined): Value | undefined {
  let value = pick(link);
  for (const other of value === undefined ? link.wire.links : [])
    if (runAlike(other, link)) value ??= pick(other);
  return value;
}

export function metricOf(
  network: Network,
  { definition }: Plane,
  link: Link,
  metric: Metric,
): number | undefined {
  if (link.from.pseudonode) return 0;
  if (metric === 'hops') return 1;
  if (metric === 'igp') return igpMetricOf(link);
  const member = metric === 'te' ? 'teMetric' : 'delay';
  const forAlgorithm = definition && attributesForFlexAlgo(network, link)[member];
  if (definition?.metric === metric) return forAlgorithm;
  return (
    alongWire(link, (each) => each[member]) ?? forAlgorithm ?? (metric === 'te' ? link.igpMetric : undefined)
  );
}

/** Whether the link's protocol can steer that data plane's traffic at all. */
export function carries(
  { census }: Network,
  dataplane: Plane['dataplane'],
  { scope, from, external, sids }: Link,
): boolean {
  if (external || !dataplane) return true;
  if (dataplane === 'srv6') return scope.family !== 'ospf' && (census.has(scope, 'srv6') || sids !== '');
  if (scope.family !== 'ospfv3') return census.has(scope, 'srgb') || sids !== '' || from.pseudonode;
  // An OSPFv3 adjacency carries no IPv4, so where a router has labels in another protocol too, that one is meant.
  const hasOtherLabels = from.scopes.some(
    (other) => other.family !== 'ospfv3' && stateIn(from, other)?.srgb.length,
  );
  return census.has(scope, 'srgb') && !hasOtherLabels;
}
