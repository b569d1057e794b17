// What nodes, links and prefixes can be found by.
import type { GraphLink, GraphNode, GraphPrefix, TeGraph } from '@bgpls/graph';
import { identifyNode } from '../../../../../packages/graph/src/describe/identity.ts';
import { labelOf } from '../../../../../packages/graph/src/describe/node.ts';
import { inTurns } from '../turns.ts';
import { adjacencySidsOf } from './viewer.ts';

export type Term = [name: string, value: string | undefined];

export function nodeTerms(node: GraphNode): Term[] {
  return [
    ['name', node.name],
    ...node.routerIds.map((id): Term => ['router ID', id]),
    ['IGP ID', node.igpId],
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

/** The SIDs of SRv6 SID routes, which are no part of the graph's nodes, as a function of the node. */
export async function readSrv6Sids(graph: TeGraph): Promise<(node: GraphNode) => string[]> {
  const sids = new Map<string, Set<string>>();
  for await (const routes of inTurns(graph.routes())) {
    for (const {
      decoded: { nlri },
    } of routes) {
      if (nlri.kind !== 'srv6-sid' || nlri.sid === undefined) continue;
      const { id } = identifyNode(nlri, nlri.local);
      sids.set(id, (sids.get(id) ?? new Set<string>()).add(nlri.sid));
    }
  }
  return (node) => [...(sids.get(node.id) ?? [])];
}
