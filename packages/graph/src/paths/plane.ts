import type { AlgorithmDefinition } from '../model.ts';
import { edgesOf, type Vertex } from '../structure/elements.ts';
import type { Network } from '../structure/network.ts';
import type { NoPath, PathQuery } from './query.ts';
import type { Plane } from './rules.ts';

export const IPV6_TOPOLOGY = 2;

/** Numeric order, for dotted decimal and dotted hex alike. */
function sortableId({ node }: Vertex): string {
  return node.igpId.replace(/[\da-f]+/g, (part) => part.padStart(4, '0'));
}

/** The highest priority wins, and then the highest system ID or router ID (RFC 9350 section 5.3). */
function winningDefinition(
  network: Network,
  domain: string,
  algorithm: number,
): AlgorithmDefinition | undefined {
  let best: { definition: AlgorithmDefinition; vertex: Vertex } | undefined;
  for (const vertex of network.definers) {
    const definition = vertex.node.definitions.find((each) => each.algorithm === algorithm);
    if (!definition || vertex.node.domain !== domain) continue;
    const lead = best ? definition.priority - best.definition.priority : 1;
    if (lead > 0 || (lead === 0 && best && sortableId(vertex) > sortableId(best.vertex))) {
      best = { definition, vertex };
    }
  }
  return best?.definition;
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
  const definition = winningDefinition(network, source.node.domain, algorithm);
  if (!definition?.metric) {
    const message = definition
      ? `the definition of flexible algorithm ${algorithm} has a metric or constraint that is not supported`
      : `no router in the IGP of ${source.node.name} defines flexible algorithm ${algorithm}`;
    return { constraint: 'algorithm', message };
  }
  const legacyAttributes = network.applicationSpecificLinks === 0;
  return { topology, metric: metric ?? definition.metric, definition, legacyAttributes, asRouters: false };
}

/** The plane in which the routers forward a prefix SID of this plane's algorithm. */
export function forwardingPlane(plane: Plane): Plane {
  return { ...plane, metric: plane.definition?.metric ?? 'igp', asRouters: true };
}
