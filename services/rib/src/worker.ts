import {
  type PartitionStatus,
  type PeerBatch,
  peerBatchCodec,
  peerSubjectsOf,
  type StreamMessage,
  type StreamReader,
} from '@bgpls/bus';
import { errorMessage, MAX_LAG_MS, Wakeup } from '@bgpls/runtime';
import {
  type Claim,
  isInStep,
  type PartitionLease,
  type PeerId,
  type PeerState,
  peerKey,
  STORE_FULL,
} from '@bgpls/store';
import type { PartitionTable } from './partition-table.ts';
import { askAgain, orphan, sweepStale } from './peer-state.ts';
import { Proof } from './proof.ts';
import { type RibContext, takeOver } from './takeover.ts';
import { DamageError } from './transaction.ts';

/** Long enough for a live session instance to renew its claims after Redis was away. */
const ORPHAN_GRACE_MS = 2500;
/** Until then, a departed peer's state refuses batches of its old epochs. */
const FORGET_MS = 3_600_000;
const AUDIT_MS = 2000;
const LAG_MS = 2000;

/** What the instance has just seen outside the partition. */
export interface Survey {
  claims: Map<string, Claim>;
  inputStream: string;
  outputStream: string;
  staleSeconds: number;
  isConfigured(peer: PeerId): boolean;
}

function causeOfLag(peers: PeerState[], claims: Claim[]): string {
  if (peers.some(({ heldBack }) => heldBack)) return STORE_FULL;
  if (peers.some(({ awaited }) => awaited)) return 'Redis has lost routes that are not restored yet';
  if (claims.some(({ cutOff }) => cutOff)) return 'a session service cannot publish to NATS';
  return claims.some(({ lagMs }) => lagMs > MAX_LAG_MS)
    ? "a peer's changes are slow to reach the Loc-RIB"
    : '';
}

/** Runs one partition while its lease lasts. Any failure ends it, and the next owner starts from what Redis holds. */
export class PartitionWorker {
  readonly #context: RibContext;
  /** When each peer last sent a batch or had a claim. */
  readonly #lastAlive = new Map<string, number>();
  #table: PartitionTable | undefined;
  #reader: StreamReader | undefined;
  #survey: Survey | undefined;
  #auditedAt = performance.now();
  #caughtUpAt = 0;
  readonly #wakeup = new Wakeup();
  readonly #proof = new Proof();
  #idle = false;
  #stopping = false;
  readonly lease: PartitionLease;
  /** Gives the cause, unless it was asked to stop. */
  readonly ended: Promise<string | undefined>;

  constructor(lease: PartitionLease, context: RibContext) {
    this.lease = lease;
    this.#context = context;
    this.ended = this.#run()
      .then(() => undefined, errorMessage)
      .finally(() => {
        this.#table = undefined;
        this.#reader?.close();
        return lease.release().catch(() => {});
      });
  }

  get peers(): Iterable<PeerState> {
    return this.#table?.peers.values() ?? [];
  }

  get backlog(): number {
    return this.#reader?.backlog ?? 0;
  }

  /** Absent until the partition is being served. The claims were read `ageMs` ago. */
  status(claims: Map<string, Claim>, ageMs: number): PartitionStatus | undefined {
    if (!this.#table || !this.#reader) return undefined;
    const { peers, progress } = this.#table;
    const current =
      performance.now() - this.#caughtUpAt < LAG_MS &&
      [...claims].every(([key, claim]) => isInStep(peers.get(key), claim)) &&
      [...peers].every(([key, { live, awaited }]) => !awaited && (!live || claims.has(key)));
    const storedLagMs = Math.max(0, ...[...claims.values()].map(({ lagMs }) => lagMs));
    if (current) this.#proof.takenIn(performance.now() - ageMs - storedLagMs);
    if (this.#idle) this.#proof.publishedBefore(this.#table.cleaningSince);
    return {
      partition: this.lease.partition.index,
      generation: progress.generation,
      current,
      lagMs: this.#proof.lagMs,
      problem: current ? '' : causeOfLag([...peers.values()], [...claims.values()]),
    };
  }

  review(survey: Survey): void {
    this.#survey = survey;
    this.#wakeup.wake();
  }

  stop(): Promise<unknown> {
    this.#stopping = true;
    this.#wakeup.wake();
    return this.ended;
  }

  async #run(): Promise<void> {
    const table = await takeOver(this.lease, this.#context);
    try {
      await this.#serve(table);
    } catch (error) {
      // The next owner would find the sizes right, and fail on the same route.
      if (error instanceof DamageError) await this.lease.clear([...table.peers.values()]);
      throw error;
    }
  }

  async #serve(table: PartitionTable): Promise<void> {
    const subjects = peerSubjectsOf(this.lease.partition.index);
    const reader = await this.#context.bus.peerStream.read(subjects, table.progress.inputSequence, () =>
      this.#wakeup.wake(),
    );
    this.#table = table;
    this.#reader = reader;
    while (!this.#stopping) {
      const messages = reader.take();
      if (reader.backlog === 0) this.#caughtUpAt = performance.now();
      await this.#context.intake.feed(messages, (run) => this.#apply(table, run));
      await this.#review(table);
      const idleMs = await table.stepBackground();
      this.#proof.publishedBefore(table.cleaningSince);
      this.#idle = true;
      if (idleMs !== 0) await this.#wakeup.wait(idleMs);
      this.#idle = false;
    }
    await table.clearOutbox();
  }

