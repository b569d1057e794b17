import {
  type LinkNlri,
  type LinkStateAttributes,
  standardApplications,
  type TrafficEngineering,
} from '@bgpls/linkstate';
import type { GraphLink, GraphRoute, TeAttributes } from '../model.ts';
import { groupNumbers } from './admin-groups.ts';
import { areaOf } from './identity.ts';

const NO_ATTRIBUTES: LinkStateAttributes = {};
const NO_SRLGS: readonly number[] = [];
const POWERS_OF_TEN = Array.from({ length: 40 }, (_, exponent) => Number(`1e${exponent}`));

/** The wire's floats hold seven digits: without rounding, a 100 Gbit/s link could not carry 100 Gbit/s. */
function bitsPerSecond(octets: number): number {
  if (!(octets > 0 && Number.isFinite(octets))) return 0;
  const bits = octets * 8;
  const unit = POWERS_OF_TEN[Math.floor(Math.log10(bits)) - 6] ?? 1;
  return Math.round(bits / unit) * unit;
}

function optionalBits(octets: number | undefined): number | undefined {
  return octets === undefined ? undefined : bitsPerSecond(octets);
}

function adminGroupsOf({ adminGroup, extendedAdminGroup = [] }: TrafficEngineering): number[] {
  // Where both are present, the first 32 bits come from the older TLV (RFC 7308 section 2.3.1).
  return groupNumbers(
    adminGroup === undefined ? extendedAdminGroup : [adminGroup, ...extendedAdminGroup.slice(1)],
  );
}

/** What is advertised for the application, or else for all applications (RFC 9294 section 2). */
function forApplication(
  { applicationAttributes = [] }: LinkStateAttributes,
  application: 'srPolicy' | 'flexAlgo',
): TrafficEngineering {
  const own = applicationAttributes.filter(
    (each) => standardApplications(each.standardApplications)[application],
  );
  const shared = applicationAttributes.filter((each) => !each.standardApplications && !each.userApplications);
  return Object.assign({}, ...(own.length > 0 ? own : shared).toReversed());
}

/** With `legacy`, the attributes outside any application-specific TLV stand in (RFC 9350 section 12 forbids it). */
export function flexAlgoAttributes(link: GraphLink, legacy: boolean): TeAttributes {
  const attributes = link.route.decoded.linkState ?? NO_ATTRIBUTES;
  const te = legacy ? attributes : forApplication(attributes, 'flexAlgo');
  return {
    teMetric: te.teMetric,
    delay: te.delayRange?.min,
    adminGroups: adminGroupsOf(te),
    srlgs: te.srlgs ?? NO_SRLGS,
  };
}

export function describeLink(
  route: GraphRoute,
  nlri: LinkNlri,
  domain: string,
  from: string,
  to: string,
): GraphLink {
  const attributes = route.decoded.linkState ?? NO_ATTRIBUTES;
  const te = attributes.applicationAttributes
    ? { ...attributes, ...forApplication(attributes, 'srPolicy') }
    : attributes;
  const ids = nlri.linkIds ?? attributes.linkIds;
  return {
    id: route.key,
    from,
    to,
    domain,
    area: areaOf(nlri),
    topology: nlri.multiTopologyId ?? 0,
    localIpv4: nlri.ipv4InterfaceAddress,
    remoteIpv4: nlri.ipv4NeighborAddress,
    localIpv6: nlri.ipv6InterfaceAddress,
    remoteIpv6: nlri.ipv6NeighborAddress,
    // Zero means unknown (RFC 5307 section 1.1).
    localId: ids?.local || undefined,
    remoteId: ids?.remote || undefined,
    igpMetric: attributes.igpMetric,
    teMetric: te.teMetric,
    delay: te.delay?.value ?? te.delayRange?.min,
    adminGroups: adminGroupsOf(te),
    srlgs: te.srlgs ?? NO_SRLGS,
    maxBandwidth: optionalBits(te.maxBandwidth),
    reservableBandwidth: optionalBits(te.maxReservableBandwidth),
    unreservedBandwidth: te.unreservedBandwidth?.map(bitsPerSecond),
    stale: route.stale,
    route,
  };
}
