// The numbering plan that the generated networks share. Routers and links count from 0.
import { ipv4ToNumber, numberToIpv4, type PathAttributes } from '@bgpls/bgp';
import type { SidBlock } from '@bgpls/linkstate';

const MAX_ROUTERS = 100_000;
export const NETWORK_AS = 65_000;
export const ISIS_AREA = '490001';
/** Octets a second. */
export const GIGABIT = 125e6;

/** RFC 8667 sections 2.1, 2.2.1 and 3.1. */
export const IsisFlags = { nodeSid: 0x40, localLabel: 0x30, mplsIpv4: 0x80 } as const;

const LOOPBACKS = ipv4ToNumber('10.0.0.1');
const LINK_SUBNETS = ipv4ToNumber('10.64.0.0');

export function routerName(router: number): string {
  return `r${router}`;
}

export function routerId(router: number): string {
  return numberToIpv4(LOOPBACKS + router);
}

export function systemId(router: number): string {
  const digits = String(router + 1).padStart(8, '0');
  return `0000.${digits.slice(0, 4)}.${digits.slice(4)}`;
}

/** One of the two addresses of a link's /31. */
export function linkAddress(link: number, end: number): string {
  return numberToIpv4(LINK_SUBNETS + link * 2 + end);
}

/** An SRGB of the customary 8000 labels, or as many more as the indexes need. */
export function srgb(flags: number, label: number, indexes: number): SidBlock {
  return { flags, ranges: [{ label, size: Math.max(8000, Math.ceil(indexes / 1000) * 1000) }] };
}

export const IBGP_PATH: PathAttributes = { origin: 'igp', asPath: [], nextHop: routerId(0), localPref: 100 };

export function checkRouterCount(routers: number, least: number): void {
  if (!Number.isInteger(routers) || routers < least || routers > MAX_ROUTERS) {
    throw new RangeError(`a network has ${least} to ${MAX_ROUTERS} routers, not ${routers}`);
  }
}
