import { type Connection, StoreUnavailableError, script } from './connection.ts';
import { PartitionKeys, type PeerId, peerKey } from './keys.ts';
import { LUA_EACH_CHUNK, packList, pairs, parseJson } from './lua.ts';
import {
  type AdjacentPath,
  decodeAdjacentPath,
  decodeRecord,
  IN_RECORD,
  type PeerState,
  type Progress,
  type RouteRecord,
  splitPathKey,
} from './records.ts';

const PAGE_SIZE = 1000;

// A scan's cursor means something only to the server process, and the table, that issued it.
const LUA_STAMP = `
local function stamp(meta)
  local run = string.match(redis.call('INFO', 'server'), 'run_id:(%x+)')
  return run .. ' ' .. (redis.call('HGET', meta, 'generation') or 0)
end
`;

const OVERVIEW = script(`${LUA_STAMP}
local entries = 0
for _, key in ipairs(redis.call('SMEMBERS', KEYS[4])) do entries = entries + redis.call('HLEN', key) end
return {stamp(KEYS[1]), redis.call('HVALS', KEYS[2]), redis.call('EXISTS', KEYS[3]), redis.call('HGET', KEYS[1], 'progress'), entries}
`);

// The two are read in one script, as another path may lead the record a moment later.
const LUA_WITH_RECORD = `
local function with_record(loc, field, path)
  if not path or string.byte(path) < ${IN_RECORD} then return path end
  return path .. (redis.call('HGET', loc, string.sub(field, 1, 4 + struct.unpack('>H', field, 3))) or '')
end
`;

const SCAN = script(`${LUA_STAMP}${LUA_WITH_RECORD}
local cursor, page = unpack(redis.call('HSCAN', KEYS[2], ARGV[1], 'COUNT', ARGV[2]))
if KEYS[3] then
  for index = 2, #page, 2 do page[index] = with_record(KEYS[3], page[index - 1], page[index]) end
end
return {stamp(KEYS[1]), cursor, page}
`);

const GET_PATH = script(`${LUA_WITH_RECORD}
return with_record(KEYS[2], ARGV[1], redis.call('HGET', KEYS[1], ARGV[1]))
`);

// Gives the index and the value of each field that exists: in a first load, none does.
const GET_FIELDS = script(`${LUA_EACH_CHUNK}
local values, count = {}, 0
each_chunk('HMGET', KEYS[1], ARGV[1], function(reply)
  for index = 1, #reply do
    if reply[index] then values[#values + 1], values[#values + 2] = count + index - 1, reply[index] end
  end
  count = count + #reply
end)
return values
`);

export interface PartitionOverview {
  /** Pass it to each page of a scan. */
  stamp: string;
  /** By `peerKey`. */
  peers: Map<string, PeerState>;
  owned: boolean;
  /** Its tables and its peers' counts differ, as after an eviction of either. The owner will start it afresh. */
  lacksRoutes: boolean;
  progress: Progress | undefined;
}

/** Where a scan stands. It starts at cursor `0`. */
export interface ScanPosition {
  cursor: string;
  /** About how many entries a page has. */
  pageSize?: number;
  /** Without it, a scan may miss entries when Redis restarts. */
  stamp?: string;
}

/** `next` is absent on the last page. An entry may come twice while its table shrinks. */
export interface Page<Entry> {
  entries: Entry[];
  next: { cursor: string; stamp: string } | undefined;
}

export interface LocatedRecord extends RouteRecord {
  nlri: Buffer;
}

export interface LocatedPath extends AdjacentPath {
  nlri: Buffer;
  pathId: number;
}

function locatePath(key: Buffer, value: Buffer): LocatedPath {
  const { nlri, pathId } = splitPathKey(key);
  const { flags, round, attributes } = decodeAdjacentPath(value);
  return { nlri, pathId, flags, round, attributes };
}

/** Reads one partition. No call takes longer for a larger table. */
export class Partition {
  readonly #connection: Connection;
  readonly index: number;
  readonly keys: PartitionKeys;

  constructor(connection: Connection, index: number) {
    this.#connection = connection;
    this.index = index;
    this.keys = new PartitionKeys(index);
  }

