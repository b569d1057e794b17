import {
  type CloseReason,
  type Fault,
  MAX_MESSAGE_LENGTH,
  MessageType,
  Notifications,
  shutdownMessage,
} from '@bgpls/bgp';
import { type Logger, RateLimitedLog } from '@bgpls/runtime';
import type { DownReason, FaultyMessage, MessageCounts, PeerStatus } from '@bgpls/store';

const KEPT_FAULTY_MESSAGES = 5;
/** After a refused OPEN, a router turns connections away for a while. That must not hide the refusal. */
const REFUSAL_KEPT_MS = 60_000;

const ATTRIBUTE_99_ADVICE =
  'set iana-linkstate-attribute-type to false in bgp-linkstate-app-config to read it as link-state';

type History = Pick<
  PeerStatus,
  | 'establishedTransitions'
  | 'reconfiguredAt'
  | 'lastDown'
  | 'lastError'
  | 'messages'
  | 'loopedAnnouncements'
  | 'erroneousUpdates'
  | 'faults'
  | 'faultyMessages'
>;

function byName(counts: Float64Array): MessageCounts {
  const names = Object.entries(MessageType).map(([name, type]) => [name, counts[type] ?? 0]);
  return Object.fromEntries(names) as MessageCounts;
}

function downReason({ cause, text, sent, received }: CloseReason): DownReason {
  const notification = sent ?? received;
  const reason = { at: Date.now(), cause, text };
  if (!notification) return reason;
  return {
    ...reason,
    notification: {
      direction: sent ? 'sent' : 'received',
      code: notification.code,
      subcode: notification.subcode,
    },
    shutdownMessage: shutdownMessage(notification),
  };
}

/** Counts and logs what happens to one peer, across its sessions. */
export class PeerRecord {
  readonly log: Logger;
  /** For what the peer can make happen again and again. */
  readonly limitedLog: RateLimitedLog;
  loopedAnnouncements = 0;
  readonly #sent = new Float64Array(MessageType.routeRefresh + 1);
  readonly #received = new Float64Array(MessageType.routeRefresh + 1);
  readonly #faults = new Map<string, number>();
  readonly #faultyMessages: FaultyMessage[] = [];
  #erroneousUpdates = 0;
  #establishedTransitions = 0;
  #reconfiguredAt: number | undefined;
  #lastDown: DownReason | undefined;
  #lastError: DownReason | undefined;

  constructor(log: Logger) {
    this.log = log;
    this.limitedLog = new RateLimitedLog(log);
  }

  countSent(type: number): void {
    this.#sent[type] = (this.#sent[type] ?? 0) + 1;
  }

  countReceived(type: number): void {
    this.#received[type] = (this.#received[type] ?? 0) + 1;
  }

  sessionUp(fields: object): void {
    this.#establishedTransitions++;
    this.#lastError = undefined;
    this.log.info(fields, 'BGP session established');
  }

  sessionDown(reason: CloseReason): void {
    this.#lastDown = downReason(reason);
    const { at, text, ...fields } = this.#lastDown;
    this.log.warn(fields, `BGP session down: ${text}`);
  }

  reconfigured(): void {
    this.#reconfiguredAt = Date.now();
    this.#lastError = undefined;
  }

  attemptFailed(reason: CloseReason, offeredAs?: number): void {
    const error = { ...downReason(reason), offeredAs };
    const { at, text, ...fields } = error;
    const earlier = this.#lastError;
    const followsRefusal =
      earlier?.notification?.code === Notifications.badPeerAs.code && at - earlier.at < REFUSAL_KEPT_MS;
    if (!followsRefusal || reason.cause !== 'connection-failed') this.#lastError = error;
    this.limitedLog.warn(reason.cause, fields, `no BGP session: ${text}`);
  }

  /** `decisive` is the fault that settled what was done with the UPDATE, and `action` what that was. */
  faultyUpdate(message: Buffer, faults: readonly Fault[], decisive: Fault, action: string): void {
    this.#erroneousUpdates++;
    const hex = message.toString('hex', 0, MAX_MESSAGE_LENGTH);
    for (const fault of faults) {
      const { code, offset, path, reason } = fault;
      this.#faults.set(code, (this.#faults.get(code) ?? 0) + 1);
      const fields = { code, action: fault === decisive ? action : fault.action, offset, path, hex };
      const advice = code === 'attribute-99' ? `; ${ATTRIBUTE_99_ADVICE}` : '';
      this.limitedLog.warn(`${code} ${fields.action}`, fields, `faulty UPDATE: ${reason}${advice}`);
      if (fault === decisive) this.#keep({ at: Date.now(), reason, ...fields });
    }
  }

  history(): History {
    return {
      establishedTransitions: this.#establishedTransitions,
      reconfiguredAt: this.#reconfiguredAt,
      lastDown: this.#lastDown,
      lastError: this.#lastError,
      messages: { sent: byName(this.#sent), received: byName(this.#received) },
      loopedAnnouncements: this.loopedAnnouncements,
      erroneousUpdates: this.#erroneousUpdates,
      faults: Object.fromEntries(this.#faults),
      faultyMessages: [...this.#faultyMessages],
    };
  }

  /** The oldest of the same kind makes room first, so that a common fault does not hide a rare one. */
  #keep(faulty: FaultyMessage): void {
    const kept = this.#faultyMessages;
    if (kept.length === KEPT_FAULTY_MESSAGES) {
      kept.splice(
        Math.max(
          0,
          kept.findIndex(({ code }) => code === faulty.code),
        ),
        1,
      );
    }
    kept.push(faulty);
  }
}
