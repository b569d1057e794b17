// What nodes, links and prefixes can be found by.
import { type GraphLink, type GraphNode, type GraphPrefix, labelOf, type TeGraph } from '@bgpls/graph';
import { adjacencySidsOf } from './viewer.ts';

export type Term = [name: string, value: string | undefined];

export function nodeTerms(graph: TeGraph, node: GraphNode): Term[] {
  return [
    ['name', node.name],
    ...node.routerIds.map((id): Term => ['router ID', id]),
    ['IGP ID', node.igpId],
    ...graph.srv6SidsOf(node.id).map((sid): Term => ['SRv6 SID', sid]),
  ];
}

export function linkTerms(link: GraphLink): Term[] {
  const terms: Term[] = [
    ['address', link.localIpv4],
    ['address', link.localIpv6],
    ['name', link.route.decoded.linkState?.linkName],
  ];
  for (const sid of adjacencySidsOf(link)) terms.push(['adjacency SID', sid]);
  return terms;
}

export function prefixTerms(graph: TeGraph, prefix: GraphPrefix): Term[] {
  const terms: Term[] = [['prefix', prefix.prefix]];
  for (const { index, label } of prefix.sids) {
    const origin = graph.node(prefix.node);
    const ownLabel = origin && index !== undefined ? labelOf(origin, index) : label;
    terms.push(['SID index', index?.toString()], ['SID label', ownLabel?.toString()]);
  }
  return terms;
}
