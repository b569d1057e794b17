/** The descriptors of an Inter-AS Link NLRI (draft-ietf-idr-bgpls-inter-as-topology-ext). */
import { ipv4, ipv6, OWN_MODULE, rowsOf, u32 } from '../codec/index.ts';
import type { InterAsLink } from '../model/index.ts';

export const SOURCE = 'Inter-AS draft';

const { once } = rowsOf<InterAsLink>(SOURCE);

export const descriptorRows = [
  once(270, 'Remote AS Number', 'remoteAs', u32, OWN_MODULE),
  once(271, 'IPv4 Remote ASBR ID', 'remoteIpv4AsbrId', ipv4, OWN_MODULE),
  once(272, 'IPv6 Remote ASBR ID', 'remoteIpv6AsbrId', ipv6, OWN_MODULE),
];
