import { errorMessage, type Logger, RateLimitedLog, Repeater } from '@bgpls/runtime';
import { type Connection, script } from './connection.ts';
import { CONTROL_KEYS } from './keys.ts';
import { LUA_NOW, parseJson } from './lua.ts';

export interface StoredConfig {
  /** 0 while nothing is stored. */
  revision: number;
  /** `undefined` while nothing is stored. */
  document: unknown;
}

const READ = script(`
local revision = redis.call('HGET', KEYS[1], 'revision')
if not revision then return {'0'} end
if revision == ARGV[1] then return {revision} end
return {revision, redis.call('HGET', KEYS[1], 'document')}
`);

// A revision is at least the time, so that one from before a wipe is never used again.
const WRITE = script(`${LUA_NOW}
local revision = tonumber(redis.call('HGET', KEYS[1], 'revision') or 0)
if revision ~= tonumber(ARGV[1]) then return 0 end
revision = math.max(revision + 1, now)
redis.call('HSET', KEYS[1], 'revision', string.format('%d', revision), 'document', ARGV[2])
return revision
`);

export class ConfigStore {
  readonly #connection: Connection;
  #last: StoredConfig = { revision: 0, document: undefined };

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Always asks Redis, but gives the same object for the same revision: do not change it. */
  async read(): Promise<StoredConfig> {
    const last = this.#last;
    const [revision, document] = await this.#connection.run<[Buffer, Buffer?]>(
      READ,
      [CONTROL_KEYS.config],
      [last.revision],
    );
    if (Number(revision) === last.revision) return last;
    this.#last = { revision: Number(revision), document: document && parseJson(document) };
    return this.#last;
  }

  /** Gives the new revision, or `undefined` when the stored one is no longer `expectedRevision`. */
  async write(document: unknown, expectedRevision: number): Promise<number | undefined> {
    const args = [expectedRevision, JSON.stringify(document)];
    return (await this.#connection.run<number>(WRITE, [CONTROL_KEYS.config], args)) || undefined;
  }
}

const POLL_MS = 1000;

export const CONFIG_LOST =
  'Redis has lost the configuration. Live sessions go on with the last one: restore it with `bgpls config import`';

export interface ConfigWatch {
  /** Whether Redis has answered at least once. */
  readonly loaded: boolean;
  /** Redis held a configuration and now holds none. The last one stays in force until the next write. */
  readonly lost: boolean;
  /** Looks now: call it when a change is announced. */
  refresh(): void;
  stop(): Promise<void>;
}

/** Calls `onChange` with the first configuration read and with each later one, but not when it is lost. */
export function watchConfig(
  store: { config: ConfigStore; partitions(): Promise<unknown> },
  log: Logger,
  onChange: (config: StoredConfig) => void | Promise<void>,
): ConfigWatch {
  const limited = new RateLimitedLog(log);
  let revision: number | undefined;
  let lost = false;

  async function poll(): Promise<void> {
    // Refuses a store in a format that we do not know.
    await store.partitions();
    const config = await store.config.read();
    lost = config.revision === 0 && Boolean(revision);
    if (lost) limited.error('lost', {}, CONFIG_LOST);
    else if (config.revision !== revision) {
      await onChange(config);
      revision = config.revision;
    }
  }

  const repeater = new Repeater(POLL_MS, poll, (error) =>
    limited.warn('poll', { reason: errorMessage(error) }, 'cannot load the configuration'),
  );
  return {
    get loaded(): boolean {
      return revision !== undefined;
    },
    get lost(): boolean {
      return lost;
    },
    refresh: () => repeater.soon(),
    stop: () => repeater.stop(),
  };
}
