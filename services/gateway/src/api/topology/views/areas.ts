import type { GraphNode, GraphRoute, TeGraph } from '@bgpls/graph';
import { formatIsisArea, Protocol, protocolName } from '@bgpls/linkstate';

const PROTOCOLS = new Map<number, string>([
  [Protocol.isisLevel1, 'IS-IS L1'],
  [Protocol.isisLevel2, 'IS-IS L2'],
  [Protocol.ospfV2, 'OSPFv2'],
  [Protocol.ospfV3, 'OSPFv3'],
  [Protocol.bgp, 'BGP'],
]);

const BACKBONE = /^IS-IS L2|^OSPFv\d 0\.0\.0\.0/;

function ownIsisArea(node: GraphNode | undefined): string | undefined {
  const [area] = (node?.routes ?? []).flatMap(({ decoded }) => decoded.linkState?.isisAreas ?? []).sort();
  return area && formatIsisArea(area);
}

/** A pseudonode announces no area address, so it takes that of a router on its LAN. */
function isisAreaOf(graph: TeGraph, node: GraphNode | undefined): string | undefined {
  if (!node?.pseudonode) return ownIsisArea(node);
  return graph
    .linksFrom(node.id)
    .map(({ to }) => ownIsisArea(graph.node(to)))
    .find(Boolean);
}

/** The area of one of a node's routes. Level 2 is one area, whatever addresses its routers have. */
export function areaOf(
  graph: TeGraph,
  node: GraphNode | undefined,
  { decoded: { nlri } }: GraphRoute,
): string {
  if (!('local' in nlri)) return '';
  const { protocolId, identifier, local } = nlri;
  const protocol = PROTOCOLS.get(protocolId) ?? protocolName(protocolId);
  const area = protocolId === Protocol.isisLevel1 ? isisAreaOf(graph, node) : local.ospfAreaId;
  return `${protocol}${area ? ` ${area}` : ''}${identifier === '0' ? '' : ` instance ${identifier}`}`;
}

/** The backbone comes first. */
export function compareAreas(a: string, b: string): number {
  return Number(BACKBONE.test(b)) - Number(BACKBONE.test(a)) || a.localeCompare(b, 'en', { numeric: true });
}

export function areasOf(graph: TeGraph, node: GraphNode): string[] {
  const mentions = (): GraphRoute[] =>
    [...graph.linksFrom(node.id), ...graph.linksTo(node.id), ...graph.prefixesOf(node.id)].map(
      ({ route }) => route,
    );
  const routes = node.routes.length > 0 ? node.routes : mentions();
  return [...new Set(routes.map((route) => areaOf(graph, node, route)))].sort(compareAreas);
}

/** Whether `words` are whole words of the area, so that `0.0.0.1` is not taken for `0.0.0.10`. */
export function isArea(area: string, words: string): boolean {
  const spaced = (text: string): string => ` ${text.toLowerCase().replaceAll('-', '').replace(/\s+/g, ' ')} `;
  return spaced(area).includes(spaced(words));
}
