// RFC 4271 section 8.2.2, for one connection. A colliding connection has a machine of its own (section 8.2.1.2).
import { MessageType } from '../header.ts';
import { describeNotification, type Notification, Notifications, ProtocolError } from '../notification.ts';
import type { CloseReason, FsmEffect, FsmEvent, FsmSettings, FsmState, FsmStep, FsmTimer } from './model.ts';
import { type Negotiated, negotiate } from './negotiate.ts';

/** The "large value" of the hold timer while we wait for an OPEN. */
const OPEN_WAIT_SECONDS = 240;
const FSM_ERROR = 5;

const MESSAGE_TYPES: Partial<Record<FsmEvent['type'], number>> = {
  open: MessageType.open,
  update: MessageType.update,
  keepalive: MessageType.keepalive,
  'route-refresh': MessageType.routeRefresh,
};

function setTimer(timer: FsmTimer, seconds: number): FsmEffect {
  return { type: 'set-timer', timer, seconds };
}

function stay(state: FsmState, ...effects: FsmEffect[]): FsmStep {
  return { state, effects };
}

function close(reason: CloseReason): FsmStep {
  return { state: { name: 'IDLE' }, effects: [{ type: 'close', reason }] };
}

function dial({ connectRetry }: FsmSettings): FsmStep {
  return { state: { name: 'CONNECT' }, effects: [setTimer('connect-retry', connectRetry), { type: 'dial' }] };
}

function keepalive({ holdTime }: Negotiated): FsmEffect[] {
  return [{ type: 'send-keepalive' }, setTimer('keepalive', holdTime / 3)];
}

function unexpectedText(state: FsmState, event: FsmEvent): string {
  const what = event.type === 'timer-expired' ? `${event.timer} timer` : event.type.toUpperCase();
  return `unexpected ${what} in state ${state.name}`;
}

/** RFC 6608: an unexpected message has a subcode for the state, and its type as data. */
function fsmError(event: FsmEvent, forMessages: Notification): Notification {
  const type = MESSAGE_TYPES[event.type];
  return type === undefined ? { code: FSM_ERROR, subcode: 0 } : { ...forMessages, data: Buffer.of(type) };
}

/** What OpenSent, OpenConfirm and Established have in common. */
function connected(state: FsmState, event: FsmEvent, unexpected: Notification): FsmStep {
  switch (event.type) {
    case 'start':
    case 'start-passive':
    case 'tcp-connected':
      return stay(state);
    case 'stop':
      return close(event.reason);
    case 'tcp-failed':
      return close({ cause: 'connection-failed', text: event.text });
    case 'message-error':
      return close({ cause: 'message-error', text: event.text, sent: event.notification });
    case 'notification': {
      // Never answered with a NOTIFICATION, in OpenSent either (section 6.4).
      const text = `the peer sent ${describeNotification(event.notification)}`;
      return close({ cause: 'notification-received', text, received: event.notification });
    }
    default:
      if (event.type === 'timer-expired' && event.timer === 'hold') {
        const text = 'the peer sent nothing for the hold time';
        return close({ cause: 'hold-timer-expired', text, sent: Notifications.holdTimerExpired });
      }
      return close({
        cause: 'unexpected-event',
        text: unexpectedText(state, event),
        sent: fsmError(event, unexpected),
      });
  }
}

function idle(state: FsmState, event: FsmEvent, settings: FsmSettings): FsmStep {
  if (event.type === 'start') return dial(settings);
  if (event.type === 'start-passive')
    return stay({ name: 'ACTIVE' }, setTimer('connect-retry', event.dialAfter));
  return stay(state);
}

/** Connect and Active. No OPEN has been sent, so no NOTIFICATION is either. */
function unconnected(state: FsmState, event: FsmEvent, settings: FsmSettings): FsmStep {
  switch (event.type) {
    case 'start':
    case 'start-passive':
      return stay(state);
    case 'stop':
      return close({ cause: event.reason.cause, text: event.reason.text });
    case 'tcp-connected':
      return stay(
        { name: 'OPENSENT' },
        setTimer('connect-retry', 0),
        { type: 'send-open' },
        setTimer('hold', OPEN_WAIT_SECONDS),
      );
    case 'tcp-failed':
      return close({ cause: 'connection-failed', text: event.text });
    default:
      if (event.type === 'timer-expired' && event.timer === 'connect-retry') return dial(settings);
      return close({ cause: 'unexpected-event', text: unexpectedText(state, event) });
  }
}

function openSent(state: FsmState, event: FsmEvent, settings: FsmSettings): FsmStep {
  if (event.type === 'tcp-failed') {
    const { effects } = close({ cause: 'connection-failed', text: event.text });
    return stay({ name: 'ACTIVE' }, ...effects, setTimer('connect-retry', settings.connectRetry));
  }
  if (event.type !== 'open') return connected(state, event, Notifications.unexpectedInOpenSent);
  const negotiated = negotiate(settings.local, settings.peerAs, event.open);
  if (negotiated instanceof ProtocolError) {
    return close({ cause: 'message-error', text: negotiated.message, sent: negotiated.notification });
  }
  return stay(
    { name: 'OPENCONFIRM', negotiated },
    ...keepalive(negotiated),
    setTimer('hold', negotiated.holdTime),
  );
}

function openConfirm(state: FsmState, event: FsmEvent, negotiated: Negotiated): FsmStep {
  if (event.type === 'timer-expired' && event.timer === 'keepalive')
    return stay(state, ...keepalive(negotiated));
  if (event.type !== 'keepalive') return connected(state, event, Notifications.unexpectedInOpenConfirm);
  return stay({ name: 'ESTABLISHED', negotiated }, setTimer('hold', negotiated.holdTime), {
    type: 'established',
    negotiated,
  });
}

function established(state: FsmState, event: FsmEvent, negotiated: Negotiated): FsmStep {
  if (event.type === 'timer-expired' && event.timer === 'keepalive')
    return stay(state, ...keepalive(negotiated));
  if (event.type === 'keepalive' || event.type === 'update' || event.type === 'route-refresh') {
    return stay(state, setTimer('hold', negotiated.holdTime));
  }
  return connected(state, event, Notifications.unexpectedInEstablished);
}

/** The next state, and what the driver must do, in order. */
export function transition(state: FsmState, event: FsmEvent, settings: FsmSettings): FsmStep {
  switch (state.name) {
    case 'IDLE':
      return idle(state, event, settings);
    case 'CONNECT':
    case 'ACTIVE':
      return unconnected(state, event, settings);
    case 'OPENSENT':
      return openSent(state, event, settings);
    case 'OPENCONFIRM':
      return openConfirm(state, event, state.negotiated);
    case 'ESTABLISHED':
      return established(state, event, state.negotiated);
  }
}
