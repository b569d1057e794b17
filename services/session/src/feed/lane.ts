import { type OutgoingRoute, type PeerBatch, PeerBatchWriter, withdrawalOf } from '@bgpls/bus';
import type { PeerState } from '@bgpls/store';
import { Backlog } from './backlog.ts';
import { type HeldPath, PathTable } from './path-table.ts';

/** How many routes of a resync or a sweep are decoded at a time. */
const ROUTES_PER_STEP = 500;
/** How long the store may trail a quiet lane before an empty batch asks whether something was lost. */
const PROBE_MS = 1000;

/** What a batch says of its session. */
export type Sender = Pick<PeerBatch, 'speaker' | 'address' | 'epoch' | 'bgpId' | 'external' | 'staleSeconds'>;

/** A batch has one time for all its routes, which the history takes for theirs. */
const BATCH_SPAN_MS = 500;

interface Queued {
  routes: PeerBatchWriter;
  receivedAt: number;
}

/** Keeps the sum of what is queued, and says when a batch is full. */
export interface Meter {
  add(bytes: number): void;
  fullBatchBytes(): number;
}

/** One peer's routes in one partition: what it holds, and what is still to be published. */
export class Lane {
  readonly #meter: Meter;
  readonly #toRoute: (path: HeldPath) => OutgoingRoute;
  readonly #backlog: Backlog;
  #queue: Queued[] = [];
  #sequence = 0;
  #sentAt = 0;
  /** The sequence of the last batch with `begin`. */
  #begunAt = 0;
  #beginDue = true;
  #endOfRib = false;
  #completeDue = false;
  #probeDue = false;
  #down: 'due' | 'sent' | undefined;
  /** A resync: wanted, or with the paths that are still to go out. */
  #resync: 'due' | Iterator<HeldPath> | undefined;
  table = new PathTable();

  constructor(
    meter: Meter,
    toRoute: (path: HeldPath) => OutgoingRoute,
    now = (): number => performance.now(),
  ) {
    this.#backlog = new Backlog(now);
    this.#meter = meter;
    this.#toRoute = toRoute;
  }

  get hasWork(): boolean {
    if (this.#down) return this.#down === 'due';
    const marks = this.#beginDue || this.#completeDue || this.#probeDue;
    return marks || this.#queue.length > 0 || this.#resync !== undefined || this.table.hasObsolete;
  }

  /** When the oldest change came that has not been seen in the store, or `Infinity`. */
  unconfirmedSince(): number {
    if (this.hasWork) this.#backlog.add();
    return this.#backlog.since;
  }

  confirm(stored: PeerState | undefined): void {
    this.#backlog.confirm(stored);
  }

  /** A resync that has yet to start will carry every change, so none needs queueing. */
  get takesChanges(): boolean {
    return this.#resync !== 'due';
  }

  enqueue(route: OutgoingRoute): void {
    const last = this.#queue.at(-1);
    const now = Date.now();
    let routes = last && now - last.receivedAt <= BATCH_SPAN_MS ? last.routes : undefined;
    if (!routes || routes.size >= this.#meter.fullBatchBytes()) {
      routes = new PeerBatchWriter();
      this.#queue.push({ routes, receivedAt: now });
    }
    this.#backlog.add();
    const before = routes.size;
    routes.add(route);
    this.#meter.add(routes.size - before);
  }

  endOfRib(): void {
    this.#endOfRib = true;
    this.#completeDue = true;
  }

  /** Drops what is queued, and states the whole table again instead. */
  resync(): void {
    this.dropQueue();
    this.#backlog.unsend();
    this.#resync = 'due';
    this.#beginDue = true;
    // Before End-of-RIB, `complete` would also sweep what a restarting peer has yet to send again.
    this.#completeDue = this.#endOfRib;
  }

  /** Ends the lane, or asks again for an end whose batch was lost. */
  close(): void {
    this.table = new PathTable();
    this.#resync = undefined;
    this.#completeDue = false;
    this.#down = 'due';
  }

  dropQueue(): void {
    for (const { routes } of this.#queue) this.#meter.add(-routes.size);
    this.#queue = [];
  }

  /** Compares the lane with what the store holds of the same epoch. Gives true when only a resync can mend it. */
  differsFrom(stored: PeerState | undefined): boolean {
    if (this.#beginDue) return false;
    if (stored?.diverged && stored.sequence >= this.#begunAt) return true;
    if (this.hasWork) return false;
    if (stored?.sequence !== this.#sequence) {
      this.#probeDue = performance.now() - this.#sentAt > PROBE_MS;
      return false;
    }
    // A peer may never send End-of-RIB. Once no stale path is being waited for, what a resync left over can go.
    this.#completeDue = stored.paths > stored.count && stored.sweepAt === undefined && !stored.cleaning;
    const { count, checksum } = this.table.digest;
    return !stored.heldBack && (stored.count !== count || stored.checksum !== checksum);
  }

  nextBatch(sender: Sender): { data: Buffer; down: boolean } {
    if (this.#resync === 'due') this.#resync = this.table.all();
    if (this.#queue.length === 0) this.#refill();
    const { routes, receivedAt } = this.#queue.shift() ?? { routes: new PeerBatchWriter(), receivedAt: 0 };
    this.#meter.add(-routes.size);

    const last = this.#queue.length === 0 && !this.#resync;
    const batch = {
      sequence: ++this.#sequence,
      begin: this.#beginDue,
      complete: last && this.#completeDue,
      down: last && this.#down === 'due',
      digest: last ? this.table.digest : null,
      receivedAt,
    };
    if (last && !this.table.hasObsolete) this.#backlog.sent(batch.sequence);
    if (batch.begin) this.#begunAt = batch.sequence;
    if (batch.complete) this.#completeDue = false;
    if (batch.down) this.#down = 'sent';
    this.#beginDue = false;
    this.#probeDue = false;
    this.#sentAt = performance.now();
    return { data: routes.finish({ ...sender, ...batch }), down: batch.down };
  }

  #refill(): void {
    for (const { nlri, pathId } of this.table.takeObsolete(ROUTES_PER_STEP))
      this.enqueue(withdrawalOf(nlri, pathId));
    for (let left = ROUTES_PER_STEP; left > 0 && typeof this.#resync === 'object'; left--) {
      const next = this.#resync.next();
      if (next.done) this.#resync = undefined;
      else this.enqueue(this.#toRoute(next.value));
      if (this.#queue.length > 1) return;
    }
  }
}
