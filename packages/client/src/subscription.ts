import {
  BusUnavailableError,
  type RouteFilter,
  ribChangesCodec,
  ribSubject,
  type SnapshotPage,
  type StreamMessage,
  type StreamReader,
  SubscriberBus,
} from '@bgpls/bus';
import { readAhead, UserError, Wakeup } from '@bgpls/runtime/base';
import { CollectorHealth } from './collector-health.ts';
import { filterTokens } from './filter.ts';
import { Freshness } from './freshness.ts';
import { Mirror } from './mirror.ts';
import {
  formatPosition,
  isContinuous,
  type Mark,
  type Position,
  parsePosition,
  startPosition,
} from './position.ts';
import { Reach } from './reach.ts';
import type { SubscribeOptions, SubscriptionEvent } from './types.ts';

const CHECK_MS = 500;
const EXPIRY_CHECK_MS = 100;
/** After Redis has lost routes, a snapshot taken too early would withdraw them all, only to announce them again. */
const SETTLE_MS = 1500;
const SETTLE_LIMIT_MS = 30_000;

/** Runs of events, each worked out only as the subscriber takes it, so that `position` is never ahead. */
type Runs = AsyncGenerator<Iterable<SubscriptionEvent>>;

/** Turns routes into events. With `wireOnly`, snapshots come without their decoded form. */
export interface RouteMirror extends Pick<Mirror, 'apply' | 'beginSnapshot'> {
  wireOnly?: boolean;
  endSnapshot(): Iterable<SubscriptionEvent>;
  /** For one that keeps routes to itself: no more changes are read until this resolves. */
  room?(): Promise<void>;
}

/** A snapshot, a `synced` mark, and then every change. Iterate it once. */
export class Subscription implements AsyncIterable<SubscriptionEvent> {
  readonly #filter: RouteFilter;
  readonly #bus: SubscriberBus;
  readonly #mirror: RouteMirror;
  readonly #position: Position;
  readonly #health = new CollectorHealth();
  readonly #wakeup = new Wakeup();
  readonly #freshness = new Freshness(this.#health);
  #closed = false;

  constructor(
    { filter = {}, resume, signal, ...settings }: SubscribeOptions,
    mirror: RouteMirror = new Mirror(resume?.routes ?? []),
  ) {
    this.#filter = filterTokens(filter);
    const subject = ribSubject(this.#filter);
    this.#position = resume ? parsePosition(resume.position, subject) : startPosition(subject);
    this.#mirror = mirror;
    this.#bus = new SubscriberBus(settings, (status) => {
      this.#health.hear(status);
      if (!this.#freshness.isSynced) this.#wakeup.wake();
    });
    this.#closed = signal?.aborted ?? false;
    signal?.addEventListener('abort', () => void this.close(), { once: true });
  }

