import {
  igpFlags,
  isIsis,
  type LinkStateAttributes,
  type PrefixNlri,
  type PrefixSid,
  prefixAttributeFlags,
  prefixSidFlags,
} from '@bgpls/linkstate';
import type { GraphRoute } from '../model.ts';
import type { Advert, AdvertState } from './facts.ts';
import { NO_ROUTER_IDS } from './node-state.ts';

/** RFC 9552 section 5.2.3.1. */
export const OspfRouteType = { intraArea: 1, interArea: 2, external1: 3, external2: 4, nssa1: 5, nssa2: 6 };

const NONE: readonly never[] = [];

function originOf(
  { protocolId, ospfRouteType }: PrefixNlri,
  attributes: LinkStateAttributes,
): AdvertState['origin'] {
  if (ospfRouteType === OspfRouteType.intraArea) return 'own';
  if (ospfRouteType) return ospfRouteType === OspfRouteType.interArea ? 'leaked' : 'external';
  const flags = prefixAttributeFlags(attributes.prefixAttributeFlags ?? '', protocolId);
  if (igpFlags(attributes.igpFlags ?? 0).isisUpDown || flags.readvertisement) return 'leaked';
  if (flags.external) return 'external';
  const sids = attributes.prefixSids?.map((sid) => prefixSidFlags(sid.flags, protocolId));
  if (sids?.some((sid) => sid.readvertisement)) return 'leaked';
  return isIsis(protocolId) && (attributes.prefixAttributeFlags || sids?.some((sid) => sid.nodeSid))
    ? 'own'
    : 'unsaid';
}

/** The flags say whether a SID is an index, whatever its length (RFC 8667 section 2.1.1.1). */
function readSids(sids: readonly PrefixSid[] | undefined, protocolId: number): AdvertState['sids'] {
  const read = (sid: PrefixSid): PrefixSid => {
    const { value, local } = prefixSidFlags(sid.flags, protocolId);
    const isIndex = sid.label !== undefined && value === false && local === false;
    return isIndex ? { flags: sid.flags, algorithm: sid.algorithm, index: sid.label } : sid;
  };
  return sids?.map(read) ?? NONE;
}

export function readAdvert(
  place: Omit<Advert, keyof AdvertState>,
  route: GraphRoute,
  nlri: PrefixNlri,
  linkState: LinkStateAttributes | undefined,
): Advert {
  const attributes = linkState ?? {};
  const { protocolId } = nlri;
  const [locator] = attributes.srv6Locators ?? NONE;
  const metric = attributes.prefixMetric ?? locator?.metric;
  const { isisUpDown, ospfNoUnicast } = igpFlags(attributes.igpFlags ?? 0);
  const noUnicast =
    ospfNoUnicast || prefixAttributeFlags(attributes.prefixAttributeFlags ?? '', protocolId).noUnicast;
  const forwardingAddress = attributes.ospfForwardingAddress;
  return {
    owner: place.owner,
    destination: place.destination,
    scope: place.scope,
    topology: place.topology,
    producer: place.producer,
    ospfRouteType: place.ospfRouteType,
    position: place.position,
    route,
    hasAttribute: linkState !== undefined,
    metric,
    origin: originOf(nlri, attributes),
    isDown: isisUpDown,
    // A mapping server's range comes without a metric (RFC 9085 section 2.3.5).
    isReachability: !noUnicast && (metric !== undefined || !attributes.ranges),
    sids: readSids(attributes.prefixSids, protocolId),
    ranges:
      attributes.ranges?.map(({ size, prefixSids }) => ({ size, sids: readSids(prefixSids, protocolId) })) ??
      NONE,
    locatorAlgorithm: locator?.algorithm,
    flexAlgoMetrics: attributes.flexAlgoPrefixMetrics ?? NONE,
    forwardingAddress:
      forwardingAddress && !NO_ROUTER_IDS.has(forwardingAddress) ? forwardingAddress : undefined,
    described: undefined,
  };
}
