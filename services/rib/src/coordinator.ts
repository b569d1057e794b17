import { randomUUID } from 'node:crypto';
import type { RibStatus, Stream, StreamLimits, StreamState } from '@bgpls/bus';
import { errorMessage, RateLimitedLog, Repeater } from '@bgpls/runtime';
import { type Claim, FencedError, type Partition, type PeerId, STORE_FULL, type Store } from '@bgpls/store';
import type { RibContext } from './takeover.ts';
import { PartitionWorker } from './worker.ts';

const TICK_MS = 500;

export interface CoordinatorOptions extends RibContext {
  store: Store;
  streams: StreamLimits;
  staleSeconds: number;
  isConfigured(peer: PeerId): boolean;
}

/** Keeps the streams in being, and this instance's share of the partitions running. */
export class Coordinator {
  readonly #options: CoordinatorOptions;
  readonly #id = randomUUID();
  readonly #log: RateLimitedLog;
  readonly #workers = new Map<number, PartitionWorker>();
  // Two loops, so that a slow NATS cannot let the leases in Redis lapse.
  readonly #streamLoop: Repeater;
  readonly #leaseLoop: Repeater;
  #streams: { input: StreamState; output: StreamState } | undefined;
  #limitsSet = false;
  #partitionCount = 0;
  #streamProblem: string | undefined = 'the streams are not set up yet';
  #leaseProblem: string | undefined = 'no partition is served yet';

  constructor(options: CoordinatorOptions) {
    this.#options = options;
    this.#log = new RateLimitedLog(options.log);
    this.#streamLoop = new Repeater(
      TICK_MS,
      () => this.#ensureStreams(),
      (error) => {
        this.#streams = undefined;
        this.#streamProblem = this.#warn('streams', error);
      },
    );
    this.#leaseLoop = new Repeater(
      TICK_MS,
      () => this.#share(),
      (error) => {
        this.#leaseProblem = this.#warn('leases', error);
        const problem = 'the RIB service cannot use Redis';
        if (this.#partitionCount > 0) this.#announce({ partitions: [], problem });
      },
    );
  }

  /** Why this instance is not serving its share of the partitions, if it is not. */
  problem(): string | undefined {
    return this.#streamProblem ?? this.#leaseProblem;
  }

  /** Whether a Redis that holds one of this instance's partitions is full. */
  memoryProblem(): string | undefined {
    return [...this.#workers.values()].some(({ lease }) => lease.isFull) ? STORE_FULL : undefined;
  }

  /** Hands the partitions over at once, with no wait for the leases to lapse. */
  async stop(): Promise<void> {
    await Promise.all([this.#streamLoop.stop(), this.#leaseLoop.stop()]);
    await Promise.all([...this.#workers.values()].map((worker) => worker.stop()));
    await this.#options.store.ribs.leave(this.#id).catch(() => {});
  }

  #warn(topic: string, error: unknown): string {
    const reason = errorMessage(error);
    this.#log.warn(topic, { reason }, `cannot keep up the ${topic}`);
    return reason;
  }

  async #ensureStreams(): Promise<void> {
    const { bus, store, streams } = this.#options;
    const ensure = async (stream: Stream): Promise<StreamState> => {
      const found = await stream.find(this.#limitsSet ? undefined : streams);
      if (found) return found;
      if (await store.ribs.mayCreateStreams(this.#id)) return stream.create(streams);
      throw new Error('another RIB instance is creating the streams');
    };
    const [input, output] = await Promise.all([ensure(bus.peerStream), ensure(bus.ribStream)]);
    if (!this.#streams) this.#leaseLoop.soon();
    this.#streams = { input, output };
    this.#limitsSet = true;
    this.#streamProblem = undefined;
  }

  async #share(): Promise<void> {
    const { store } = this.#options;
    const askedAt = performance.now();
    // An instance without NATS lets its membership lapse, so that others take its share.
    const [partitions, members, view] = await Promise.all([
      store.checkFormat(),
      this.#streams ? store.ribs.renew(this.#id) : undefined,
      store.sessions.view(),
    ]);
    this.#partitionCount = partitions.length;
    this.#options.expected.note(view);
    const isOurs = ({ index }: Partition): boolean =>
      members ? members[index % members.length] === this.#id : this.#workers.has(index);
    const outcomes = await Promise.allSettled(
      partitions.map((partition) => this.#hold(partition, isOurs(partition))),
    );

    const served = this.#report(view.claims, performance.now() - askedAt);
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) throw failure.reason;
    const waiting = partitions.filter(isOurs).length - served;
    if (!members) this.#leaseProblem = 'it has no share of the partitions yet';
    else this.#leaseProblem = waiting > 0 ? `${waiting} of its partitions are not served yet` : undefined;
  }

  async #hold(partition: Partition, wanted: boolean): Promise<void> {
    const worker = this.#workers.get(partition.index);
    if (!worker) {
      if (wanted) await this.#acquire(partition);
      return;
    }
    if (!wanted) void worker.stop();
    try {
      await worker.lease.renew();
    } catch (error) {
      void worker.stop();
      if (!(error instanceof FencedError)) throw error;
    }
  }

  async #acquire(partition: Partition): Promise<void> {
    const lease = await this.#options.store.acquire(partition);
    if (!lease) return;
    const worker = new PartitionWorker(lease, this.#options);
    this.#workers.set(partition.index, worker);
    void worker.ended.then((reason) => {
      this.#workers.delete(partition.index);
      if (reason) this.#log.warn(reason, { partition: partition.index, reason }, 'gave up a partition');
    });
  }

  #announce(status: Pick<RibStatus, 'partitions' | 'problem'>): void {
    const stamp = { sender: this.#id, clockMs: performance.now() };
    this.#options.bus.announceStatus({ ...status, ...stamp, partitionCount: this.#partitionCount });
  }

  /** Tells the workers, the subscribers and the metrics how things stand. Gives the number of partitions served. */
  #report(claims: Map<string, Claim>, ageMs: number): number {
    const { metrics, staleSeconds, isConfigured } = this.#options;
    const workers = [...this.#workers.values()];
    const partitions = workers.flatMap((worker) => worker.status(claims, ageMs) ?? []);
    this.#announce({ partitions });
    metrics.partitions.set(partitions.length);
    metrics.lag.set(workers.reduce((sum, { backlog }) => sum + backlog, 0));
    metrics.countRoutes(workers.flatMap(({ peers }) => [...peers]));
    if (this.#streams) {
      const streams = { inputStream: this.#streams.input.id, outputStream: this.#streams.output.id };
      for (const worker of workers) worker.review({ ...streams, claims, staleSeconds, isConfigured });
    }
    return partitions.length;
  }
}
