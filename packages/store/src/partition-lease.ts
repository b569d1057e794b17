import { randomUUID } from 'node:crypto';
import { type Argument, type Connection, type Script, script } from './connection.ts';
import { LEASE_MS } from './instances.ts';
import { type PeerId, peerKey } from './keys.ts';
import {
  type Layout,
  LUA_EACH_CHUNK,
  LUA_EVEN_IF_FULL,
  packFields,
  packList,
  pairs,
  unpackList,
} from './lua.ts';
import type { Partition } from './partition.ts';
import {
  ADJACENT_PATH_LAYOUT,
  type AdjacentPath,
  type PeerState,
  type Progress,
  RECORD_LAYOUT,
  type RouteRecord,
} from './records.ts';

/** Redis refused a write, as the writer's lease or its view of the partition is out of date. Nothing was written. */
export class FencedError extends Error {
  override name = 'FencedError';
}

export interface TableWrites<Value> {
  set: (Value & { field: Buffer })[];
  remove: Buffer[];
}

/** The routes whose changes a commit has yet to publish: NLRIs by speaker. */
export type Outbox = Map<string, Buffer[]>;

export interface Commit {
  progress: Progress;
  peers: PeerState[];
  forgotten: PeerId[];
  locRibs: Map<string, TableWrites<RouteRecord>>;
  adjRibsIn: Map<PeerId, TableWrites<AdjacentPath>>;
  outbox: Outbox;
}

const ACQUIRE = script(`${LUA_EVEN_IF_FULL}
local full = write_even_if_full(KEYS[2])
if not redis.call('SET', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2]) then return false end
return {redis.call('HGET', KEYS[2], 'commits') or '0', redis.call('HGET', KEYS[2], 'outbox'), full}
`);

// The count of commits also stops an owner whose last writes a restart or a failover has undone.
const LUA_FENCE = `
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 'the lease is lost' end
if (redis.call('HGET', KEYS[2], 'commits') or '0') ~= ARGV[2] then return 'Redis has lost writes' end
`;

const RENEW = script(`${LUA_EVEN_IF_FULL}
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 'the lease is lost' end
local full = write_even_if_full(KEYS[2])
redis.call('PEXPIRE', KEYS[1], ARGV[3])
return full
`);

const RELEASE = script(`if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end`);

const TABLE_SIZES = script(`${LUA_FENCE}
local sizes = {}
for index = 5, #KEYS do sizes[#sizes + 1] = redis.call('HLEN', KEYS[index]) end
return {redis.call('HLEN', KEYS[3]), redis.call('SCARD', KEYS[4]), sizes}
`);

const CLEAR = script(`${LUA_FENCE}
for _, key in ipairs(redis.call('SMEMBERS', KEYS[4])) do redis.call('UNLINK', key) end
for index = 3, #KEYS do redis.call('UNLINK', KEYS[index]) end
redis.call('HDEL', KEYS[2], 'generation', 'progress', 'outbox')
`);

const COMMIT = script(`${LUA_EACH_CHUNK}${LUA_EVEN_IF_FULL}${LUA_FENCE}
local peers = cmsgpack.unpack(ARGV[6])
local function epoch_of(state) return tonumber(string.match(state, '^{"epoch":(%d+)')) end
for index = 1, #peers, 2 do
  local stored = redis.call('HGET', KEYS[3], peers[index])
  if stored and epoch_of(stored) > epoch_of(peers[index + 1]) then return 'the peer has a newer epoch' end
end
local full = write_even_if_full(KEYS[2])
redis.call('HSET', KEYS[2], 'commits', ARGV[2] + 1, 'generation', ARGV[3], 'progress', ARGV[4], 'outbox', ARGV[5])
each_chunk('HSET', KEYS[3], ARGV[6])
each_chunk('HDEL', KEYS[3], ARGV[7])
local sizes = {}
for index = 5, #KEYS do
  each_chunk('HSET', KEYS[index], ARGV[2 * index - 2])
  each_chunk('HDEL', KEYS[index], ARGV[2 * index - 1])
  sizes[#sizes + 1] = redis.call('HLEN', KEYS[index])
  redis.call(sizes[#sizes] > 0 and 'SADD' or 'SREM', KEYS[4], KEYS[index])
end
return {full, sizes}
`);

function packWrites<Value>({ set, remove }: TableWrites<Value>, layout: Layout<Value>): Buffer[] {
  return [packFields<Value & { field: Buffer }>(set, layout), packList(remove)];
}

/** Each speaker's name, then its NLRIs as one `packList`. */
function encodeOutbox(outbox: Outbox): Buffer {
  return packList([...outbox].flatMap(([speaker, nlris]) => [Buffer.from(speaker), packList(nlris)]));
}

