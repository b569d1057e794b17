import { hasAttribute, ipv4ToNumber } from '@bgpls/bgp';
import { decodedBytes, type OutgoingRoute, peerSubject, withdrawalOf } from '@bgpls/bus';
import type { DecodedRoute } from '@bgpls/linkstate';
import { type PeerId, type PeerState, partitionOf, UNKNOWN_LAG_MS } from '@bgpls/store';
import type { InputClock } from './input-clock.ts';
import { Lane } from './lane.ts';
import type { Outflow, Outgoing, Source } from './outflow.ts';
import type { HeldPath } from './path-table.ts';

const KILOBYTE = 1024;
const MEGABYTE = 1024 * KILOBYTE;
/** Past this much queued by all peers, those with more than a trickle of their own are not read for a moment. */
const CONGESTED_BYTES = 4 * MEGABYTE;
const TRICKLE_BYTES = 64 * KILOBYTE;
/** Past this much, queues are dropped in favour of a resync. Reading never stops for an outage. */
const STALLED_LIMIT_BYTES = 16 * MEGABYTE;
const FLOWING_LIMIT_BYTES = 128 * MEGABYTE;
const MAX_PAUSE_MS = 1000;

export interface FeedPeer extends PeerId {
  bgpId: string;
  external: boolean;
  twoOctetAs: boolean;
  /** How long routes left from the previous session may stay, marked stale, while End-of-RIB is awaited. */
  staleSeconds: number;
}

export type ResyncCause = 'store-differs' | 'queue-full' | 'new-epoch' | 'attribute-99';

export interface FeedEnvironment {
  outflow: Outflow;
  clock: InputClock;
  attribute99: boolean;
  onResync(peer: PeerId, cause: ResyncCause): void;
  onClose(feed: Feed): void;
}

/** The routes of one established session, on their way to the bus. */
export class Feed {
  readonly #environment: FeedEnvironment;
  readonly #lanes: { lane: Lane; source: Source }[];
  #staleSeconds: number;
  #queuedBytes = 0;
  #closed = false;
  readonly peer: FeedPeer;
  readonly openedAt = performance.now();
  /** Given by Redis with the claim. Nothing is published without it. */
  epoch: number | undefined;

