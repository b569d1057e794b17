import { ipv4ToNumber } from '@bgpls/bgp';
import {
  type Hex,
  type IgpRouterId,
  type LinkNlri,
  type LinkStateAttributes,
  type NodeNlri,
  nodeFlags,
  type PrefixNlri,
  Protocol,
  parseIgpRouterId,
} from '@bgpls/linkstate';
import { type DataObject, EMPTY, KeyedList } from '@bgpls/restconf';
import { ifPresent, unlessNone } from '../routes/members.ts';
import { destinationEnd, type LinkEnd, pseudonodeHex, sourceEnd, terminationPointId } from './identifiers.ts';
import { hasIsisContainers, inKeyOrder, NO_ATTRIBUTES, type NodeRoutes, type RouteOf } from './routes.ts';
import { segments } from './segments.ts';

/** The first entry for each value of `key`. */
function distinctBy(key: string, entries: readonly DataObject[]): KeyedList | undefined {
  const firsts = new Map<unknown, DataObject>();
  for (const entry of entries) {
    if (entry[key] !== undefined && !firsts.has(entry[key])) firsts.set(entry[key], entry);
  }
  return firsts.size > 0 ? new KeyedList([key], [...firsts.values()]) : undefined;
}

function terminationPoint(link: LinkNlri, end: LinkEnd): DataObject {
  const numbered = ifPresent(end.ipv6 ?? end.ipv4, (address) => ({ 'ip-address': [address] }));
  return {
    'tp-id': terminationPointId(link, end),
    'l3-unicast-igp-topology:igp-termination-point-attributes':
      end.id === undefined ? numbered : { 'unnumbered-id': end.id },
  };
}

function prefix({ stale, decoded: { nlri, linkState } }: RouteOf<PrefixNlri>): DataObject {
  const forwarding = linkState?.ospfForwardingAddress;
  // The leaf is an IPv4 address.
  const isIpv4 = forwarding?.includes(':') === false;
  return {
    prefix: nlri.prefix,
    metric: linkState?.prefixMetric,
    'ospf-topology:ospf-prefix-attributes': isIpv4 ? { 'forwarding-address': forwarding } : undefined,
    'bgpls:stale': stale || undefined,
  };
}

function commonToProtocols(node: LinkStateAttributes): DataObject {
  return {
    'multi-topology-id': node.topologies?.map(({ id }) => id),
    ted: {
      'te-router-id-ipv4': node.localIpv4RouterIds?.[0],
      'te-router-id-ipv6': node.localIpv6RouterIds?.[0],
    },
  };
}

/** The area, padded or cut to seven octets, and then the system ID. */
function networkEntityTitle(area: Hex, systemId: string): string {
  const digits = area.padEnd(14, '0');
  const groups = [
    digits.slice(0, 2),
    digits.slice(2, 6),
    digits.slice(6, 10),
    digits.slice(10, 14),
    systemId,
  ];
  return groups.join('.').toUpperCase();
}

function isisNode(id: IgpRouterId | undefined, node: LinkStateAttributes): DataObject {
  if (id?.form !== 'isis-node' && id?.form !== 'isis-pseudonode') return commonToProtocols(node);
  return {
    iso: {
      'iso-system-id': id.systemId.toUpperCase(),
      'iso-pseudonode-id': id.form === 'isis-pseudonode' ? pseudonodeHex(id.psn) : undefined,
    },
    net: unlessNone([...new Set(node.isisAreas?.map((area) => networkEntityTitle(area, id.systemId)))]),
    ...commonToProtocols(node),
  };
}

function ospfNode(id: IgpRouterId | undefined, node: LinkStateAttributes): DataObject {
  const routerType =
    id?.form === 'ospf-pseudonode'
      ? { pseudonode: EMPTY, 'dr-interface-id': ipv4ToNumber(id.lanInterface) }
      : { abr: nodeFlags(node.nodeFlags ?? 0).abr ? EMPTY : undefined };
  return { ...routerType, ...commonToProtocols(node) };
}

function advertised({ decoded: { nlri, linkState = NO_ATTRIBUTES } }: RouteOf<NodeNlri>): DataObject {
  const id = ifPresent(nlri.local.igpRouterId, parseIgpRouterId);
  const { localIpv4RouterIds = [], localIpv6RouterIds = [] } = linkState;
  return {
    name: linkState.nodeName,
    'router-id': unlessNone([...new Set([...localIpv4RouterIds, ...localIpv6RouterIds])]),
    'isis-topology:isis-node-attributes': hasIsisContainers(nlri.protocolId)
      ? isisNode(id, linkState)
      : undefined,
    'ospf-topology:ospf-node-attributes':
      nlri.protocolId === Protocol.ospfV2 ? ospfNode(id, linkState) : undefined,
  };
}

export function topologyNode(id: string, node: NodeRoutes): DataObject {
  const [advertisement] = inKeyOrder(node.advertisements);
  const outgoing = inKeyOrder(node.outgoing);
  const incoming = inKeyOrder(node.incoming);
  const prefixes = inKeyOrder(node.prefixes);
  const witnesses = advertisement ? [advertisement] : [...outgoing, ...incoming, ...prefixes];
  return {
    'node-id': id,
    'termination-point': distinctBy('tp-id', [
      ...outgoing.map(({ decoded: { nlri } }) => terminationPoint(nlri, sourceEnd(nlri))),
      ...incoming.map(({ decoded: { nlri } }) => terminationPoint(nlri, destinationEnd(nlri))),
    ]),
    'l3-unicast-igp-topology:igp-node-attributes': {
      ...ifPresent(advertisement, advertised),
      prefix: distinctBy('prefix', prefixes.map(prefix)),
    },
    'network-topology-sr:segments': distinctBy('segment-id', segments(node)),
    'bgpls:stale': witnesses.every((route) => route.stale) || undefined,
  };
}
