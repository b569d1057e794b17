import type { Link, Node, NodeRef, Prefix, Route } from '@bgpls/api';
import type { GraphLink, GraphNode, GraphPrefix, GraphRoute, TeGraph } from '@bgpls/graph';
import { areaOf, areasOf } from './areas.ts';
import { describeRoute, peerOf } from './attributes.ts';

/** Puts the graph's elements in the API's terms. */
export class Viewer {
  readonly graph: TeGraph;
  readonly #formerNode: (id: string) => GraphNode | undefined;

  /** `formerNode` gives a withdrawn node as it was last announced, so that it keeps its name. */
  constructor(graph: TeGraph, formerNode: (id: string) => GraphNode | undefined) {
    this.graph = graph;
    this.#formerNode = formerNode;
  }

  known(id: string): GraphNode | undefined {
    const node = this.graph.node(id);
    return node?.routes.length ? node : (this.#formerNode(id) ?? node);
  }

  reference(id: string): NodeRef {
    return { id, name: this.known(id)?.name ?? id };
  }

  area(nodeId: string, route: GraphRoute): string {
    return areaOf(this.graph, this.known(nodeId), route);
  }

  linkTitle({ from, to }: GraphLink): string {
    return `${this.reference(from).name} → ${this.reference(to).name}`;
  }

  node(node: GraphNode): Node {
    return {
      ...this.reference(node.id),
      kind: node.pseudonode ? 'pseudonode' : 'router',
      routerIds: [...node.routerIds],
      igpId: node.igpId,
      as: node.asn,
      areas: areasOf(this.graph, node),
      overloaded: node.overloaded,
      srgb: node.srgb.map(({ first, size }) => ({ first, last: first + size - 1 })),
      links: this.graph.linksFrom(node.id).length,
      prefixes: this.graph.prefixesOf(node.id).length,
      stale: node.stale,
    };
  }

  link(link: GraphLink): Link {
    const attributes = link.route.decoded.linkState;
    return {
      id: link.id,
      from: this.reference(link.from),
      to: this.reference(link.to),
      reverse: this.graph.reverseOf(link)?.id,
      area: this.area(link.from, link.route),
      topology: link.topology,
      localAddress: link.localIpv4 ?? link.localIpv6,
      remoteAddress: link.remoteIpv4 ?? link.remoteIpv6,
      localId: link.localId,
      remoteId: link.remoteId,
      igpMetric: link.igpMetric,
      teMetric: link.teMetric,
      delay: link.delay,
      maxBandwidth: known(link.maxBandwidth, attributes?.maxBandwidth),
      reservableBandwidth: known(link.reservableBandwidth, attributes?.maxReservableBandwidth),
      adminGroups: [...link.adminGroups],
      srlgs: [...link.srlgs],
      adjacencySids: adjacencySidsOf(link),
      stale: link.stale,
    };
  }

  prefix({ id, prefix, node, route, topology, metric, sids, stale }: GraphPrefix): Prefix {
    const shown = sids.map(({ algorithm, index, label }) => ({ algorithm, index, label }));
    return {
      id,
      prefix,
      node: this.reference(node),
      area: this.area(node, route),
      topology,
      metric,
      sids: shown,
      stale,
    };
  }

  route(nodeId: string, route: GraphRoute): Route {
    return {
      area: this.area(nodeId, route),
      peer: peerOf(route),
      stale: route.stale,
      attributes: describeRoute(route),
    };
  }
}

/** Routers do send NaN and infinity. Paths take NaN for 0, but to show that would mislead. */
function known(bandwidth: number | undefined, sent: number | undefined): number | undefined {
  return Number.isFinite(sent ?? 0) ? bandwidth : undefined;
}

export function adjacencySidsOf({ route }: GraphLink): string[] {
  const attributes = route.decoded.linkState ?? {};
  const sids: string[] = [];
  for (const list of [
    attributes.adjacencySids,
    attributes.lanAdjacencySids,
    attributes.peerNodeSids,
    attributes.peerAdjacencySids,
    attributes.peerSetSids,
  ]) {
    for (const { label, ipv6Sid, index } of list ?? []) sids.push(`${label ?? ipv6Sid ?? `index ${index}`}`);
  }
  for (const list of [attributes.srv6EndXSids, attributes.srv6LanEndXSids]) {
    for (const { sid } of list ?? []) sids.push(sid);
  }
  return sids;
}
