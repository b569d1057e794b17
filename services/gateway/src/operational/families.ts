import { type DataObject, Identity, KeyedList } from '@bgpls/restconf';

/** A family as OpenConfig names it, and the key of its table in `bgp-rib`. */
interface Family {
  name: string;
  afi: Identity;
  safi: Identity;
}

const UNICAST = new Identity('bgp-types:unicast-subsequent-address-family');

export const LINK_STATE: Family = {
  name: 'bgp-openconfig-extensions:LINKSTATE',
  afi: new Identity('bgp-linkstate:linkstate-address-family'),
  safi: new Identity('bgp-linkstate:linkstate-subsequent-address-family'),
};

export const IPV4_UNICAST: Family = {
  name: 'openconfig-bgp-types:IPV4-UNICAST',
  afi: new Identity('bgp-types:ipv4-address-family'),
  safi: UNICAST,
};

export const IPV6_UNICAST: Family = {
  name: 'openconfig-bgp-types:IPV6-UNICAST',
  afi: new Identity('bgp-types:ipv6-address-family'),
  safi: UNICAST,
};

/** OpenConfig's container `afi-safis`, with an entry for each of these families. */
export function afiSafis(
  names: readonly string[],
  members: (name: string) => DataObject,
): DataObject | undefined {
  const entries = names.map((name) => ({ 'afi-safi-name': new Identity(name), ...members(name) }));
  return entries.length > 0 ? { 'afi-safi': new KeyedList(['afi-safi-name'], entries) } : undefined;
}
