import { errorMessage, type Logger, RateLimitedLog, Repeater } from '@bgpls/runtime';
import { type Connection, script } from './connection.ts';
import { CONTROL_KEYS } from './keys.ts';
import { LUA_EVEN_IF_FULL, LUA_NOW, parseJson } from './lua.ts';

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
const WRITE = script(`${LUA_NOW}${LUA_EVEN_IF_FULL}
local revision = tonumber(redis.call('HGET', KEYS[1], 'revision') or 0)
if revision ~= tonumber(ARGV[1]) then return 0 end
revision = math.max(revision + 1, now)
write_even_if_full(KEYS[1])
redis.call('HSET', KEYS[1], 'revision', string.format('%d', revision), 'document', ARGV[2])
return revision
`);

const RESTORE = script(`${LUA_EVEN_IF_FULL}
if tonumber(redis.call('HGET', KEYS[1], 'revision') or 0) >= tonumber(ARGV[1]) then return 0 end
write_even_if_full(KEYS[1])
redis.call('HSET', KEYS[1], 'revision', ARGV[1], 'document', ARGV[2])
return 1
`);

export const CONFIG_LOST =
  'Redis has lost the configuration, or its last changes. The services go on with their copy, and will write it back';

/** Keeps the newest revision that it has seen. Revisions only rise, so a lower one in Redis is a loss, and is repaired. */
export class ConfigStore {
  readonly #connection: Connection;
  readonly #log: Logger;
  #newest: StoredConfig = { revision: 0, document: undefined };
  #lost = false;

  constructor(connection: Connection, log: Logger) {
    this.#connection = connection;
    this.#log = log;
  }

  /** At the last read, Redis lacked the newest revision and would not take it back. */
  get lost(): boolean {
    return this.#lost;
  }

  /** Always asks Redis, but never goes backwards. It gives the same object for the same revision: do not change it. */
  async read(): Promise<StoredConfig> {
    const known = this.#newest;
    const [revision, document] = await this.#connection.run<[Buffer, Buffer?]>(
      READ,
      [CONTROL_KEYS.config],
      [known.revision],
    );
    this.#lost = Number(revision) < known.revision && !(await this.#restore(known, Number(revision)));
    if (document) this.#keep(Number(revision), document);
    return this.#newest;
  }

  /** Gives the new revision, or `undefined` when the stored one is no longer `expectedRevision`. */
  async write(document: unknown, expectedRevision: number): Promise<number | undefined> {
    const text = Buffer.from(JSON.stringify(document));
    const revision = await this.#connection.run<number>(
      WRITE,
      [CONTROL_KEYS.config],
      [expectedRevision, text],
    );
    this.#keep(revision, text);
    return revision || undefined;
  }

  #keep(revision: number, text: Buffer): void {
    if (revision > this.#newest.revision) this.#newest = { revision, document: parseJson(text) };
  }

  /** The revision keeps its number, so that of several services' copies the newest wins. */
  async #restore({ revision, document }: StoredConfig, found: number): Promise<boolean> {
    const args = [revision, JSON.stringify(document)];
    const written = await this.#connection.run(RESTORE, [CONTROL_KEYS.config], args).catch(() => undefined);
    if (written === 1) {
      const what = found === 0 ? 'the configuration' : 'the last changes of the configuration';
      this.#log.warn({ revision, found }, `Redis had lost ${what}: restored from this service's copy`);
    }
    return written !== undefined;
  }
}

const POLL_MS = 1000;

export interface ConfigWatch {
  /** Whether Redis has answered at least once. */
  readonly loaded: boolean;
  /** Looks now: call it when a change is announced. */
  refresh(): void;
  stop(): Promise<void>;
}

/** Calls `onChange` with the first configuration read and with each later one. */
export function watchConfig(
  store: { config: ConfigStore; partitions(): Promise<unknown> },
  log: Logger,
  onChange: (config: StoredConfig) => void | Promise<void>,
): ConfigWatch {
  const limited = new RateLimitedLog(log);
  let revision: number | undefined;

  async function poll(): Promise<void> {
    // Refuses a store in a format that we do not know.
    await store.partitions();
    const config = await store.config.read();
    if (store.config.lost) limited.error('lost', {}, CONFIG_LOST);
    if (config.revision !== revision) {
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
    refresh: () => repeater.soon(),
    stop: () => repeater.stop(),
  };
}
