import { escapeName } from '@bgpls/runtime';
import { type Connection, script } from './connection.ts';
import { LEASE_MS } from './instances.ts';
import { LUA_EVEN_IF_FULL, LUA_NOW, pairs, parseJson } from './lua.ts';

const KEYS = ['bgpls:{pce}:instances', 'bgpls:{pce}:claims'];

function ledgerKey(router: string): string {
  return `bgpls:{pce}:created:${escapeName(router)}`;
}

// An instance's field holds the time at which it lapses, a space, and JSON.
const LUA_LIVE = `${LUA_NOW}
local live, lapsed, summaries = {}, {}, {}
local fields = redis.call('HGETALL', KEYS[1])
for index = 1, #fields, 2 do
  local id, value = fields[index], fields[index + 1]
  local space = string.find(value, ' ', 1, true)
  if tonumber(string.sub(value, 1, space - 1)) < now then lapsed[#lapsed + 1] = id
  elseif id ~= ARGV[1] then
    live[id] = true
    summaries[#summaries + 1] = id
    summaries[#summaries + 1] = string.sub(value, space + 1)
  end
end
`;

const READ = script(`${LUA_LIVE} return summaries`);

const RENEW = script(`${LUA_LIVE}${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[1])
for _, id in ipairs(lapsed) do redis.call('HDEL', KEYS[1], id) end
if ARGV[2] == '' then redis.call('HDEL', KEYS[1], ARGV[1])
else redis.call('HSET', KEYS[1], ARGV[1], string.format('%d ', now + ${LEASE_MS}) .. ARGV[2]) end
local claims, taken, held = redis.call('HGETALL', KEYS[2]), {}, {}
for index = 1, #claims, 2 do
  if live[claims[index + 1]] then taken[claims[index]] = true else redis.call('HDEL', KEYS[2], claims[index]) end
end
for _, router in ipairs(cjson.decode(ARGV[3])) do
  if not taken[router] then
    redis.call('HSET', KEYS[2], router, ARGV[1])
    held[#held + 1] = router
  end
end
return {held, summaries}
`);

const RECALL = script(`return redis.call('HGETALL', KEYS[1])`);

const RECORD = script(`${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[1])
if ARGV[2] == '' then redis.call('HDEL', KEYS[1], ARGV[1]) else redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) end
`);

function byField<Value>(flat: Buffer[]): Map<string, Value> {
  return new Map(pairs(flat).map(([field, value]) => [field.toString(), parseJson<Value>(value)]));
}

/** The live PCE instances, their claims to act on routers, and the ledger of the paths that they have created. */
export class PceRegistry {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** By instance ID. */
  async instances<Summary>(): Promise<Map<string, Summary>> {
    return byField(await this.#connection.run<Buffer[]>(READ, KEYS, ['']));
  }

  /** Takes the claims on these routers that no other live instance holds, and drops its others. With no summary, it leaves. */
  async renew<Summary>(
    id: string,
    summary: Summary | undefined,
    routers: string[],
  ): Promise<{ held: Set<string>; others: Summary[] }> {
    const args = [id, summary ? JSON.stringify(summary) : '', JSON.stringify(routers)];
    const [held, others] = await this.#connection.run<[Buffer[], Buffer[]]>(RENEW, KEYS, args);
    return { held: new Set(held.map(String)), others: [...byField<Summary>(others).values()] };
  }

  /** A router's ledger, by the paths' names. */
  async recall<Entry>(router: string): Promise<Map<string, Entry>> {
    return byField(await this.#connection.run<Buffer[]>(RECALL, [ledgerKey(router)]));
  }

  /** With no entry, the path is struck out. */
  async record(router: string, name: string, entry: object | undefined): Promise<void> {
    await this.#connection.run(RECORD, [ledgerKey(router)], [name, entry ? JSON.stringify(entry) : '']);
  }
}
