import type { Socket } from 'node:net';
import { MessageSplitter, ProtocolError } from '@bgpls/bgp';
import { connectionFailure } from './failures.ts';

export interface ChannelOwner {
  /** May throw a ProtocolError. */
  onMessage(message: Buffer): void;
  /** Follows each read that held a whole message. While a promise it gives is pending, no more is read. */
  afterMessages(): Promise<void> | undefined;
  onProtocolError(error: ProtocolError): void;
  onEnd(reason: string): void;
}

/** After a read this large, more is probably waiting, and other peers get their turn first. */
const FLOOD_LENGTH = 16_384;
const MAX_UNSENT_LENGTH = 65_536;
const LINGER_MS = 2000;
const TCP_PROBE_AFTER_MS = 240_000;

/** Whole BGP messages over a connected socket, read at a pace that is fair to other peers. */
export class Channel {
  readonly socket: Socket;
  readonly #owner: ChannelOwner;
  readonly #splitter = new MessageSplitter();
  #open = true;

  constructor(socket: Socket, owner: ChannelOwner) {
    this.socket = socket;
    this.#owner = owner;
    // With a hold time of 0, only TCP's own probes would find that the peer has died.
    socket.setNoDelay(true).setKeepAlive(true, TCP_PROBE_AFTER_MS);
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('error', (error) => this.#ended(connectionFailure(error)));
    socket.on('end', () => this.#ended('the peer closed the connection'));
    socket.resume();
  }

  /** The peer has sent something that we have put off reading. */
  get hasUnreadInput(): boolean {
    return this.socket.readableLength > 0;
  }

  /** The peer takes nothing of what we send. */
  get clogged(): boolean {
    return this.socket.writableLength > MAX_UNSENT_LENGTH;
  }

  send(message: Buffer): void {
    this.socket.write(message);
  }

  /** Resolves once the last message is out, or has had its chance. */
  close(lastMessage?: Buffer): Promise<void> {
    this.#open = false;
    const { socket } = this;
    if (!lastMessage || socket.destroyed) {
      socket.destroy();
      return Promise.resolve();
    }
    // Closing with input unread would reset the connection, and the peer might never see the message.
    socket.resume().end(lastMessage);
    const linger = setTimeout(() => socket.destroy(), LINGER_MS);
    return new Promise((resolve) => {
      socket.once('close', () => {
        clearTimeout(linger);
        resolve();
      });
    });
  }

  #ended(reason: string): void {
    if (this.#open) this.#owner.onEnd(reason);
  }

  #read(chunk: Buffer): void {
    if (!this.#open) return;
    this.#splitter.push(chunk);
    const delivered = this.#deliver();
    if (!this.#open) return;
    const wait = delivered ? this.#owner.afterMessages() : undefined;
    if (!wait && chunk.length < FLOOD_LENGTH) return;
    this.socket.pause();
    const resume = (): unknown => setImmediate(() => this.socket.resume());
    if (wait) wait.then(resume, resume);
    else resume();
  }

  #deliver(): boolean {
    let delivered = false;
    try {
      while (this.#open) {
        const message = this.#splitter.next();
        if (!message) break;
        this.#owner.onMessage(message);
        delivered = true;
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.#owner.onProtocolError(error);
    }
    return delivered;
  }
}
