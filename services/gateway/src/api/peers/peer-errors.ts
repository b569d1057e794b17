import type { Peer } from '@bgpls/api';
import { Notifications } from '@bgpls/bgp';
import type { NeighborConfig } from '@bgpls/config';
import type { DownReason, PeerStatus } from '@bgpls/store';

export function isoTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

export function describeEnd({ at, text, shutdownMessage }: DownReason): NonNullable<Peer['lastDown']> {
  return { time: isoTime(at), message: shutdownMessage ? `${text} (“${shutdownMessage}”)` : text };
}

function adviceOn(
  { cause, notification, offeredAs }: DownReason,
  { localAs }: PeerStatus,
): string | undefined {
  const is = ({ code, subcode }: { code: number; subcode: number }): boolean =>
    notification?.code === code && notification.subcode === subcode;
  if (offeredAs !== undefined) return `If this is the right router, change the peer's AS to ${offeredAs}.`;
  if (is(Notifications.badPeerAs) && notification?.direction === 'received')
    return `The router does not expect the collector in AS ${localAs}. Change the collector's AS, or the remote AS on the router.`;
  if (is(Notifications.badBgpIdentifier))
    return "If this address is not the collector's own, give the collector another router ID than the router's.";
  if (cause === 'prefix-limit') return "Raise the peer's route limit, or mend the router and reset the peer.";
  return undefined;
}

/** The session service hears of a change a moment after it is stored. */
function isBehind(status: PeerStatus, config: NeighborConfig): boolean {
  return (['peerAs', 'localAs', 'passive', 'enabled'] as const).some((name) => status[name] !== config[name]);
}

/** Why the peer has no session now. What happened under other settings, or before this session, is no reason. */
export function currentError(config: NeighborConfig | undefined, status: PeerStatus): Peer['lastError'] {
  if (status.session || !status.enabled || (config && isBehind(status, config))) return undefined;
  const [latest] = [status.lastDown ?? [], status.lastError ?? []]
    .flat()
    .filter(({ at, cause }) => at >= (status.reconfiguredAt ?? 0) && cause !== 'reconfigured')
    .sort((a, b) => b.at - a.at);
  return latest && { ...describeEnd(latest), advice: adviceOn(latest, status), offeredAs: latest.offeredAs };
}
