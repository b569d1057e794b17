import type { GraphLink } from '../model.ts';
import { isTwoWay } from '../paths/rules.ts';
import type { Edge } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { Finding } from './finding.ts';

const METRICS = [
  ['igpMetric', 'IGP'],
  ['teMetric', 'TE'],
] as const;

/** What tells the link from its parallel ones and its copies. */
function details({ localIpv4, localIpv6, localId, area, topology }: GraphLink): string {
  const local = localIpv4 ?? localIpv6 ?? (localId && `interface ${localId}`);
  return [local, area, topology && `topology ${topology}`].filter(Boolean).join(', ');
}

export function linkName({ from, to, link }: Edge): string {
  return `${from.node.name} to ${to.node.name} (${details(link)})`;
}

export function* oneWayLinks(network: Network): Iterable<Finding> {
  for (const edge of network.edges.values()) {
    if (isTwoWay(edge)) continue;
    yield {
      check: 'one-way-link',
      severity: 'error',
      message: `The link from ${linkName(edge)} is not advertised in the other direction`,
      nodes: [edge.link.from, edge.link.to],
      links: [edge.link.id],
    };
  }
}

/** Links of a pseudonode cost nothing by definition, so a LAN is not compared. */
export function* asymmetricMetrics(network: Network): Iterable<Finding> {
  for (const edge of network.edges.values()) {
    const { link, from, to } = edge;
    const back = edge.reverse?.link;
    if (!back || link.from > link.to || from.node.pseudonode || to.node.pseudonode) continue;
    const differences = METRICS.filter(
      ([metric]) => link[metric] !== back[metric] && link[metric] !== undefined && back[metric] !== undefined,
    ).map(([metric, name]) => `${name} metric ${link[metric]}, but ${back[metric]} back`);
    if (differences.length === 0) continue;
    yield {
      check: 'asymmetric-metric',
      severity: 'warning',
      message: `The link from ${linkName(edge)} has ${differences.join(', and ')}`,
      nodes: [link.from, link.to],
      links: [link.id, back.id],
    };
  }
}
