import { type LinkNlri, type LinkStateAttributes, type Nlri, Protocol } from '@bgpls/linkstate';
import type { GraphRoute } from '../model.ts';
import type { Link, LinkState } from './facts.ts';
import { identifyNode, type NodeIdentity } from './node-identity.ts';
import { freeBandwidth, policyAttributes, policySources } from './te-attributes.ts';

export type LinkDescription = Omit<LinkNlri, 'kind' | 'remote'>;

/** A link NLRI, or an inter-AS link's, whose far end is known only by its AS and router ID. */
export function linkOf(
  nlri: Nlri,
): { link: LinkDescription; remote(): NodeIdentity; interAs: boolean } | undefined {
  if (nlri.kind === 'link')
    return { link: nlri, remote: () => identifyNode(nlri, nlri.remote), interAs: false };
  const link = nlri.kind === 'unknown' ? nlri.interAsLink : undefined;
  const bgpRouterId = link?.remoteIpv4AsbrId ?? link?.remoteIpv6AsbrId;
  if (!link || !bgpRouterId) return undefined;
  const far = { as: link.remoteAs, bgpRouterId };
  return {
    link,
    remote: () => identifyNode({ protocolId: Protocol.bgp, identifier: '0' }, far),
    interAs: true,
  };
}

/** A link's adjacency, peering and End.X SIDs, with commas between them. */
export function sidTexts(attributes: LinkStateAttributes): string {
  const sids: (string | number)[] = [];
  for (const list of [
    attributes.adjacencySids,
    attributes.lanAdjacencySids,
    attributes.peerNodeSids,
    attributes.peerAdjacencySids,
    attributes.peerSetSids,
  ]) {
    if (list) for (const { label, ipv6Sid, index } of list) sids.push(label ?? ipv6Sid ?? `index ${index}`);
  }
  for (const list of [attributes.srv6EndXSids, attributes.srv6LanEndXSids]) {
    if (list) for (const { sid } of list) sids.push(sid);
  }
  return sids.join(',');
}

export function sidsOfLink({ sids }: Pick<LinkState, 'sids'>): string[] {
  return sids ? sids.split(',') : [];
}

/** Written out, as a spread would leave most members outside the object, at a cost in memory and time. */
export function readLink(
  place: Omit<Link, keyof LinkState>,
  route: GraphRoute,
  nlri: LinkDescription,
  linkState: LinkStateAttributes | undefined,
): Link {
  const attributes = linkState ?? {};
  const sources = policySources(attributes);
  const { teMetric, delay, adminGroups, srlgs } = policyAttributes(sources);
  const ids = nlri.linkIds ?? attributes.linkIds;
  return {
    slot: place.slot,
    local: place.local,
    remote: place.remote,
    scope: place.scope,
    topology: place.topology,
    producer: place.producer,
    external: place.external,
    from: place.from,
    to: place.to,
    wire: place.wire,
    reverse: place.reverse,
    answeredIn: place.answeredIn,
    role: place.role,
    route,
    hasAttribute: linkState !== undefined,
    localIpv4: nlri.ipv4InterfaceAddress,
    remoteIpv4: nlri.ipv4NeighborAddress,
    localIpv6: nlri.ipv6InterfaceAddress,
    remoteIpv6: nlri.ipv6NeighborAddress,
    // Zero means unknown (RFC 5307 section 1.1).
    localId: ids?.local || undefined,
    remoteId: ids?.remote || undefined,
    igpMetric: attributes.igpMetric,
    teMetric,
    delay,
    adminGroups,
    srlgs,
    bandwidth: freeBandwidth(sources),
    hasApplicationAttributes: attributes.applicationAttributes !== undefined,
    flexAlgo: undefined,
    sids: sidTexts(attributes),
    name: attributes.linkName,
    peering: attributes.peerAdjacencySids ? 'adjacency' : attributes.peerNodeSids && 'session',
    described: undefined,
  };
}
