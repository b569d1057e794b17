import type { PeerBatch, Route } from '@bgpls/bus';
import {
  type Commit,
  type Outbox,
  type PartitionLease,
  type PeerState,
  type Progress,
  peerKey,
  type ScanPosition,
  speakersOf,
} from '@bgpls/store';
import type { ChangePublisher } from './change-publisher.ts';
import { Cleaning } from './cleaning.ts';
import { locRoute } from './loc-route.ts';
import type { RibMetrics } from './metrics.ts';
import { closeBatch, isClean, newPeerState, openBatch } from './peer-state.ts';
import { DamageError, type Entry, Transaction } from './transaction.ts';

interface Work {
  transactions?: Map<string, Transaction>;
  peers?: Iterable<PeerState>;
  forgotten?: PeerState[];
  changes?: Map<string, Route[]>;
}

/**
 * Everything that writes one partition. Each step commits and then publishes, and steps never overlap, so only the
 * last commit can be unpublished. After any failure the state in memory is unsound: drop this object.
 */
export class PartitionTable {
  readonly #lease: PartitionLease;
  readonly #publisher: ChangePublisher;
  readonly #metrics: RibMetrics;
  readonly #cleaning = new Cleaning();
  #restating: { speakers: string[]; position: ScanPosition } | undefined;
  #outboxStored = false;
  readonly progress: Progress;
  /** By `peerKey`. */
  readonly peers: Map<string, PeerState>;

  constructor(
    lease: PartitionLease,
    publisher: ChangePublisher,
    metrics: RibMetrics,
    { progress, peers }: { progress: Progress; peers: Map<string, PeerState> },
  ) {
    this.#lease = lease;
    this.#publisher = publisher;
    this.#metrics = metrics;
    this.progress = progress;
    this.peers = peers;
    for (const state of peers.values()) {
      // An owner of an earlier release does not keep this count.
      state.marked = 0;
      this.#cleaning.note(state);
    }
  }

  /** Since when paths have been waiting to be swept or marked, or `Infinity`. */
  get cleaningSince(): number {
    return this.#cleaning.since;
  }

