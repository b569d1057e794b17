import type { DecodedRoute } from '@bgpls/linkstate';
import { writeDecodedRoute } from './decoded-route/generated/codec.ts';
import { ProtoWriter } from './decoded-route/proto-writer.ts';
import { type PeerBatch, peerBatchCodec, type Route } from './messages.ts';

/** `decoded` is the model itself, or its encoding. */
export type OutgoingRoute = Omit<Route, 'decoded' | 'peer' | 'stale'> & { decoded: DecodedRoute | Buffer };

const varint = (field: number): number => field << 3;
const delimited = (field: number): number => (field << 3) | 2;

/** Encodes a `PeerBatch` as its routes arrive, so that a waiting route is no object for the garbage collector to move. */
export class PeerBatchWriter {
  readonly #writer = new ProtoWriter();

  /** In bytes. */
  get size(): number {
    return this.#writer.length;
  }

  /** The field numbers are those of routes.proto. */
  add({
    nlri,
    pathId,
    withdrawn,
    attributes,
    decoded,
    twoOctetAs,
    attribute99,
    rejected,
  }: OutgoingRoute): void {
    const writer = this.#writer;
    const route = writer.uint32(delimited(8)).open();
    writer.uint32(delimited(1)).uint32(nlri.length).raw(nlri);
    if (pathId) writer.uint32(varint(2)).uint32(pathId);
    if (withdrawn) writer.uint32(varint(3)).bool(true);
    if (attributes) writer.uint32(delimited(4)).uint32(attributes.length).raw(attributes);
    const start = writer.uint32(delimited(5)).open();
    if (Buffer.isBuffer(decoded)) writer.raw(decoded);
    else writeDecodedRoute(writer, decoded);
    writer.close(start);
    if (twoOctetAs) writer.uint32(varint(6)).bool(true);
    if (attribute99) writer.uint32(varint(7)).bool(true);
    if (rejected) writer.uint32(varint(8)).bool(true);
    writer.close(route);
  }

  /** Call it once. */
  finish(rest: Omit<PeerBatch, 'routes'>): Buffer {
    this.#writer.raw(peerBatchCodec.encode({ ...rest, routes: [] }));
    return this.#writer.view();
  }
}
