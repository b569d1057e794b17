// What a session instance reports about each of its peers. Plain JSON; times are milliseconds since 1970.

/** The states of RFC 4271 section 8.2.2, spelt as in OpenConfig. */
export type SessionState = 'IDLE' | 'CONNECT' | 'ACTIVE' | 'OPENSENT' | 'OPENCONFIRM' | 'ESTABLISHED';

/** The first five are OpenConfig's identities; OpenConfig has none for the last two. */
export type CapabilityName =
  | 'ASN32'
  | 'MPBGP'
  | 'ROUTE-REFRESH'
  | 'GRACEFUL-RESTART'
  | 'ADD-PATHS'
  | 'EXTENDED-MESSAGES'
  | 'ENHANCED-ROUTE-REFRESH';

export interface MessageCounts {
  open: number;
  update: number;
  notification: number;
  keepalive: number;
  routeRefresh: number;
}

/** Why a session, or an attempt at one, ended. */
export interface DownReason {
  at: number;
  /** A fixed word, such as `hold-timer-expired`, `notification-received` or `connection-failed`. */
  cause: string;
  /** One sentence for people. It holds no text from the peer. */
  text: string;
  notification?: { direction: 'sent' | 'received'; code: number; subcode: number };
  /** The operator's text of RFC 9003. It may come from the peer: escape it. */
  shutdownMessage?: string;
  /** The AS in an OPEN that we refused for it. */
  offeredAs?: number;
}

export interface FaultyMessage {
  at: number;
  /** The kind of fault, as in `faults`. */
  code: string;
  /** What was done about it, such as `nlri-discard`. */
  action: string;
  reason: string;
  /** From the start of the message. */
  offset: number;
  /** The TLVs that enclose the fault, outermost first; empty outside any. */
  path: string;
  /** The message, cut after 4096 octets. */
  hex: string;
}

/** An established session. */
export interface SessionDetails {
  establishedAt: number;
  bgpId: string;
  /** Negotiated, in seconds. */
  holdTime: number;
  direction: 'inbound' | 'outbound';
  localAddress: string;
  localPort: number;
  remotePort: number;
  /** What the peer offered. */
  capabilities: CapabilityName[];
  /** Link-state was negotiated, and has not been disabled after a fault. */
  linkStateActive: boolean;
  /** The peer sends path IDs. */
  addPath: boolean;
  endOfRibReceived: boolean;
}

export interface GracefulRestartStatus {
  /** We offer to help. We never restart gracefully ourselves, so the mode is always HELPER-ONLY. */
  advertised: boolean;
  /** The peer's last OPEN offered graceful restart for link-state. */
  received: boolean;
  /** Seconds, from the peer's last OPEN. */
  peerRestartTime?: number;
  /** We hold stale routes while we wait for the peer's return, or for its End-of-RIB. */
  peerRestarting: boolean;
}

export interface PeerStatus {
  speaker: string;
  address: string;
  /** The session instance that reports this. */
  instance: string;
  /** It came in through a dynamic-neighbour prefix, and is forgotten a minute after it has gone. */
  dynamic: boolean;
  enabled: boolean;
  passive: boolean;
  external: boolean;
  peerAs: number;
  localAs: number;
  state: SessionState;
  /** Why the peer is held in IDLE: it is disabled, its key cannot be set, and so on. */
  idleReason?: string;
  /** Only while ESTABLISHED. */
  session?: SessionDetails;
  establishedTransitions: number;
  /** When a change of its settings last restarted it. Earlier errors were those of other settings. */
  reconfiguredAt?: number;
  /** Why the last established session ended. */
  lastDown?: DownReason;
  /** Why the last attempt failed before it was established. An established session clears it. */
  lastError?: DownReason;
  /** Counters run on across sessions, until the neighbour is removed or the instance restarts. */
  messages: { sent: MessageCounts; received: MessageCounts };
  /** Paths in the Adj-RIB-In of the present session. */
  prefixesReceived: number;
  /** Announcements that failed a loop check. */
  loopedAnnouncements: number;
  gracefulRestart: GracefulRestartStatus;
  /** UPDATEs with at least one fault. */
  erroneousUpdates: number;
  /** Counts by kind of fault. */
  faults: Record<string, number>;
  /** The last few, oldest first. */
  faultyMessages: FaultyMessage[];
  /** Settings that are stored but not acted on. */
  ignoredSettings: string[];
}

/** A connection from an address that is no neighbour. */
export interface RefusedConnection {
  address: string;
  /** The address that it dialled. */
  localAddress: string;
  /** Of the last attempt. */
  at: number;
  attempts: number;
}

/** Where routers reach a session instance, and who has tried in vain. */
export interface ListenerStatus {
  /** Absent while it is not listening. */
  endpoint?: { addresses: string[]; port: number };
  refused: RefusedConnection[];
}
