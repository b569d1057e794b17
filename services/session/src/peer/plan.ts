import { isDeepStrictEqual } from 'node:util';
import { type Family, type FsmSettings, LINK_STATE_FAMILY } from '@bgpls/bgp';
import { type PeerSettings, type SpeakerConfig, sessionSettings, UNICAST_FAMILIES } from '@bgpls/config';

/** All that the configuration says about one peer. */
export interface PeerPlan {
  speaker: Pick<SpeakerConfig, 'name' | 'routerId' | 'as' | 'clusterId'>;
  address: string;
  dynamic: boolean;
  settings: PeerSettings;
  /** Why its MD5 key or TTL security could not be set on the listener. */
  protectionFailure?: string;
}

function offeredFamilies({ families }: PeerSettings): Family[] {
  const unicast = [...UNICAST_FAMILIES].filter(([name]) => families.includes(name));
  return [LINK_STATE_FAMILY, ...unicast.map(([, family]) => family)];
}

export function fsmSettings({ speaker, settings }: PeerPlan): FsmSettings {
  const { localAs, peerAs, holdTime, connectRetry, restartTime } = settings;
  const capabilities = {
    families: offeredFamilies(settings),
    routeRefresh: true,
    enhancedRouteRefresh: true,
    extendedMessages: true,
    fourOctetAs: localAs,
    // With no family listed, we say that we only help (RFC 4724 section 3).
    gracefulRestart: settings.gracefulRestart ? { restarting: false, restartTime, families: [] } : undefined,
    addPath: settings.addPathReceive ? [{ ...LINK_STATE_FAMILY, send: false, receive: true }] : undefined,
  };
  return { local: { as: localAs, holdTime, bgpId: speaker.routerId, capabilities }, peerAs, connectRetry };
}

/** Why the configuration lets this peer have no session. */
export function idleReason({ settings, protectionFailure }: PeerPlan): string | undefined {
  if (!settings.enabled) return 'the neighbour is disabled';
  if (!settings.linkState) return 'LINKSTATE is not among the afi-safis of the neighbour or its group';
  return protectionFailure && `TCP MD5 or TTL security cannot be set: ${protectionFailure}`;
}

/** The plan without what only describes the peer. */
function essence(plan: PeerPlan): unknown {
  return { ...plan, settings: sessionSettings(plan.settings) };
}

export function needsRestart(before: PeerPlan, after: PeerPlan): boolean {
  return !isDeepStrictEqual(essence(before), essence(after));
}
