/** The `bgpls://` identifiers of OpenDaylight's topology provider. Clients take them apart, so they are exact. */
import { ipv4ToNumber } from '@bgpls/bgp';
import { type LinkNlri, type NodeDescriptors, type NodeNlri, parseIgpRouterId } from '@bgpls/linkstate';

type Instance = Pick<NodeNlri, 'protocolId' | 'identifier'>;

/** One end of a link. */
export interface LinkEnd {
  ipv4: string | undefined;
  ipv6: string | undefined;
  id: number | undefined;
}

const PROTOCOLS: Readonly<Record<number, string>> = {
  1: 'IsisLevel1',
  2: 'IsisLevel2',
  3: 'Ospf',
  4: 'Direct',
  5: 'Static',
  6: 'OspfV3',
  7: 'BgpEpe',
  8: 'RsvpTe',
  9: 'SegmentRouting',
};

function start({ protocolId, identifier }: Instance, kind: 'node' | 'link' | 'tp'): string {
  return `bgpls://${PROTOCOLS[protocolId] ?? protocolId}:${identifier}/type=${kind}`;
}

function pair(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : `&${name}=${value}`;
}

export function pseudonodeHex(psn: number): string {
  return psn.toString(16).padStart(2, '0').toUpperCase();
}

function router(igpRouterId: string): string {
  const id = parseIgpRouterId(igpRouterId);
  switch (id.form) {
    case 'isis-node':
      return id.systemId.toUpperCase();
    case 'isis-pseudonode':
      return `${id.systemId.toUpperCase()}.${pseudonodeHex(id.psn)}`;
    case 'ospf-node':
      return String(ipv4ToNumber(id.routerId));
    case 'ospf-pseudonode':
      return `${ipv4ToNumber(id.routerId)}:${ipv4ToNumber(id.lanInterface)}`;
    case 'ipv6':
      return id.address;
  }
}

function nodePairs(prefix: string, node: NodeDescriptors): string[] {
  return [
    pair(`${prefix}as`, node.as),
    pair(`${prefix}domain`, node.bgpLsId),
    pair(`${prefix}area`, node.ospfAreaId && ipv4ToNumber(node.ospfAreaId)),
    pair(`${prefix}router`, node.igpRouterId && router(node.igpRouterId)),
  ];
}

export function nodeId(instance: Instance, node: NodeDescriptors): string {
  return [start(instance, 'node'), ...nodePairs('', node)].join('');
}

export function linkId(link: LinkNlri): string {
  return [
    start(link, 'link'),
    ...nodePairs('local-', link.local),
    ...nodePairs('remote-', link.remote),
    pair('ipv4-iface', link.ipv4InterfaceAddress),
    pair('ipv4-neigh', link.ipv4NeighborAddress),
    pair('ipv6-iface', link.ipv6InterfaceAddress),
    pair('ipv6-neigh', link.ipv6NeighborAddress),
    pair('mt', link.multiTopologyId),
    pair('local-id', link.linkIds?.local),
    pair('remote-id', link.linkIds?.remote),
  ].join('');
}

export function sourceEnd(link: LinkNlri): LinkEnd {
  return { ipv4: link.ipv4InterfaceAddress, ipv6: link.ipv6InterfaceAddress, id: link.linkIds?.local };
}

export function destinationEnd(link: LinkNlri): LinkEnd {
  return { ipv4: link.ipv4NeighborAddress, ipv6: link.ipv6NeighborAddress, id: link.linkIds?.remote };
}

export function terminationPointId(link: LinkNlri, { ipv4, ipv6, id }: LinkEnd): string {
  return (
    start(link, 'tp') +
    pair('mt', link.multiTopologyId) +
    pair('ipv4', ipv4) +
    pair('ipv6', ipv6) +
    pair('id', id)
  );
}
