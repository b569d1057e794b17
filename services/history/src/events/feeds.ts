import { formatCount } from '@bgpls/api/format';
import { age, type Incident, transition } from './incident.ts';
import type { Journal } from './journal.ts';

/** A peer that sends no End-of-RIB has loaded once it has added nothing for this long: after a route, and before its first. */
const LOAD_PAUSE_MS = { later: 3000, first: 10_000 };
/** A session service that Redis has forgotten reports again well within this time. */
const MISSING_MS = 3000;

/** What the session services say of a peer. */
export interface PeerReport {
  /** When its session came up, if it has one. */
  establishedAt?: number;
  endOfRib?: boolean;
  lastDown?: { at: number; text: string };
}

interface Feed extends Incident {
  readonly address: string;
  /** The session that is known, by its `establishedAt`. */
  session?: number;
  /** That session has sent all its routes. */
  loaded: boolean;
  /** It has withdrawn all that it had, and kept its session. */
  emptied?: boolean;
}

/** What need not outlast a restart. */
interface Progress {
  addedAt: number;
  endOfRibAt?: number;
  missingSince?: number;
}

export interface Moment {
  now: number;
  /** The changes so far are complete until then. */
  sealed: number;
}

/** A speaker's peers: their losses and loads are events, and explain the routes that go and come with them. */
export class Feeds {
  readonly #journal: Journal;
  readonly #feeds: Map<string, Feed>;
  readonly #progress = new Map<string, Progress>();

  constructor(journal: Journal) {
    this.#journal = journal;
    this.#feeds = new Map(journal.recall<Feed>('feed ').map((feed) => [feed.address, feed]));
  }

  get isLoading(): boolean {
    return [...this.#feeds.values()].some(({ session, loaded }) => session !== undefined && !loaded);
  }

  /** Whether what the peer adds is new in the network. */
  tellsNews(address: string): boolean {
    return this.tellsLosses(address) && this.#feeds.get(address)?.loaded === true;
  }

  /** Whether what the peer no longer has is lost in the network, and not just out of sight. */
  tellsLosses(address: string): boolean {
    const feed = this.#feeds.get(address);
    return feed?.session !== undefined && !feed.down && !this.#progress.get(address)?.missingSince;
  }

  noteAddition(address: string, time: number): void {
    const progress = this.#progressOf(address);
    progress.addedAt = Math.max(progress.addedAt, time);
    const feed = this.#feeds.get(address);
    if (feed?.emptied) feed.emptied = false;
  }

  /** For a peer whose withdrawals have left no route at all. */
  noteEmptied(address: string, time: number): void {
    const feed = this.#feeds.get(address);
    if (!feed || !this.tellsLosses(address)) return;
    this.#lose(feed, time, 'as the peer has withdrawn all its routes');
    feed.emptied = true;
    // The End-of-RIB of this session says nothing of their return.
    this.#progressOf(address).endOfRibAt = Infinity;
  }

  /** Gives whether any feed was lost or has loaded. `routesOf` counts those for which a peer has the best path. */
  review(
    reports: ReadonlyMap<string, PeerReport>,
    moment: Moment,
    routesOf: (address: string) => number,
  ): boolean {
    let hasChanged = false;
    for (const [address, { establishedAt }] of reports)
      if (establishedAt !== undefined && !this.#feeds.has(address))
        this.#feeds.set(address, newFeed(address));
    for (const [address, feed] of this.#feeds) {
      const { session, loaded } = feed;
      this.#follow(feed, reports.get(address), moment.now);
      if (this.#hasLoaded(feed, moment)) this.#finishLoad(feed, routesOf(address));
      if (feed.session !== session || feed.loaded !== loaded) {
        hasChanged = true;
        this.#journal.remember(feed.key, feed);
      }
      if (age(this.#journal, feed, moment.now) && feed.session === undefined) {
        this.#feeds.delete(address);
        this.#progress.delete(address);
        this.#journal.forget(feed.key);
      }
    }
    return hasChanged;
  }

  #progressOf(address: string): Progress {
    const progress = this.#progress.get(address) ?? { addedAt: 0 };
    this.#progress.set(address, progress);
    return progress;
  }

  #follow(feed: Feed, report: PeerReport | undefined, now: number): void {
    const progress = this.#progressOf(feed.address);
    const lastDown =
      report?.lastDown && report.lastDown.at >= (feed.session ?? 0) ? report.lastDown : undefined;
    // Another instance may speak of the peer while that which has its session is not heard.
    const isMissing = feed.session !== undefined && report?.establishedAt === undefined && !lastDown;
    progress.missingSince = isMissing ? (progress.missingSince ?? now) : undefined;
    if (isMissing && now - (progress.missingSince ?? now) < MISSING_MS) return;
    if (report?.establishedAt !== feed.session) {
      const time = lastDown?.at ?? progress.missingSince ?? report?.establishedAt ?? now;
      const cause = lastDown
        ? lastDown.text.replace(/\.$/, '')
        : 'it was removed, or its session service stopped';
      if (feed.session !== undefined) this.#lose(feed, time, `as its session ended (${cause})`);
      Object.assign(feed, { session: report?.establishedAt, loaded: false, emptied: false });
      progress.addedAt = Math.max(progress.addedAt, feed.session ?? 0);
      progress.endOfRibAt = undefined;
    }
    if (report?.endOfRib) progress.endOfRibAt ??= now;
  }

  #lose(feed: Feed, time: number, remark: string): void {
    Object.assign(feed, { remark, loaded: false });
    transition(this.#journal, feed, true, time);
  }

  #hasLoaded({ address, session, loaded, emptied }: Feed, { sealed }: Moment): boolean {
    if (session === undefined || loaded || emptied) return false;
    const { addedAt, endOfRibAt = Infinity, missingSince } = this.#progressOf(address);
    const pause = addedAt > session ? LOAD_PAUSE_MS.later : LOAD_PAUSE_MS.first;
    return !missingSince && sealed >= Math.min(endOfRibAt, addedAt + pause);
  }

  #finishLoad(feed: Feed, routes: number): void {
    const { address, about } = feed;
    const time = Math.max(this.#progressOf(address).addedAt, feed.session ?? 0);
    feed.loaded = true;
    if (feed.down) {
      transition(this.#journal, feed, false, time);
      return;
    }
    const text = `${feed.title} has loaded, and gives the best path of ${formatCount(routes, 'route')}`;
    const loading = { ...about, kind: 'feed-loaded' as const, text, details: { routes } };
    this.#journal.tell(this.#journal.begin(time, loading));
  }
}

function newFeed(address: string): Feed {
  return {
    key: `feed ${address}`,
    address,
    title: `The feed from ${address}`,
    about: { kind: 'feed-lost', peer: address },
    down: false,
    since: 0,
    loaded: false,
  };
}
