import { errorMessage, readTlsFiles, redactUrl, UserError } from '@bgpls/runtime/base';
import {
  type ConnectionOptions,
  connect,
  createInbox,
  DebugEvents,
  type Msg,
  type NatsConnection,
} from 'nats';

export interface BusSettings {
  /** `nats://[user:password@ or token@]host[:port]`, or `tls://…`. Separate a cluster's servers with commas. */
  url: string;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

/** NATS cannot be reached, or did not answer in time. */
export class BusUnavailableError extends Error {
  override name = 'BusUnavailableError';
}

const RETRY_MS = 250;
const SERVER = /^(?:(nats|tls):\/\/)?(?:(.*)@)?([^@/\s]+)\/?$/is;

/** The nats package ignores a login in a URL, and takes `tls://` for `nats://`. */
function connectionOptions(settings: BusSettings): ConnectionOptions {
  const options: ConnectionOptions = { tls: readTlsFiles(settings) };
  const malformed = new UserError(
    `the NATS URL ${redactUrl(settings.url)} must be nats://[user:password@]host[:port]`,
  );
  options.servers = settings.url.split(',').map((url) => {
    const [, scheme, login, server] = SERVER.exec(url.trim()) ?? [];
    if (!server || /%(?![\da-f]{2})/i.test(login ?? '')) throw malformed;
    if (scheme?.toLowerCase() === 'tls') options.tls ??= {};
    if (login) {
      const [user, ...password] = login.split(':').map(decodeURIComponent);
      Object.assign(options, password.length > 0 ? { user, pass: password.join(':') } : { token: user });
    }
    return server;
  });
  return options;
}

interface Subscription {
  subject: string;
  queue: string | undefined;
  handle(message: Msg): void;
}

/**
 * A NATS connection that keeps trying, from the first attempt on, and keeps its subscriptions.
 *
 * Each attempt makes a new client. The nats package's own reconnection leaves a dial that timed out open; when a server
 * that was frozen closes that socket, it dials again beside the live one, and both then get the subscriptions.
 */
export class Connection {
  readonly #options: ConnectionOptions;
  readonly #url: string;
  readonly #onChange: (problem: string | undefined) => void;
  readonly #subscriptions: Subscription[] = [];
  #nats: NatsConnection | undefined;
  /** The cluster's servers, as it last announced them. */
  #announced: string[] = [];
  #problem: string | undefined = 'not connected yet';
  #retry: NodeJS.Timeout | undefined;
  #closed = false;
  /** Rises with each reconnection. Messages may have been lost in between. */
  session = 0;
  /** The last thing that the server would not let this login do. */
  denial: string | undefined;

  constructor(
    settings: BusSettings,
    options: ConnectionOptions,
    onChange: (problem: string | undefined) => void = () => {},
  ) {
    this.#options = {
      ...connectionOptions(settings),
      ...options,
      timeout: 3000,
      reconnect: false,
      pingInterval: 2000,
      maxPingOut: 2,
      noAsyncTraces: true,
    };
    this.#url = redactUrl(settings.url);
    this.#onChange = onChange;
  }

  /** Makes the first attempt. An absent server is retried, and a refused login is the user's to mend. */
  async open(): Promise<void> {
    await this.#attempt();
    if (/authorization violation/i.test(this.#problem ?? '')) {
      await this.close();
      throw new UserError(`NATS at ${this.#url} refused the login`);
    }
  }

  /** Why NATS cannot be used now, if it cannot. */
  get problem(): string | undefined {
    return this.#problem && `NATS at ${this.#url} is unavailable: ${this.#problem}`;
  }

  /** Fails at once while disconnected, so that nothing queues up unseen. */
  get nats(): NatsConnection {
    const nats = this.#liveClient();
    if (!nats) throw new BusUnavailableError(this.problem);
    return nats;
  }

  newInbox(): string {
    return createInbox(this.#options.inboxPrefix);
  }

  subscribe(subject: string, handle: (message: Msg) => void, queue?: string): void {
    const subscription = { subject, queue, handle };
    this.#subscriptions.push(subscription);
    const nats = this.#liveClient();
    if (nats) attach(nats, subscription);
  }

  /** For announcements that are repeated or polled for anyway. */
  publishIfConnected(subject: string, data?: Uint8Array): void {
    this.#liveClient()?.publish(subject, data);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#problem = 'closed';
    clearTimeout(this.#retry);
    await this.#nats?.close();
  }

  async #attempt(): Promise<void> {
    try {
      const servers = [...new Set([this.#options.servers ?? [], this.#announced].flat())];
      const nats = await connect({ ...this.#options, servers });
      if (this.#closed) return await nats.close();
      this.#nats = nats;
      for (const subscription of this.#subscriptions) attach(nats, subscription);
      this.#report(undefined);
      void this.#follow(nats);
      void nats.closed().then((error) => this.#lose(nats, error ?? 'disconnected'));
    } catch (error) {
      this.#retryAfter(error);
    }
  }

  /** A client refuses calls a moment before it reports that it has closed. */
  #liveClient(): NatsConnection | undefined {
    if (this.#nats?.isClosed()) this.#lose(this.#nats, 'disconnected');
    return this.#problem ? undefined : this.#nats;
  }

  #lose(nats: NatsConnection, reason: unknown): void {
    if (nats !== this.#nats) return;
    void nats.close();
    this.#retryAfter(reason);
  }

  #retryAfter(error: unknown): void {
    if (this.#closed) return;
    this.#nats = undefined;
    this.#report(errorMessage(error));
    this.#retry = setTimeout(() => void this.#attempt(), RETRY_MS);
  }

  async #follow(nats: NatsConnection): Promise<void> {
    this.#announced = nats.info?.connect_urls ?? [];
    for await (const { type, permissionContext } of nats.status()) {
      this.#announced = nats.info?.connect_urls ?? this.#announced;
      // Left alone, the client would first wait for its writes to reach the server that is not reading.
      if (type === DebugEvents.StaleConnection) this.#lose(nats, 'it does not answer');
      else if (permissionContext) this.denial = `${permissionContext.operation} ${permissionContext.subject}`;
    }
  }

  #report(problem: string | undefined): void {
    if (this.#closed || problem === this.#problem) return;
    this.#problem = problem;
    if (!problem) this.session++;
    this.#onChange(this.problem);
  }
}

function attach(nats: NatsConnection, { subject, queue, handle }: Subscription): void {
  nats.subscribe(subject, {
    queue,
    callback(error, message): void {
      try {
        if (!error) handle(message);
      } catch {
        // A message that does not parse is not ours, and must not end the connection's reader.
      }
    },
  });
}