  constructor(peer: FeedPeer, partitions: number, environment: FeedEnvironment) {
    this.peer = peer;
    this.#environment = environment;
    this.#staleSeconds = peer.staleSeconds;
    const meter = {
      add: (bytes: number): void => {
        this.#queuedBytes += bytes;
        environment.outflow.queuedBytes += bytes;
      },
      fullBatchBytes: (): number => environment.outflow.fullBatchBytes,
    };
    const toRoute = (path: HeldPath): OutgoingRoute => {
      const options = { twoOctetAs: peer.twoOctetAs, attribute99: environment.attribute99 };
      return this.#route(path, decodedBytes(path.nlri, path.attributes, options), path.rejected);
    };
    this.#lanes = Array.from({ length: partitions }, (_, partition) => {
      const lane = new Lane(meter, toRoute, () => environment.clock.now());
      const subject = peerSubject(partition, peer.speaker, peer.address);
      const source: Source = () => this.#nextMessage(lane, subject, source);
      return { lane, source };
    });
  }

  /** The number of paths held. */
  get size(): number {
    return this.#lanes.reduce((sum, { lane }) => sum + lane.table.size, 0);
  }

  /** How long ago the peer may have sent the oldest change that has not been seen in the store. */
  lagMs(): number {
    const now = performance.now();
    const since = Math.min(
      this.#environment.clock.now(),
      ...this.#lanes.map(({ lane }) => lane.unconfirmedSince()),
    );
    return Math.min(UNKNOWN_LAG_MS, Math.max(0, Math.ceil(now - since)));
  }

  /** The peer sends faster than NATS takes it. Stop reading until `drained`. */
  get congested(): boolean {
    return (
      this.#queuedBytes > TRICKLE_BYTES &&
      this.#environment.outflow.queuedBytes > CONGESTED_BYTES &&
      this.#isFlowing()
    );
  }

  /** Resolves within about a second, whatever NATS does. */
  async drained(): Promise<void> {
    const deadline = performance.now() + MAX_PAUSE_MS;
    while (this.congested && performance.now() < deadline) await this.#environment.outflow.nextFlush();
  }

  announce(path: Omit<HeldPath, 'rejected'> & { decoded: DecodedRoute }, rejected: boolean): void {
    if (this.#closed) return;
    const { lane, source } = this.#laneOf(path.nlri);
    lane.table.set(path.nlri, path.pathId, path.attributes, rejected);
    if (this.#admits(lane)) lane.enqueue(this.#route(path, path.decoded, rejected));
    this.#environment.outflow.schedule(source);
  }

  withdraw(nlri: Buffer, pathId: number): void {
    const { lane, source } = this.#laneOf(nlri);
    if (!lane.table.delete(nlri, pathId)) return;
    if (this.#admits(lane)) lane.enqueue(withdrawalOf(nlri, pathId));
    this.#environment.outflow.schedule(source);
  }

  endOfRib(): void {
    if (!this.#closed) this.#eachLane((lane) => lane.endOfRib());
  }

  beginRefresh(): void {
    this.#eachLane(({ table }) => table.beginRefresh());
  }

  endRefresh(): void {
    this.#eachLane(({ table }) => table.endRefresh());
  }

  /** The routes stay, marked stale, for that long. 0 withdraws them. */
  close(staleSeconds: number): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#staleSeconds = staleSeconds;
    // Routes that could not go out now would arrive as fresh, long after their session has ended.
    const keepQueued = staleSeconds > 0 && this.epoch !== undefined && this.#isFlowing();
    this.#eachLane((lane) => {
      if (!keepQueued) lane.dropQueue();
      lane.close();
    });
    this.#environment.onClose(this);
  }

  /** Publishes nothing more, as another session has taken the peer's place. */
  abandon(): void {
    this.#closed = true;
    this.epoch = undefined;
    for (const { lane, source } of this.#lanes) {
      lane.dropQueue();
      lane.close();
      this.#environment.outflow.forget(source);
    }
  }

  start(epoch: number): void {
    if (this.epoch !== undefined) this.resync('new-epoch');
    this.epoch = epoch;
    this.#eachLane(() => {});
  }

  resync(cause: ResyncCause): void {
    this.#environment.onResync(this.peer, cause);
    this.#eachLane((lane) => lane.resync());
  }

  /** Compares one partition with what the store holds of this peer, and starts a resync if they differ. */
  verify(partition: number, stored: PeerState | undefined, owned: boolean): void {
    const entry = this.#lanes[partition];
    if (!entry || this.#closed) return;
    const { lane, source } = entry;
    const ours = stored?.epoch === this.epoch ? stored : undefined;
    lane.confirm(ours);
    // With no RIB instance at work, the store has every reason to trail.
    if (owned && lane.differsFrom(ours)) {
      this.#environment.onResync(this.peer, 'store-differs');
      lane.resync();
    }
    if (lane.hasWork) this.#environment.outflow.schedule(source);
  }

  #isFlowing(): boolean {
    const mayPublish = this.epoch !== undefined || performance.now() - this.openedAt < MAX_PAUSE_MS;
    return mayPublish && this.#environment.outflow.isFlowing;
  }

  #laneOf(nlri: Buffer): { lane: Lane; source: Source } {
    return this.#lanes[partitionOf(nlri, this.#lanes.length)] as { lane: Lane; source: Source };
  }

  #eachLane(change: (lane: Lane) => void): void {
    for (const { lane, source } of this.#lanes) {
      change(lane);
      this.#environment.outflow.schedule(source);
    }
  }

  /** Whether a change is to be queued. If the queues are full, the lane turns to a resync instead. */
  #admits(lane: Lane): boolean {
    const queued = this.#environment.outflow.queuedBytes;
    if (
      lane.takesChanges &&
      queued > STALLED_LIMIT_BYTES &&
      (queued > FLOWING_LIMIT_BYTES || !this.#isFlowing())
    ) {
      this.#environment.onResync(this.peer, 'queue-full');
      lane.resync();
    }
    return lane.takesChanges;
  }

  #route(
    { nlri, pathId, attributes }: Omit<HeldPath, 'rejected'>,
    decoded: OutgoingRoute['decoded'],
    rejected: boolean,
  ): OutgoingRoute {
    const attribute99 = this.#environment.attribute99 && hasAttribute(attributes, 99);
    return { nlri, pathId, attributes, decoded, twoOctetAs: this.peer.twoOctetAs, attribute99, rejected };
  }

  #nextMessage(lane: Lane, subject: string, source: Source): Outgoing | undefined {
    if (this.epoch === undefined || !lane.hasWork) return undefined;
    const { speaker, address, bgpId, external } = this.peer;
    const sender = { speaker, address, external, bgpId: ipv4ToNumber(bgpId), epoch: this.epoch };
    const { data, down } = lane.nextBatch({ ...sender, staleSeconds: this.#staleSeconds });
    if (!down) return { subject, data };
    // No later batch would reveal the loss of the last one.
    const onLost = (): void => {
      lane.close();
      this.#environment.outflow.schedule(source);
    };
    return { subject, data, onLost };
  }
}
