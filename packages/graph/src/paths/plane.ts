import { isDeepStrictEqual } from 'node:util';
import type { AlgorithmDefinition } from '../model.ts';
import { compareText } from '../order.ts';
import { edgesOf, type Presence, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { NoPath, PathQuery } from './query.ts';
import type { Plane } from './rules.ts';

export const IPV6_TOPOLOGY = 2;

/** Numeric order, for dotted decimal and dotted hex alike. */
function sortableId({ identity }: Presence): string {
  return identity.igpId.replace(/[\da-f]+/g, (part) => part.padStart(4, '0'));
}

/** By IGP. The highest priority wins, and then the highest system ID or router ID (RFC 9350 section 5.3). */
function winningDefinitions(network: Network, algorithm: number): Map<string, AlgorithmDefinition> {
  const winners = new Map<string, { definition: AlgorithmDefinition; definer: Presence }>();
  for (const definer of network.vertices.definers) {
    const definition = definer.node.definitions.find((each) => each.algorithm === algorithm);
    if (!definition) continue;
    const best = winners.get(definer.identity.domain);
    const lead = best
      ? definition.priority - best.definition.priority ||
        compareText(sortableId(definer), sortableId(best.definer))
      : 1;
    if (lead > 0) winners.set(definer.identity.domain, { definition, definer });
  }
  return new Map([...winners].map(([domain, { definition }]) => [domain, { ...definition, priority: 0 }]));
}

function defaultTopology(source: Vertex, dataplane: PathQuery['dataplane']): number {
  const topologies = new Set(edgesOf(source).map((edge) => edge.link.topology));
  return topologies.has(IPV6_TOPOLOGY) && (dataplane === 'srv6' || !topologies.has(0)) ? IPV6_TOPOLOGY : 0;
}

export function choosePlane(
  network: Network,
  source: Vertex,
  { algorithm, metric, dataplane, topology = defaultTopology(source, dataplane) }: Partial<PathQuery>,
): Plane | NoPath {
  if (!algorithm) return { topology, metric: metric ?? 'igp', legacyAttributes: false, asRouters: false };
  const winners = winningDefinitions(network, algorithm);
  const [definition] = source.presences.flatMap(({ identity }) => winners.get(identity.domain) ?? []);
  if (!definition?.metric) {
    const message = definition
      ? `the definition of flexible algorithm ${algorithm} has a metric or constraint that is not supported`
      : `no router in the IGP of ${source.node.name} defines flexible algorithm ${algorithm}`;
    return { constraint: 'algorithm', message };
  }
  const domains = [...winners.keys()].filter((domain) => isDeepStrictEqual(winners.get(domain), definition));
  const legacyAttributes = network.applicationSpecificLinks === 0;
  return {
    topology,
    metric: metric ?? definition.metric,
    definition,
    domains,
    legacyAttributes,
    asRouters: false,
  };
}

/** The plane in which the routers forward a prefix SID of this plane's algorithm. */
export function forwardingPlane(plane: Plane): Plane {
  return { ...plane, metric: plane.definition?.metric ?? 'igp', asRouters: true };
}
