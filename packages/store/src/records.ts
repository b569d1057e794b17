import { crc32 } from 'node:zlib';
import type { PeerId } from './keys.ts';
import type { Layout } from './lua.ts';

/** The bits of a path's `flags`. */
export const PathFlag = {
  twoOctetAs: 1,
  /** It carries attribute 99, and that was being read as the link-state attribute. */
  attribute99: 2,
  /** It failed a loop check, so it is never the best. */
  rejected: 4,
  stale: 8,
  /** It came without the link-state attribute, or that was discarded. */
  noLinkState: 16,
} as const;

/** What best-path selection reads from a path's attributes. */
export interface Rank {
  localPref: number;
  asPathLength: number;
  origin: number;
  med: number;
  neighborAs: number;
  /** 0 when absent. */
  originatorId: number;
  clusterListLength: number;
}

const RANK_FIELDS = [
  'localPref',
  'asPathLength',
  'origin',
  'med',
  'neighborAs',
  'originatorId',
  'clusterListLength',
] as const;

/** One peer's path to a route. */
export interface Candidate {
  peer: string;
  pathId: number;
  flags: number;
  /** The peer's round when the path was last announced. */
  round: number;
  checksum: number;
  /** Worked out only once the route has a second path. */
  rank: Rank | undefined;
}

/** A field of the Loc-RIB's hash, under the NLRI. The first candidate leads, and `attributes` are its own. */
export interface RouteRecord {
  candidates: Candidate[];
  attributes: Buffer;
}

/** What a partition knows of one peer. */
export interface PeerState extends PeerId {
  epoch: number;
  sequence: number;
  bgpId: number;
  external: boolean;
  /** False once its session is known or presumed to be over. */
  live: boolean;
  /** The session service must state its routes again. */
  diverged: boolean;
  /** Rises whenever the peer's routes are stated afresh, which tells older paths from newer ones. */
  round: number;
  /** The session service is stating them again. */
  resyncing: boolean;
  /** Some of its paths were left out, as Redis was full. They are asked for again once there is room. */
  heldBack?: boolean;
  /** Redis has lost what the peer had sent, and its session instance has not been heard from since. */
  awaited?: boolean;
  staleBelow: number;
  sweepBelow: number;
  /** Paths may still need marking or sweeping. */
  cleaning: boolean;
  /** At least this many paths have been marked stale since the thresholds last moved. */
  marked?: number;
  /** When stale paths are swept, in milliseconds since 1970. */
  sweepAt?: number;
  /** The count and the sum of checksums of this round's paths. */
  count: number;
  checksum: number;
  /** Paths of all rounds, and those of them that are not rejected. */
  paths: number;
  accepted: number;
  /** Records that one of its paths leads, and those of them that are in the Loc-RIB. */
  leads: number;
  installed: number;
}

/** How far a partition has read and written. */
export interface Progress {
  /** Rises when the change stream no longer adds up to the table. */
  generation: number;
  /** Counts the commits that published something. */
  version: number;
  /** The whole table has yet to be published in this generation. */
  restating: boolean;
  inputStream: string;
  inputSequence: number;
  outputStream: string;
  /** Of the last change known to be in that stream. */
  outputSequence: number;
  /** Tells a partition that has lost its peers from an empty one. Earlier releases do not write it. */
  peerCount?: number;
}

/** Sums of these, modulo 2^32, compare the session service's copy of a table with the store's. */
export function pathChecksum(nlri: Buffer, pathId: number, attributes: Buffer): number {
  return crc32(attributes, crc32(nlri, pathId));
}

/** A path's field in an Adj-RIB-In: the NLRI, then the path ID unless it is 0. */
export function pathKey(nlri: Buffer, pathId: number): Buffer {
  if (pathId === 0) return nlri;
  const key = Buffer.allocUnsafe(nlri.length + 4);
  key.set(nlri);
  key.writeUInt32BE(pathId, nlri.length);
  return key;
}

export function splitPathKey(key: Buffer): { nlri: Buffer; pathId: number } {
  const end = 4 + key.readUInt16BE(2);
  return end === key.length
    ? { nlri: key, pathId: 0 }
    : { nlri: key.subarray(0, end), pathId: key.readUInt32BE(end) };
}

