import type { GraphNode } from '../model.ts';
import type { Edge } from '../structure/elements.ts';

/** On a LAN, OSPF gives its designated router a plain SID, and only the others one that names the neighbour. */
export function sidsTowards<Sid>(
  edge: Edge,
  neighbor: GraphNode,
  plain: readonly Sid[] = [],
  lan: readonly (Sid & { neighbor: string })[] = [],
): readonly Sid[] {
  const { pseudonode, igpId } = edge.to.node;
  if (!pseudonode) return plain;
  const named = lan.filter((sid) => sid.neighbor === neighbor.igpId);
  return igpId.startsWith(`${neighbor.igpId}-`) ? [...plain, ...named] : named;
}