function decodeOutbox(packed: Buffer | null): Outbox {
  const entries = packed ? pairs(unpackList(packed)) : [];
  return new Map(entries.map(([speaker, nlris]) => [speaker.toString(), unpackList(nlris)]));
}

type Acquired = [commits: Buffer, outbox: Buffer | null, full: number];

/** The sole right to write one partition. Redis checks it inside every write. */
export class PartitionLease {
  readonly #connection: Connection;
  readonly #token: string;
  #commits: number;
  #full: boolean;
  readonly partition: Partition;
  /** What the previous owner committed and may not have published. */
  readonly inheritedOutbox: Outbox;

  private constructor(connection: Connection, partition: Partition, token: string, found: Acquired) {
    this.#connection = connection;
    this.#token = token;
    this.#commits = Number(found[0]);
    this.#full = found[2] === 1;
    this.partition = partition;
    this.inheritedOutbox = decodeOutbox(found[1]);
  }

  static async acquire(connection: Connection, partition: Partition): Promise<PartitionLease | undefined> {
    const token = randomUUID();
    const { lease, meta } = partition.keys;
    const found = await connection.run<Acquired | null>(ACQUIRE, [lease, meta], [token, LEASE_MS]);
    return found ? new PartitionLease(connection, partition, token, found) : undefined;
  }

  /** Redis was at its `maxmemory` at the last write. It refuses no commit for that, so the owner must add no paths. */
  get isFull(): boolean {
    return this.#full;
  }

  async renew(): Promise<void> {
    this.#full = (await this.#fenced<number>(RENEW, [], [LEASE_MS])) === 1;
  }

  release(): Promise<void> {
    return this.#fenced(RELEASE);
  }

  /** Whether the tables have the sizes that these peers' counts add up to, and no other table exists. */
  async isIntact(peers: PeerState[]): Promise<boolean> {
    const expected = this.#tableSizes(peers);
    const [peerCount, tableCount, sizes] = await this.#fenced<[number, number, number[]]>(TABLE_SIZES, [
      ...expected.keys(),
    ]);
    const filled = [...expected.values()].filter((size) => size > 0);
    return (
      peerCount === peers.length &&
      tableCount === filled.length &&
      [...expected.values()].every((size, index) => size === sizes[index])
    );
  }

  /** Empties the partition. */
  clear(peers: PeerState[]): Promise<void> {
    return this.#fenced(CLEAR, [...this.#tableSizes(peers).keys()]);
  }

  /**
   * Writes all of it or nothing, and gives the new size of each Loc-RIB that it wrote. After a `StoreUnavailableError`
   * the outcome is unknown: give up the lease.
   */
  async commit({
    progress,
    peers,
    forgotten,
    locRibs,
    adjRibsIn,
    outbox,
  }: Commit): Promise<Map<string, number>> {
    const { keys } = this.partition;
    const tables = [
      ...[...locRibs].map(([speaker, writes]) => ({
        key: keys.locRib(speaker),
        lists: packWrites(writes, RECORD_LAYOUT),
      })),
      ...[...adjRibsIn].map(([peer, writes]) => ({
        key: keys.adjRibIn(peer),
        lists: packWrites(writes, ADJACENT_PATH_LAYOUT),
      })),
    ];
    // The script finds the epoch at the start of the text.
    const states = peers.flatMap((state) => [
      peerKey(state),
      JSON.stringify(Object.assign({ epoch: 0 }, state)),
    ]);
    const [full, sizes] = await this.#fenced<[number, number[]]>(
      COMMIT,
      tables.map(({ key }) => key),
      [
        progress.generation,
        JSON.stringify(progress),
        encodeOutbox(outbox),
        packList(states.map((text) => Buffer.from(text))),
        packList(forgotten.map((peer) => Buffer.from(peerKey(peer)))),
        ...tables.flatMap(({ lists }) => lists),
      ],
    );
    this.#commits++;
    this.#full = full === 1;
    return new Map([...locRibs.keys()].map((speaker, index) => [speaker, sizes[index] ?? 0]));
  }

  #tableSizes(peers: PeerState[]): Map<string, number> {
    const sizes = new Map<string, number>();
    for (const peer of peers) {
      const locRib = this.partition.keys.locRib(peer.speaker);
      sizes.set(locRib, (sizes.get(locRib) ?? 0) + peer.leads);
      sizes.set(this.partition.keys.adjRibIn(peer), peer.paths);
    }
    return sizes;
  }

  async #fenced<Reply = void>(lua: Script, tableKeys: string[] = [], args: Argument[] = []): Promise<Reply> {
    const { lease, meta, peers, tables } = this.partition.keys;
    const reply = await this.#connection.run<Reply | Buffer>(
      lua,
      [lease, meta, peers, tables, ...tableKeys],
      [this.#token, this.#commits, ...args],
    );
    if (Buffer.isBuffer(reply)) throw new FencedError(reply.toString());
    return reply;
  }
}
