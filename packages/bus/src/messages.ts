// The messages of routes.proto, which documents their fields.
import protobuf from 'protobufjs/light.js';
import { ROUTES_DESCRIPTOR } from './generated/routes-descriptor.ts';

/** Fields left out are false, 0 or empty. A decoded message has them all. */
export interface Route {
  nlri: Buffer;
  pathId?: number;
  withdrawn?: boolean;
  attributes?: Buffer;
  /** An encoded DecodedRoute. */
  decoded: Buffer;
  twoOctetAs?: boolean;
  attribute99?: boolean;
  rejected?: boolean;
  peer?: string;
  stale?: boolean;
  receivedAt?: number;
}

export interface Digest {
  count: number;
  checksum: number;
}

export interface PeerBatch<R = Required<Route>> {
  speaker: string;
  address: string;
  epoch: number;
  sequence: number;
  bgpId: number;
  external: boolean;
  begin: boolean;
  routes: R[];
  complete: boolean;
  down: boolean;
  staleSeconds: number;
  digest: Digest | null;
  receivedAt: number;
}

export interface RibChanges<R = Required<Route>> {
  speaker: string;
  partition: number;
  generation: number;
  version: number;
  routes: R[];
  more: boolean;
}

export interface PartitionStatus {
  partition: number;
  generation: number;
  current: boolean;
  lagMs: number;
  problem: string;
}

export interface RibStatus {
  partitionCount: number;
  partitions: PartitionStatus[];
  problem?: string;
  sender?: string;
  clockMs?: number;
}

export interface RouteFilter {
  speaker?: string;
  protocol?: string;
  instance?: string;
  area?: string;
  kind?: string;
}

export interface SnapshotRequest {
  filter: RouteFilter | null;
  partition: number;
  cursor: string;
  wireOnly?: boolean;
}

export interface SnapshotPage<R = Required<Route>> {
  partitionCount: number;
  generation: number;
  version: number;
  speaker: string;
  routes: R[];
  nextCursor: string;
}

interface SnapshotReply<R = Required<Route>> extends SnapshotPage<R> {
  error: string;
  partCount: number;
}

const root = protobuf.Root.fromJSON(ROUTES_DESCRIPTOR).resolveAll();

// One for all messages, so that its buffer grows only once.
const writer = protobuf.Writer.create();

/** protobufjs reads a uint64 as a Long. Ours are counters and times, which fit a number. */
function narrowLongs(type: protobuf.Type, message: Record<string, unknown>): void {
  for (const { name, type: fieldType, resolvedType } of type.fieldsArray) {
    if (fieldType === 'uint64') message[name] = Number(message[name]);
    if (resolvedType instanceof protobuf.Type && resolvedType.name === 'PartitionStatus') {
      for (const nested of message[name] as Record<string, unknown>[]) narrowLongs(resolvedType, nested);
    }
  }
}

export interface Codec<Decoded, Encodable = Decoded> {
  encode(message: Encodable): Uint8Array;
  decode(bytes: Uint8Array): Decoded;
}

function codec<Decoded, Encodable extends object>(name: string): Codec<Decoded, Encodable> {
  const type = root.lookupType(`bgpls.v1.${name}`);
  return {
    encode: (message) => type.encode(message, writer.reset()).finish(),
    decode(bytes: Uint8Array): Decoded {
      const message = type.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      narrowLongs(type, message as unknown as Record<string, unknown>);
      return message as Decoded;
    },
  };
}

const LINK_STATE_FIELD = 3;

/** Whether an encoded DecodedRoute has `link_state`. It decodes nothing. */
export function hasLinkState(decoded: Buffer): boolean {
  const reader = protobuf.Reader.create(decoded);
  try {
    while (reader.pos < reader.len) {
      const tag = reader.uint32();
      if (tag >>> 3 === LINK_STATE_FIELD) return true;
      reader.skipType(tag & 7);
    }
  } catch {
    // Damaged bytes hold no attribute, and must not stop the partition that reads them.
  }
  return false;
}

export const peerBatchCodec = codec<PeerBatch, PeerBatch<Route>>('PeerBatch');
export const ribChangesCodec = codec<RibChanges, RibChanges<Route>>('RibChanges');
export const ribStatusCodec = codec<RibStatus, RibStatus>('RibStatus');
export const snapshotRequestCodec = codec<SnapshotRequest, SnapshotRequest>('SnapshotRequest');
export const snapshotReplyCodec = codec<SnapshotReply, Partial<SnapshotReply<Route>>>('SnapshotReply');
