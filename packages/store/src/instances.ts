import { type Connection, script } from './connection.ts';
import { CONTROL_KEYS } from './keys.ts';
import { LUA_EVEN_IF_FULL, LUA_NOW, pairs, parseJson } from './lua.ts';
import type { ListenerStatus, PeerStatus } from './peer-status.ts';

/** How long an instance, a claim or a partition stays held without renewal. */
export const LEASE_MS = 4000;

/** Stands for a lag of which nothing is known. */
export const UNKNOWN_LAG_MS = 86_400_000;

export interface SessionInstance {
  /** Differs on every start. */
  id: string;
  name: string;
  group?: string;
  /** It runs on a configuration that Redis no longer has. */
  configLost: boolean;
  /** It cannot publish, so the store may lack what its peers have sent. */
  cutOff: boolean;
  /** By `peerKey`: how long ago the peer sent the oldest change that the instance has not yet seen in the store. */
  lags?: Record<string, number>;
  listener?: ListenerStatus;
}

/** The right of one session instance to feed one peer's routes. */
export interface Claim {
  holder: string;
  epoch: number;
  /** As its holder is. */
  cutOff: boolean;
  /** The store is proved to hold what the peer had sent this long ago. It grows while the holder is silent. */
  lagMs: number;
}

export interface SessionView {
  instances: SessionInstance[];
  /** By `peerKey`. Only claims of live instances. */
  claims: Map<string, Claim>;
}

/** `epoch` keeps an epoch that the instance already uses. Without it, a new one above `above` is issued. */
export interface ClaimRequest {
  peer: string;
  epoch?: number;
  above?: number;
}

const SESSION_KEYS = [
  CONTROL_KEYS.sessionLeases,
  CONTROL_KEYS.sessionInstances,
  CONTROL_KEYS.sessionReports,
  CONTROL_KEYS.claims,
  CONTROL_KEYS.epoch,
];

const LUA_LIVE = `${LUA_NOW}
local function of_live_instances(key)
  local values = {}
  for _, id in ipairs(redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf')) do
    values[#values + 1] = redis.call('HGET', key, id) or nil
  end
  return values
end
local function view()
  local instances = {}
  local leases = redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf', 'WITHSCORES')
  for index = 1, #leases, 2 do
    local instance = redis.call('HGET', KEYS[2], leases[index])
    if instance then instances[#instances + 1] = {instance, now + ${LEASE_MS} - leases[index + 1]} end
  end
  return {instances, redis.call('HGETALL', KEYS[4])}
end
`;

const VIEW = script(`${LUA_LIVE} return view()`);
const REPORTS = script(`${LUA_LIVE} return of_live_instances(KEYS[3])`);

// An epoch is at least the time, so that epochs still rise after a wipe.
const RENEW_SESSION = script(`${LUA_LIVE}${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[2])
local id = ARGV[1]
for _, dead in ipairs(redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', now - 1)) do
  redis.call('ZREM', KEYS[1], dead)
  redis.call('HDEL', KEYS[2], dead)
  redis.call('HDEL', KEYS[3], dead)
end
local joined = redis.call('ZADD', KEYS[1], now + ARGV[2], id)
redis.call('HSET', KEYS[2], id, joined == 1 and ARGV[6] or ARGV[3])
redis.call('HSET', KEYS[3], id, ARGV[4])

local wanted = {}
for _, request in ipairs(cjson.decode(ARGV[5])) do wanted[request.peer] = request end
local claims = redis.call('HGETALL', KEYS[4])
for index = 1, #claims, 2 do
  local peer = claims[index]
  local epoch, holder = string.match(claims[index + 1], '^(%d+) (.*)$')
  local request = wanted[peer]
  local kept
  if holder == id then kept = request and request.epoch == tonumber(epoch)
  -- A later epoch was issued after this claim had ended: only a rollback can have brought the claim back.
  else kept = redis.call('ZSCORE', KEYS[1], holder) and (request and request.epoch or 0) <= tonumber(epoch) end
  if kept then wanted[peer] = nil else redis.call('HDEL', KEYS[4], peer) end
end
for peer, request in pairs(wanted) do
  local epoch = request.epoch
  if not epoch then
    epoch = math.max((redis.call('GET', KEYS[5]) or 0) + 1, (request.above or 0) + 1, now)
    redis.call('SET', KEYS[5], string.format('%d', epoch))
  end
  redis.call('HSET', KEYS[4], peer, string.format('%d %s', epoch, id))
end
local reply = view()
reply[3] = joined
return reply
`);

