import { type CloseReason, Notifications, withShutdownMessage } from '@bgpls/bgp';

/** Why we ourselves close a connection, each with its Cease (RFC 4486). */
export const CloseReasons = {
  collision: {
    cause: 'collision',
    text: 'another connection with the peer was kept',
    sent: Notifications.connectionCollision,
  },
  deconfigured: {
    cause: 'deconfigured',
    text: 'the neighbour was removed',
    sent: Notifications.peerDeconfigured,
  },
  /** RFC 4724 section 4.2: the old connection is dead, so nothing is sent on it. */
  peerRestarted: { cause: 'peer-restarted', text: 'the peer restarted and connected again' },
  reconfigured: {
    cause: 'reconfigured',
    text: "the neighbour's configuration changed",
    sent: Notifications.configurationChange,
  },
  rejected: {
    cause: 'prefix-limit',
    text: 'the peer passed its prefix limit',
    sent: Notifications.connectionRejected,
  },
  reset: { cause: 'reset', text: 'an operator reset the session', sent: Notifications.administrativeReset },
  shutdown: {
    cause: 'shutdown',
    text: 'the session instance stopped',
    sent: withShutdownMessage(Notifications.administrativeShutdown, 'bgpls is shutting down'),
  },
  takenOver: {
    cause: 'taken-over',
    text: 'another session instance has this peer',
    sent: Notifications.connectionCollision,
  },
} as const satisfies Record<string, CloseReason>;
