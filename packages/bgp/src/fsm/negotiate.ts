import { ipv4ToNumber } from '../address.ts';
import { encodeCapabilities, type GracefulRestart } from '../capabilities.ts';
import { type Family, isLinkState, LINK_STATE_FAMILY } from '../family.ts';
import { Notifications, ProtocolError } from '../notification.ts';
import type { Open } from '../open.ts';

/** What two OPENs add up to. */
export interface Negotiated {
  /** The peer's OPEN. */
  remote: Open;
  holdTime: number;
  /** Families besides link-state that both sides offered. */
  otherFamilies: Family[];
  twoOctetAs: boolean;
  /** The peer's link-state routes come with path IDs. */
  addPath: boolean;
  enhancedRouteRefresh: boolean;
  /** We offered to help, and the peer restarts gracefully for link-state. */
  gracefulRestart: boolean;
}

const MIN_HOLD_TIME = 3;

/** RFC 4271 section 6.2, with the rules of RFC 6286 section 2.2 for the identifier. */
function refusal(local: Open, peerAs: number, remote: Open): ProtocolError | undefined {
  if (remote.as !== peerAs) {
    return new ProtocolError(
      `the peer's AS is ${remote.as}, but ${peerAs} is configured`,
      Notifications.badPeerAs,
    );
  }
  if (remote.holdTime > 0 && remote.holdTime < MIN_HOLD_TIME) {
    return new ProtocolError(
      `a hold time of ${remote.holdTime} s is too short`,
      Notifications.unacceptableHoldTime,
    );
  }
  if (remote.bgpId === '0.0.0.0') {
    return new ProtocolError("the peer's BGP identifier is zero", Notifications.badBgpIdentifier);
  }
  if (remote.bgpId === local.bgpId && remote.as === local.as) {
    return new ProtocolError(
      `the peer has our BGP identifier, ${local.bgpId}`,
      Notifications.badBgpIdentifier,
    );
  }
  if (!remote.capabilities.families.some(isLinkState)) {
    const missing = encodeCapabilities({ families: [LINK_STATE_FAMILY] });
    const reason = 'the peer does not offer the link-state address family';
    return new ProtocolError(reason, Notifications.unsupportedCapability, missing);
  }
  return undefined;
}

/** The link-state entry of a graceful restart capability. */
export function linkStateRestart({ capabilities }: Open): GracefulRestart['families'][number] | undefined {
  return capabilities.gracefulRestart?.families.find(isLinkState);
}

export function negotiate(local: Open, peerAs: number, remote: Open): Negotiated | ProtocolError {
  const ours = local.capabilities;
  const theirs = remote.capabilities;
  const isShared = ({ afi, safi }: Family): boolean =>
    theirs.families.some((other) => other.afi === afi && other.safi === safi);
  return (
    refusal(local, peerAs, remote) ?? {
      remote,
      holdTime: Math.min(local.holdTime, remote.holdTime),
      otherFamilies: ours.families.filter((family) => !isLinkState(family) && isShared(family)),
      twoOctetAs: ours.fourOctetAs === undefined || theirs.fourOctetAs === undefined,
      addPath: Boolean(ours.addPath?.find(isLinkState)?.receive && theirs.addPath?.find(isLinkState)?.send),
      enhancedRouteRefresh: Boolean(ours.enhancedRouteRefresh && theirs.enhancedRouteRefresh),
      gracefulRestart: ours.gracefulRestart !== undefined && linkStateRestart(remote) !== undefined,
    }
  );
}

/**
 * Which of two colliding connections stays: the one opened by the speaker with the higher BGP identifier
 * (RFC 4271 section 6.8), or with the higher AS if the identifiers are equal (RFC 6286 section 2.3).
 */
export function collisionSurvivor(local: Open, remote: Open): 'inbound' | 'outbound' {
  const lead = ipv4ToNumber(local.bgpId) - ipv4ToNumber(remote.bgpId) || local.as - remote.as;
  return lead > 0 ? 'outbound' : 'inbound';
}
