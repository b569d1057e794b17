/** The members that come from the NLRI. */
import { ipv4ToNumber } from '@bgpls/bgp';
import {
  type InterAsLink,
  type LinkDescriptors,
  type LinkNlri,
  type Nlri,
  type NodeDescriptors,
  type PrefixNlri,
  parseIgpRouterId,
  type SrPolicyNlri,
  type Srv6SidNlri,
  type TeLspNlri,
} from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { addressBinary, hexBinary, systemIdBinary } from './binary.ts';
import { enumerated, extras, ifPresent, unlessEmpty, unreadTlvs } from './members.ts';

const OSPF_ROUTE_TYPES = {
  1: 'intra-area',
  2: 'inter-area',
  3: 'external1',
  4: 'external2',
  5: 'nssa1',
  6: 'nssa2',
};

function routerIdentifier(igpRouterId: string): DataObject {
  const id = parseIgpRouterId(igpRouterId);
  switch (id.form) {
    case 'isis-node':
      return { 'isis-node': { 'iso-system-id': systemIdBinary(id.systemId) } };
    case 'isis-pseudonode':
      return {
        'isis-pseudonode': {
          'is-is-router-identifier': { 'iso-system-id': systemIdBinary(id.systemId) },
          psn: id.psn,
        },
      };
    case 'ospf-node':
      return { 'ospf-node': { 'ospf-router-id': ipv4ToNumber(id.routerId) } };
    case 'ospf-pseudonode':
      return {
        'ospf-pseudonode': {
          'ospf-router-id': ipv4ToNumber(id.routerId),
          'lan-interface': ipv4ToNumber(id.lanInterface),
        },
      };
    case 'ipv6':
      return { 'bgpls:igp-router-id': id.address };
  }
}

/** OpenDaylight has leaves for the egress peering descriptors only on links and SRv6 SIDs. */
function nodeDescriptors(node: NodeDescriptors, peeringModule: 'bgp-linkstate' | 'bgpls'): DataObject {
  const peering = unlessEmpty({ 'bgp-router-id': node.bgpRouterId, 'member-asn': node.memberAs });
  return {
    'as-number': node.as,
    'domain-id': node.bgpLsId,
    'area-id': ifPresent(node.ospfAreaId, ipv4ToNumber),
    ...ifPresent(node.igpRouterId, routerIdentifier),
    ...(peeringModule === 'bgpls' ? ifPresent(peering, extras) : peering),
    ...extras({ 'ipv4-router-id': node.ipv4RouterId, 'ipv6-router-id': node.ipv6RouterId }),
    ...unreadTlvs(node),
  };
}

function linkDescriptors(nlri: LinkDescriptors): DataObject {
  return {
    'link-local-identifier': nlri.linkIds?.local,
    'link-remote-identifier': nlri.linkIds?.remote,
    'ipv4-interface-address': nlri.ipv4InterfaceAddress,
    'ipv4-neighbor-address': nlri.ipv4NeighborAddress,
    'ipv6-interface-address': nlri.ipv6InterfaceAddress,
    'ipv6-neighbor-address': nlri.ipv6NeighborAddress,
    'multi-topology-id': nlri.multiTopologyId,
  };
}

function link(nlri: LinkNlri): DataObject {
  return {
    'local-node-descriptors': nodeDescriptors(nlri.local, 'bgp-linkstate'),
    'remote-node-descriptors': nodeDescriptors(nlri.remote, 'bgp-linkstate'),
    'link-descriptors': linkDescriptors(nlri),
    ...unreadTlvs(nlri),
  };
}

function interAsLink(link: InterAsLink): DataObject {
  return {
    'protocol-id': link.protocolId,
    identifier: BigInt(link.identifier),
    'local-node-descriptors': nodeDescriptors(link.local, 'bgpls'),
    'link-descriptors': {
      ...linkDescriptors(link),
      'remote-as-number': link.remoteAs,
      'ipv4-remote-asbr-id': link.remoteIpv4AsbrId,
      'ipv6-remote-asbr-id': link.remoteIpv6AsbrId,
    },
    ...unreadTlvs(link),
  };
}

function prefix(nlri: PrefixNlri): DataObject {
  return {
    'advertising-node-descriptors': nodeDescriptors(nlri.local, 'bgpls'),
    'prefix-descriptors': {
      'ip-reachability-information': nlri.prefix,
      'multi-topology-id': nlri.multiTopologyId,
      ...enumerated('ospf-route-type', OSPF_ROUTE_TYPES, nlri.ospfRouteType),
    },
    ...unreadTlvs(nlri),
  };
}

function srv6Sid(nlri: Srv6SidNlri): DataObject {
  return {
    'srv6-node-descriptors': nodeDescriptors(nlri.local, 'bgp-linkstate'),
    'srv6-sid-descriptors': {
      'srv6-sid': ifPresent(nlri.sid, addressBinary),
      'bgpls:multi-topology-id': nlri.multiTopologyId,
    },
    ...unreadTlvs(nlri),
  };
}

function srPolicy(nlri: SrPolicyNlri): DataObject {
  return {
    ...extras({
      'headend-descriptors': nodeDescriptors(nlri.local, 'bgpls'),
      'candidate-path-descriptors': ifPresent(nlri.candidatePath, (path) => ({
        'protocol-origin': path.protocolOrigin,
        endpoint: path.endpoint,
        color: path.color,
        'originator-as': path.originatorAs,
        'originator-address': path.originatorAddress,
        discriminator: path.discriminator,
      })),
    }),
    ...unreadTlvs(nlri),
  };
}

function teLsp(nlri: TeLspNlri): DataObject {
  const family = nlri.sender.includes(':') ? 'ipv6' : 'ipv4';
  return {
    [`${family}-tunnel-sender-address`]: nlri.sender,
    [`${family}-tunnel-endpoint-address`]: nlri.endpoint,
    'tunnel-id': nlri.tunnelId,
    'lsp-id': nlri.lspId,
  };
}

export function descriptors(nlri: Nlri): DataObject {
  switch (nlri.kind) {
    case 'node':
      return { 'node-descriptors': nodeDescriptors(nlri.local, 'bgpls'), ...unreadTlvs(nlri) };
    case 'link':
      return link(nlri);
    case 'prefix':
      return prefix(nlri);
    case 'srv6-sid':
      return srv6Sid(nlri);
    case 'sr-policy':
      return srPolicy(nlri);
    case 'te-lsp':
      return teLsp(nlri);
    case 'unknown':
      return {
        'bgpls:nlri-type': nlri.type,
        'bgpls:nlri-value': hexBinary(nlri.value),
        ...extras({ 'inter-as-link': ifPresent(nlri.interAsLink, interAsLink) }),
      };
  }
}
