import type { LinkDetail, LinkDirection, NodeDetail } from '@bgpls/api';
import { type GraphLink, resolveNode } from '@bgpls/graph';
import { Refusal } from '../protocol/errors.ts';
import { heading, type Scope } from '../scope.ts';

export function nodeDetail(scope: Scope, name: string): NodeDetail {
  const {
    viewer,
    history,
    topology: { graph },
  } = scope;
  const lost = graph.node(name) ? undefined : history.lostNodes.get(name);
  if (lost)
    throw new Refusal(
      404,
      'not-found',
      `${lost.element.name} was withdrawn at ${new Date(lost.time).toISOString()}`,
    );
  const node = resolveNode(graph, name);
  return {
    ...heading(scope),
    node: viewer.node(node),
    routes: node.routes.map((route) => viewer.route(node.id, route)),
    srv6Sids: graph.srv6SidsOf(node.id),
  };
}

/** Whether two directions belong to one link. The graph pairs those that are announced; this is for lost ones. */
export function areOpposite(a: GraphLink, b: GraphLink): boolean {
  const agree = <Value>(x: Value | undefined, y: Value | undefined): boolean => !x || !y || x === y;
  const facing = (near: GraphLink, far: GraphLink): boolean =>
    near.from === far.to &&
    agree(near.localIpv4, far.remoteIpv4) &&
    agree(near.localIpv6, far.remoteIpv6) &&
    agree(near.localId, far.remoteId);
  return facing(a, b) && facing(b, a) && a.area === b.area && a.topology === b.topology;
}

export function linkDetail(scope: Scope, id: string): LinkDetail {
  const {
    viewer,
    history,
    topology: { graph },
  } = scope;
  const link = graph.link(id) ?? history.lostLinks.get(id)?.element;
  if (!link) throw new Refusal(404, 'not-found', 'no link has that ID; it may have been withdrawn');
  const unpaired = (): GraphLink[] => [
    ...graph.linksFrom(link.to).filter((it) => !graph.reverseOf(it)),
    ...history.lostLinks.since(0),
  ];
  const reverse = graph.reverseOf(link) ?? unpaired().find((other) => areOpposite(link, other));
  const direction = (it: GraphLink): LinkDirection => {
    const lost = history.lostLinks.get(it.id);
    return {
      link: viewer.link(it),
      route: viewer.route(it.from, it.route),
      withdrawnAt: lost && new Date(lost.time).toISOString(),
    };
  };
  return { ...heading(scope), forward: direction(link), reverse: reverse && direction(reverse) };
}
