import {
  igpFlags,
  type LinkStateAttributes,
  type PrefixNlri,
  prefixAttributeFlags,
  prefixSidFlags,
} from '@bgpls/linkstate';
import type { GraphPrefix, GraphRoute } from '../model.ts';
import { areaOf } from './identity.ts';

const OSPF_INTRA_AREA = 1;

function isReadvertised({ protocolId, ospfRouteType }: PrefixNlri, attributes: LinkStateAttributes): boolean {
  if ((ospfRouteType ?? OSPF_INTRA_AREA) > OSPF_INTRA_AREA) return true;
  if (attributes.igpFlags && igpFlags(attributes.igpFlags).isisUpDown) return true;
  if (attributes.prefixAttributeFlags) {
    const flags = prefixAttributeFlags(attributes.prefixAttributeFlags, protocolId);
    if (flags.readvertisement || flags.external) return true;
  }
  return attributes.prefixSids?.some((sid) => prefixSidFlags(sid.flags, protocolId).readvertisement) ?? false;
}

export function describePrefix(
  route: GraphRoute,
  nlri: PrefixNlri,
  domain: string,
  node: string,
): GraphPrefix | undefined {
  const { prefix } = nlri;
  if (prefix === undefined) return undefined;
  const attributes = route.decoded.linkState ?? {};
  return {
    id: route.key,
    node,
    prefix,
    domain,
    area: areaOf(nlri),
    topology: nlri.multiTopologyId ?? 0,
    metric: attributes.prefixMetric ?? attributes.srv6Locators?.[0]?.metric,
    readvertised: isReadvertised(nlri, attributes),
    sids: attributes.prefixSids ?? [],
    stale: route.stale,
    route,
  };
}

export function isHostPrefix(prefix: string): boolean {
  return prefix.endsWith(prefix.includes(':') ? '/128' : '/32');
}
