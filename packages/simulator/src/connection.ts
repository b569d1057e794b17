import type { Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import {
  type Capabilities,
  decodeNotification,
  decodeOpen,
  describeNotification,
  encodeKeepalive,
  encodeNotification,
  encodeOpen,
  LINK_STATE_FAMILY,
  MessageSplitter,
  MessageType,
  messageType,
  type Notification,
  Notifications,
  type Open,
  ProtocolError,
  shutdownMessage,
} from '@bgpls/bgp';
import { errorCode, errorMessage, terminalText } from '@bgpls/runtime/base';

export interface SessionOptions {
  /** By default that of the other end, which makes the session iBGP. */
  as?: number;
  /** By default made from the local address, so that peers on different addresses differ. */
  bgpId?: string;
  holdTime?: number;
  /** Laid over the defaults: link-state, four-octet AS, route refresh and extended messages. */
  capabilities?: Partial<Capabilities>;
}

/** The session ended, or never came up. */
export class SessionEndedError extends Error {
  override name = 'SessionEndedError';
  /** The one that the other end sent. */
  readonly notification: Notification | undefined;
  /** Undefined if there never was a TCP connection. */
  readonly localAddress: string | undefined;

  constructor(reason: string, notification?: Notification, localAddress?: string) {
    super(reason);
    this.notification = notification;
    this.localAddress = localAddress;
  }
}

const CLOSED_BY_OTHER_END = 'the other end closed the connection';

const DEFAULT_HOLD_TIME = 90;
const HANDSHAKE_SECONDS = 30;
const CLOSE_GRACE_MS = 2000;
const WRITE_BYTES = 64 * 1024;
const KEPT_MESSAGES = 1000;

function defaultBgpId(localAddress = ''): string {
  return `10.${/\.(\d+\.\d+\.\d+)$/.exec(localAddress)?.[1] ?? '0.0.6'}`;
}

const SOCKET_FAILURES = new Map([
  ['ECONNREFUSED', 'nothing listens there'],
  ['ECONNRESET', CLOSED_BY_OTHER_END],
  ['EPIPE', CLOSED_BY_OTHER_END],
  ['EADDRNOTAVAIL', 'this machine has no such local address'],
  ['ENOTFOUND', 'the name does not resolve'],
]);

function socketFailure(error: Error): string {
  return SOCKET_FAILURES.get(errorCode(error) ?? '') ?? errorMessage(error);
}

function* batches(messages: Iterable<Buffer>): Generator<Buffer> {
  let batch: Buffer[] = [];
  let size = 0;
  for (const message of messages) {
    batch.push(message);
    size += message.length;
    if (size < WRITE_BYTES) continue;
    yield Buffer.concat(batch);
    [batch, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(batch);
}

/** One BGP connection. It accepts any OPEN, and sends whatever it is given: judging is the other end's job. */
export class Connection {
  /** The latest messages from the other end, but for KEEPALIVEs. */
  readonly received: Buffer[] = [];
  /** Resolves when the connection has closed. It never rejects. */
  readonly closed: Promise<SessionEndedError>;
  localOpen: Open | undefined;
  remoteOpen: Open | undefined;
  keepalivesReceived = 0;
  /** Answers a ROUTE-REFRESH. Without it the request is only recorded. */
  onRouteRefresh: (() => Promise<void>) | undefined;

  readonly #socket: Socket;
  readonly #options: SessionOptions;
  readonly #splitter = new MessageSplitter();
  #localAddress: string | undefined;
  #onEstablished: (() => void) | undefined;
  #end: SessionEndedError | undefined;
  #holdTimer: NodeJS.Timeout | undefined;
  #keepaliveTimer: NodeJS.Timeout | undefined;
  #sending: Promise<unknown> = Promise.resolve();

  protected constructor(socket: Socket, options: SessionOptions) {
    this.#socket = socket.setNoDelay();
    this.#options = options;
    socket.on('error', (error) => this.#recordEnd(socketFailure(error)));
    this.closed = new Promise((resolve) => {
      socket.once('close', () => resolve(this.#recordEnd(CLOSED_BY_OTHER_END)));
    });
  }

  get isUp(): boolean {
    return this.#end === undefined;
  }

  /** The one that the other end sent. */
  get notification(): Notification | undefined {
    return this.#end?.notification;
  }

  /** Sends bytes as they are, after those of earlier calls and no faster than the other end reads. */
  send(messages: Buffer | Iterable<Buffer>): Promise<void> {
    const sent = this.#sending.then(async () => {
      for (const batch of Buffer.isBuffer(messages) ? [messages] : batches(messages))
        await this.#write(batch);
    });
    this.#sending = sent.catch(() => undefined);
    return sent;
  }

  /** Falls silent, so that the other end's hold timer expires. */
  stopKeepalives(): void {
    clearInterval(this.#keepaliveTimer);
  }

  /** Closes the connection without a NOTIFICATION, as a router that crashes or restarts does. */
  async drop(): Promise<void> {
    await this.#finish('dropped by this end', Buffer.alloc(0));
  }

  async close(notification: Notification = Notifications.administrativeShutdown): Promise<void> {
    await this.#finish('closed by this end', encodeNotification(notification));
  }

  protected async establish(): Promise<void> {
    this.#startHoldTimer(HANDSHAKE_SECONDS, `no BGP answer within ${HANDSHAKE_SECONDS} s`);
    this.#socket.on('data', (chunk: Buffer) => this.#read(chunk));
    const start = (): void => {
      this.#localAddress = this.#socket.localAddress;
      if (this.#options.as !== undefined) this.#sendOpen(this.#options.as);
    };
    if (this.#socket.connecting) this.#socket.once('connect', start);
    else start();
    const established = new Promise<void>((resolve) => {
      this.#onEstablished = resolve;
    });
    const end = await Promise.race([this.closed, established]);
    if (end) throw end;
  }

  async #write(bytes: Buffer): Promise<void> {
    const failed =
      !this.isUp ||
      (await new Promise<Error | null | undefined>((resolve) => this.#socket.write(bytes, resolve)));
    if (failed) throw await this.closed;
    // A write to a fast reader completes at once, which would leave no turn for timers and reads.
    await setImmediate();
  }

  #recordEnd(reason: string, notification?: Notification): SessionEndedError {
    clearTimeout(this.#holdTimer);
    this.stopKeepalives();
    this.#end ??= new SessionEndedError(reason, notification, this.#localAddress);
    return this.#end;
  }

  async #finish(reason: string, farewell: Buffer): Promise<void> {
    if (this.#socket.connecting) this.#socket.destroy();
    else if (this.isUp) this.#socket.end(farewell);
    this.#recordEnd(reason);
    const timer = setTimeout(() => this.#socket.destroy(), CLOSE_GRACE_MS);
    await this.closed;
    clearTimeout(timer);
  }

  #startHoldTimer(seconds: number, reason: string): void {
    clearTimeout(this.#holdTimer);
    const expire = (): void => void this.#finish(reason, encodeNotification(Notifications.holdTimerExpired));
    this.#holdTimer = seconds > 0 ? setTimeout(expire, seconds * 1000) : undefined;
  }

  #sendOpen(as: number): Open {
    const { bgpId, holdTime = DEFAULT_HOLD_TIME, capabilities } = this.#options;
    const defaults = {
      families: [LINK_STATE_FAMILY],
      fourOctetAs: as,
      routeRefresh: true,
      extendedMessages: true,
    };
    this.localOpen = {
      as,
      holdTime,
      bgpId: bgpId ?? defaultBgpId(this.#localAddress),
      capabilities: { ...defaults, ...capabilities },
    };
    this.#socket.write(encodeOpen(this.localOpen));
    return this.localOpen;
  }

  #read(chunk: Buffer): void {
    if (!this.isUp) return;
    this.#splitter.push(chunk);
    try {
      for (let message = this.#splitter.next(); message && this.isUp; message = this.#splitter.next()) {
        this.#handle(message);
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      void this.#finish(
        `the answer is not valid BGP: ${error.message}`,
        encodeNotification(error.notification),
      );
    }
  }

  #handle(message: Buffer): void {
    const type = messageType(message);
    this.#holdTimer?.refresh();
    if (type === MessageType.keepalive) {
      this.keepalivesReceived++;
      if (this.remoteOpen) this.#onEstablished?.();
      return;
    }
    if (this.received.push(message) > KEPT_MESSAGES) this.received.shift();
    if (type === MessageType.open && !this.remoteOpen) this.#acceptOpen(decodeOpen(message));
    // An answer fails only when the session ends, which `closed` reports.
    if (type === MessageType.routeRefresh) this.onRouteRefresh?.().catch(() => undefined);
    if (type === MessageType.notification) this.#acceptNotification(decodeNotification(message));
  }

  #acceptOpen(remote: Open): void {
    this.remoteOpen = remote;
    const holdTime = Math.min(remote.holdTime, (this.localOpen ?? this.#sendOpen(remote.as)).holdTime);
    const sendKeepalive = (): void => void this.#socket.write(encodeKeepalive());
    sendKeepalive();
    if (holdTime > 0) this.#keepaliveTimer = setInterval(sendKeepalive, (holdTime * 1000) / 3);
    this.#startHoldTimer(holdTime, `the other end was silent for the hold time of ${holdTime} s`);
  }

  #acceptNotification(notification: Notification): void {
    const text = shutdownMessage(notification);
    const quoted = text === undefined ? '' : `: "${terminalText(text)}"`;
    this.#recordEnd(`NOTIFICATION ${describeNotification(notification)}${quoted}`, notification);
    this.#socket.destroy();
  }
}
