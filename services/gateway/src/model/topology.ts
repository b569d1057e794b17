import type { Graph } from '@bgpls/api';
import type { LiveGraph, TeGraph } from '@bgpls/graph';
import { type Network, networkOf } from '@bgpls/graph/internal';
import { History } from '../api/changes/history.ts';
import { Viewer } from '../api/topology/views/viewer.ts';
import { Jobs } from './jobs.ts';

/** One speaker's graph, and what the gateway keeps beside it. */
export class Topology {
  readonly speaker: string;
  readonly live: LiveGraph;
  readonly graph: TeGraph;
  readonly history: History;
  readonly viewer: Viewer;
  readonly jobs = new Jobs();
  readonly #lag: () => string | undefined;

  /** `lag` tells of a subscription that has fallen behind, before its event that says so is applied. */
  constructor(speaker: string, live: LiveGraph, lag: () => string | undefined = () => undefined) {
    this.speaker = speaker;
    this.live = live;
    this.graph = live.graph;
    this.history = new History(live);
    this.viewer = new Viewer(live.graph, (id) => this.history.formerNode(id));
    this.#lag = lag;
  }

  get network(): Network {
    return networkOf(this.graph);
  }

  get outOfDate(): string | undefined {
    return this.live.outOfDate ?? this.#lag();
  }

  /** The members with which every answer about a topology begins. */
  get heading(): Pick<Graph, 'speaker' | 'staleRoutes' | 'outOfDate'> {
    return { speaker: this.speaker, staleRoutes: this.graph.counts.staleRoutes, outOfDate: this.outOfDate };
  }
}
