import type { PeerSettings } from './collector-config.ts';

/** Offered where they are configured, as a router may insist on them. Their routes are not kept. */
export const UNICAST_FAMILIES = new Map([
  ['openconfig-bgp-types:IPV4-UNICAST', { afi: 1, safi: 1 }],
  ['openconfig-bgp-types:IPV6-UNICAST', { afi: 2, safi: 1 }],
]);

type Descriptive = 'description' | 'peerGroup' | 'shutdownMessage' | 'ignoredSettings';

/** The settings whose change restarts a session. */
export function sessionSettings(settings: PeerSettings): Omit<PeerSettings, Descriptive> {
  const { description, peerGroup, shutdownMessage, ignoredSettings, families, ...acted } = settings;
  return { ...acted, families: [...UNICAST_FAMILIES.keys()].filter((name) => families.includes(name)) };
}
