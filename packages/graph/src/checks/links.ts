import { isTwoWay } from '../identity/wires.ts';
import type { Network } from '../network.ts';
import type { Finding } from './finding.ts';
import { isPhantom } from './oddities.ts';
import { linkName } from './wording.ts';

const METRICS = [
  ['igpMetric', 'IGP'],
  ['teMetric', 'TE'],
] as const;

export function* oneWayLinks(network: Network): Iterable<Finding> {
  for (const link of network.links.values()) {
    const { from, to, role, route } = link;
    if (
      isTwoWay(link) ||
      role !== 'link' ||
      from === to ||
      isPhantom(network, from) ||
      isPhantom(network, to)
    )
      continue;
    yield {
      check: 'one-way-link',
      severity: 'error',
      message: `The link from ${linkName(network, link)} is not advertised in the other direction`,
      nodes: [from.id, to.id],
      links: [route.key],
    };
  }
}

/** Links of a pseudonode cost nothing by definition, and each AS sets its own metrics, so those are not compared. */
export function* asymmetricMetrics(network: Network): Iterable<Finding> {
  for (const link of network.links.values()) {
    const { from, to, reverse: back } = link;
    if (!back || (link.igpMetric === back.igpMetric && link.teMetric === back.teMetric)) continue;
    if (from.id > to.id || from.pseudonode || to.pseudonode || link.role !== 'link' || link.external)
      continue;
    const differences = METRICS.filter(
      ([metric]) => link[metric] !== back[metric] && link[metric] !== undefined && back[metric] !== undefined,
    ).map(([metric, name]) => `${name} metric ${link[metric]}, but ${back[metric]} back`);
    if (differences.length === 0 || isPhantom(network, from) || isPhantom(network, to)) continue;
    yield {
      check: 'asymmetric-metric',
      severity: 'warning',
      message: `The link from ${linkName(network, link)} has ${differences.join(', and ')}`,
      nodes: [from.id, to.id],
      links: [link.route.key, back.route.key],
    };
  }
}
