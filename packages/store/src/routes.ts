import { ByteMap, MAX_LAG_MS, readAhead } from '@bgpls/runtime';
import { StoreUnavailableError } from './connection.ts';
import type { Claim, SessionRegistry } from './instances.ts';
import { type PeerId, partitionOf, peerKey, peerOfKey } from './keys.ts';
import type { LocatedPath, LocatedRecord, Page, Partition, ScanPosition } from './partition.ts';
import { bestOf, PathFlag, type PeerState, pathKey } from './records.ts';

/** Small enough for a page to be rendered before the garbage collector takes it for long-lived. */
const PAGE_SIZE = 250;
const ROUTES_LOST = 'Redis has lost routes, which are being restored';
const NOTHING = Buffer.alloc(0);

/** A path as it was received. `decodeRoute` gives its meaning. */
export interface StoredRoute {
  nlri: Buffer;
  pathId: number;
  attributes: Buffer;
  twoOctetAs: boolean;
  /** The address of the peer that sent it. */
  peer: string;
  /** Its session is over, the peer's changes are not getting through, or the path is about to be swept. */
  stale: boolean;
  /** It failed a loop check, so it is in the Adj-RIB-In only. */
  rejected: boolean;
}

export interface PathCounts {
  /** In the Adj-RIB-In. */
  received: number;
  /** In the effective RIB-In. */
  accepted: number;
  /** In the Loc-RIB. */
  installed: number;
  /** All that the peer has sent is stored, and none of it is stale. */
  upToDate: boolean;
}

/** The sums over a speaker's peers: `installed` is the size of its Loc-RIB. */
export interface RouteCounts extends PathCounts {
  /** By address. */
  peers: Map<string, PathCounts>;
  /** Given to a scan, they make it fail if the tables are no longer those that were counted. */
  stamps: string[];
}

/** Whether a partition holds all that the claim's holder has sent it, as far as it can tell. */
export function isInStep(state: PeerState | undefined, claim: Claim | undefined): boolean {
  if (!claim) return !state?.paths && !state?.awaited;
  if (claim.cutOff || claim.lagMs > MAX_LAG_MS || state?.epoch !== claim.epoch) return false;
  return state.live && !state.diverged && !state.resyncing && !state.heldBack;
}

/** Tells stale paths from fresh ones even before the RIB service has marked them, or while it cannot. */
class Freshness {
  readonly #staleBelow = new Map<string, number>();

  constructor(speaker: string, peers: Map<string, PeerState>, claims: Map<string, Claim>) {
    for (const [key, state] of peers) {
      if (state.speaker !== speaker) continue;
      const claim = claims.get(key);
      const live = claim?.epoch === state.epoch && claim.lagMs <= MAX_LAG_MS;
      this.#staleBelow.set(state.address, live ? state.staleBelow : state.round + 1);
    }
  }

  ofPath(peer: string, { nlri, pathId, attributes, flags, round }: LocatedPath): StoredRoute {
    if (!attributes) throw new StoreUnavailableError(ROUTES_LOST);
    return {
      nlri,
      pathId,
      attributes,
      twoOctetAs: Boolean(flags & PathFlag.twoOctetAs),
      peer,
      stale: round < (this.#staleBelow.get(peer) ?? 0),
      rejected: Boolean(flags & PathFlag.rejected),
    };
  }

  ofRecord(record: LocatedRecord): StoredRoute | undefined {
    const best = bestOf(record);
    if (!best) return undefined;
    const { nlri, attributes } = record;
    return this.ofPath(best.peer, {
      nlri,
      attributes,
      pathId: best.pathId,
      flags: best.flags,
      round: best.round,
    });
  }
}

/** Reads tables across the partitions. A scan that could have missed a route throws `StoreUnavailableError`. */
export class RouteReader {
  readonly #partitions: () => Promise<Partition[]>;
  readonly #sessions: SessionRegistry;

  constructor(partitions: () => Promise<Partition[]>, sessions: SessionRegistry) {
    this.#partitions = partitions;
    this.#sessions = sessions;
  }

  /** The best path of each route, in pages that are never empty. */
  locRib(speaker: string, stamps?: string[]): AsyncGenerator<StoredRoute[]> {
    return this.#pages(
      speaker,
      stamps,
      (partition, position) => partition.scanRecords(speaker, position),
      (record, freshness) => freshness.ofRecord(record),
    );
  }

