import { type NodeDescriptors, Protocol, parseIgpRouterId } from '@bgpls/linkstate';
import type { GraphNode, ProtocolFamily } from '../model.ts';

export type NodeIdentity = Pick<
  GraphNode,
  'id' | 'domain' | 'family' | 'instance' | 'asn' | 'igpId' | 'pseudonode'
>;

/** What every NLRI of the topology begins with. */
export interface Origin {
  readonly protocolId: number;
  readonly identifier: string;
  readonly local: NodeDescriptors;
}

export function familyOfProtocol(protocolId: number): ProtocolFamily {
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
      return 'other';
  }
}

/** Direct and static routes name their router by the ID that it has in its IGP (RFC 9552 section 5.2.1.4). */
const FAMILY_OF_FORM: Record<string, ProtocolFamily> = { 'isis-node': 'isis', 'ospf-node': 'ospf' };

/** Leaves out the level, the area and the BGP-LS ID, which differ between reports of one router. */
export function identifyNode(origin: Omit<Origin, 'local'>, descriptors: NodeDescriptors): NodeIdentity {
  const { igpRouterId, bgpRouterId } = descriptors;
  const parsed = igpRouterId === undefined ? undefined : parseIgpRouterId(igpRouterId);
  const stated = familyOfProtocol(origin.protocolId);
  const family = stated === 'other' ? (FAMILY_OF_FORM[parsed?.form ?? ''] ?? stated) : stated;
  const igpId = parsed?.form === 'isis-node' ? parsed.systemId : (igpRouterId ?? bgpRouterId ?? 'unnamed');
  const asn = descriptors.memberAs ?? descriptors.as;
  const domain = `${family}:${origin.identifier}:${asn ?? 0}`;
  const pseudonode = parsed?.form === 'isis-pseudonode' || parsed?.form === 'ospf-pseudonode';
  return { id: `${domain}:${igpId}`, domain, family, instance: origin.identifier, asn, igpId, pseudonode };
}

/** Whether a node's ID in its protocol is an address, and so a router ID as well. A system ID is not. */
export function hasAddressAsId({ igpId, pseudonode }: NodeIdentity): boolean {
  return !pseudonode && (igpId.includes(':') || igpId.split('.').length === 4);
}
