import type { CheckedInput, LinkDetail, LinkDirection, NodeDetail } from '@bgpls/api';
import { agree } from '@bgpls/archive';
import type { GraphLink } from '@bgpls/graph';
import { resolveRouter } from '@bgpls/graph/internal';
import type { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';

function withdrawalTime({ recent }: Topology, { id }: GraphLink): string | undefined {
  const lost = recent.lostLinks.get(id);
  return lost && new Date(lost.time).toISOString();
}

export function nodeDetail(topology: Topology, { name }: CheckedInput<'GET /node'>): NodeDetail {
  const { viewer, recent, graph } = topology;
  const lost = graph.node(name) ? undefined : recent.lostNodes.get(name);
  if (lost)
    throw new Refusal(
      404,
      'not-found',
      `${lost.element.name} was withdrawn at ${new Date(lost.time).toISOString()}`,
    );
  const router = resolveRouter(topology.network, name);
  const { id, node } = router;
  const lostLinks = recent.recentLosses().links.filter(({ from }) => from === id);
  return {
    ...topology.heading,
    node: viewer.node(router),
    routes: node.routes.map((route) => viewer.route(id, route)),
    srv6Sids: graph.srv6SidsOf(id),
    evidence: graph.evidenceFor(id),
    lostLinks: lostLinks.map((link) => ({
      link: viewer.link(link),
      withdrawnAt: withdrawalTime(topology, link),
    })),
  };
}

/** Whether two directions belong to one link. The graph pairs those that are announced; this is for lost ones. */
export function areOpposite(a: GraphLink, b: GraphLink): boolean {
  const facing = (near: GraphLink, far: GraphLink): boolean =>
    near.from === far.to &&
    agree(near.localIpv4, far.remoteIpv4) &&
    agree(near.localIpv6, far.remoteIpv6) &&
    agree(near.localId, far.remoteId);
  return facing(a, b) && facing(b, a) && a.area === b.area && a.topology === b.topology;
}

export function linkDetail(topology: Topology, { id }: CheckedInput<'GET /link'>): LinkDetail {
  const { viewer, recent, graph } = topology;
  const link = graph.link(id) ?? recent.lostLinks.get(id)?.element;
  if (!link) throw new Refusal(404, 'not-found', 'no link has that ID; it may have been withdrawn');
  const unpaired = (): GraphLink[] => [
    ...graph.linksFrom(link.to).filter((it) => !graph.reverseOf(it)),
    ...recent.lostLinks.since(0),
  ];
  const reverse = graph.reverseOf(link) ?? unpaired().find((other) => areOpposite(link, other));
  const direction = (it: GraphLink): LinkDirection => ({
    link: viewer.link(it),
    route: viewer.route(it.from, it.route),
    withdrawnAt: withdrawalTime(topology, it),
  });
  const others = graph.wireOf(link).filter((other) => other.id !== id && other.id !== reverse?.id);
  return {
    ...topology.heading,
    forward: direction(link),
    reverse: reverse && direction(reverse),
    sameWire: others.map((other) => viewer.link(other)),
    evidence: graph.evidenceFor(id),
  };
}
