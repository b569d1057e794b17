import { randomUUID } from 'node:crypto';
import type { Bus } from '@bgpls/bus';
import {
  Counter,
  errorMessage,
  Gauge,
  MAX_LAG_MS,
  RateLimitedLog,
  Repeater,
  type ServiceContext,
} from '@bgpls/runtime';
import {
  type ClaimRequest,
  LEASE_MS,
  type ListenerStatus,
  type PeerId,
  type PeerStatus,
  peerKey,
  type SessionView,
  type Store,
  UNKNOWN_LAG_MS,
} from '@bgpls/store';
import { type DialablePeer, dialShare } from './dial-sharing.ts';
import { Feed, type FeedEnvironment, type FeedPeer, type ResyncCause } from './feed.ts';
import { InputClock } from './input-clock.ts';
import { Outflow } from './outflow.ts';

export type { Feed } from './feed.ts';

const RENEW_MS = 500;
const VERIFY_MS = 1000;
/** A new session waits this long for a dead instance's claim on its peer to lapse. */
const CONTEST_MS = 2 * LEASE_MS;

export interface FeedHubOptions {
  bus: Bus;
  store: Store;
  context: ServiceContext;
  group?: string | undefined;
  statuses(): PeerStatus[];
  listener(): ListenerStatus;
  /** The answers of `mayDial` have changed. */
  onChange(): void;
}

interface OpenFeed {
  feed: Feed;
  onEvicted(): void;
  contestedSince?: number | undefined;
  /** An epoch in the store that ours must pass. */
  supersededBy?: number | undefined;
}

/** Ties this instance's sessions to the rest of the system: its lease, its claims on peers, and their feeds. */
export class FeedHub {
  readonly #options: FeedHubOptions;
  readonly #id = randomUUID();
  readonly #log: RateLimitedLog;
  readonly #environment: FeedEnvironment;
  readonly #feeds = new Map<string, OpenFeed>();
  /** Each peer's last closed feed, which lives on only until its end is published. */
  readonly #closing = new Map<string, WeakRef<Feed>>();
  readonly #renewal: Repeater;
  readonly #verification: Repeater;
  readonly #ticker: NodeJS.Timeout;
  #dialable: DialablePeer[] = [];
  #share = new Set<string>();
  #view: SessionView | undefined;
  #distrustUntil = 0;
  /** When Redis last failed or forgot this instance, unless the feeds have been compared with it since. */
  #doubtedAt: number | undefined;

