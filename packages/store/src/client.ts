import type { ConnectionOptions } from 'node:tls';
import { Certificates, errorMessage, UserError } from '@bgpls/runtime';
import { Cluster, Redis, type RedisOptions, SentinelConnector } from 'ioredis';
import { parseRedisUrl, type RedisAddress, type StoreSettings } from './settings.ts';

const COMMAND_TIMEOUT_MS = 3000;
const RETRY_MS = 250;
const REFUSED_LOGIN = /\b(WRONGPASS|NOAUTH)\b.*/;

type ClientError = Error & { command?: { name: string; args: unknown[] }; lastNodeError?: Error };
type TlsFor = (host: string) => ConnectionOptions | undefined;

/** An ioredis client, which reconnects by itself, and what has gone wrong with it. */
export class Client {
  readonly redis: Redis | Cluster;
  /** Resolves when the first attempt has succeeded or failed. */
  readonly firstAttempt: Promise<void>;
  /** Why the last attempt failed, if it did. */
  failure: string | undefined;
  /** What the server refused, as in "it refused the login". No command may be sent while this is set. */
  refusal: string | undefined;
  #selectRefused = false;

  constructor(redis: Redis | Cluster, onChange: () => void) {
    this.redis = redis;
    redis.on('connect', () => {
      this.#selectRefused = false;
    });
    redis.on('error', (error: ClientError) => {
      this.#noteFailure(error);
      onChange();
    });
    redis.on('node error', (error: Error) => this.isReady || this.#noteFailure(error));
    redis.on('ready', () => {
      this.failure = undefined;
      if (!this.#selectRefused) this.refusal = undefined;
      onChange();
    });
    this.firstAttempt = new Promise((resolve) => {
      for (const event of ['ready', 'error', 'end']) redis.once(event, () => resolve());
      setTimeout(resolve, COMMAND_TIMEOUT_MS).unref();
    });
  }

  get isReady(): boolean {
    return this.redis.status === 'ready';
  }

  close(): void {
    this.redis.disconnect();
  }

  #noteFailure(error: ClientError): void {
    const failure = errorMessage(error.lastNodeError ?? error);
    const login = REFUSED_LOGIN.exec(failure)?.[0];
    if (this.failure && /^Connection is closed/.test(failure)) return;
    this.failure = failure;
    if (login) this.refusal = `the login${/sentinels/.test(failure) ? ' at its Sentinels' : ''}: ${login}`;
    if (login || error.command?.name !== 'select') return;
    // ioredis would carry on in database 0, which may be another collector's.
    this.#selectRefused = /^(ERR|NOPERM)\b/.test(failure);
    if (this.#selectRefused) this.refusal = `database ${error.command.args[0]}: ${failure}`;
    else this.redis.disconnect(true);
  }
}

function commonOptions({ username, password }: RedisAddress): RedisOptions {
  // A command is sent once or fails at once: callers know better than a queue what is safe to repeat.
  return {
    username,
    password,
    commandTimeout: COMMAND_TIMEOUT_MS,
    // Ends a connection to a frozen server, so that unanswered commands do not pile up.
    socketTimeout: COMMAND_TIMEOUT_MS,
    connectTimeout: COMMAND_TIMEOUT_MS,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    // It would need one more right in the ACL.
    disableClientInfo: true,
  };
}

function singleOptions(address: RedisAddress): RedisOptions {
  return {
    ...commonOptions(address),
    db: address.database,
    enableOfflineQueue: false,
    retryStrategy: () => RETRY_MS,
  };
}

function dialCluster(address: RedisAddress, tlsFor: TlsFor): Cluster {
  const cluster = new Cluster(address.hosts, {
    redisOptions: commonOptions(address),
    // The name must reach the socket, to be checked against the certificate.
    dnsLookup: (name, done) => done(null, name),
    enableOfflineQueue: false,
    clusterRetryStrategy: () => RETRY_MS,
    slotsRefreshInterval: 2000,
    maxRedirections: 3,
  });
  return cluster.on('+node', (node: Redis) => {
    node.options.tls = tlsFor(node.options.host ?? '');
    // ioredis asks a copy for the slots, and would only tell that its connection closed, not why.
    const duplicate = node.duplicate.bind(node);
    node.duplicate = ((options: RedisOptions) =>
      duplicate(options).on('error', (error) => cluster.emit('node error', error))) as Redis['duplicate'];
  });
}

interface Endpoint {
  host: string;
}

/** ioredis passes few options on to the Sentinels, and the same for all, but each has its own name for TLS. */
function sentinelConnector(tlsFor: TlsFor): RedisOptions['Connector'] {
  const Base = SentinelConnector as unknown as new (
    options: unknown,
  ) => {
    connectToSentinel(endpoint: Endpoint, options?: RedisOptions): unknown;
  };
  return class extends Base {
    override connectToSentinel(endpoint: Endpoint, options?: RedisOptions): unknown {
      return super.connectToSentinel(endpoint, {
        ...options,
        disableClientInfo: true,
        tls: tlsFor(endpoint.host),
      });
    }
  } as unknown as RedisOptions['Connector'];
}

function dialSentinels(address: RedisAddress, settings: StoreSettings, tlsFor: TlsFor): Redis {
  const { sentinelUser, sentinelPassword } = settings;
  const login =
    sentinelUser || sentinelPassword ? { username: sentinelUser, password: sentinelPassword } : address;
  return new Redis({
    ...singleOptions(address),
    sentinels: address.hosts,
    name: address.name,
    sentinelUsername: login.username,
    sentinelPassword: login.password,
    sentinelRetryStrategy: () => RETRY_MS,
    sentinelCommandTimeout: COMMAND_TIMEOUT_MS,
    failoverDetector: true,
    Connector: sentinelConnector(tlsFor),
    ...(address.tls && {
      enableTLSForSentinelMode: true,
      tls: {},
      // What this gives for the master becomes the options of its socket.
      natMap(key: string): Endpoint & { port: number } {
        const [, host = '', port] = /^(.*):(\d+)$/.exec(key) ?? [];
        return { ...tlsFor(host), host, port: Number(port) };
      },
    }),
  });
}

/** Throws a `UserError` for a malformed URL or an unusable file. `onChange` hears of each success and failure. */
export function clientMaker(settings: StoreSettings): (onChange: () => void) => Client {
  const address = parseRedisUrl(settings.url);
  const certificates = new Certificates(settings);
  if (certificates.pem && !address.tls)
    throw new UserError('TLS files are given for Redis, so its URL must start with rediss');
  if ((settings.sentinelUser || settings.sentinelPassword) && address.mode !== 'sentinel')
    throw new UserError('a Sentinel login is given, so the Redis URL must start with redis+sentinel');
  const names = address.hosts.map(({ host }) => host);
  const tlsFor: TlsFor = (host) =>
    address.tls ? certificates.clientOptions(host, names.includes(host) ? [] : names) : undefined;
  const dial = (): Redis | Cluster => {
    if (address.mode === 'cluster') return dialCluster(address, tlsFor);
    if (address.mode === 'sentinel') return dialSentinels(address, settings, tlsFor);
    if (address.mode === 'unix') return new Redis({ ...singleOptions(address), path: address.name });
    return new Redis({ ...singleOptions(address), ...address.hosts[0], tls: tlsFor(names[0] ?? '') });
  };
  return (onChange) => new Client(dial(), onChange);
}
