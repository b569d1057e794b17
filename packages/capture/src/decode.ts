import {
  AttributeFlag,
  decodeNotification,
  decodeOpen,
  decodeRouteRefresh,
  describeNotification,
  type Family,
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
import {
  type DecodedRoute,
  decodeLinkStateAttributes,
  decodeNlri,
  type LinkStateAttributes,
  type Nlri,
  Protocol,
  readUpdate,
} from '@bgpls/linkstate';
import * as pcep from '@bgpls/pcep';
import type { Capture } from './capture.ts';
import type {
  CapturedAttribute,
  CapturedMessage,
  CapturedPcep,
  Endpoint,
  Position,
  UpdateLayout,
} from './entry.ts';
import { assumptionsAbout, findSenders, overrideLayout, type Sender } from './senders.ts';

export interface DecodedUpdate extends UpdateLayout {
  type: 'update';
  announced: (DecodedRoute & { pathId?: number })[];
  withdrawn: { nlri: Nlri; pathId?: number }[];
  endOfRib: boolean;
  faults: Omit<Fault, 'notification'>[];
  /** The message has routes or the End-of-RIB of these too. They are not decoded. */
  otherFamilies?: Family[];
}

type MessageBody =
  | DecodedUpdate
  | ({ type: 'open' } & Open)
  | ({ type: 'notification'; meaning: string; shutdownMessage?: string } & Notification)
  | ({ type: 'route-refresh' } & RouteRefresh)
  | { type: 'keepalive' }
  | { type: 'pcep'; message: pcep.Message['type']; meaning?: string; objects: pcep.PcepObject[] }
  | { type: 'attribute'; protocolId: number; linkState: LinkStateAttributes }
  | { type: 'malformed'; reason: string; bytes: Buffer };

export type DecodedMessage = MessageBody & {
  position: Position;
  /** ISO 8601. */
  time?: string;
  from?: Endpoint;
  to?: Endpoint;
  length: number;
  /** What the input left open, and how it was settled. */
  assumed?: string[];
};

export type DecodedEntry = DecodedMessage | { type: 'warning'; position: Position; text: string };

const IPV4_UNICAST = { afi: 1, safi: 1 };

/** The family of what a collector would skip: MP_REACH_NLRI or MP_UNREACH_NLRI at the fault's offset, or else IPv4. */
function familyAt(message: Buffer, { path, offset }: Fault): Family {
  if (path === 'UPDATE') return IPV4_UNICAST;
  const value = offset + (message.readUInt8(offset) & AttributeFlag.extendedLength ? 4 : 3);
  return { afi: message.readUInt16BE(value), safi: message.readUInt8(value + 2) };
}

function decodeUpdate(bytes: Buffer, layout: UpdateLayout): DecodedUpdate {
  const { announced, withdrawn, endOfRib, faults } = readUpdate(bytes, { ...layout, attribute99: true });
  const isOtherFamily = ({ code }: Fault): boolean => code === 'family-not-negotiated';
  const families = faults.filter(isOtherFamily).map((fault) => familyAt(bytes, fault));
  const otherFamilies = [
    ...new Map(families.map((family) => [`${family.afi} ${family.safi}`, family])).values(),
  ];
  const id = (pathId: number | undefined): { pathId?: number } => (layout.addPath ? { pathId } : {});
  return {
    type: 'update',
    ...layout,
    announced: announced.map(({ pathId, decoded }) => ({ ...id(pathId), ...decoded })),
    withdrawn: withdrawn.map(({ pathId, nlri }) => ({ ...id(pathId), nlri: decodeNlri(nlri) })),
    endOfRib,
    faults: faults
      .filter((fault) => !isOtherFamily(fault))
      .map(({ code, action, offset, path, reason }) => ({ code, action, offset, path, reason })),
    ...(otherFamilies.length > 0 && { otherFamilies }),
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

function decodePcep(bytes: Buffer): MessageBody {
  const { type, objects } = pcep.decodeMessage(bytes);
  const [error, close] = [pcep.find(objects, 'error'), pcep.find(objects, 'close')];
  const meaning = error ? pcep.describeError(error) : close && pcep.describeClose(close.reason);
  return { type: 'pcep', message: type, meaning, objects };
}

function decodeMessage(
  message: CapturedMessage | CapturedPcep,
  decode: (bytes: Buffer) => MessageBody,
  assumed: string[] = [],
): DecodedMessage {
  const { bytes, position, direction } = message;
  // `toJSON` gives null where the time is absent, or past any date.
  const time = new Date(message.time ?? Number.NaN).toJSON() ?? undefined;
  const envelope = {
    position,
    time,
    from: direction.from,
    to: direction.to,
    length: bytes.length,
    ...(assumed.length > 0 && { assumed }),
  };
  try {
    return { ...envelope, ...decode(bytes) };
  } catch (error) {
    if (!(error instanceof ProtocolError || error instanceof pcep.MalformedError)) throw error;
    return { ...envelope, type: 'malformed', reason: error.message, bytes };
  }
}

/** Some layouts and many flags depend on the IGP, which only an NLRI names. */
function decodeAttribute({ bytes, position, assumed }: CapturedAttribute): DecodedMessage {
  const [isis, ospf] = [Protocol.isisLevel2, Protocol.ospfV2].map((id) =>
    decodeLinkStateAttributes(bytes, id),
  );
  const isOspf = (ospf?.undecoded?.length ?? 0) < (isis?.undecoded?.length ?? 0);
  const linkState = isOspf ? ospf : isis;
  const envelope = { position, length: bytes.length, assumed };
  if (!linkState)
    return { ...envelope, type: 'malformed', reason: 'a TLV runs past the end of what holds it', bytes };
  const igp = `it comes from ${isOspf ? 'OSPF' : 'IS-IS'}, which decides the names of its flags`;
  return {
    ...envelope,
    assumed: [...assumed, igp],
    type: 'attribute',
    protocolId: isOspf ? Protocol.ospfV2 : Protocol.isisLevel2,
    linkState,
  };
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
    if (entry.kind === 'attribute') {
      yield decodeAttribute(entry);
      continue;
    }
    if (entry.kind === 'pcep') {
      yield decodeMessage(entry, decodePcep);
      continue;
    }
    const sender = senders.get(entry.direction) as Sender;
    yield decodeMessage(
      entry,
      (bytes) => decodeBody(bytes, overrideLayout(entry.layout ?? sender.layout, forced)),
      assumptionsAbout(entry, sender, forced),
    );
  }
}
