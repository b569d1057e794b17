/** The state machine of RFC 5440 appendix A, from the moment that TCP is connected. It is the same at both ends. */
import type { Open } from './capabilities.ts';
import {
  CloseReason,
  describeClose,
  describeError,
  Errors,
  errorMessageOf,
  type PcepError,
} from './errors.ts';
import { type Message, VERSION } from './message.ts';
import { find } from './table.ts';

const WAIT_SECONDS = 60;
/** MAX-UNKNOWN-MESSAGES, in a minute (section 6.9). */
const MAX_UNKNOWN_MESSAGES = 5;

export type FsmTimer = 'wait' | 'keepalive' | 'dead' | 'unknown-messages';

export type FsmState =
  | { name: 'idle' | 'closed' }
  /** OpenWait without `remote`, and KeepWait with it. */
  | { name: 'opening'; local: Open; remote?: Open; hasYielded?: boolean }
  | { name: 'up'; local: Open; remote: Open; unknownMessages: number };

export type FsmEvent =
  | { type: 'connected'; open: Open }
  | { type: 'message'; message: Message }
  | { type: 'malformed'; reason: string }
  | { type: 'expired'; timer: FsmTimer }
  | { type: 'stop'; reason: string };

export type FsmEffect =
  | { type: 'send'; message: Message }
  /** Starts it afresh. 0 seconds stops it. */
  | { type: 'timer'; timer: FsmTimer; seconds: number }
  | { type: 'up'; remote: Open }
  | { type: 'deliver'; message: Message }
  | { type: 'close'; reason: string };

type Step = [FsmState, FsmEffect[]];
type Opening = Extract<FsmState, { name: 'opening' }>;
type Up = Extract<FsmState, { name: 'up' }>;
export type OpenCheck = (open: Open) => PcepError | undefined;

const send = (message: Message): FsmEffect => ({ type: 'send', message });
const start = (timer: FsmTimer, seconds: number): FsmEffect => ({ type: 'timer', timer, seconds });
const KEEPALIVE = send({ type: 'Keepalive', objects: [] });

function closed(reason: string, ...last: Message[]): Step {
  return [{ name: 'closed' }, [...last.map(send), { type: 'close', reason }]];
}

function refused(error: PcepError): Step {
  return closed(`we sent ${describeError(error)}`, errorMessageOf(error));
}

function closeMessage(reason: number): Message {
  return { type: 'Close', objects: [{ kind: 'close', reason }] };
}

/** A peer that sends no Keepalives has no dead timer (section 7.3). */
function deadTimer({ keepalive, deadTimer: seconds }: Open): FsmEffect {
  return start('dead', keepalive === 0 ? 0 : seconds);
}

function waiting(state: Opening, sent: FsmEffect): Step {
  return [state, [sent, start('wait', WAIT_SECONDS)]];
}

function up(local: Open, remote: Open): Step {
  return [
    { name: 'up', local, remote, unknownMessages: 0 },
    [start('wait', 0), start('keepalive', local.keepalive), deadTimer(remote), { type: 'up', remote }],
  ];
}

/** The peer may propose other timers, and gets them once. */
function onOpeningError(state: Opening, { objects }: Message): Step {
  const [error, proposal] = [find(objects, 'error'), find(objects, 'open')];
  if (!error) return refused(Errors.invalidOpen);
  const { type, value } = Errors.negotiableSession;
  if (error.type !== type || error.value !== value) return closed(`the peer sent ${describeError(error)}`);
  if (!proposal || state.hasYielded) return refused(Errors.unacceptableProposal);
  const local = { ...state.local, keepalive: proposal.keepalive, deadTimer: proposal.deadTimer };
  return waiting({ ...state, local, hasYielded: true }, send({ type: 'Open', objects: [local] }));
}

function whileOpening(state: Opening, event: FsmEvent, check: OpenCheck): Step {
  if (event.type === 'expired') return refused(state.remote ? Errors.noKeepalive : Errors.noOpen);
  if (event.type === 'stop') return closed(event.reason);
  if (event.type !== 'message') return refused(Errors.invalidOpen);
  const { type, objects } = event.message;
  if (type === 'PCErr') return onOpeningError(state, event.message);
  if (type === 'Keepalive' && state.remote) return up(state.local, state.remote);
  const [remote, another] = objects;
  if (type !== 'Open' || remote?.kind !== 'open' || another || state.remote)
    return refused(Errors.invalidOpen);
  const fault = remote.version === VERSION ? check(remote) : Errors.unsupportedVersion;
  return fault ? refused(fault) : waiting({ ...state, remote }, KEEPALIVE);
}

function onMessage(state: Up, message: Message): Step {
  const heard = deadTimer(state.remote);
  if (message.type === 'Keepalive') return [state, [heard]];
  if (message.type === 'Open') return refused(Errors.invalidOpen);
  if (typeof message.type === 'string') return [state, [heard, { type: 'deliver', message }]];
  const unknownMessages = state.unknownMessages + 1;
  if (unknownMessages >= MAX_UNKNOWN_MESSAGES)
    return closed('the peer sent too many unknown messages', closeMessage(CloseReason.unknownMessages));
  const minute = unknownMessages === 1 ? [start('unknown-messages', 60)] : [];
  return [
    { ...state, unknownMessages },
    [heard, ...minute, send(errorMessageOf(Errors.unsupportedCapability))],
  ];
}

function whileUp(state: Up, event: FsmEvent): Step {
  switch (event.type) {
    case 'message':
      return onMessage(state, event.message);
    case 'malformed':
      return closed(event.reason, closeMessage(CloseReason.malformed));
    case 'stop':
      return closed(event.reason, closeMessage(CloseReason.unexplained));
    case 'expired':
      if (event.timer === 'dead')
        return closed('the dead timer expired', closeMessage(CloseReason.deadTimer));
      if (event.timer === 'keepalive') return [state, [KEEPALIVE, start('keepalive', state.local.keepalive)]];
      return [{ ...state, unknownMessages: 0 }, []];
    default:
      return [state, []];
  }
}

export function transition(state: FsmState, event: FsmEvent, check: OpenCheck = () => undefined): Step {
  if (state.name === 'idle' && event.type === 'connected')
    return waiting({ name: 'opening', local: event.open }, send({ type: 'Open', objects: [event.open] }));
  if (state.name !== 'opening' && state.name !== 'up') return [state, []];
  if (event.type === 'message' && event.message.type === 'Close')
    return closed(`the peer closed it: ${describeClose(find(event.message.objects, 'close')?.reason ?? 1)}`);
  return state.name === 'up' ? whileUp(state, event) : whileOpening(state, event, check);
}