export interface AdjacentPath {
  flags: number;
  round: number;
  /** Only a path that leads its record may leave them out, as the record holds them. */
  attributes: Buffer | undefined;
}

/** In an Adj-RIB-In's flags: the attributes are left out. */
export const IN_RECORD = 0x80;
const ADJACENT_SIZE = 5;

/** Flags (1 octet), round (4), attributes. */
export const ADJACENT_PATH_LAYOUT: Layout<AdjacentPath> = {
  size: ({ attributes }) => ADJACENT_SIZE + (attributes?.length ?? 0),
  write({ flags, round, attributes }: AdjacentPath, into: Buffer, start: number): number {
    into[start] = attributes ? flags : flags | IN_RECORD;
    const offset = into.writeUInt32BE(round, start + 1);
    if (attributes) into.set(attributes, offset);
    return offset + (attributes?.length ?? 0);
  },
};

/** A reader that wants the attributes of a leading path appends its record to the value. */
export function decodeAdjacentPath(value: Buffer): AdjacentPath {
  const flags = value.readUInt8(0);
  let attributes = flags & IN_RECORD ? undefined : value.subarray(ADJACENT_SIZE);
  if (!attributes && value.length > ADJACENT_SIZE)
    attributes = decodeRecord(value.subarray(ADJACENT_SIZE)).attributes;
  return { flags: flags & ~IN_RECORD, round: value.readUInt32BE(1), attributes };
}

const HAS_RANK = 0x80;
const CANDIDATE_SIZE = 14;

/**
 * A count (4 octets), the candidates, then the attributes. A candidate is flags (1), path ID, round and checksum
 * (4 each), the length (1) and text of the peer's address, and perhaps a rank (4 for each field).
 */
export const RECORD_LAYOUT: Layout<RouteRecord> = {
  size({ candidates, attributes }: RouteRecord): number {
    let size = 4 + attributes.length;
    for (const { peer, rank } of candidates)
      size += CANDIDATE_SIZE + peer.length + (rank ? 4 * RANK_FIELDS.length : 0);
    return size;
  },
  write({ candidates, attributes }: RouteRecord, into: Buffer, start: number): number {
    let offset = into.writeUInt32BE(candidates.length, start);
    for (const { peer, pathId, flags, round, checksum, rank } of candidates) {
      into[offset++] = rank ? flags | HAS_RANK : flags;
      offset = into.writeUInt32BE(pathId, offset);
      offset = into.writeUInt32BE(round, offset);
      offset = into.writeUInt32BE(checksum, offset);
      into[offset++] = peer.length;
      for (let index = 0; index < peer.length; index++) into[offset++] = peer.charCodeAt(index);
      if (rank) for (const field of RANK_FIELDS) offset = into.writeUInt32BE(rank[field], offset);
    }
    into.set(attributes, offset);
    return offset + attributes.length;
  },
};

function decodeRank(value: Buffer, offset: number): Rank {
  const rank = {} as Rank;
  for (const [index, field] of RANK_FIELDS.entries()) rank[field] = value.readUInt32BE(offset + 4 * index);
  return rank;
}

export function decodeRecord(value: Buffer): RouteRecord {
  const candidates = new Array<Candidate>(value.readUInt32BE(0));
  let offset = 4;
  for (let index = 0; index < candidates.length; index++) {
    const flags = value.readUInt8(offset);
    const peerEnd = offset + CANDIDATE_SIZE + value.readUInt8(offset + CANDIDATE_SIZE - 1);
    const rank = flags & HAS_RANK ? decodeRank(value, peerEnd) : undefined;
    candidates[index] = {
      peer: value.toString('latin1', offset + CANDIDATE_SIZE, peerEnd),
      pathId: value.readUInt32BE(offset + 1),
      flags: flags & ~HAS_RANK,
      round: value.readUInt32BE(offset + 5),
      checksum: value.readUInt32BE(offset + 9),
      rank,
    };
    offset = peerEnd + (rank ? 4 * RANK_FIELDS.length : 0);
  }
  return { candidates, attributes: value.subarray(offset) };
}

/** The record's path in the Loc-RIB. There is none when every path is rejected. */
export function bestOf(record: RouteRecord | undefined): Candidate | undefined {
  const leader = record?.candidates[0];
  return leader && !(leader.flags & PathFlag.rejected) ? leader : undefined;
}
