import {
  decodeNotification,
  decodeOpen,
  decodeRouteRefresh,
  describeNotification,
  type Fault,
  HEADER_LENGTH,
  MessageType,
  messageType,
  type Notification,
  type Open,
  ProtocolError,
  type RouteRefresh,
  shutdownMessage,
} from '@bgpls/bgp';
import { type DecodedRoute, decodeNlri, type Nlri, readUpdate } from '@bgpls/linkstate';
import type { Capture } from './capture.ts';
import type { CapturedMessage, Endpoint, Position, UpdateLayout } from './entry.ts';
import { findSenders, overrideLayout, type Sender } from './senders.ts';

export interface DecodedUpdate extends UpdateLayout {
  type: 'update';
  announced: (DecodedRoute & { pathId?: number })[];
  withdrawn: { nlri: Nlri; pathId?: number }[];
  endOfRib: boolean;
  faults: Omit<Fault, 'notification'>[];
}

type MessageBody =
  | DecodedUpdate
  | ({ type: 'open' } & Open)
  | ({ type: 'notification'; meaning: string; shutdownMessage?: string } & Notification)
  | ({ type: 'route-refresh' } & RouteRefresh)
  | { type: 'keepalive' }
  | { type: 'malformed'; reason: string; bytes: Buffer };

export type DecodedMessage = MessageBody & {
  position: Position;
  /** ISO 8601. */
  time?: string;
  from?: Endpoint;
  to?: Endpoint;
  length: number;
};

export type DecodedEntry = DecodedMessage | { type: 'warning'; position: Position; text: string };

function decodeUpdate(bytes: Buffer, layout: UpdateLayout): DecodedUpdate {
  const { announced, withdrawn, endOfRib, faults } = readUpdate(bytes, { ...layout, attribute99: true });
  const id = (pathId: number | undefined): { pathId?: number } => (layout.addPath ? { pathId } : {});
  return {
    type: 'update',
    ...layout,
    announced: announced.map(({ pathId, decoded }) => ({ ...id(pathId), ...decoded })),
    withdrawn: withdrawn.map(({ pathId, nlri }) => ({ ...id(pathId), nlri: decodeNlri(nlri) })),
    endOfRib,
    faults: faults.map(({ code, action, offset, path, reason }) => ({ code, action, offset, path, reason })),
  };
}

function decodeBody(bytes: Buffer, layout: UpdateLayout): MessageBody {
  switch (messageType(bytes)) {
    case MessageType.open:
      return { type: 'open', ...decodeOpen(bytes) };
    case MessageType.update:
      return decodeUpdate(bytes, layout);
    case MessageType.notification: {
      const notification = decodeNotification(bytes);
      const meaning = describeNotification(notification);
      return {
        type: 'notification',
        meaning,
        ...notification,
        shutdownMessage: shutdownMessage(notification),
      };
    }
    case MessageType.keepalive:
      if (bytes.length === HEADER_LENGTH) return { type: 'keepalive' };
      return { type: 'malformed', reason: 'a KEEPALIVE has no body', bytes };
    case MessageType.routeRefresh:
      return { type: 'route-refresh', ...decodeRouteRefresh(bytes) };
    default:
      return { type: 'malformed', reason: `message type ${messageType(bytes)} is unknown`, bytes };
  }
}

function decodeMessage(message: CapturedMessage, layout: UpdateLayout): DecodedMessage {
  const { bytes, position, direction } = message;
  // `toJSON` gives null where the time is absent, or past any date.
  const time = new Date(message.time ?? Number.NaN).toJSON() ?? undefined;
  const envelope = { position, time, from: direction.from, to: direction.to, length: bytes.length };
  try {
    return { ...envelope, ...decodeBody(bytes, layout) };
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    return { ...envelope, type: 'malformed', reason: error.message, bytes };
  }
}

/** Decodes one message at a time. What `forced` leaves open is taken from the capture. */
export function* decodeCapture(
  capture: Capture,
  forced: Partial<UpdateLayout> = {},
): Generator<DecodedEntry> {
  const senders = findSenders(capture);
  for (const entry of capture.entries) {
    if (entry.kind === 'warning') {
      yield { type: 'warning', position: entry.position, text: entry.text };
      continue;
    }
    const { layout } = senders.get(entry.direction) as Sender;
    yield decodeMessage(entry, overrideLayout(entry.layout ?? layout, forced));
  }
}
