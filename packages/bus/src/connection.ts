import { errorMessage, Repeater, redactUrl, UserError } from '@bgpls/runtime/base';
import { createInbox, DebugEvents, type JetStreamManager, type Msg, type NatsConnection } from 'nats';
import { Dialer } from './dialer.ts';
import { reachesQuorum } from './quorum.ts';
import { apiPrefixOf, type BusSettings } from './settings.ts';

/** NATS cannot be reached, or did not answer in time. */
export class BusUnavailableError extends Error {
  override name = 'BusUnavailableError';
}

const RETRY_MS = 250;
const QUORUM_CHECK_MS = 700;
/** One missed answer may be a busy moment. */
const MISSES_WHEN_CUT_OFF = 2;
const DEFAULT_MAX_PAYLOAD = 1024 * 1024;

interface ConnectionRole {
  name: string;
  inboxPrefix?: string;
  /** A server that cannot reach these is left for one that can. */
  streams: readonly string[];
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
  readonly #dialer: Dialer;
  readonly #role: ConnectionRole;
  readonly #url: string;
  readonly #onChange: (problem: string | undefined) => void;
  readonly #subscriptions: Subscription[] = [];
  #nats: NatsConnection | undefined;
  #failure = 'not connected yet';
  /** Checks in a row at which the server reached no quorum. */
  #misses = 0;
  #reported: string | undefined;
  #maxPayload = DEFAULT_MAX_PAYLOAD;
  #retry: NodeJS.Timeout | undefined;
  #quorumCheck: Repeater | undefined;
  #closed = false;
  readonly apiPrefix: string;
  /** Rises with each reconnection. Messages may have been lost in between. */
  session = 0;
  /** The last thing that the server would not let this login do. */
  denial: string | undefined;

  constructor(
    settings: BusSettings,
    role: ConnectionRole,
    onChange: (problem: string | undefined) => void = () => {},
  ) {
    this.#dialer = new Dialer(settings, { name: role.name, inboxPrefix: role.inboxPrefix });
    this.#role = role;
    this.#url = redactUrl(settings.url);
    this.#onChange = onChange;
    this.apiPrefix = apiPrefixOf(settings);
  }

  /** Makes the first attempt. An absent server is retried, and a refused login is the user's to mend. */
  async open(): Promise<void> {
    await this.#attempt();
    if (!this.#nats && /authorization violation/i.test(this.#failure)) {
      await this.close();
      throw new UserError(`NATS at ${this.#url} refused the login`);
    }
    if (this.#closed) return;
    this.#quorumCheck = new Repeater(
      QUORUM_CHECK_MS,
      () => this.#checkQuorum(),
      () => {},
    );
  }

  /** Why NATS cannot be used now, if it cannot. */
  get problem(): string | undefined {
    if (!this.#nats) return `NATS at ${this.#url} is unavailable: ${this.#failure}`;
    if (this.#misses < MISSES_WHEN_CUT_OFF) return undefined;
    return `the NATS server ${this.#nats.getServer()} is cut off from its cluster, or the streams have no leader`;
  }

  /** Fails at once while disconnected, so that nothing queues up unseen. */
  get nats(): NatsConnection {
    const nats = this.#liveClient();
    if (!nats) throw new BusUnavailableError(this.problem);
    return nats;
  }

  /** The largest message that the server takes, as it last said. */
  get maxPayload(): number {
    this.#maxPayload = this.#nats?.info?.max_payload ?? this.#maxPayload;
    return this.#maxPayload;
  }

  manager(timeout: number): Promise<JetStreamManager> {
    return this.nats.jetstreamManager({ checkAPI: false, apiPrefix: this.apiPrefix, timeout });
  }

  newInbox(): string {
    return createInbox(this.#role.inboxPrefix);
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
    const nats = this.#nats;
    this.#closed = true;
    this.#nats = undefined;
    this.#failure = 'closed';
    clearTimeout(this.#retry);
    void this.#quorumCheck?.stop();
    await nats?.close();
  }

  async #attempt(): Promise<void> {
    try {
      const nats = await this.#dialer.dialAny(() => !this.#closed);
      if (this.#closed) await nats.close();
      else this.#adopt(nats);
    } catch (error) {
      this.#retryAfter(error);
    }
  }

  #adopt(nats: NatsConnection): void {
    void this.#nats?.close();
    this.#nats = nats;
    this.#misses = 0;
    this.session++;
    for (const subscription of this.#subscriptions) attach(nats, subscription);
    this.#report();
    void this.#follow(nats);
    void nats.closed().then((error) => this.#lose(nats, error ?? 'disconnected'));
  }

  /** A node that is cut off from its cluster still answers pings. */
  async #checkQuorum(): Promise<void> {
    const nats = this.#liveClient();
    if (!nats || (!nats.info?.cluster && this.#dialer.servers().length === 1)) return;
    const reached = await reachesQuorum(nats, this.apiPrefix, this.#role.streams);
    if (nats !== this.#nats) return;
    this.#misses = reached ? 0 : this.#misses + 1;
    this.#report();
    if (this.#misses >= MISSES_WHEN_CUT_OFF) await this.#moveFrom(nats);
  }

  /** Only to a server that does better: during an election, none does. The same address may be a load balancer's. */
  async #moveFrom(nats: NatsConnection): Promise<void> {
    const tryServer = async (server: string): Promise<void> => {
      const other = await this.#dialer.dial(server);
      const isBetter =
        other.info?.server_id !== nats.info?.server_id &&
        (await reachesQuorum(other, this.apiPrefix, this.#role.streams));
      if (isBetter && nats === this.#nats && this.#misses > 0) this.#adopt(other);
      else await other.close();
    };
    await Promise.allSettled(this.#dialer.servers().map(tryServer));
  }

  /** A client refuses calls a moment before it reports that it has closed. */
  #liveClient(): NatsConnection | undefined {
    if (this.#nats?.isClosed()) this.#lose(this.#nats, 'disconnected');
    return this.#nats;
  }

  #lose(nats: NatsConnection, reason: unknown): void {
    if (nats !== this.#nats) return;
    void nats.close();
    this.#retryAfter(reason);
  }

  #retryAfter(error: unknown): void {
    if (this.#closed) return;
    this.#nats = undefined;
    this.#failure = errorMessage(error);
    this.#report();
    this.#retry = setTimeout(() => void this.#attempt(), RETRY_MS);
  }

  async #follow(nats: NatsConnection): Promise<void> {
    this.#dialer.learnFrom(nats);
    for await (const { type, permissionContext } of nats.status()) {
      this.#dialer.learnFrom(nats);
      // Left alone, the client would first wait for its writes to reach the server that is not reading.
      if (type === DebugEvents.StaleConnection) this.#lose(nats, 'it does not answer');
      else if (permissionContext) this.denial = `${permissionContext.operation} ${permissionContext.subject}`;
    }
  }

  #report(): void {
    const { problem } = this;
    if (problem === this.#reported) return;
    this.#reported = problem;
    this.#onChange(problem);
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
