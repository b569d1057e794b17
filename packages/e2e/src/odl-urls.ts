/** OpenDaylight's URLs, in both flavours. */
const AFI = 'bgp-linkstate:linkstate-address-family';
const SAFI = 'bgp-linkstate:linkstate-subsequent-address-family';

export const LEGACY_PROTOCOLS =
  'openconfig-network-instance:network-instances/network-instance/global-bgp/openconfig-network-instance:protocols';
export const LEGACY_TABLE = `tables/${AFI}/${SAFI}`;
export const TABLE = `tables=${AFI},${SAFI}`;
export const ROUTES = `${TABLE}/bgp-linkstate:linkstate-routes`;
export const TOPOLOGIES = 'network-topology:network-topology';

export const legacyBgp = (speaker: string): string =>
  `${LEGACY_PROTOCOLS}/protocol/openconfig-policy-types:BGP/${speaker}/bgp`;

export const legacyRib = (speaker: string): string => `/restconf/operational/bgp-rib:bgp-rib/rib/${speaker}`;

export const legacyLocRib = (speaker: string): string =>
  `${legacyRib(speaker)}/loc-rib/${LEGACY_TABLE}/linkstate-routes`;

export const rib = (speaker: string): string => `/rests/data/bgp-rib:bgp-rib/rib=${speaker}`;

export const locRib = (speaker: string): string => `${rib(speaker)}/loc-rib/${ROUTES}`;

export const ribPeer = (speaker: string, address: string): string =>
  `${rib(speaker)}/peer=${encodeURIComponent(`bgp://${address}`)}`;

export const routeEntry = (key: string, pathId = 0): string =>
  `linkstate-route=${encodeURIComponent(key)},${pathId}`;

/** The body that configures a link-state topology. */
export function topologyBody(id: string, speaker: string): object {
  const types = { 'odl-bgp-topology-types:bgp-linkstate-topology': {} };
  return {
    topology: [{ 'topology-id': id, 'topology-types': types, 'odl-bgp-topology-config:rib-id': speaker }],
  };
}