  async #apply(table: PartitionTable, messages: StreamMessage[]): Promise<void> {
    const last = messages.at(-1);
    if (!last) return;
    const batches = messages.flatMap((message) => this.#decode(message) ?? []);
    await table.apply(batches, last.sequence);
    for (const batch of batches) {
      this.#lastAlive.set(peerKey(batch), performance.now());
      if (batch.routes.length > 0)
        this.#context.metrics.latency.observe((Date.now() - batch.receivedAt) / 1000);
    }
  }

  /** A skipped batch leaves a gap, which a resync fills. */
  #decode({ data, sequence }: StreamMessage): PeerBatch | undefined {
    try {
      const batch = peerBatchCodec.decode(data);
      if (batch.epoch === 0) throw new Error('it has no epoch');
      return batch;
    } catch (error) {
      this.#context.metrics.refusedBatches.inc();
      this.#context.log.warn({ sequence, reason: errorMessage(error) }, 'skipping an unreadable peer batch');
      return undefined;
    }
  }

  async #review(table: PartitionTable): Promise<void> {
    const survey = this.#survey;
    if (!survey) return;
    this.#survey = undefined;
    const { inputStream, outputStream } = table.progress;
    if (survey.inputStream !== inputStream || survey.outputStream !== outputStream)
      throw new Error('a stream was lost');

    const states = [...table.peers.values()];
    const released = this.lease.isFull ? [] : states.filter(({ heldBack }) => heldBack);
    released.forEach(askAgain);
    const changed = [...released, ...states.filter((state) => this.#expire(state, survey))];
    const forgotten = states.filter((state) => state.paths === 0 && this.#silence(state) > FORGET_MS);
    for (const state of forgotten) this.#lastAlive.delete(peerKey(state));
    if (changed.length + forgotten.length > 0) await table.save(changed, forgotten);

    if (performance.now() - this.#auditedAt < AUDIT_MS) return;
    this.#auditedAt = performance.now();
    if (!(await this.lease.isIntact([...table.peers.values()])))
      throw new Error('its tables differ from their counts');
    await table.clearOutbox();
  }

  /** Ends the session of a peer that no instance claims, and sweeps what has been stale for too long. */
  #expire(state: PeerState, { claims, staleSeconds, isConfigured }: Survey): boolean {
    const key = peerKey(state);
    const claimed = claims.get(key)?.epoch === state.epoch;
    if (claimed || !this.#lastAlive.has(key)) this.#lastAlive.set(key, performance.now());
    if (state.awaited && !(this.#context.expected.has(key) && isConfigured(state))) {
      state.awaited = undefined;
      return true;
    }
    if (state.live && this.#silence(state) > ORPHAN_GRACE_MS) {
      orphan(state, staleSeconds, Date.now());
      return true;
    }
    if (state.sweepAt === undefined || (Date.now() < state.sweepAt && isConfigured(state))) return false;
    sweepStale(state);
    return true;
  }

  #silence(peer: PeerId): number {
    return performance.now() - (this.#lastAlive.get(peerKey(peer)) ?? Infinity);
  }
}
