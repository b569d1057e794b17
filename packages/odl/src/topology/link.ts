import { isOspf, type LinkNlri, type LinkStateAttributes } from '@bgpls/linkstate';
import { type DataObject, Decimal, KeyedList } from '@bgpls/restconf';
import { ifPresent } from '../routes/members.ts';
import { destinationEnd, nodeId, sourceEnd, terminationPointId } from './identifiers.ts';
import { hasIsisContainers, NO_ATTRIBUTES, type RouteOf } from './routes.ts';
import { adjacencyLabel } from './segments.ts';

/** A decimal64 with two fraction digits ends just below this. */
const DECIMAL_LIMIT = 2 ** 63 / 100;

/** Absent for NaN, the infinities and whatever else a decimal64 cannot hold. */
function bandwidth(octetsPerSecond: number | undefined): Decimal | undefined {
  const fits = octetsPerSecond !== undefined && Math.abs(octetsPerSecond) < DECIMAL_LIMIT;
  return fits ? new Decimal(octetsPerSecond) : undefined;
}

function ted(link: LinkStateAttributes): DataObject {
  return {
    color: link.adminGroup,
    'te-default-metric': link.teMetric,
    'max-link-bandwidth': bandwidth(link.maxBandwidth),
    'max-resv-link-bandwidth': bandwidth(link.maxReservableBandwidth),
    'unreserved-bandwidth': ifPresent(link.unreservedBandwidth, (values) => {
      const entries = values.map((value, priority) => ({ priority, bandwidth: bandwidth(value) }));
      return new KeyedList(['priority'], entries);
    }),
    srlg: ifPresent(link.srlgs, (srlgs) => {
      const entries = [...new Set(srlgs)].map((value) => ({ 'srlg-value': value }));
      return { 'srlg-values': new KeyedList(['srlg-value'], entries) };
    }),
  };
}

export function topologyLink(id: string, route: RouteOf<LinkNlri>): DataObject {
  const { nlri, linkState = NO_ATTRIBUTES } = route.decoded;
  const protocolAttributes = { 'multi-topology-id': nlri.multiTopologyId, ted: ted(linkState) };
  return {
    'link-id': id,
    source: {
      'source-node': nodeId(nlri, nlri.local),
      'source-tp': terminationPointId(nlri, sourceEnd(nlri)),
    },
    destination: {
      'dest-node': nodeId(nlri, nlri.remote),
      'dest-tp': terminationPointId(nlri, destinationEnd(nlri)),
    },
    'l3-unicast-igp-topology:igp-link-attributes': {
      metric: linkState.igpMetric,
      name: linkState.linkName,
      'isis-topology:isis-link-attributes': hasIsisContainers(nlri.protocolId)
        ? protocolAttributes
        : undefined,
      'ospf-topology:ospf-link-attributes': isOspf(nlri.protocolId) ? protocolAttributes : undefined,
    },
    'network-topology-sr:segment': adjacencyLabel(route),
    'bgpls:stale': route.stale || undefined,
  };
}