  /** Covers the events taken so far. Save it together with their routes, and give both to `resume`. */
  get position(): string {
    return formatPosition(this.#position);
  }

  /** Why the events taken so far may be out of date, at this very moment. The event that says so can come later. */
  get outOfDate(): string | undefined {
    return this.#closed ? 'the subscription has ended' : this.#freshness.problem;
  }

  /** The events taken so far hold all that the routers had sent until this time, in milliseconds since 1970. */
  get completeUntil(): number {
    return Date.now() - this.#freshness.lagMs;
  }

  /** Ends the iteration. Leaving the loop does the same. */
  close(): Promise<void> {
    this.#closed = true;
    this.#wakeup.wake();
    return this.#bus.connection.close();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<SubscriptionEvent> {
    try {
      if (!this.#closed) await this.#bus.connection.open();
      for await (const run of this.#withExpiry(this.#runs())) {
        for (const event of run) {
          if (this.#closed) return;
          yield event;
        }
      }
    } finally {
      await this.close();
    }
  }

  /** Tells of freshness that has run out, even while the next run waits for a server. */
  async *#withExpiry(runs: Runs): Runs {
    const arrival = new Wakeup();
    try {
      for (;;) {
        let arrived = false;
        const arrive = (): void => {
          arrived = true;
          arrival.wake();
        };
        const next = runs.next();
        next.then(arrive, arrive);
        while (!arrived) {
          await arrival.wait(this.#freshness.isSynced ? EXPIRY_CHECK_MS : undefined);
          if (this.#freshness.isSynced && this.#freshness.problem) yield this.#freshness.expire();
        }
        const { done, value } = await next;
        if (done) return;
        yield value;
      }
    } finally {
      this.#closed = true;
      this.#wakeup.wake();
      await runs.return(undefined);
    }
  }

  async *#runs(): Runs {
    while (!this.#closed) {
      try {
        yield* this.#repair();
        yield* this.#follow();
      } catch (error) {
        const { denial } = this.#bus.connection;
        if (this.#closed) return;
        if (denial) throw new UserError(`NATS does not permit this login to ${denial}`);
        if (!(error instanceof BusUnavailableError)) throw error;
        yield this.#freshness.outOfDate(error.message);
        await this.#wakeup.wait(CHECK_MS);
      }
    }
  }

  /** Takes a snapshot, unless the stream alone can bring the subscriber up to date. */
  async *#repair(): Runs {
    const position = this.#position;
    const stream = await this.#bus.changes.state();
    const missed = !isContinuous(position, stream);
    if (!missed && !this.#needsSnapshot()) return;
    if (position.marks.length > 0) {
      yield this.#freshness.outOfDate(
        missed ? 'the stream no longer holds all changes' : 'the collector has rebuilt its table',
      );
      if (!missed || stream.id !== position.stream) await this.#settle();
    }
    // One partition's new generation may mean that NATS lost its tail and used the sequences again: take them all.
    const { id, last } = await this.#bus.changes.state();
    Object.assign(position, { stream: id, sequence: last, marks: [] });
    position.marks = yield* this.#snapshot();
  }

  async #settle(): Promise<void> {
    const start = performance.now();
    while (!this.#closed) {
      const waited = performance.now() - start;
      if (waited > SETTLE_LIMIT_MS || (waited > SETTLE_MS && !this.#health.problem(true))) return;
      await this.#wakeup.wait(CHECK_MS);
    }
  }

  #needsSnapshot(): boolean {
    const { marks } = this.#position;
    const isOutdated = (mark: Mark | null, partition: number): boolean =>
      !mark || mark.generation !== (this.#health.generationOf(partition) ?? mark.generation);
    return (
      marks.length === 0 || ![0, marks.length].includes(this.#health.partitionCount) || marks.some(isOutdated)
    );
  }

  /** Gives the mark at which each partition stood before its first page. */
  async *#snapshot(): AsyncGenerator<Iterable<SubscriptionEvent>, Mark[]> {
    const marks: Mark[] = [];
    this.#mirror.beginSnapshot();
    for (let partition = 0, partitionCount = 1; partition < partitionCount; partition++) {
      const request = (cursor: string): Promise<SnapshotPage> =>
        this.#bus.snapshotPage({ filter: this.#filter, partition, cursor, wireOnly: this.#mirror.wireOnly });
      for await (const page of readAhead('', request, ({ nextCursor }) => nextCursor || undefined)) {
        partitionCount = page.partitionCount;
        marks[partition] ??= { generation: page.generation, version: page.version };
        yield this.#events(page);
      }
    }
    yield this.#mirror.endSnapshot();
    return marks;
  }

  *#events({ speaker, routes }: Pick<SnapshotPage, 'speaker' | 'routes'>): Generator<SubscriptionEvent> {
    for (const route of routes) {
      const event = this.#mirror.apply(speaker, route);
      if (event && route.receivedAt && 'route' in event) event.receivedAt = route.receivedAt;
      if (event) yield event;
    }
  }

  *#changes(messages: StreamMessage[]): Generator<SubscriptionEvent> {
    const { marks } = this.#position;
    for (const { data } of messages) {
      const changes = ribChangesCodec.decode(data);
      const mark = marks[changes.partition];
      if (mark && changes.generation > mark.generation) marks[changes.partition] = null;
      if (mark?.generation !== changes.generation || changes.version < mark.version) continue;
      mark.version = changes.version;
      yield* this.#events(changes);
    }
  }

  /** Follows the stream until only a snapshot can help. */
  async *#follow(): Runs {
    const position = this.#position;
    const { last: target } = await this.#bus.changes.state();
    const reader = await this.#bus.changes.read(position.subject, position.sequence, () =>
      this.#wakeup.wake(),
    );
    const reach = new Reach(position.sequence);
    let checkedAt = -Infinity;
    let caughtUp = false;
    this.#freshness.forgetStream();
    try {
      while (!this.#closed) {
        if (this.#mirror.room) await this.#mirror.room();
        const messages = reader.take();
        yield this.#changes(messages);
        reach.prove(messages.at(-1)?.sequence ?? 0);
        const awaitsProof = !this.#freshness.isSynced && !this.#health.problem(true);
        if (
          performance.now() - checkedAt >= CHECK_MS ||
          ((!caughtUp || awaitsProof) && reader.backlog === 0)
        ) {
          checkedAt = performance.now();
          if (!(await this.#confirm(reader, reach))) return;
          caughtUp ||= reach.level >= target;
        }
        if (this.#needsSnapshot()) return;
        this.#freshness.reached(reach.level);
        yield this.#freshness.review(caughtUp);
        await this.#wakeup.wait(CHECK_MS);
      }
    } finally {
      reader.close();
    }
  }

  /** A filtered reader cannot see a gap, so the position moves only while the stream still holds all that follows it. */
  async #confirm(reader: StreamReader, reach: Reach): Promise<boolean> {
    const askedAt = performance.now();
    const stream = await this.#bus.changes.state();
    if (!isContinuous({ ...this.#position, sequence: reach.confirmed }, stream)) return false;
    const { last, copies } = stream;
    this.#freshness.streamEndsAt(last);
    if (last > reach.certain && (await reader.isDrained(copies))) {
      if (copies) reach.presume(last, askedAt);
      else reach.prove(last);
    }
    reach.confirmed = reach.level;
    this.#position.sequence = reach.certain;
    return true;
  }
}
