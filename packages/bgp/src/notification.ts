import { isUtf8 } from 'node:buffer';
import { frameMessage, HEADER_LENGTH, MAX_MESSAGE_LENGTH, MessageType } from './header.ts';

export interface Notification {
  code: number;
  subcode: number;
  data?: Buffer;
}

/** The errors that we send, or act on, by name. */
export const Notifications = {
  connectionNotSynchronized: { code: 1, subcode: 1 },
  badMessageLength: { code: 1, subcode: 2 },
  badMessageType: { code: 1, subcode: 3 },
  malformedOpen: { code: 2, subcode: 0 },
  unsupportedVersion: { code: 2, subcode: 1 },
  badPeerAs: { code: 2, subcode: 2 },
  badBgpIdentifier: { code: 2, subcode: 3 },
  unsupportedOptionalParameter: { code: 2, subcode: 4 },
  unacceptableHoldTime: { code: 2, subcode: 6 },
  unsupportedCapability: { code: 2, subcode: 7 },
  holdTimerExpired: { code: 4, subcode: 0 },
  unexpectedInOpenSent: { code: 5, subcode: 1 },
  unexpectedInOpenConfirm: { code: 5, subcode: 2 },
  unexpectedInEstablished: { code: 5, subcode: 3 },
  maximumPrefixes: { code: 6, subcode: 1 },
  administrativeShutdown: { code: 6, subcode: 2 },
  peerDeconfigured: { code: 6, subcode: 3 },
  administrativeReset: { code: 6, subcode: 4 },
  connectionRejected: { code: 6, subcode: 5 },
  configurationChange: { code: 6, subcode: 6 },
  connectionCollision: { code: 6, subcode: 7 },
  outOfResources: { code: 6, subcode: 8 },
  badRouteRefreshLength: { code: 7, subcode: 1 },
} as const satisfies Record<string, Notification>;

/** A fault in a received message that ends the session with this NOTIFICATION. */
export class ProtocolError extends Error {
  readonly notification: Notification;

  constructor(message: string, notification: Notification, data?: Buffer) {
    super(message);
    this.name = 'ProtocolError';
    this.notification = data === undefined ? notification : { ...notification, data };
  }
}

const CEASE = 6;
const DATA_OFFSET = HEADER_LENGTH + 2;
const MAX_SHUTDOWN_MESSAGE_LENGTH = 255;

const NAMES: Record<number, { name: string; subcodes: Record<number, string> }> = {
  1: {
    name: 'message header error',
    subcodes: { 1: 'connection not synchronized', 2: 'bad message length', 3: 'bad message type' },
  },
  2: {
    name: 'OPEN message error',
    subcodes: {
      1: 'unsupported version number',
      2: 'bad peer AS',
      3: 'bad BGP identifier',
      4: 'unsupported optional parameter',
      6: 'unacceptable hold time',
      7: 'unsupported capability',
      11: 'role mismatch',
    },
  },
  3: {
    name: 'UPDATE message error',
    subcodes: {
      1: 'malformed attribute list',
      2: 'unrecognized well-known attribute',
      3: 'missing well-known attribute',
      4: 'attribute flags error',
      5: 'attribute length error',
      6: 'invalid ORIGIN attribute',
      8: 'invalid NEXT_HOP attribute',
      9: 'optional attribute error',
      10: 'invalid network field',
      11: 'malformed AS_PATH',
    },
  },
  4: { name: 'hold timer expired', subcodes: {} },
  5: {
    name: 'finite state machine error',
    subcodes: {
      1: 'unexpected message in OpenSent',
      2: 'unexpected message in OpenConfirm',
      3: 'unexpected message in Established',
    },
  },
  6: {
    name: 'cease',
    subcodes: {
      1: 'maximum number of prefixes reached',
      2: 'administrative shutdown',
      3: 'peer de-configured',
      4: 'administrative reset',
      5: 'connection rejected',
      6: 'other configuration change',
      7: 'connection collision resolution',
      8: 'out of resources',
      9: 'hard reset',
      10: 'BFD down',
    },
  },
  7: { name: 'ROUTE-REFRESH message error', subcodes: { 1: 'invalid message length' } },
  8: { name: 'send hold timer expired', subcodes: {} },
};

/** Data is cut so that a peer without extended messages can read the message (RFC 8654 section 5). */
export function encodeNotification({ code, subcode, data = Buffer.alloc(0) }: Notification): Buffer {
  const fitting = data.subarray(0, MAX_MESSAGE_LENGTH - DATA_OFFSET);
  return frameMessage(MessageType.notification, Buffer.of(code, subcode), fitting);
}

export function decodeNotification(message: Buffer): Notification {
  if (message.length < DATA_OFFSET) {
    throw new ProtocolError('the NOTIFICATION has no error code', Notifications.badMessageLength);
  }
  const codes = { code: message.readUInt8(HEADER_LENGTH), subcode: message.readUInt8(HEADER_LENGTH + 1) };
  return message.length > DATA_OFFSET
    ? { ...codes, data: Buffer.from(message.subarray(DATA_OFFSET)) }
    : codes;
}

/** Adds an operator's text to an administrative shutdown or reset (RFC 9003), cut at a whole character. */
export function withShutdownMessage(notification: Notification, text: string | undefined): Notification {
  if (!text) return notification;
  const data = Buffer.alloc(1 + MAX_SHUTDOWN_MESSAGE_LENGTH);
  const length = data.write(text, 1, 'utf8');
  data.writeUInt8(length);
  return { ...notification, data: data.subarray(0, 1 + length) };
}

/** The operator's text, if there is one and it is sound: invalid UTF-8 is not interpreted (RFC 9003 section 2). */
export function shutdownMessage({ code, subcode, data }: Notification): string | undefined {
  const mayHaveText =
    subcode === Notifications.administrativeShutdown.subcode ||
    subcode === Notifications.administrativeReset.subcode;
  const length = data?.[0];
  if (code !== CEASE || !mayHaveText || !data || !length) return undefined;
  const text = data.subarray(1, 1 + length);
  return text.length === length && isUtf8(text) ? text.toString('utf8') : undefined;
}

/** Such as `cease: administrative shutdown (6/2)`. It holds none of the peer's own text. */
export function describeNotification({ code, subcode }: Notification): string {
  const names = NAMES[code];
  const detail = names?.subcodes[subcode];
  return `${names?.name ?? 'unknown error'}${detail ? `: ${detail}` : ''} (${code}/${subcode})`;
}
