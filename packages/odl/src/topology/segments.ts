/** The labels of module `network-topology-sr`. */
import {
  adjacencySidFlags,
  type LinkNlri,
  type PrefixNlri,
  prefixSidFlags,
  type SidRange,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { mainPrefixSid, readByFlags } from '../routes/sids.ts';
import { linkId } from './identifiers.ts';
import { inKeyOrder, type NodeRoutes, type RouteOf } from './routes.ts';

/** Only the first adjacency SID counts, and only if it is a label. */
export function adjacencyLabel({ decoded: { nlri, linkState } }: RouteOf<LinkNlri>): number | undefined {
  const sid = linkState?.adjacencySids?.[0];
  return sid && readByFlags(sid, adjacencySidFlags(sid.flags, nlri.protocolId))?.label;
}

function labelAt(index: number | undefined, srgb: SidRange | undefined): number | undefined {
  if (index === undefined || srgb?.label === undefined) return undefined;
  return index < srgb.size ? srgb.label + index : undefined;
}

function prefixSegment({ decoded }: RouteOf<PrefixNlri>, srgb: SidRange | undefined): DataObject[] {
  const { prefix, protocolId, ipVersion } = decoded.nlri;
  const sid = mainPrefixSid(decoded.linkState?.prefixSids);
  if (!sid || prefix === undefined) return [];
  const flags = prefixSidFlags(sid.flags, protocolId);
  const read = readByFlags(sid, flags);
  const label = read?.label ?? labelAt(read?.index, srgb);
  if (label === undefined) return [];
  const isNodeSid = prefix.endsWith(ipVersion === 4 ? '/32' : '/128') && flags.nodeSid !== false;
  return [{ 'segment-id': label, prefix: { prefix, 'node-sid': isNodeSid || undefined } }];
}

function adjacencySegment(link: RouteOf<LinkNlri>): DataObject[] {
  const label = adjacencyLabel(link);
  return label === undefined
    ? []
    : [{ 'segment-id': label, adjacency: { adjacency: linkId(link.decoded.nlri) } }];
}

export function segments(node: NodeRoutes): DataObject[] {
  const srgb = inKeyOrder(node.advertisements)[0]?.decoded.linkState?.srCapabilities?.ranges[0];
  return [
    ...inKeyOrder(node.prefixes).flatMap((prefix) => prefixSegment(prefix, srgb)),
    ...inKeyOrder(node.outgoing).flatMap(adjacencySegment),
  ];
}
