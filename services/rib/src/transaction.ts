import { hasLinkState, type Route } from '@bgpls/bus';
import {
  type AdjacentPath,
  bestOf,
  type Candidate,
  type Partition,
  PathFlag,
  type PeerState,
  pathChecksum,
  pathKey,
  type RouteRecord,
  type TableWrites,
} from '@bgpls/store';
import { rankOf, selectBest } from './best-path.ts';
import { locRoute } from './loc-route.ts';

/** The stored tables contradict each other, in a way that their sizes may not show. */
export class DamageError extends Error {
  override name = 'DamageError';
}

/** A candidate with what this transaction has at hand. */
interface Path extends Candidate {
  attributes?: Buffer;
  /** Set for a path that this transaction announced. */
  decoded?: Buffer;
}

export interface Entry {
  nlri: Buffer;
  before: RouteRecord | undefined;
  paths: Path[];
  removed: Path[] | undefined;
  touched: boolean;
  /** When the last UPDATE about it came. 0 if only the end of a session touches it. */
  receivedAt: number;
}

/** Changes to one speaker's routes in one partition, worked out in memory and then committed at once. */
export class Transaction {
  readonly #partition: Partition;
  readonly #speaker: string;
  readonly #stateOf: (address: string) => PeerState;
  readonly #entries = new Map<string, Entry>();
  readonly #states = new Map<string, PeerState>();
  readonly locRib: TableWrites<RouteRecord> = { set: [], remove: [] };
  readonly adjRibsIn = new Map<PeerState, TableWrites<AdjacentPath>>();
  /** How the Loc-RIB differs afterwards. */
  readonly changes: Route[] = [];

  constructor(partition: Partition, speaker: string, stateOf: (address: string) => PeerState) {
    this.#partition = partition;
    this.#speaker = speaker;
    this.#stateOf = stateOf;
  }

  /** The peers whose counts may have changed. */
  get peers(): Iterable<PeerState> {
    return this.#states.values();
  }

  /** Call it once, with all routes that may change. Gives an entry for each, the same one for the same NLRI. */
  async load(routes: readonly { nlri: Buffer }[]): Promise<Entry[]> {
    const entries = routes.map(({ nlri }) => this.#entry(nlri));
    const distinct = [...this.#entries.values()];
    if (distinct.length === 0) return entries;
    const records = await this.#partition.records(
      this.#speaker,
      distinct.map(({ nlri }) => nlri),
    );
    distinct.forEach((entry, index) => {
      const record = records[index];
      if (!record) return;
      entry.before = record;
      entry.paths = record.candidates.map((path, at) =>
        at === 0 ? { ...path, attributes: record.attributes } : path,
      );
    });
    return entries;
  }

  announce(entry: Entry, peer: PeerState, route: Required<Route>): void {
    const { pathId, attributes, decoded } = route;
    this.withdraw(entry, peer, pathId);
    const flags =
      (route.twoOctetAs ? PathFlag.twoOctetAs : 0) |
      (route.attribute99 ? PathFlag.attribute99 : 0) |
      (hasLinkState(decoded) ? 0 : PathFlag.noLinkState) |
      (route.rejected ? PathFlag.rejected : 0);
    const checksum = pathChecksum(entry.nlri, pathId, attributes);
    const path = {
      peer: peer.address,
      pathId,
      flags,
      round: peer.round,
      checksum,
      rank: undefined,
      attributes,
      decoded,
    };
    // An exact array: `push` would reserve room for sixteen more.
    entry.paths = entry.paths.length === 0 ? [path] : [...entry.paths, path];
    entry.touched = true;
    count(peer, path, 1);
  }

  withdraw(entry: Entry, peer: PeerState, pathId: number): void {
    const path = find(entry, peer.address, pathId);
    if (!path) return;
    entry.paths.splice(entry.paths.indexOf(path), 1);
    remove(entry, peer, path);
  }

  has(entry: Entry, peer: PeerState, pathId: number): boolean {
    return find(entry, peer.address, pathId) !== undefined;
  }

  /**
   * Sweeps and marks the route's paths by the thresholds of all their peers. Peer by peer, a route of many lost peers
   * would pass from one dead path to the next, each shown as fresh.
   */
  retireOutdated(entry: Entry): void {
    let swept = false;
    for (const path of entry.paths) {
      const state = this.#state(path.peer);
      if (path.round < state.sweepBelow) {
        remove(entry, state, path);
        swept = true;
      } else if (path.round < state.staleBelow && !(path.flags & PathFlag.stale)) {
        path.flags |= PathFlag.stale;
        state.marked = (state.marked ?? 0) + 1;
        entry.touched = true;
      }
    }
    if (swept) entry.paths = entry.paths.filter(({ peer, round }) => round >= this.#state(peer).sweepBelow);
  }

  /** Selects the best paths, and fills in the writes and the changes. */
  async finish(): Promise<void> {
    const touched = [...this.#entries.values()].filter((entry) => entry.touched);
    for (const entry of touched) {
      this.retireOutdated(entry);
      if (entry.paths.length > 1) this.#putBestFirst(entry);
    }
    await this.#fetchPromoted(touched);
    for (const entry of touched) {
      this.#writePaths(entry);
      this.#writeRecord(entry);
    }
  }

  #entry(nlri: Buffer): Entry {
    const key = nlri.toString('latin1');
    let entry = this.#entries.get(key);
    if (!entry) {
      entry = { nlri, before: undefined, paths: [], removed: undefined, touched: false, receivedAt: 0 };
      this.#entries.set(key, entry);
    }
    return entry;
  }

  #state(address: string): PeerState {
    let state = this.#states.get(address);
    if (!state) {
      state = this.#stateOf(address);
      this.#states.set(address, state);
    }
    return state;
  }

  #putBestFirst(entry: Entry): void {
    const contenders = entry.paths.map((candidate) => {
      const source = this.#state(candidate.peer);
      // A path with no rank was alone, and so led its record, or else it is new.
      candidate.rank ??= rankOf(attributesOf(candidate), candidate.flags, source.external);
      return { candidate, rank: candidate.rank, source };
    });
    const best = selectBest(contenders)?.candidate;
    if (best) entry.paths = [best, ...entry.paths.filter((path) => path !== best)];
  }

