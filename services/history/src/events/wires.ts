import type { NodeRef } from '@bgpls/api';
import { compareText, type Link, naturalKey } from '@bgpls/graph/internal';
import type { Model } from '../model.ts';

export interface WireDescription {
  ends: NodeRef[];
  areas: string[];
  /** Such as `r1 – r2 (10.0.0.1, IS-IS L2)`. */
  title: string;
}

/** The same from either direction. The first end's address or interface ID tells parallel links apart. */
export function describeWire(model: Model, link: Link): WireDescription {
  const ends = [link.from, link.to]
    .map((router) => model.reference(router))
    .sort((a, b) => compareText(naturalKey(a.name), naturalKey(b.name)));
  const areas = [...new Set(link.wire.links.map(({ from, scope }) => model.area(from, scope)))].sort();
  const { localIpv4, localIpv6, localId, remoteIpv4, remoteIpv6, remoteId } = link;
  const [address, id] =
    ends[0]?.id === link.from.id ? [localIpv4 ?? localIpv6, localId] : [remoteIpv4 ?? remoteIpv6, remoteId];
  const which = address ?? (id === undefined ? [] : `interface ${id}`);
  return {
    ends,
    areas,
    title: `${ends.map(({ name }) => name).join(' – ')} (${[which, areas].flat().join(', ')})`,
  };
}
