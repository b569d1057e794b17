import type { Socket } from 'node:net';
import {
  type CloseReason,
  decodeNotification,
  decodeOpen,
  decodeRouteRefresh,
  encodeKeepalive,
  encodeNotification,
  encodeOpen,
  type FsmEffect,
  type FsmEvent,
  type FsmSettings,
  type FsmState,
  type FsmTimer,
  MessageType,
  messageType,
  type Negotiated,
  type ProtocolError,
  type RouteRefresh,
  transition,
} from '@bgpls/bgp';
import { outboundSocket } from '@bgpls/transport';
import { Channel, type ChannelOwner } from '../transport/channel.ts';
import { dialFailure } from '../transport/failures.ts';
import { fsmSettings, type PeerPlan } from './plan.ts';
import type { PeerRecord } from './record.ts';

/** Takes the messages of an established session. */
export interface Receiver {
  onUpdate(message: Buffer): void;
  onRouteRefresh(refresh: RouteRefresh): void;
  /** Pending while no more should be read. */
  backPressure(): Promise<void> | undefined;
}

export interface ConnectionOwner {
  /** A sound OPEN has come. The owner resolves any collision, and may stop this connection to do so. */
  onOpen(connection: Connection, negotiated: Negotiated): void;
  onEstablished(connection: Connection, negotiated: Negotiated, socket: Socket): Receiver;
  /** `flushed` resolves once the NOTIFICATION, if any, is out. */
  onClosed(connection: Connection, reason: CloseReason, flushed: Promise<void>): void;
  /** A dial went unanswered, and is made again. */
  onDialTimeout(): void;
  onStateChange(): void;
}

const KEEPALIVE = encodeKeepalive();

/** Drives the state machine for one TCP connection, with its socket and timers. It is not used again once closed. */
export class Connection implements ChannelOwner {
  readonly direction: 'inbound' | 'outbound';
  readonly settings: FsmSettings;
  readonly #plan: PeerPlan;
  readonly #record: PeerRecord;
  readonly #owner: ConnectionOwner;
  readonly #timers = new Map<FsmTimer, NodeJS.Timeout>();
  #state: FsmState = { name: 'IDLE' };
  #dialling: Socket | undefined;
  #channel: Channel | undefined;
  #receiver: Receiver | undefined;
  #heardSinceExpiry = false;
  #closed = false;
  #offeredAs: number | undefined;

  constructor(
    direction: Connection['direction'],
    plan: PeerPlan,
    record: PeerRecord,
    owner: ConnectionOwner,
  ) {
    this.direction = direction;
    this.settings = fsmSettings(plan);
    this.#plan = plan;
    this.#record = record;
    this.#owner = owner;
  }

  get state(): FsmState['name'] {
    return this.#state.name;
  }

  /** The AS in the peer's OPEN, if that is not the configured one. */
  get unexpectedAs(): number | undefined {
    return this.#offeredAs === this.settings.peerAs ? undefined : this.#offeredAs;
  }

  dial(afterSeconds: number): void {
    this.#dispatch(afterSeconds > 0 ? { type: 'start-passive', dialAfter: afterSeconds } : { type: 'start' });
  }

  accept(socket: Socket): void {
    this.#dispatch({ type: 'start-passive', dialAfter: 0 });
    this.#connected(socket);
  }

  stop(reason: CloseReason): void {
    this.#dispatch({ type: 'stop', reason });
  }

