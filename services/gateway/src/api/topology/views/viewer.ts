import type { Link, Node, NodeRef, Prefix, Route } from '@bgpls/api';
import type { GraphLink, GraphNode, GraphPrefix, GraphRoute, TeGraph } from '@bgpls/graph';
import {
  advertsOf,
  areaTitle,
  isCopy,
  isDoubtful,
  isTwoWay,
  linkOf,
  networkOf,
  type Router,
  sidsOfLink,
  sidTexts,
} from '@bgpls/graph/internal';
import { formatIsisArea, joinSidRanges } from '@bgpls/linkstate';
import { areasOf } from './areas.ts';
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
    const node = this.known(id);
    const name = node === this.graph.node(id) ? this.graph.displayName(id) : node?.name;
    return { id, name: name ?? id };
  }

  area(nodeId: string, route: GraphRoute): string {
    const { nlri } = route.decoded;
    const origin = 'local' in nlri ? nlri : linkOf(nlri)?.link;
    if (!origin) return '';
    const network = networkOf(this.graph);
    const [scope, router] = [network.scopeOf(origin), network.routers.get(nodeId)];
    const title = router ? network.areas.title(router, scope) : scope.title;
    if (scope.level !== 1 || title !== scope.title) return title;
    // What is gone is in no area of the model any more.
    const [address] = (this.known(nodeId)?.routes ?? [])
      .flatMap(({ decoded }) => decoded.linkState?.isisAreas ?? [])
      .sort();
    return areaTitle(scope, address && formatIsisArea(address));
  }

  linkTitle({ from, to }: GraphLink): string {
    return `${this.reference(from).name} → ${this.reference(to).name}`;
  }

  node(router: Router): Node {
    const { node } = router;
    const network = networkOf(this.graph);
    const srgb = joinSidRanges(node.srgb.map(({ first, size }) => ({ label: first, size })));
    return {
      ...this.reference(node.id),
      kind: node.pseudonode ? 'pseudonode' : 'router',
      hostname: node.hostname,
      routerIds: [...node.routerIds],
      igpId: node.igpId,
      as: node.asn,
      areas: areasOf(network, router),
      overloaded: node.overloaded,
      srgb: srgb.map(({ label: first = 0, size }) => ({ first, last: first + size - 1 })),
      links: network.adjacency.linksFrom(router).filter(({ role }) => role !== 'copy').length,
      prefixes: advertsOf(router).filter((advert) => !isCopy(advert)).length,
      stale: node.stale,
    };
  }

  link(link: GraphLink): Link {
    const attributes = link.route.decoded.linkState;
    const modelled = networkOf(this.graph).links.get(link.id);
    return {
      id: link.id,
      from: this.reference(link.from),
      to: this.reference(link.to),
      reverse: modelled?.reverse?.route.key,
      oneWay: !modelled || !isTwoWay(modelled),
      doubtful: (modelled && isDoubtful(modelled.wire)) || undefined,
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
      unreservedBandwidth: link.unreservedBandwidth?.slice(),
      adminGroups: [...link.adminGroups],
      srlgs: [...link.srlgs],
      adjacencySids: sidsOfLink({ sids: sidTexts(attributes ?? {}) }),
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
