import type { Graph } from '@bgpls/api';
import type { LiveGraph, TeGraph } from '@bgpls/graph';
import { type Network, networkOf } from '@bgpls/graph/internal';
import { RecentChanges } from '../api/changes/recent.ts';
import { Viewer } from '../api/topology/views/viewer.ts';
import { Jobs } from './jobs.ts';

type Heading = Pick<Graph, 'speaker' | 'staleRoutes' | 'outOfDate' | 'scenario'> & PastHeading;

export type PastHeading = Pick<Graph, 'at' | 'gap' | 'simulated'>;

/** One speaker's graph, now or at a past time, and what the gateway keeps beside it. */
export class Topology {
  readonly speaker: string;
  readonly live: LiveGraph;
  readonly graph: TeGraph;
  readonly recent: RecentChanges;
  readonly viewer: Viewer;
  readonly jobs = new Jobs();
  readonly #past: PastHeading | undefined;
  readonly #lag: () => string | undefined;
  #borrowed: (() => Heading) | undefined;

  /** `lag` tells of a subscription that has fallen behind, before its event that says so is applied. */
  constructor(
    speaker: string,
    live: LiveGraph,
    lag: () => string | undefined = () => undefined,
    { past, now = Date.now }: { past?: PastHeading; now?: () => number } = {},
  ) {
    this.#past = past;
    this.speaker = speaker;
    this.live = live;
    this.graph = live.graph;
    this.recent = new RecentChanges(live, now);
    this.viewer = new Viewer(live.graph, (id) => this.recent.formerNode(id));
    this.#lag = lag;
  }

  get network(): Network {
    return networkOf(this.graph);
  }

  get outOfDate(): string | undefined {
    return this.live.outOfDate ?? this.#lag();
  }

  /** For a copy, whose answers are as fresh as its original. */
  standIn(heading: () => Heading): void {
    this.#borrowed = heading;
  }

  /** The members with which every answer about a topology begins. */
  get heading(): Heading {
    if (this.#borrowed) return this.#borrowed();
    return {
      speaker: this.speaker,
      staleRoutes: this.graph.counts.staleRoutes,
      outOfDate: this.outOfDate,
      ...this.#past,
    };
  }
}
