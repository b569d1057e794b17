import { type AdjacencySid, adjacencySidFlags } from '@bgpls/linkstate';
import { labelOf } from '../describe/node.ts';
import { isHostPrefix } from '../describe/prefix.ts';
import type { GraphLink, GraphPrefix } from '../model.ts';
import { byId } from '../order.ts';
import { IPV6_TOPOLOGY } from '../paths/plane.ts';
import type { Segment } from '../paths/query.ts';
import { type Edge, prefixesOf, presenceIn, twinsOf, type Vertex } from '../structure/elements.ts';
import type { Forwarding } from './forwarding.ts';
import { sidsTowards } from './lan.ts';

function clashes({ network, algorithm }: Forwarding, prefix: GraphPrefix, index: number): boolean {
  return network.prefixesBySidIndex
    .get(index)
    .some(
      (other) =>
        other.domain === prefix.domain &&
        (other.prefix !== prefix.prefix ||
          other.sids.some((sid) => sid.index === index && sid.algorithm !== algorithm)),
    );
}

/** The label at `start`. Every router on the way swaps it, so each needs the index in its own SRGB. */
function firstLabel(
  forwarding: Forwarding,
  start: number,
  end: number,
  { domain }: GraphPrefix,
  index: number,
): number | undefined {
  let label: number | undefined;
  for (let position = end; position >= start; position = forwarding.routerBeside(position, -1)) {
    const presence = presenceIn(forwarding.vertexAt(position), domain);
    label = presence && labelOf(presence.node, index);
    if (label === undefined) break;
  }
  return label;
}

function nodeSegment(forwarding: Forwarding, start: number, end: number): Segment | undefined {
  const vertex = forwarding.vertexAt(end);
  const loopbacks = prefixesOf(vertex)
    .filter(({ prefix, sids }) => sids.length > 0 && isHostPrefix(prefix))
    .sort((a, b) => Number(a.prefix.includes(':')) - Number(b.prefix.includes(':')) || byId(a, b));
  for (const prefix of loopbacks) {
    const index = prefix.sids.find((sid) => sid.algorithm === forwarding.algorithm)?.index;
    if (index === undefined || !forwarding.carries(start, end, prefix) || clashes(forwarding, prefix, index))
      continue;
    const sid = firstLabel(forwarding, start, end, prefix, index);
    if (sid !== undefined) return { type: 'node', to: vertex.node, sid, stale: prefix.stale };
  }
  return undefined;
}

/** A SID that stands for a set of adjacencies may leave by another link. */
function adjacencyLabel({ route, topology }: GraphLink, sids: readonly AdjacencySid[]): number | undefined {
  const { nlri } = route.decoded;
  const protocolId = nlri.kind === 'link' ? nlri.protocolId : 0;
  const usable = sids
    .map(({ label, flags }) => ({ label, ...adjacencySidFlags(flags, protocolId) }))
    .filter(({ label, set }) => label !== undefined && !set);
  const ofFamily = usable.find(({ addressFamily = false }) => addressFamily === (topology === IPV6_TOPOLOGY));
  return (ofFamily ?? usable[0])?.label;
}

function adjacencySegment(first: Edge, to: Vertex): Segment | undefined {
  for (const edge of twinsOf(first)) {
    const attributes = edge.link.route.decoded.linkState ?? {};
    const plain = attributes.adjacencySids ?? attributes.peerAdjacencySids ?? attributes.peerNodeSids;
    const sid = adjacencyLabel(edge.link, sidsTowards(edge, to, plain, attributes.lanAdjacencySids));
    if (sid !== undefined) return { type: 'adjacency', to: to.node, sid, stale: edge.link.stale };
  }
  return undefined;
}

/** One label that takes traffic along the path from `start` to `end`, if there is one. */
export function mplsSegment(forwarding: Forwarding, start: number, end: number): Segment | undefined {
  const segment = nodeSegment(forwarding, start, end);
  if (segment || forwarding.routerBeside(start, 1) !== end) return segment;
  return adjacencySegment(forwarding.edgeAt(start), forwarding.vertexAt(end));
}
