import type { GraphNode } from '../model.ts';
import { byId } from '../order.ts';
import type { Network } from '../structure/network.ts';
import type { Finding } from './finding.ts';
import { listed } from './wording.ts';

/** Separate ASes may well use the same private addresses. */
function clash(a: GraphNode, b: GraphNode): boolean {
  return a !== b && a.asn === b.asn;
}

export function* duplicateRouterIds(network: Network): Iterable<Finding> {
  for (const [routerId, vertices] of network.vertices.byName.entries()) {
    if (vertices.length < 2) continue;
    const holders = vertices.map(({ node }) => node).filter((node) => node.routerIds.includes(routerId));
    const nodes = holders.filter((node) => holders.some((other) => clash(node, other))).sort(byId);
    if (nodes.length === 0) continue;
    yield {
      check: 'duplicate-router-id',
      severity: 'error',
      message: `Router ID ${routerId} is used by ${listed(nodes.map((node) => node.hostname ?? node.igpId))}`,
      nodes: nodes.map((node) => node.id),
      links: [],
    };
  }
}

export function* overloadedRouters(network: Network): Iterable<Finding> {
  for (const { node } of network.vertices.byId.values()) {
    if (!node.overloaded) continue;
    yield {
      check: 'overloaded-router',
      severity: 'warning',
      message: `${node.name} has the overload bit set, and carries no transit traffic`,
      nodes: [node.id],
      links: [],
    };
  }
}