  async overview(): Promise<PartitionOverview> {
    const { meta, peers, lease, tables } = this.keys;
    const [stamp, texts, owned, progressText, entries] = await this.#connection.run<
      [Buffer, Buffer[], number, Buffer | null, number]
    >(OVERVIEW, [meta, peers, lease, tables]);
    const states = texts.map(parseJson<PeerState>);
    const progress = progressText ? parseJson<Progress>(progressText) : undefined;
    const counted = states.reduce((sum, { paths, leads }) => sum + paths + leads, 0);
    return {
      stamp: stamp.toString(),
      peers: new Map(states.map((state) => [peerKey(state), state])),
      lacksRoutes: entries !== counted || states.length < (progress?.peerCount ?? 0),
      owned: owned === 1,
      progress,
    };
  }

  records(speaker: string, nlris: readonly Buffer[]): Promise<(RouteRecord | undefined)[]> {
    return this.#fields(this.keys.locRib(speaker), nlris, decodeRecord);
  }

  /** As stored: a path that leads its record may lack its attributes. */
  paths(peer: PeerId, pathKeys: readonly Buffer[]): Promise<(AdjacentPath | undefined)[]> {
    return this.#fields(this.keys.adjRibIn(peer), pathKeys, decodeAdjacentPath);
  }

  async wholePath(peer: PeerId, pathKey: Buffer): Promise<AdjacentPath | undefined> {
    const value = await this.#connection.run<Buffer | null>(GET_PATH, this.#pathTables(peer), [pathKey]);
    return value ? decodeAdjacentPath(value) : undefined;
  }

  scanRecords(speaker: string, position: ScanPosition): Promise<Page<LocatedRecord>> {
    return this.#scan([this.keys.locRib(speaker)], position, (nlri, value) => {
      const { candidates, attributes } = decodeRecord(value);
      return { nlri, candidates, attributes };
    });
  }

  /** As stored, like `paths`. */
  scanPaths(peer: PeerId, position: ScanPosition): Promise<Page<LocatedPath>> {
    return this.#scan([this.keys.adjRibIn(peer)], position, locatePath);
  }

  scanWholePaths(peer: PeerId, position: ScanPosition): Promise<Page<LocatedPath>> {
    return this.#scan(this.#pathTables(peer), position, locatePath);
  }

  #pathTables(peer: PeerId): string[] {
    return [this.keys.adjRibIn(peer), this.keys.locRib(peer.speaker)];
  }

  async #fields<Value>(
    key: string,
    fields: readonly Buffer[],
    decode: (value: Buffer) => Value,
  ): Promise<(Value | undefined)[]> {
    const found = await this.#connection.run<(number | Buffer)[]>(GET_FIELDS, [key], [packList(fields)]);
    const values = new Array<Value | undefined>(fields.length).fill(undefined);
    for (let at = 0; at < found.length; at += 2)
      values[found[at] as number] = decode(found[at + 1] as Buffer);
    return values;
  }

  async #scan<Entry>(
    tables: string[],
    position: ScanPosition,
    decode: (field: Buffer, value: Buffer) => Entry,
  ): Promise<Page<Entry>> {
    const reply = await this.#connection.run<[Buffer, Buffer, Buffer[]]>(
      SCAN,
      [this.keys.meta, ...tables],
      [position.cursor, position.pageSize ?? PAGE_SIZE],
    );
    const [stamp, cursor] = [reply[0].toString(), reply[1].toString()];
    if (position.stamp !== undefined && position.stamp !== stamp) {
      throw new StoreUnavailableError('Redis restarted, or the table was rebuilt, while it was being read');
    }
    return {
      // Emptied, as ioredis holds on to a reply for long enough to move it to the old heap.
      entries: pairs(reply[2].splice(0)).map(([field, value]) => decode(field, value)),
      next: cursor === '0' ? undefined : { cursor, stamp },
    };
  }
}

/** The speakers that have paths among these peers, sorted. */
export function speakersOf(peers: Iterable<PeerState>): string[] {
  return [...new Set([...peers].filter(({ paths }) => paths > 0).map(({ speaker }) => speaker))].sort();
}