  /** A record holds only its leader's attributes. Those of a next-best path come from its Adj-RIB-In. */
  async #fetchPromoted(entries: Entry[]): Promise<void> {
    const wanted = new Map<string, { key: Buffer; path: Path }[]>();
    for (const { nlri, paths } of entries) {
      const [path] = paths;
      if (!path || path.attributes) continue;
      const list = wanted.get(path.peer) ?? [];
      list.push({ key: pathKey(nlri, path.pathId), path });
      wanted.set(path.peer, list);
    }
    await Promise.all(
      [...wanted].map(async ([address, list]) => {
        const keys = list.map(({ key }) => key);
        const stored = await this.#partition.paths(this.#state(address), keys);
        for (const [index, { path }] of list.entries()) path.attributes = stored[index]?.attributes;
      }),
    );
  }

  #adjRibIn(address: string): TableWrites<AdjacentPath> {
    const state = this.#state(address);
    let writes = this.adjRibsIn.get(state);
    if (!writes) {
      writes = { set: [], remove: [] };
      this.adjRibsIn.set(state, writes);
    }
    return writes;
  }

  #writePaths(entry: Entry): void {
    const [leader] = entry.paths;
    const former = entry.before?.candidates[0];
    for (const path of entry.paths) {
      // The record holds its leader's attributes, so a path that loses the lead must take them back.
      const demoted = path !== leader && path.peer === former?.peer && path.pathId === former.pathId;
      if (!path.decoded && !demoted) continue;
      this.#adjRibIn(path.peer).set.push({
        field: pathKey(entry.nlri, path.pathId),
        flags: path.flags & ~PathFlag.stale,
        round: path.round,
        attributes: path === leader ? undefined : attributesOf(path),
      });
    }
    for (const { peer, pathId } of entry.removed ?? []) {
      if (!find(entry, peer, pathId)) this.#adjRibIn(peer).remove.push(pathKey(entry.nlri, pathId));
    }
  }

  #writeRecord({ nlri, before, paths, receivedAt }: Entry): void {
    const [leader] = paths;
    const after = leader && { field: nlri, candidates: paths, attributes: attributesOf(leader) };
    if (after) this.locRib.set.push(after);
    else this.locRib.remove.push(nlri);
    this.#countLeader(before, -1);
    this.#countLeader(after, 1);
    if (!sameBest(before, after))
      this.changes.push(locRoute(nlri, after, leader?.decoded, receivedAt || Date.now()));
  }

  #countLeader(record: RouteRecord | undefined, step: 1 | -1): void {
    const leader = record?.candidates[0];
    if (!leader) return;
    const state = this.#state(leader.peer);
    state.leads += step;
    if (bestOf(record)) state.installed += step;
  }
}

function find({ paths }: Entry, peer: string, pathId: number): Path | undefined {
  return paths.find((path) => path.pathId === pathId && path.peer === peer);
}

/** All that follows from taking a path out of `entry.paths`. */
function remove(entry: Entry, peer: PeerState, path: Path): void {
  entry.removed ??= [];
  entry.removed.push(path);
  entry.touched = true;
  count(peer, path, -1);
  if (path.flags & PathFlag.stale && peer.marked) peer.marked--;
}

function attributesOf({ attributes, peer }: Path): Buffer {
  if (!attributes) throw new DamageError(`a path of the Loc-RIB is missing from the Adj-RIB-In of ${peer}`);
  return attributes;
}

function count(state: PeerState, { flags, round, checksum }: Path, step: 1 | -1): void {
  state.paths += step;
  if (!(flags & PathFlag.rejected)) state.accepted += step;
  if (round !== state.round) return;
  state.count += step;
  state.checksum = (state.checksum + step * checksum) >>> 0;
}

function sameBest(before: RouteRecord | undefined, after: RouteRecord | undefined): boolean {
  const [was, is] = [bestOf(before), bestOf(after)];
  if (!before || !after || !was || !is) return !was && !is;
  return (
    was.peer === is.peer &&
    was.pathId === is.pathId &&
    // That flag follows from the attributes, and older records lack it.
    ((was.flags ^ is.flags) & ~PathFlag.noLinkState) === 0 &&
    before.attributes.equals(after.attributes)
  );
}
