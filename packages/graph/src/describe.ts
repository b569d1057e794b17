/** Links and prefixes as the package shows them. Nodes are described in `identity/`. */
import type { Advert, Link } from './lsdb/facts.ts';
import { bitsPerSecond, firstOf, policySources } from './lsdb/te-attributes.ts';
import type { GraphLink, GraphPrefix } from './model.ts';

function optionalBits(octets: number | undefined): number | undefined {
  return octets === undefined ? undefined : bitsPerSecond(octets);
}

export function describeLink(link: Link): GraphLink {
  const { route } = link;
  const sources = policySources(route.decoded.linkState ?? {});
  return {
    id: route.key,
    from: link.from.id,
    to: link.to.id,
    domain: link.local.identity.domain,
    area: link.scope.area,
    topology: link.topology,
    localIpv4: link.localIpv4,
    remoteIpv4: link.remoteIpv4,
    localIpv6: link.localIpv6,
    remoteIpv6: link.remoteIpv6,
    localId: link.localId,
    remoteId: link.remoteId,
    igpMetric: link.igpMetric,
    teMetric: link.teMetric,
    delay: link.delay,
    adminGroups: link.adminGroups,
    srlgs: link.srlgs,
    maxBandwidth: optionalBits(firstOf(sources, (te) => te.maxBandwidth)),
    reservableBandwidth: optionalBits(firstOf(sources, (te) => te.maxReservableBandwidth)),
    unreservedBandwidth: firstOf(sources, (te) => te.unreservedBandwidth)?.map(bitsPerSecond),
    stale: route.stale,
    route,
  };
}

export function describePrefix({ route, owner, destination, scope, origin, ...advert }: Advert): GraphPrefix {
  const { nlri } = route.decoded;
  return {
    id: route.key,
    node: owner.router.id,
    prefix: (nlri.kind === 'prefix' && nlri.prefix) || destination.prefix,
    domain: owner.identity.domain,
    area: scope.area,
    topology: advert.topology,
    metric: advert.metric,
    readvertised: origin === 'leaked' || origin === 'external',
    unrouted: !advert.isReachability || undefined,
    sids: advert.sids,
    stale: route.stale,
    route,
  };
}