  constructor(options: FeedHubOptions) {
    const { log, metrics } = options.context;
    this.#options = options;
    this.#log = new RateLimitedLog(log);
    const outflow = new Outflow(options.bus, log);
    const resyncs = new Counter({
      name: 'bgpls_session_resyncs_total',
      help: "Times that a peer's routes, or a partition of them, were published again from the session's copy",
      labelNames: ['cause'],
      registers: [metrics],
    });
    new Gauge({
      name: 'bgpls_session_queued_bytes',
      help: 'Routes waiting to be published',
      registers: [metrics],
      collect(): void {
        this.set(outflow.queuedBytes);
      },
    });
    const longestLag = (): number => this.#longestLag();
    new Gauge({
      name: 'bgpls_session_lag_seconds',
      help: 'The age of the oldest change from a peer that has not been seen in Redis',
      registers: [metrics],
      collect(): void {
        this.set(longestLag() / 1000);
      },
    });
    this.#environment = {
      outflow,
      clock: new InputClock(),
      attribute99: false,
      onResync: ({ speaker, address }: PeerId, cause: ResyncCause): void => {
        resyncs.inc({ cause });
        this.#log.info(
          `resync ${address}`,
          { speaker, peer: address, cause },
          "publishing the peer's routes again",
        );
      },
      onClose: (feed: Feed): void => this.#release(feed),
    };
    this.#ticker = setInterval(() => {
      this.#environment.clock.tick();
      outflow.schedule();
    }, RENEW_MS);
    this.#renewal = new Repeater(
      RENEW_MS,
      () => this.#renew(),
      (error) => {
        this.#distrust();
        this.#log.warn('renew', { reason: errorMessage(error) }, 'cannot renew the lease; sessions stay up');
      },
    );
    // A failure here is one of Redis, which the renewal reports.
    this.#verification = new Repeater(
      VERIFY_MS,
      () => this.#verify(),
      () => {},
    );
  }

  setDialable(peers: DialablePeer[]): void {
    this.#dialable = peers;
    this.#renewal.soon();
  }

  mayDial(speaker: string, address: string): boolean {
    return this.#share.has(peerKey({ speaker, address }));
  }

  setAttribute99(on: boolean): void {
    if (on === this.#environment.attribute99) return;
    this.#environment.attribute99 = on;
    for (const { feed } of this.#feeds.values()) feed.resync('attribute-99');
  }

  /** A readiness check. */
  publishProblem(): string | undefined {
    const problem = this.#environment.outflow.problem();
    // If all is in the store, only an acknowledgement was lost.
    const matters = problem && (this.#feeds.size === 0 || this.#longestLag() > 0);
    return this.#options.bus.problem() ?? (matters ? problem : undefined);
  }

  /** A readiness check: the cause may lie with NATS, the RIB service or Redis. */
  lagProblem(): string | undefined {
    if (this.#longestLag() <= MAX_LAG_MS) return undefined;
    return `changes from peers have not reached the Loc-RIB for over ${MAX_LAG_MS / 1000} s`;
  }

  reportSoon(): void {
    this.#renewal.soon();
  }

  /** `onEvicted` is called when another instance feeds the peer: end the session. */
  open(peer: FeedPeer, onEvicted: () => void): Feed {
    const key = peerKey(peer);
    const feed = new Feed(peer, this.#options.store.partitionCount, this.#environment);
    this.#feeds.get(key)?.feed.abandon();
    this.#feeds.set(key, { feed, onEvicted });
    this.#renewal.soon();
    return feed;
  }

  /** Close the feeds first. Their last batches go out, and other instances may take the peers at once. */
  async stop(): Promise<void> {
    await Promise.all([this.#environment.outflow.settled(), this.#verification.stop()]);
    await this.#renewal.stop();
    clearInterval(this.#ticker);
    await this.#options.store.sessions.leave(this.#id).catch(() => {});
  }

  #release(feed: Feed): void {
    const key = peerKey(feed.peer);
    if (this.#feeds.get(key)?.feed === feed) this.#feeds.delete(key);
    // While NATS is away, a flapping peer must not leave a feed behind for each of its sessions.
    if (feed.epoch === undefined) feed.abandon();
    else {
      this.#closing.get(key)?.deref()?.abandon();
      this.#closing.set(key, new WeakRef(feed));
    }
    this.#renewal.soon();
  }

  #longestLag(): number {
    return Math.max(0, ...[...this.#feeds.values()].map(({ feed }) => feed.lagMs()));
  }

  #lags(): Record<string, number> {
    const lags = [...this.#feeds].map(([key, { feed }]): [string, number] => [
      key,
      this.#doubtedAt === undefined ? feed.lagMs() : UNKNOWN_LAG_MS,
    ]);
    return Object.fromEntries(lags.filter(([, lag]) => lag > 0));
  }

  /** After an outage or a wipe, the store may lack what it had, and other instances look dead until they have renewed. */
  #distrust(): void {
    this.#doubtedAt = performance.now();
    this.#verification.soon();
    if (this.#view && this.#view.instances.length > 1) this.#distrustUntil = performance.now() + LEASE_MS;
  }

  async #renew(): Promise<void> {
    const { store, context, group, statuses } = this.#options;
    const asked = [...this.#feeds];
    const requests = asked.map(([peer, { feed, supersededBy }]): ClaimRequest => {
      return supersededBy ? { peer, above: supersededBy } : { peer, epoch: feed.epoch };
    });
    const instance = {
      id: this.#id,
      name: context.instance,
      group,
      configLost: store.config.lost,
      cutOff: Boolean(this.publishProblem()),
      lags: this.#lags(),
      listener: this.#options.listener(),
    };
    const view = await store.sessions.renew(instance, statuses(), requests);
    if (view.joined) this.#distrust();
    this.#view = view;
    for (const [key, open] of asked) if (this.#feeds.get(key) === open) this.#settleClaim(key, open, view);
    this.#shareDialling(view);
  }

  #settleClaim(key: string, open: OpenFeed, { claims }: SessionView): void {
    const { feed } = open;
    const claim = claims.get(key);
    if (claim?.holder === this.#id) {
      open.contestedSince = undefined;
      if (claim.epoch === feed.epoch) return;
      open.supersededBy = undefined;
      feed.start(claim.epoch);
      return;
    }
    open.contestedSince ??= performance.now();
    if (feed.epoch === undefined && performance.now() - open.contestedSince < CONTEST_MS) return;
    this.#feeds.delete(key);
    feed.abandon();
    open.onEvicted();
  }

  #shareDialling(view: SessionView): void {
    if (performance.now() < this.#distrustUntil) return;
    const share = dialShare(this.#dialable, view, this.#id);
    if (share.size === this.#share.size && [...share].every((key) => this.#share.has(key))) return;
    this.#share = share;
    this.#options.onChange();
  }

  async #verify(): Promise<void> {
    for (const [key, closed] of this.#closing) if (!closed.deref()) this.#closing.delete(key);
    const doubtedAt = this.#doubtedAt;
    const partitions = this.#feeds.size > 0 ? await this.#options.store.partitions() : [];
    await Promise.all(
      partitions.map(async (partition) => {
        const { peers, owned } = await partition.overview();
        for (const [key, open] of this.#feeds) {
          const stored = peers.get(key);
          const { epoch } = open.feed;
          if (epoch === undefined) continue;
          if (stored && stored.epoch > epoch) open.supersededBy = stored.epoch;
          else open.feed.verify(partition.index, stored, owned);
        }
      }),
    );
    if (this.#doubtedAt === doubtedAt) this.#doubtedAt = undefined;
    // The lags are now at their shortest.
    if (partitions.length > 0) this.#renewal.soon();
  }
}
