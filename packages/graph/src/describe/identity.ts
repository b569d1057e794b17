import { type NodeDescriptors, Protocol, parseIgpRouterId, protocolName } from '@bgpls/linkstate';
import type { GraphNode, ProtocolFamily } from '../model.ts';

export type NodeIdentity = Pick<
  GraphNode,
  'id' | 'domain' | 'family' | 'instance' | 'asn' | 'igpId' | 'pseudonode'
>;

interface Origin {
  readonly protocolId: number;
  readonly identifier: string;
  readonly local: NodeDescriptors;
}

function familyOf(protocolId: number, form: string | undefined): ProtocolFamily {
  switch (protocolId) {
    case Protocol.isisLevel1:
    case Protocol.isisLevel2:
      return 'isis';
    case Protocol.ospfV2:
      return 'ospf';
    case Protocol.ospfV3:
      return 'ospfv3';
    case Protocol.bgp:
      return 'bgp';
    default:
      // Direct and static routes name their router by the ID that it has in its IGP (RFC 9552 section 5.2.1.4).
      if (form === 'isis-node') return 'isis';
      return form === 'ospf-node' ? 'ospf' : 'other';
  }
}

/** Leaves out the level, the area and the BGP-LS ID, which differ between reports of one router. */
export function identifyNode(origin: Origin, descriptors: NodeDescriptors): NodeIdentity {
  const { igpRouterId, bgpRouterId } = descriptors;
  const parsed = igpRouterId === undefined ? undefined : parseIgpRouterId(igpRouterId);
  const family = familyOf(origin.protocolId, parsed?.form);
  const igpId = parsed?.form === 'isis-node' ? parsed.systemId : (igpRouterId ?? bgpRouterId ?? 'unnamed');
  const asn = descriptors.memberAs ?? descriptors.as;
  const domain = `${family}:${origin.identifier}:${asn ?? 0}`;
  const pseudonode = parsed?.form === 'isis-pseudonode' || parsed?.form === 'ospf-pseudonode';
  return { id: `${domain}:${igpId}`, domain, family, instance: origin.identifier, asn, igpId, pseudonode };
}

export const LEVEL_1 = 'level-1';

export function areaOf({ protocolId, local }: Origin): string {
  if (protocolId === Protocol.isisLevel1) return LEVEL_1;
  if (protocolId === Protocol.isisLevel2) return 'level-2';
  return local.ospfAreaId ?? protocolName(protocolId);
}
