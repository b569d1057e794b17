import { createHash } from 'node:crypto';
import {
  errorMessage,
  type Logger,
  RateLimitedLog,
  readTlsFiles,
  redactUrl,
  UserError,
} from '@bgpls/runtime';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { parseRedisUrl, type StoreSettings } from './settings.ts';

const COMMAND_TIMEOUT_MS = 3000;
const RETRY_MS = 250;

/** Redis cannot be reached, or cannot serve now. The call may or may not have taken effect. */
export class StoreUnavailableError extends Error {
  override name = 'StoreUnavailableError';
}

export type Argument = string | number | Buffer;

export interface Script {
  lua: string;
  sha: string;
}

export function script(lua: string): Script {
  return { lua, sha: createHash('sha1').update(lua).digest('hex') };
}

function createClient(settings: StoreSettings): Redis | Cluster {
  const { mode, hosts, name, database, username, password, tls: secure } = parseRedisUrl(settings.url);
  const files = readTlsFiles(settings);
  const tls = secure ? (files ?? {}) : undefined;
  if (files && !secure)
    throw new UserError('TLS files are given for Redis, so its URL must start with rediss');
  // A command is sent once or fails at once: callers know better than a queue what is safe to repeat.
  const options = {
    username,
    password,
    tls,
    commandTimeout: COMMAND_TIMEOUT_MS,
    // Ends a connection to a frozen server, so that unanswered commands do not pile up.
    socketTimeout: COMMAND_TIMEOUT_MS,
    connectTimeout: COMMAND_TIMEOUT_MS,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
  } satisfies RedisOptions;
  const retry = (): number => RETRY_MS;
  if (mode === 'cluster') {
    return new Cluster(hosts, {
      redisOptions: options,
      enableOfflineQueue: false,
      clusterRetryStrategy: retry,
      slotsRefreshInterval: 2000,
      maxRedirections: 3,
    });
  }
  const single = { ...options, db: database, enableOfflineQueue: false, retryStrategy: retry };
  if (mode === 'unix') return new Redis({ ...single, path: name });
  if (mode === 'single') return new Redis({ ...single, ...hosts[0] });
  return new Redis({
    ...single,
    sentinels: hosts,
    name,
    sentinelPassword: password,
    sentinelUsername: username,
    sentinelTLS: tls,
    enableTLSForSentinelMode: secure,
    sentinelRetryStrategy: retry,
    sentinelCommandTimeout: COMMAND_TIMEOUT_MS,
    failoverDetector: true,
    reconnectOnError: (error: Error) => error.message.startsWith('READONLY'),
  });
}

/** One Redis deployment. Every access is a script on the keys of one hash tag, so a Cluster needs no special case. */
export class Connection {
  readonly #client: Redis | Cluster;
  readonly #url: string;
  #failure: string | undefined;

  constructor(settings: StoreSettings, log: Logger) {
    this.#client = createClient(settings);
    this.#url = redactUrl(settings.url);
    const limited = new RateLimitedLog(log);
    this.#client.on('error', (error: unknown) => {
      this.#failure = errorMessage(error);
      limited.warn('redis', { url: this.#url, reason: this.#failure }, 'cannot reach Redis; retrying');
    });
    this.#client.on('ready', () => {
      if (this.#failure) log.info({ url: this.#url }, 'connected to Redis');
      this.#failure = undefined;
    });
  }

  /** Waits for the first attempt only: an absent server is retried, and a refused login is the user's to mend. */
  async firstAttempt(): Promise<void> {
    await new Promise((resolve) => {
      for (const event of ['ready', 'error']) this.#client.once(event, resolve);
      setTimeout(resolve, COMMAND_TIMEOUT_MS).unref();
    });
    if (/^(WRONGPASS|NOAUTH)/.test(this.#failure ?? '')) {
      throw new UserError(`Redis at ${this.#url} refused the login: ${this.#failure}`);
    }
  }

  /** Strings in the reply come as buffers. */
  async run<Reply>({ lua, sha }: Script, keys: string[], args: Argument[] = []): Promise<Reply> {
    const rest = [keys.length, ...keys, ...args];
    try {
      return (await this.#client.callBuffer('evalsha', [sha, ...rest]).catch((error: unknown) => {
        if (!errorMessage(error).startsWith('NOSCRIPT')) throw error;
        return this.#client.callBuffer('eval', [lua, ...rest]);
      })) as Reply;
    } catch (error) {
      const reason =
        this.#client.status === 'ready' ? errorMessage(error) : (this.#failure ?? 'not connected');
      throw new StoreUnavailableError(`Redis is unavailable: ${reason}`);
    }
  }

  close(): void {
    this.#client.disconnect();
  }
}