const EXPIRE = script(`${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[2])
redis.call('ZADD', KEYS[1], 'XX', 0, ARGV[1])
`);

const RENEW_RIB = script(`${LUA_NOW}${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[2])
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now - 1)
redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
return redis.call('ZRANGE', KEYS[1], 0, -1)
`);

const COUNT_LIVE = script(`${LUA_NOW} return #redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf')`);

const LOCK = script(`${LUA_EVEN_IF_FULL}
if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
write_even_if_full(KEYS[2])
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1
`);

type ViewReply = [instances: [text: Buffer, ageMs: number][], claims: Buffer[], joined?: number];

function parseView([instanceList, claimList]: ViewReply): SessionView {
  const reports = instanceList.map(([text, ageMs]) => ({
    instance: parseJson<SessionInstance>(text),
    ageMs,
  }));
  const claims = new Map<string, Claim>();
  for (const [field, value] of pairs(claimList)) {
    const [epoch, holder = ''] = value.toString().split(' ');
    const report = reports.find(({ instance }) => instance.id === holder);
    if (!report) continue;
    const peer = field.toString();
    const { cutOff, lags } = report.instance;
    const lagMs = Math.max(0, report.ageMs) + (lags?.[peer] ?? 0);
    claims.set(peer, { holder, epoch: Number(epoch), cutOff, lagMs });
  }
  return { instances: reports.map(({ instance }) => instance), claims };
}

/** Who runs the BGP sessions. */
export class SessionRegistry {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async view(): Promise<SessionView> {
    return parseView(await this.#connection.run<ViewReply>(VIEW, SESSION_KEYS));
  }

  /** What every live instance says of its peers. Several may speak of one peer. */
  async statuses(): Promise<PeerStatus[]> {
    const reports = await this.#connection.run<Buffer[]>(REPORTS, SESSION_KEYS);
    return reports.flatMap(parseJson<PeerStatus[]>);
  }

  /**
   * Renews the instance's lease, takes the claims that no other live instance holds, and drops those not asked for.
   * `joined` is set when the instance had no lease.
   */
  async renew(
    instance: SessionInstance,
    statuses: PeerStatus[],
    claims: ClaimRequest[],
  ): Promise<SessionView & { joined: boolean }> {
    // A Redis that does not know the instance may have lost whatever else the instance saw in it.
    const unproved = {
      ...instance,
      lags: Object.fromEntries(claims.map(({ peer }) => [peer, UNKNOWN_LAG_MS])),
    };
    const args = [
      instance.id,
      LEASE_MS,
      ...[instance, statuses, claims, unproved].map((value) => JSON.stringify(value)),
    ];
    const reply = await this.#connection.run<ViewReply>(RENEW_SESSION, SESSION_KEYS, args);
    return { ...parseView(reply), joined: reply[2] === 1 };
  }

  async leave(id: string): Promise<void> {
    await this.#connection.run(EXPIRE, [CONTROL_KEYS.sessionLeases, CONTROL_KEYS.format], [id]);
  }
}

/** Who shares the partitions. */
export class RibRegistry {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Gives the IDs of all live instances, sorted. */
  async renew(id: string): Promise<string[]> {
    const ids = await this.#connection.run<Buffer[]>(
      RENEW_RIB,
      [CONTROL_KEYS.ribLeases, CONTROL_KEYS.format],
      [id, LEASE_MS],
    );
    return ids.map(String).sort();
  }

  count(): Promise<number> {
    return this.#connection.run(COUNT_LIVE, [CONTROL_KEYS.ribLeases]);
  }

  /** True for one instance at a time. */
  async mayCreateStreams(id: string, lock: 'streamLock' | 'historyLock' = 'streamLock'): Promise<boolean> {
    return (
      (await this.#connection.run(LOCK, [CONTROL_KEYS[lock], CONTROL_KEYS.format], [id, LEASE_MS])) === 1
    );
  }

  async leave(id: string): Promise<void> {
    await this.#connection.run(EXPIRE, [CONTROL_KEYS.ribLeases, CONTROL_KEYS.format], [id]);
  }
}