  async apply(batches: PeerBatch[], inputSequence: number): Promise<void> {
    const transactions = new Map<string, Transaction>();
    const peers = new Set<PeerState>();
    for (const speaker of new Set(batches.map((batch) => batch.speaker))) {
      const own = batches.filter((batch) => batch.speaker === speaker);
      const transaction = this.#transaction(speaker);
      transactions.set(speaker, transaction);
      const entries = await transaction.load(([] as Route[]).concat(...own.map(({ routes }) => routes)));
      let first = 0;
      for (const batch of own) {
        peers.add(this.#applyBatch(transaction, batch, entries, first));
        first += batch.routes.length;
      }
    }
    this.progress.inputSequence = inputSequence;
    await this.#commit({ transactions, peers });
  }

  /** Stores changes to the peers' states alone. */
  save(peers: PeerState[], forgotten: PeerState[]): Promise<void> {
    for (const state of forgotten) this.peers.delete(peerKey(state));
    return this.#commit({ peers, forgotten });
  }

  /** Does one page of sweeping, marking or restating. Gives the milliseconds until the next is due, if one is. */
  async stepBackground(): Promise<number | undefined> {
    const next = this.#cleaning.next(this.peers.values());
    if (typeof next === 'object') await this.#clean(next.state, next.position);
    else if (this.progress.restating) await this.#restate();
    else return next;
    return 0;
  }

  /** Publishes what the previous owner committed last. */
  async republish(outbox: Outbox): Promise<void> {
    const changes = new Map<string, Route[]>();
    for (const [speaker, nlris] of outbox) {
      const records = await this.#lease.partition.records(speaker, nlris);
      changes.set(
        speaker,
        nlris.map((nlri, index) => locRoute(nlri, records[index])),
      );
    }
    // The records are those of that commit only if no other owner has come since.
    await this.#lease.renew();
    await this.#publish(changes);
    this.#outboxStored = true;
  }

  /** Spares the next owner from publishing the last commit again. */
  async clearOutbox(): Promise<void> {
    if (this.#outboxStored) await this.#commit({});
  }

  async #publish(changes: Map<string, Route[]>): Promise<void> {
    const sequences = await this.#publisher.publish(this.progress, changes);
    this.progress.outputSequence = sequences.at(-1) ?? this.progress.outputSequence;
  }

  #transaction(speaker: string): Transaction {
    return new Transaction(this.#lease.partition, speaker, (address) => {
      const state = this.peers.get(peerKey({ speaker, address }));
      if (!state) throw new DamageError(`the Loc-RIB holds a path of the unknown peer ${address}`);
      return state;
    });
  }

  #applyBatch(transaction: Transaction, batch: PeerBatch, entries: Entry[], first: number): PeerState {
    const now = Date.now();
    const key = peerKey(batch);
    const state = this.peers.get(key) ?? newPeerState(batch);
    this.peers.set(key, state);
    if (!openBatch(state, batch, now)) {
      this.#metrics.refusedBatches.inc();
      return state;
    }
    batch.routes.forEach((route, index) => {
      const entry = entries[first + index] as Entry;
      entry.receivedAt = batch.receivedAt;
      if (route.withdrawn) transaction.withdraw(entry, state, route.pathId);
      else if (this.#lease.isFull && !transaction.has(entry, state, route.pathId)) state.heldBack = true;
      else transaction.announce(entry, state, route);
    });
    closeBatch(state, batch, now);
    return state;
  }

  async #clean(state: PeerState, position: ScanPosition): Promise<void> {
    const page = await this.#lease.partition.scanPaths(state, position);
    const transaction = this.#transaction(state.speaker);
    const entries = await transaction.load(page.entries.filter(({ round }) => round < state.staleBelow));
    for (const entry of entries) transaction.retireOutdated(entry);
    if (page.next) this.#cleaning.advance(state, page.next);
    else state.cleaning = false;
    await this.#commit({ transactions: new Map([[state.speaker, transaction]]), peers: [state] });
  }

  async #restate(): Promise<void> {
    if (!this.#restating) {
      await this.#publisher.publishReset(this.progress.generation);
      this.#restating = { speakers: speakersOf(this.peers.values()), position: { cursor: '0' } };
    }
    const scan = this.#restating;
    const [speaker] = scan.speakers;
    const changes = new Map<string, Route[]>();
    if (speaker !== undefined) {
      const { entries, next } = await this.#lease.partition.scanRecords(speaker, scan.position);
      if (entries.length > 0)
        changes.set(
          speaker,
          entries.map((record) => locRoute(record.nlri, record)),
        );
      scan.position = next ?? { cursor: '0' };
      if (!next) scan.speakers.shift();
    }
    this.progress.restating = scan.speakers.length > 0;
    await this.#commit({ changes });
  }

  async #commit({
    transactions = new Map(),
    peers = [],
    forgotten = [],
    changes = new Map(),
  }: Work): Promise<void> {
    const states = new Set(peers);
    const locRibs: Commit['locRibs'] = new Map();
    const adjRibsIn: Commit['adjRibsIn'] = new Map();
    for (const [speaker, transaction] of transactions) {
      await transaction.finish();
      for (const state of transaction.peers) states.add(state);
      for (const [peer, writes] of transaction.adjRibsIn) adjRibsIn.set(peer, writes);
      locRibs.set(speaker, transaction.locRib);
      if (transaction.changes.length > 0) changes.set(speaker, transaction.changes);
    }
    for (const state of states) {
      state.cleaning &&= !isClean(state);
      this.#cleaning.note(state);
    }
    const outbox: Outbox = new Map(
      [...changes].map(([speaker, routes]) => [speaker, routes.map(({ nlri }) => nlri)]),
    );
    this.#outboxStored = outbox.size > 0;
    if (this.#outboxStored) this.progress.version++;
    this.progress.peerCount = this.peers.size;
    const sizes = await this.#lease.commit({
      progress: this.progress,
      peers: [...states],
      forgotten,
      locRibs,
      adjRibsIn,
      outbox,
    });
    for (const [speaker, size] of sizes) {
      const own = [...this.peers.values()].filter((state) => state.speaker === speaker);
      // Best paths that were chosen without the lost ones must not be published.
      if (size !== own.reduce((sum, { leads }) => sum + leads, 0)) throw new Error('Redis has lost routes');
    }
    await this.#publish(changes);
    for (const routes of changes.values()) this.#metrics.changes.inc(routes.length);
  }
}
