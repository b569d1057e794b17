import type { Notification } from '../notification.ts';
import type { Open } from '../open.ts';
import type { Negotiated } from './negotiate.ts';

export type FsmState =
  | { name: 'IDLE' | 'CONNECT' | 'ACTIVE' | 'OPENSENT' }
  | { name: 'OPENCONFIRM' | 'ESTABLISHED'; negotiated: Negotiated };

export interface FsmSettings {
  /** The OPEN that we send. */
  local: Open;
  peerAs: number;
  /** Seconds. */
  connectRetry: number;
}

export type CloseCause =
  | 'connection-failed'
  | 'hold-timer-expired'
  | 'notification-received'
  | 'message-error'
  | 'unexpected-event'
  | 'collision'
  | 'prefix-limit'
  | 'peer-not-reading'
  | 'peer-restarted'
  | 'disabled'
  | 'deconfigured'
  | 'reconfigured'
  | 'reset'
  | 'taken-over'
  | 'shutdown';

/** Why a connection, or the attempt at one, ended. */
export interface CloseReason {
  cause: CloseCause;
  text: string;
  sent?: Notification;
  received?: Notification;
}

/** The numbers are those of RFC 4271 section 8.1. DelayOpen and its events are optional there, and left out. */
export type FsmEvent =
  /** 1 and 3: dial now. */
  | { type: 'start' }
  /** 4 and 5: wait for the peer, and dial after `dialAfter` seconds; 0 is never. */
  | { type: 'start-passive'; dialAfter: number }
  /** 2, 8 and 23. `reason.sent` is the Cease. */
  | { type: 'stop'; reason: CloseReason }
  /** 9, 10 and 11. */
  | { type: 'timer-expired'; timer: FsmTimer }
  /** 16 and 17. */
  | { type: 'tcp-connected' }
  /** 18. */
  | { type: 'tcp-failed'; text: string }
  /** 19, or 22 if its values are refused. */
  | { type: 'open'; open: Open }
  /** 21, 22 and 28. */
  | { type: 'message-error'; text: string; notification: Notification }
  /** 24 and 25. */
  | { type: 'notification'; notification: Notification }
  /** 26, 27, and RFC 2918's message. */
  | { type: 'keepalive' | 'update' | 'route-refresh' };

export type FsmTimer = 'connect-retry' | 'hold' | 'keepalive';

export type FsmEffect =
  /** Drops any attempt that is under way first. */
  | { type: 'dial' }
  | { type: 'send-open' }
  | { type: 'send-keepalive' }
  /** Starts or restarts the timer; 0 stops it. */
  | { type: 'set-timer'; timer: FsmTimer; seconds: number }
  | { type: 'established'; negotiated: Negotiated }
  /** Sends `reason.sent`, stops every timer, drops the connection and releases its routes. */
  | { type: 'close'; reason: CloseReason };

export interface FsmStep {
  state: FsmState;
  effects: FsmEffect[];
}