  send(message: Buffer): void {
    if (this.#closed || !this.#channel) return;
    this.#record.countSent(messageType(message));
    this.#channel.send(message);
    if (this.#channel.clogged)
      this.stop({ cause: 'peer-not-reading', text: 'the peer reads nothing that we send' });
  }

  onMessage(message: Buffer): void {
    const type = messageType(message);
    this.#record.countReceived(type);
    // In Established, all that the machine does for these is to restart the hold timer: see afterMessages.
    if (this.#receiver && type === MessageType.update) this.#receiver.onUpdate(message);
    else if (this.#receiver && type === MessageType.routeRefresh) {
      this.#receiver.onRouteRefresh(decodeRouteRefresh(message));
    } else this.#dispatch(messageEvent(type, message));
  }

  afterMessages(): Promise<void> | undefined {
    this.#heardSinceExpiry = true;
    this.#timers.get('hold')?.refresh();
    return this.#receiver?.backPressure();
  }

  onProtocolError({ message, notification }: ProtocolError): void {
    this.#dispatch({ type: 'message-error', text: message, notification });
  }

  onEnd(text: string): void {
    this.#dispatch({ type: 'tcp-failed', text });
  }

  #dispatch(event: FsmEvent): void {
    if (this.#closed) return;
    if (event.type === 'open') this.#offeredAs = event.open.as;
    const { state, effects } = transition(this.#state, event, this.settings);
    // Before our KEEPALIVE goes out, or the peer would establish a connection that we are about to drop.
    if (event.type === 'open' && state.name === 'OPENCONFIRM') this.#owner.onOpen(this, state.negotiated);
    if (this.#closed) return;
    const changed = state.name !== this.#state.name;
    this.#state = state;
    for (const effect of effects) if (!this.#closed) this.#perform(effect);
    if (changed) this.#owner.onStateChange();
  }

  #perform(effect: FsmEffect): void {
    switch (effect.type) {
      case 'dial':
        this.#dial();
        break;
      case 'send-open':
        this.send(encodeOpen(this.settings.local));
        break;
      case 'send-keepalive':
        this.send(KEEPALIVE);
        break;
      case 'set-timer':
        this.#setTimer(effect.timer, effect.seconds);
        break;
      case 'established':
        this.#receiver =
          this.#channel && this.#owner.onEstablished(this, effect.negotiated, this.#channel.socket);
        break;
      case 'close':
        this.#close(effect.reason);
        break;
    }
  }

  #dial(): void {
    if (this.#dialling) this.#owner.onDialTimeout();
    this.#dialling?.destroy();
    const { address, settings } = this.#plan;
    const failed = (error: unknown): void => this.onEnd(dialFailure(error, this.#plan));
    try {
      const socket = outboundSocket(address, settings);
      this.#dialling = socket.on('error', failed);
      socket.connect(
        { host: address, port: settings.remotePort, localAddress: settings.localAddress },
        () => {
          this.#dialling = undefined;
          this.#connected(socket.off('error', failed));
        },
      );
    } catch (error) {
      failed(error);
    }
  }

  #connected(socket: Socket): void {
    this.#channel = new Channel(socket, this);
    this.#dispatch({ type: 'tcp-connected' });
  }

  #setTimer(timer: FsmTimer, seconds: number): void {
    clearTimeout(this.#timers.get(timer));
    this.#timers.delete(timer);
    if (seconds === 0) return;
    const expire = (): void =>
      timer === 'hold' ? this.#expireHoldIfSilent() : this.#dispatch({ type: 'timer-expired', timer });
    this.#timers.set(timer, setTimeout(expire, seconds * 1000));
  }

  /**
   * The silence may be our own: the process was paused or busy, or reading is held back. So sockets get one
   * more poll, which comes before any immediate, and input that is waiting counts as heard.
   */
  #expireHoldIfSilent(): void {
    this.#heardSinceExpiry = false;
    setImmediate(() => {
      if (this.#heardSinceExpiry || this.#channel?.hasUnreadInput) this.#timers.get('hold')?.refresh();
      else this.#dispatch({ type: 'timer-expired', timer: 'hold' });
    });
  }

  #close(reason: CloseReason): void {
    this.#closed = true;
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#timers.clear();
    this.#dialling?.destroy();
    if (reason.sent) this.#record.countSent(MessageType.notification);
    const flushed = this.#channel?.close(reason.sent && encodeNotification(reason.sent));
    this.#owner.onClosed(this, reason, flushed ?? Promise.resolve());
  }
}

function messageEvent(type: number, message: Buffer): FsmEvent {
  switch (type) {
    case MessageType.open:
      return { type: 'open', open: decodeOpen(message) };
    case MessageType.notification:
      return { type: 'notification', notification: decodeNotification(message) };
    case MessageType.keepalive:
      return { type: 'keepalive' };
    case MessageType.update:
      return { type: 'update' };
    default:
      return { type: 'route-refresh' };
  }
}
