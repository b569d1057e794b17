import type { Socket } from 'node:net';
import {
  decodeMessage,
  encodeMessage,
  type FsmEffect,
  type FsmEvent,
  type FsmState,
  type FsmTimer,
  MalformedError,
  type Message,
  MessageSplitter,
  type Open,
  type OpenCheck,
  transition,
} from '@bgpls/pcep';

/** How long the last message may take to leave. */
const LINGER_MS = 1000;
/** A peer that lets this much pile up is not reading. */
const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

export interface PcepHandlers {
  check?: OpenCheck;
  onUp(remote: Open): void;
  /** Any but those of the state machine. */
  onMessage(message: Message): void;
  /** Called once. */
  onClose(reason: string): void;
}

/** Runs PCEP's state machine on a connected socket. */
export class PcepChannel {
  readonly #socket: Socket;
  readonly #handlers: PcepHandlers;
  readonly #splitter = new MessageSplitter();
  readonly #timers = new Map<FsmTimer, NodeJS.Timeout>();
  #state: FsmState = { name: 'idle' };
  #isOver = false;

  constructor(socket: Socket, open: Open, handlers: PcepHandlers) {
    this.#socket = socket;
    this.#handlers = handlers;
    socket.setNoDelay(true).setKeepAlive(true, 60_000);
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('error', (error) => this.#end(`the connection failed: ${error.message}`));
    socket.on('close', () => this.#end('the peer closed the connection'));
    this.#handle({ type: 'connected', open });
    socket.resume();
  }

  send(message: Message): void {
    if (this.#isOver) return;
    this.#socket.write(encodeMessage(message));
    if (this.#socket.writableLength > MAX_UNSENT_BYTES) this.#end('the peer does not read what we send');
  }

  close(reason: string): void {
    this.#handle({ type: 'stop', reason });
  }

  #read(chunk: Buffer): void {
    if (this.#isOver) return;
    try {
      for (const bytes of this.#splitter.push(chunk))
        this.#handle({ type: 'message', message: decodeMessage(bytes) });
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.#handle({ type: 'malformed', reason: `the peer sent a malformed message: ${error.message}` });
    }
  }

  #handle(event: FsmEvent): void {
    const [state, effects] = transition(this.#state, event, this.#handlers.check);
    this.#state = state;
    for (const effect of effects) if (!this.#isOver) this.#carryOut(effect);
  }

  #carryOut(effect: FsmEffect): void {
    if (effect.type === 'send') this.send(effect.message);
    else if (effect.type === 'timer') this.#start(effect.timer, effect.seconds);
    else if (effect.type === 'up') this.#handlers.onUp(effect.remote);
    else if (effect.type === 'deliver') this.#handlers.onMessage(effect.message);
    else this.#end(effect.reason);
  }

  #start(timer: FsmTimer, seconds: number): void {
    clearTimeout(this.#timers.get(timer));
    this.#timers.delete(timer);
    if (seconds === 0) return;
    // After a freeze, timers run before sockets are read. What the peer sent meanwhile must count first.
    const expire = (): void => {
      if (this.#timers.get(timer) === started) this.#handle({ type: 'expired', timer });
    };
    const started = setTimeout(() => setImmediate(expire), seconds * 1000);
    this.#timers.set(timer, started);
  }

  #end(reason: string): void {
    if (this.#isOver) return;
    this.#isOver = true;
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#socket.end();
    setTimeout(() => this.#socket.destroy(), LINGER_MS).unref();
    this.#handlers.onClose(reason);
  }
}
