/** Where two producers report one network, the coming and going of one's routes is no change in it. */
import type { GraphChange, GraphLink, GraphNode, GraphPrefix, GraphRoute, TeGraph } from '@bgpls/graph';
import { linkOf } from '@bgpls/graph/internal';

/** Descriptors that one report leaves out do not speak against it. */
export function agree<Value>(a: Value | undefined, b: Value | undefined): boolean {
  return !a || !b || a === b;
}

/** The route's level or area, and what tells its producer from another. */
function originOf({ decoded: { nlri } }: GraphRoute): { scope: string; producer: string } {
  const origin = 'local' in nlri ? nlri : linkOf(nlri)?.link;
  const { protocolId, identifier, local } = origin ?? {};
  return {
    scope: `${protocolId} ${identifier} ${local?.ospfAreaId}`,
    producer: `${local?.bgpLsId} ${local?.as}`,
  };
}

function areFromTwoProducers(a: GraphRoute, b: GraphRoute): boolean {
  const [ours, theirs] = [originOf(a), originOf(b)];
  return ours.scope === theirs.scope && ours.producer !== theirs.producer;
}

export function isReportedOtherwise(graph: TeGraph, link: GraphLink): boolean {
  const isSame = (other: GraphLink): boolean =>
    other.to === graph.node(link.to)?.id &&
    other.topology === link.topology &&
    agree(other.localIpv4, link.localIpv4) &&
    agree(other.localIpv6, link.localIpv6) &&
    agree(other.localId, link.localId) &&
    areFromTwoProducers(other.route, link.route);
  if (!graph.hasSeveralProducers) return false;
  // A pseudonode may have thousands of links.
  return (
    graph.node(link.from)?.pseudonode
      ? graph.linksTo(link.to).filter(({ from }) => from === graph.node(link.from)?.id)
      : graph.linksFrom(link.from)
  ).some(isSame);
}

function hasOtherReport(graph: TeGraph, { node, prefix, topology, route }: GraphPrefix): boolean {
  return graph
    .advertisementsOf(prefix)
    .some(
      (other) =>
        other.node === graph.node(node)?.id &&
        other.topology === topology &&
        areFromTwoProducers(other.route, route),
    );
}

function isSecondReport(before: GraphNode, after: GraphNode): boolean {
  const [fewer, more] = before.routes.length < after.routes.length ? [before, after] : [after, before];
  const extra = more.routes.find((route) => !fewer.routes.includes(route));
  return (
    fewer.routes.length < more.routes.length &&
    fewer.routes.some((route) => extra !== undefined && areFromTwoProducers(route, extra))
  );
}

/** It is asked after the change. Of two changes that say the same, that of the more trusted report counts. */
export function isRepetition(graph: TeGraph, { kind, before, after }: GraphChange): boolean {
  const element = after ?? before;
  if (!element || !graph.hasSeveralProducers) return false;
  if (kind === 'node') return before !== undefined && after !== undefined && isSecondReport(before, after);
  if (before && after) return graph.isCopy(element.id);
  return kind === 'link'
    ? isReportedOtherwise(graph, element as GraphLink)
    : hasOtherReport(graph, element as GraphPrefix);
}
