import {
  type FlexAlgoDefinition,
  isIsis,
  type LinkStateAttributes,
  type Msd,
  nodeFlags,
} from '@bgpls/linkstate';
import type { AlgorithmDefinition, GraphLink, GraphNode, GraphRoute } from '../model.ts';
import { groupNumbers } from './admin-groups.ts';
import { areaOf, type NodeIdentity } from './identity.ts';

/** Base MPLS imposition (RFC 8491) and maximum H.Encaps (RFC 9352). */
const MSD_TYPES = { 'sr-mpls': 1, srv6: 44 };
const DEFINITION_METRICS = ['igp', 'delay', 'te'] as const;
const TOPOLOGY_OVERLOAD = 8;

export function maximumDepth(
  msds: readonly Msd[] | undefined,
  dataplane: keyof typeof MSD_TYPES,
): number | undefined {
  return msds?.find((msd) => msd.type === MSD_TYPES[dataplane])?.value;
}

function describeDefinition(definition: FlexAlgoDefinition): AlgorithmDefinition {
  const understood =
    definition.calculationType <= 1 &&
    !(definition.unsupported ?? definition.unknown ?? definition.undecoded);
  return {
    algorithm: definition.algorithm,
    priority: definition.priority,
    metric: understood ? DEFINITION_METRICS[definition.metricType] : undefined,
    excludeAny: groupNumbers(definition.excludeAny),
    includeAny: groupNumbers(definition.includeAny),
    includeAll: groupNumbers(definition.includeAll),
    excludeSrlgs: definition.excludeSrlgs,
  };
}

function routerIdsOf(identity: NodeIdentity, attributes: readonly LinkStateAttributes[]): string[] {
  if (identity.pseudonode) return [];
  return [
    ...new Set([
      ...attributes.flatMap((each) => each.localIpv4RouterIds ?? []),
      ...(identity.family === 'isis' || identity.family === 'other' ? [] : [identity.igpId]),
      ...attributes.flatMap((each) => each.localIpv6RouterIds ?? []),
    ]),
  ];
}

/** Without a topology: in any of them. */
function overloads({ decoded: { nlri, linkState } }: GraphRoute, topology?: number): boolean {
  if (nlri.kind !== 'node' || !linkState) return false;
  if (nodeFlags(linkState.nodeFlags ?? 0).overload) return true;
  if (!isIsis(nlri.protocolId)) return false;
  return (linkState.topologies ?? []).some(
    ({ id, flags }) => id !== 0 && id === (topology ?? id) && (flags & TOPOLOGY_OVERLOAD) !== 0,
  );
}

/** The overload bit is set for each level and topology on its own (RFC 5120 section 7.1). */
export function refusesTransit(node: GraphNode, link: GraphLink): boolean {
  return (
    node.overloaded &&
    node.routes.some((route) => {
      const { nlri } = route.decoded;
      return nlri.kind === 'node' && areaOf(nlri) === link.area && overloads(route, link.topology);
    })
  );
}

export function describeNode(
  identity: NodeIdentity,
  routes: readonly GraphRoute[],
  areas: readonly string[],
): GraphNode {
  const attributes = routes.flatMap((route) => route.decoded.linkState ?? []);
  const hostname = attributes.find((each) => each.nodeName)?.nodeName;
  const routerIds = routerIdsOf(identity, attributes);
  const ranges = attributes.find((each) => each.srCapabilities)?.srCapabilities?.ranges ?? [];
  const msds = attributes.flatMap((each) => each.nodeMsds ?? []);
  return {
    id: identity.id,
    domain: identity.domain,
    family: identity.family,
    instance: identity.instance,
    asn: identity.asn,
    igpId: identity.igpId,
    pseudonode: identity.pseudonode,
    name: hostname ?? routerIds[0] ?? identity.igpId,
    hostname,
    routerIds,
    areas,
    overloaded: !identity.pseudonode && routes.some((route) => overloads(route)),
    srgb: ranges.flatMap(({ label, index, size }) => {
      // Some routers give the first label in four octets, which elsewhere means an index.
      const first = label ?? index;
      return first === undefined ? [] : { first, size };
    }),
    algorithms: [...new Set(attributes.flatMap((each) => each.srAlgorithms ?? []))],
    definitions: attributes.flatMap((each) => each.flexAlgoDefinitions ?? []).map(describeDefinition),
    mplsMsd: maximumDepth(msds, 'sr-mpls'),
    srv6Msd: maximumDepth(msds, 'srv6'),
    stale: routes.some((route) => route.stale),
    routes,
  };
}

/** One router from what each of its IGPs says. The first that has a value gives it. */
export function mergeNodes(id: string, first: GraphNode, others: readonly GraphNode[]): GraphNode {
  const all = [first, ...others];
  const union = <Item>(of: (node: GraphNode) => readonly Item[]): Item[] => [...new Set(all.flatMap(of))];
  const firstOf = <Name extends keyof GraphNode>(name: Name): GraphNode[Name] | undefined =>
    all.find((node) => node[name] !== undefined)?.[name];
  return {
    ...first,
    id,
    name: firstOf('hostname') ?? first.name,
    hostname: firstOf('hostname'),
    routerIds: union((node) => node.routerIds),
    areas: union((node) => node.areas).sort(),
    overloaded: all.some((node) => node.overloaded),
    srgb: all.find((node) => node.srgb.length > 0)?.srgb ?? [],
    algorithms: union((node) => node.algorithms),
    definitions: union((node) => node.definitions),
    mplsMsd: firstOf('mplsMsd'),
    srv6Msd: firstOf('srv6Msd'),
    stale: all.some((node) => node.stale),
    routes: union((node) => node.routes),
  };
}

/** The label that `node` gives to a SID index: its SRGB's ranges count on from one another (RFC 8660 section 2.4). */
export function labelOf(node: GraphNode, index: number): number | undefined {
  let offset = index;
  for (const { first, size } of node.srgb) {
    if (offset < size) return first + offset;
    offset -= size;
  }
  return undefined;
}
