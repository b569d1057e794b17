/**
 * A subscription is current even while a router is half way through its table, or while the routes of a lost session
 * are being withdrawn. Only the state of the BGP peers shows that the topology is not the network's.
 */
import { numberToIpv4, prefixContains } from '@bgpls/bgp';
import type { Route, TeGraph } from '@bgpls/client';
import type { SpeakerConfig } from '@bgpls/config';
import { errorMessage, MAX_LAG_MS } from '@bgpls/runtime';
import type { PeerState, Store } from '@bgpls/store';

/** A verdict this old no longer counts. */
const VALID_MS = 3000;

export interface FeedSettings {
  endOfRibWait: number;
  feedWait: number;
}

interface Load {
  epoch: number;
  mostPaths: number;
  grewAt: number;
  isComplete: boolean;
}

/** By peer, the keys of links that it supplied and that are gone, with the router IDs of their ends. */
type Withdrawals = Map<string, Map<string, string[]>>;

export class Feeds {
  readonly #store: Store;
  readonly #graph: TeGraph;
  readonly #settings: FeedSettings;
  readonly #loads = new Map<string, Load>();
  readonly #routerIds = new Map<string, string>();
  readonly #losses = new Map<string, { links: string[]; since: number }>();
  #withdrawals: Withdrawals = new Map();
  #signature = '';
  #steadySince = 0;
  #checkedAt = Number.NEGATIVE_INFINITY;
  #problem: string | undefined;

  constructor(store: Store, graph: TeGraph, settings: FeedSettings) {
    this.#store = store;
    this.#graph = graph;
    this.#settings = settings;
  }

  get problem(): string | undefined {
    const isRecent = performance.now() - this.#checkedAt < VALID_MS;
    return this.#problem ?? (isRecent ? undefined : 'the state of the BGP peers is not known');
  }

  noteWithdrawal({ key, peer, decoded: { nlri, linkState } }: Route): void {
    if (nlri.kind !== 'link') return;
    const ends = [...(linkState?.localIpv4RouterIds ?? []), ...(linkState?.remoteIpv4RouterIds ?? [])];
    this.#withdrawals.set(peer, (this.#withdrawals.get(peer) ?? new Map()).set(key, ends));
  }

  /** A change is stored before it is published, so this sees the cause of all that the graph held when it was called. */
  async check(speaker: SpeakerConfig): Promise<void> {
    const [startedAt, withdrawals] = [performance.now(), this.#withdrawals];
    this.#withdrawals = new Map();
    try {
      const peers = await this.#peersOf(speaker.name);
      const loss = this.#loss(speaker, peers, withdrawals);
      const unrest = await this.#unrest(speaker.name, peers);
      const signature = [...peers].map(([address, states]) => [
        address,
        states.map(({ epoch, round, live }) => `${epoch} ${round} ${live}`),
      ]);
      if (unrest || this.#signature !== String(signature)) this.#steadySince = performance.now();
      this.#signature = String(signature);
      // A subscription that is not out of date holds all that the routers had sent this long ago.
      const isSettled = startedAt - this.#steadySince > MAX_LAG_MS;
      this.#problem = unrest ?? loss ?? (isSettled ? undefined : 'the BGP feeds have only just settled');
      this.#checkedAt = startedAt;
    } catch (error) {
      for (const [peer, links] of withdrawals)
        this.#withdrawals.set(peer, new Map([...links, ...(this.#withdrawals.get(peer) ?? [])]));
      this.#problem = `the state of the BGP peers cannot be read: ${errorMessage(error)}`;
    }
  }

  /** Those that have routes, each with its state in every partition. */
  async #peersOf(speaker: string): Promise<Map<string, PeerState[]>> {
    const partitions = await this.#store.partitions();
    const overviews = await Promise.all(partitions.map((partition) => partition.overview()));
    if (overviews.some(({ lacksRoutes }) => lacksRoutes)) throw new Error('Redis has lost routes');
    const peers = new Map<string, PeerState[]>();
    for (const state of overviews.flatMap((overview) => [...overview.peers.values()])) {
      if (state.speaker !== speaker) continue;
      peers.set(state.address, [...(peers.get(state.address) ?? []), state]);
      if (state.bgpId) this.#routerIds.set(state.address, numberToIpv4(state.bgpId));
    }
    const feeding = [...peers].filter(([, states]) =>
      states.some(({ paths, awaited }) => paths > 0 || awaited),
    );
    return new Map(feeding.sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  async #unrest(speaker: string, peers: Map<string, PeerState[]>): Promise<string | undefined> {
    const now = performance.now();
    const loading: [string, Load][] = [];
    for (const address of this.#loads.keys()) if (!peers.has(address)) this.#loads.delete(address);
    for (const [address, states] of peers) {
      if (states.some((it) => it.cleaning || it.resyncing || it.diverged || it.heldBack || it.awaited))
        return `the routes of the BGP peer ${address} are being withdrawn or restored`;
      if (!states.some(({ live }) => live)) continue;
      const epoch = Math.max(...states.map((state) => state.epoch));
      const known = this.#loads.get(address);
      const load = known?.epoch === epoch ? known : { epoch, mostPaths: 0, grewAt: now, isComplete: false };
      const paths = states.reduce((sum, { count }) => sum + count, 0);
      if (paths > load.mostPaths) Object.assign(load, { mostPaths: paths, grewAt: now });
      this.#loads.set(address, load);
      if (!load.isComplete) loading.push([address, load]);
    }
    if (loading.length === 0) return undefined;
    const [statuses, { claims }] = await Promise.all([
      this.#store.sessions.statuses(),
      this.#store.sessions.view(),
    ]);
    const epochs = new Set([...claims.values()].map(({ epoch }) => epoch));
    for (const [address, load] of loading) {
      const sessions = statuses.flatMap(
        (it) => (it.speaker === speaker && it.address === address && it.session) || [],
      );
      const hasEnded =
        epochs.has(load.epoch) && sessions.length > 0 && sessions.every((it) => it.endOfRibReceived);
      load.isComplete = hasEnded || now - load.grewAt > this.#settings.endOfRibWait * 1000;
    }
    const [address] = loading.find(([, { isComplete }]) => !isComplete) ?? loading[0] ?? [];
    return `the BGP peer ${address} is still sending its table`;
  }

  /** Links that went with a session may well be up. Not so those of the peer's own router, which may have failed. */
  #loss(
    speaker: SpeakerConfig,
    peers: Map<string, PeerState[]>,
    withdrawals: Withdrawals,
  ): string | undefined {
    const now = performance.now();
    for (const [peer, gone] of withdrawals) {
      const own = this.#routerIds.get(peer) ?? peer;
      const links = [...gone].flatMap(([key, ends]) => (ends.includes(own) ? [] : key));
      this.#losses.set(peer, { links: links.concat(this.#losses.get(peer)?.links ?? []), since: now });
    }
    let problem: string | undefined;
    for (const [peer, { links, since }] of this.#losses) {
      const isExpected =
        speaker.neighbors.find(({ address }) => address === peer)?.enabled ??
        speaker.dynamicNeighbors.some(({ prefix }) => prefixContains(prefix, peer));
      const isMissed =
        isExpected &&
        !peers.get(peer)?.every(({ live }) => live) &&
        now - since < this.#settings.feedWait * 1000 &&
        links.some((key) => !this.#graph.route(key));
      if (isMissed) problem = `the BGP peer ${peer} is down, and links that only it reported are missing`;
      else this.#losses.delete(peer);
    }
    return problem;
  }
}
