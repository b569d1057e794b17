/** The message `bgpls.v1.DecodedRoute`, straight from and to the decoded model with no objects in between. */
import type { DecodedRoute } from '@bgpls/linkstate';
import { readDecodedRoute, writeDecodedRoute } from './generated/codec.ts';
import { ProtoReader } from './proto-reader.ts';
import { ProtoWriter } from './proto-writer.ts';

const writer = new ProtoWriter();

export function encodeDecodedRoute(route: DecodedRoute): Buffer {
  writer.reset();
  writeDecodedRoute(writer, route);
  return writer.finish();
}

/** Fields that it does not know are skipped. Throws a RangeError on bytes that are not protobuf. */
export function decodeDecodedRoute(bytes: Uint8Array): DecodedRoute {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return readDecodedRoute(new ProtoReader(buffer), buffer.length);
}
