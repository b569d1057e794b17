// A decoded route as rows of text, worded by the TLV table.
import type { Attribute } from '@bgpls/api';
import type { GraphRoute } from '@bgpls/graph';
import {
  briefLabel,
  briefText,
  type LinkNlri,
  PATH_WORDING,
  TLV_WORDING,
  type Wording,
} from '@bgpls/linkstate';

/** The rows that matter most. Any others follow in wire order. */
const FIRST = [
  'nodeName',
  'linkName',
  'igpMetric',
  'prefixMetric',
  'teMetric',
  'delay',
  'delayRange',
  'ipv4InterfaceAddress',
  'ipv4NeighborAddress',
  'ipv6InterfaceAddress',
  'ipv6NeighborAddress',
  'linkIds',
  'maxBandwidth',
  'maxReservableBandwidth',
  'unreservedBandwidth',
  'adminGroup',
  'extendedAdminGroup',
  'localIpv4RouterIds',
  'localIpv6RouterIds',
  'remoteIpv4RouterIds',
  'remoteIpv6RouterIds',
  'isisAreas',
  'srCapabilities',
  'srLocalBlock',
  'srlgs',
  'adjacencySids',
  'lanAdjacencySids',
  'srv6EndXSids',
  'srv6LanEndXSids',
];

function rank(member: string): number {
  const place = FIRST.indexOf(member);
  return place < 0 ? FIRST.length : place;
}

function rows(members: object, wording: Wording | undefined, protocolId: number, prefix = ''): Attribute[] {
  return Object.entries(members)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([member, value]) => {
      const inner = wording?.members?.[member];
      const label = briefLabel(member, inner);
      return {
        name: prefix
          ? `${prefix} ${label.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`
          : label,
        value: briefText(value, inner, protocolId) || 'empty',
      };
    });
}

export function peerOf(route: GraphRoute): string {
  return 'peer' in route && typeof route.peer === 'string' ? route.peer : '';
}

/** Everything that a node, link, inter-AS link or prefix route says. Names are unique within it. */
export function describeRoute(route: GraphRoute): Attribute[] {
  const { nlri, linkState, path } = route.decoded;
  const described =
    nlri.kind === 'unknown' ? nlri.interAsLink && { kind: 'link', ...nlri.interAsLink } : nlri;
  if (!described || !('local' in described)) return [];
  const { kind, protocolId, local, remote, unknown, undecoded, linkIds, ...descriptors } =
    described as typeof described & Partial<Omit<LinkNlri, 'kind'>>;
  const nodeWording = TLV_WORDING.members?.local;
  return [
    ...(route.stale ? [{ name: 'Stale', value: 'yes' }] : []),
    ...rows(
      { ...linkState, ...descriptors, linkIds: linkIds ?? linkState?.linkIds },
      TLV_WORDING,
      protocolId,
    ),
    ...rows({ unknown, undecoded }, TLV_WORDING, protocolId, 'NLRI'),
    ...rows(local, nodeWording, protocolId, kind === 'link' ? 'Local' : 'Node'),
    ...rows(remote ?? {}, nodeWording, protocolId, 'Remote'),
    ...rows(path, PATH_WORDING, protocolId, 'BGP'),
    { name: 'Learned from', value: peerOf(route) },
  ];
}
