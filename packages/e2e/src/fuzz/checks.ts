// What must hold for any input. Each check throws if it does not.
import { deepStrictEqual, ok } from 'node:assert/strict';
import {
  decodeNotification,
  decodeOpen,
  decodeRouteRefresh,
  describeNotification,
  HEADER_LENGTH,
  MessageSplitter,
  MessageType,
  messageType,
  ProtocolError,
  shutdownMessage,
} from '@bgpls/bgp';
import { decodeDecodedRoute, encodeDecodedRoute } from '@bgpls/bus';
import { decodeCapture, findRecordings, readCapture } from '@bgpls/capture';
import {
  type AnnouncedRoute,
  decodeLinkStateAttributes,
  decodeNlri,
  decodeRoute,
  localNodeHash,
  locateNlri,
  readUpdate,
  type UpdateContext,
} from '@bgpls/linkstate';
import { linkStateRoute, TopologyProvider } from '@bgpls/odl';
import { type Format, writeDocument } from '@bgpls/restconf';
import { UserError } from '@bgpls/runtime/base';
import { SaxesParser } from 'saxes';

/** Whether a parser took the input or refused it. A fuzzer whose inputs are all refused tests little. */
export type Outcome = 'accepted' | 'refused';

async function checkRendering(route: AnnouncedRoute, format: Format): Promise<void> {
  const topology = new TopologyProvider();
  topology.set({ key: 'key', stale: false, decoded: route.decoded });
  const value = {
    'linkstate-route': [linkStateRoute({ ...route, stale: false }, route.decoded)],
    node: topology.nodes(),
    link: topology.links(),
  };
  let text = '';
  for await (const piece of writeDocument({ name: 'bgp-linkstate:linkstate-routes', value }, format))
    text += piece;
  if (format.encoding === 'json') JSON.parse(text);
  else new SaxesParser({ xmlns: true }).write(text).close();
}

/** Takes each route of an UPDATE through the store's form, the bus and RESTCONF. */
export async function checkUpdate(
  message: Buffer,
  context: UpdateContext,
  format?: Format,
): Promise<Outcome> {
  const { announced, withdrawn, faults } = readUpdate(message, context);
  for (const { offset } of faults)
    ok(offset >= 0 && offset <= message.length, 'a fault lies outside its message');
  for (const { nlri } of withdrawn) decodeNlri(nlri);
  for (const route of announced) {
    // Copies have no neighbouring bytes, so a read past the end of an NLRI or attribute gives another value.
    const [nlri, attributes] = [Buffer.from(route.nlri), Buffer.from(route.attributes)];
    deepStrictEqual(decodeRoute(nlri, attributes, context), route.decoded);
    deepStrictEqual(decodeDecodedRoute(encodeDecodedRoute(route.decoded)), route.decoded);
    for (const token of Object.values(locateNlri(nlri)))
      ok(/^[\w-]+$/.test(token), 'a subject token is unsafe');
    ok(localNodeHash(nlri) >= 0, 'the hash is not a number');
    if (format) await checkRendering(route, format);
  }
  return announced[0]?.decoded.linkState ? 'accepted' : 'refused';
}

/** Two unknown TLVs that differ in every octet. */
const TRAILERS = ['f00f0100', '0ff00211'].map((header, index) => {
  const bytes = Buffer.from(header, 'hex');
  return Buffer.concat([bytes, Buffer.alloc(bytes.readUInt16BE(2), index === 0 ? 0x01 : 0xfe)]);
});

/** What follows a TLV must not change how it reads: that would be a read past its length. */
export function checkBounds(tlv: Buffer, protocolId: number): Outcome {
  const [first, second] = TRAILERS.map((trailer) => {
    const decoded = decodeLinkStateAttributes(Buffer.concat([tlv, trailer]), protocolId);
    return decoded && { ...decoded, unknown: decoded.unknown?.slice(0, -1) };
  });
  deepStrictEqual(first, second);
  return first && !first.undecoded ? 'accepted' : 'refused';
}

function decodeSessionMessage(message: Buffer): void {
  const type = messageType(message);
  if (type === MessageType.open) decodeOpen(message);
  if (type === MessageType.update) readUpdate(message);
  if (type === MessageType.routeRefresh) decodeRouteRefresh(message);
  if (type !== MessageType.notification) return;
  const notification = decodeNotification(message);
  describeNotification(notification);
  shutdownMessage(notification);
}

function refusedWith(expected: new (...parts: never[]) => Error, parse: () => void): Outcome {
  try {
    parse();
    return 'accepted';
  } catch (error) {
    if (error instanceof expected) return 'refused';
    throw error;
  }
}

export function checkStream(stream: Buffer, chunkLength: number): Outcome {
  const splitter = new MessageSplitter();
  return refusedWith(ProtocolError, () => {
    for (let offset = 0; offset < stream.length; offset += chunkLength) {
      splitter.push(stream.subarray(offset, offset + chunkLength));
      for (let message = splitter.next(); message; message = splitter.next()) decodeSessionMessage(message);
    }
  });
}

export function checkFile(file: Buffer): Outcome {
  return refusedWith(UserError, () => {
    const capture = readCapture(file);
    deepStrictEqual([...decodeCapture(capture)].length, capture.entries.length);
    findRecordings(capture);
  });
}

/** A text must give the very message that was printed in it, however faulty that is. */
export function checkPaste(text: Buffer, message: Buffer): Outcome {
  // The start of another message inside it makes it one that was cut short.
  if (message.includes(Buffer.alloc(16, 0xff), HEADER_LENGTH)) return checkFile(text);
  const found = readCapture(text).entries.flatMap((entry) =>
    entry.kind === 'warning' ? [] : entry.bytes.toString('hex'),
  );
  deepStrictEqual(found, [message.toString('hex')]);
  return readUpdate(message).faults.length === 0 ? 'accepted' : 'refused';
}