  adjRibIn(peer: PeerId): AsyncGenerator<StoredRoute[]> {
    return this.#pages(
      peer.speaker,
      undefined,
      (partition, position) => partition.scanWholePaths(peer, position),
      (path, freshness) => freshness.ofPath(peer.address, path),
    );
  }

  /** `nlri` may be any bytes. */
  async findInLocRib(speaker: string, nlri: Buffer): Promise<StoredRoute | undefined> {
    const partition = await this.#partitionOf(nlri);
    const [record] = (await partition?.records(speaker, [nlri])) ?? [];
    if (!partition || !record) return this.#absentFrom(partition);
    return (await this.#freshness(speaker, partition)).ofRecord({ nlri, ...record });
  }

  async findInAdjRibIn(peer: PeerId, nlri: Buffer, pathId: number): Promise<StoredRoute | undefined> {
    const partition = await this.#partitionOf(nlri);
    const path = await partition?.wholePath(peer, pathKey(nlri, pathId));
    if (!partition || !path) return this.#absentFrom(partition);
    return (await this.#freshness(peer.speaker, partition)).ofPath(peer.address, { nlri, pathId, ...path });
  }

  async counts(speaker: string): Promise<RouteCounts> {
    const partitions = await this.#partitions();
    const [{ claims }, ...overviews] = await Promise.all([
      this.#sessions.view(),
      ...partitions.map((partition) => partition.overview()),
    ]);
    const addresses = new Set(
      [claims, ...overviews.map(({ peers }) => peers)].flatMap((byPeer) =>
        [...byPeer.keys()].map(peerOfKey).flatMap((peer) => (peer.speaker === speaker ? peer.address : [])),
      ),
    );
    const total: RouteCounts = {
      ...noPaths(),
      upToDate: overviews.every(({ owned, lacksRoutes }) => owned && !lacksRoutes),
      stamps: overviews.map(({ stamp }) => stamp),
      peers: new Map(),
    };
    for (const address of addresses) {
      const key = peerKey({ speaker, address });
      const counts = noPaths();
      for (const { peers } of overviews) {
        for (const sum of [counts, total]) add(sum, peers.get(key), claims.get(key));
      }
      total.peers.set(address, counts);
    }
    return total;
  }

  async #partitionOf(nlri: Buffer): Promise<Partition | undefined> {
    const partitions = await this.#partitions();
    const framed = nlri.length >= 4 && nlri.readUInt16BE(2) === nlri.length - 4;
    return framed ? partitions[partitionOf(nlri, partitions.length)] : undefined;
  }

  /** A route that Redis has lost must not pass for one that does not exist. */
  async #absentFrom(partition: Partition | undefined): Promise<undefined> {
    if ((await partition?.overview())?.lacksRoutes) throw new StoreUnavailableError(ROUTES_LOST);
  }

  async #freshness(speaker: string, partition: Partition): Promise<Freshness> {
    const [{ peers }, { claims }] = await Promise.all([partition.overview(), this.#sessions.view()]);
    return new Freshness(speaker, peers, claims);
  }

  async *#pages<Entry>(
    speaker: string,
    counted: string[] | undefined,
    scan: (partition: Partition, position: ScanPosition) => Promise<Page<Entry>>,
    toRoute: (entry: Entry, freshness: Freshness) => StoredRoute | undefined,
  ): AsyncGenerator<StoredRoute[]> {
    const partitions = await this.#partitions();
    // Stamps are taken before the first page, so that a wipe is noticed in partitions not yet reached.
    const stamps =
      counted ?? (await Promise.all(partitions.map(async (partition) => (await partition.overview()).stamp)));
    for (const partition of partitions) {
      const freshness = await this.#freshness(speaker, partition);
      const seen = new ByteMap();
      const first: ScanPosition = { cursor: '0', stamp: stamps[partition.index] };
      for await (const page of readAhead(
        first,
        (position) => scan(partition, { ...position, pageSize: PAGE_SIZE }),
        ({ next }) => next,
      )) {
        const routes: StoredRoute[] = [];
        for (const entry of page.entries) {
          const route = toRoute(entry, freshness);
          if (route && !seen.set(pathKey(route.nlri, route.pathId), NOTHING)) routes.push(route);
        }
        if (routes.length > 0) yield routes;
      }
      const { lacksRoutes, stamp } = await partition.overview();
      if (lacksRoutes || stamp !== first.stamp) throw new StoreUnavailableError(ROUTES_LOST);
    }
  }
}

function noPaths(): PathCounts {
  return { received: 0, accepted: 0, installed: 0, upToDate: true };
}

function add(sum: PathCounts, state: PeerState | undefined, claim: Claim | undefined): void {
  sum.received += state?.paths ?? 0;
  sum.accepted += state?.accepted ?? 0;
  sum.installed += state?.installed ?? 0;
  sum.upToDate &&= isInStep(state, claim) && state?.paths === state?.count;
}
