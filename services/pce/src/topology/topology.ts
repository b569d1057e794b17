import {
  type GraphChange,
  type Route,
  type SubscribeOptions,
  type Subscription,
  type SubscriptionEvent,
  TeGraph,
} from '@bgpls/client';
import { subscribeForGraph } from '@bgpls/client/wire';
import type { CollectorConfig, SpeakerConfig } from '@bgpls/config';
import { errorMessage } from '@bgpls/runtime';
import type { Store } from '@bgpls/store';
import { type FeedSettings, Feeds } from './feeds.ts';
import { Names } from './names.ts';

const RETRY_MS = 5000;

export interface TopologySettings extends FeedSettings {
  speaker?: string;
  nats: Omit<SubscribeOptions, 'filter' | 'resume' | 'signal'>;
}

/** Hears of each change, or with none that everything may have changed. */
type ChangeListener = (change?: GraphChange) => void;

class SpeakerTopology {
  readonly names = new Names(new TeGraph({ compact: true }));
  readonly feeds: Feeds;
  readonly subscription: Subscription;
  readonly #onChange: ChangeListener;
  speaker: SpeakerConfig;
  failure: { message: string; at: number } | undefined;
  #isLoaded = false;

  constructor(speaker: SpeakerConfig, store: Store, settings: TopologySettings, onChange: ChangeListener) {
    this.speaker = speaker;
    this.#onChange = onChange;
    this.feeds = new Feeds(store, this.names.graph, settings);
    this.subscription = subscribeForGraph(this.names.graph, speaker.name, settings.nats);
    this.#follow().catch((error: unknown) => {
      this.failure = { message: errorMessage(error), at: performance.now() };
    });
  }

  get problem(): string | undefined {
    const outOfDate = this.failure?.message ?? this.subscription.outOfDate;
    if (outOfDate) return `the topology is out of date: ${outOfDate}`;
    if (!this.#isLoaded) return 'the topology is still loading';
    const { staleRoutes, nodes } = this.names.graph.counts;
    if (staleRoutes > 0)
      return 'the topology has stale routes, of a BGP peer that is restarting or out of reach';
    return nodes === 0 ? 'the topology is empty' : this.feeds.problem;
  }

  async #follow(): Promise<void> {
    for await (const event of this.subscription) this.#apply(event);
  }

  #apply(event: SubscriptionEvent): void {
    const { graph } = this.names;
    if (event.type === 'out-of-date') return;
    if (event.type === 'synced') {
      if (!this.#isLoaded) this.#onChange();
      this.#isLoaded = true;
      return;
    }
    const { key } = event.route;
    const route = event.type === 'route' ? event.route : undefined;
    if (!route) this.feeds.noteWithdrawal(graph.route(key) as Route);
    if (!this.#isLoaded) return void graph.update(key, route);
    for (const change of route ? graph.set(route) : graph.delete(key)) {
      this.names.note(change);
      this.#onChange(change);
    }
  }
}

/** The topology of the one speaker that the PCE follows. It is handed out only while it can be trusted. */
export class Topology {
  readonly #store: Store;
  readonly #settings: TopologySettings;
  readonly #onChange: ChangeListener;
  #followed: SpeakerTopology | undefined;
  #absence = 'the configuration has not been read yet';

  constructor(store: Store, settings: TopologySettings, onChange: ChangeListener) {
    this.#store = store;
    this.#settings = settings;
    this.#onChange = onChange;
  }

  get speaker(): string | undefined {
    return this.#followed?.speaker.name;
  }

  /** Why nothing may be computed or moved, at this very moment. */
  get problem(): string | undefined {
    return this.#followed ? this.#followed.problem : this.#absence;
  }

  get trusted(): Names | undefined {
    return this.problem ? undefined : this.#followed?.names;
  }

  configure({ speakers }: CollectorConfig): void {
    const { speaker: named } = this.#settings;
    const candidates = speakers.filter(({ name, neighbors, dynamicNeighbors }) =>
      named === undefined ? neighbors.length + dynamicNeighbors.length > 0 : name === named,
    );
    // A speaker that is added later does not take the topology away.
    const kept = candidates.find(({ name }) => name === this.speaker);
    if (kept && this.#followed) this.#followed.speaker = kept;
    else this.#follow(candidates.length === 1 ? candidates[0] : undefined);
    const names = candidates.map(({ name }) => name).join(', ');
    if (names) this.#absence = `several speakers have peers (${names}): choose one with --speaker`;
    else this.#absence = named === undefined ? 'there is no BGP peer yet' : `there is no speaker ${named}`;
  }

  /** Call it between computing and sending: what was computed holds only if the topology is then still trusted. */
  async check(): Promise<void> {
    const followed = this.#followed;
    if (followed?.failure && performance.now() - followed.failure.at > RETRY_MS)
      this.#follow(followed.speaker);
    else await followed?.feeds.check(followed.speaker);
  }

  async stop(): Promise<void> {
    await this.#followed?.subscription.close();
  }

  #follow(speaker: SpeakerConfig | undefined): void {
    void this.#followed?.subscription.close();
    this.#followed = speaker && new SpeakerTopology(speaker, this.#store, this.#settings, this.#onChange);
  }
}
