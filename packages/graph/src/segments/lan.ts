import { type Edge, presenceIn, type Vertex } from '../structure/elements.ts';

/** On a LAN, OSPF gives its designated router a plain SID, and only the others one that names the neighbour. */
export function sidsTowards<Sid>(
  { remote }: Edge,
  neighbor: Vertex,
  plain: readonly Sid[] = [],
  lan: readonly (Sid & { neighbor: string })[] = [],
): readonly Sid[] {
  const { pseudonode, igpId, domain } = remote.identity;
  if (!pseudonode) return plain;
  const neighborId = presenceIn(neighbor, domain)?.identity.igpId;
  const named = lan.filter((sid) => sid.neighbor === neighborId);
  return igpId.startsWith(`${neighborId}-`) ? [...plain, ...named] : named;
}
