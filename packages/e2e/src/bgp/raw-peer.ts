import type { Socket } from 'node:net';
import {
  decodeNotification,
  encodeKeepalive,
  encodeOpen,
  LINK_STATE_FAMILY,
  MessageSplitter,
  MessageType,
  messageType,
  type Open,
} from '@bgpls/bgp';
import { waitFor } from '@bgpls/testkit';
import { LAB_AS } from './lab.ts';

/** A connection that sends only what it is told to, for the order of events that a well-behaved router never has. */
export class RawPeer {
  readonly socket: Socket;
  readonly received: Buffer[] = [];
  /** Gives the NOTIFICATION as `code/subcode`, or `none`, once the connection has closed. */
  readonly ended: Promise<string>;

  constructor(socket: Socket) {
    this.socket = socket.setNoDelay();
    const splitter = new MessageSplitter();
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk: Buffer) => {
      splitter.push(chunk);
      for (let message = splitter.next(); message; message = splitter.next()) this.received.push(message);
    });
    this.ended = new Promise((resolve) => socket.once('close', () => resolve(this.#notification())));
  }

  sendOpen(open: Partial<Open> = {}): void {
    const capabilities = { families: [LINK_STATE_FAMILY], fourOctetAs: LAB_AS };
    this.socket.write(encodeOpen({ as: LAB_AS, holdTime: 90, bgpId: '10.0.0.1', capabilities, ...open }));
  }

  sendKeepalive(): void {
    this.socket.write(encodeKeepalive());
  }

  waitForMessage(type: number): Promise<Buffer> {
    return waitFor(() => this.#find(type), { what: `a message of type ${type}` });
  }

  #find(type: number): Buffer | undefined {
    return this.received.find((message) => messageType(message) === type);
  }

  #notification(): string {
    const message = this.#find(MessageType.notification);
    const notification = message && decodeNotification(message);
    return notification ? `${notification.code}/${notification.subcode}` : 'none';
  }
}
