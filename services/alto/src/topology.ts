import type { Subscription } from '@bgpls/client';
import { LiveGraph, type RouteEvent, type TeGraph } from '@bgpls/graph';
import { unavailable } from './errors.ts';
import { NetworkMap } from './network-map.ts';

/** What one request works on. */
export interface View {
  readonly graph: TeGraph;
  readonly map: NetworkMap;
}

type SpeakerEvent =
  | Exclude<RouteEvent, { route: unknown }>
  | (Extract<RouteEvent, { route: unknown }> & { route: { speaker: string } });

/** One speaker's graph, and its network map for as long as only links change. */
class SpeakerTopology extends LiveGraph {
  #map: NetworkMap | undefined;

  constructor() {
    super();
    this.listen((event) => {
      if (event.type === 'change' && event.change.kind !== 'link') this.#map = undefined;
    });
  }

  get map(): NetworkMap {
    this.#map ??= new NetworkMap(this.graph);
    return this.#map;
  }
}

/** The topology that is served. Speakers are kept apart, as their networks may use the same identifiers. */
export class Topology {
  readonly #speakers = new Map<string, SpeakerTopology>();
  readonly #empty = new SpeakerTopology();
  readonly #source: Pick<Subscription, 'outOfDate'>;

  /** The source is asked at each request: after a long turn, its event comes later than the requests that waited. */
  constructor(source: Pick<Subscription, 'outOfDate'>) {
    this.#source = source;
  }

  apply(event: SpeakerEvent): void {
    if (event.type === 'synced' || event.type === 'out-of-date') return;
    const { speaker } = event.route;
    const topology = this.#speakers.get(speaker) ?? new SpeakerTopology();
    topology.apply(event);
    if (topology.graph.counts.routes > 0) this.#speakers.set(speaker, topology);
    else this.#speakers.delete(speaker);
  }

  /** Why nothing can be served, if so. ALTO has no way to mark an answer as doubtful that clients would heed. */
  problem(): string | undefined {
    const { outOfDate } = this.#source;
    if (outOfDate) return `the topology is out of date: ${outOfDate}`;
    if (this.#speakers.size <= 1) return undefined;
    return `several speakers have routes (${[...this.#speakers.keys()].sort().join(', ')}): choose one with --speaker`;
  }

  view(): View {
    const problem = this.problem();
    if (problem) throw unavailable(problem);
    const [topology = this.#empty] = this.#speakers.values();
    return { graph: topology.graph, map: topology.map };
  }
}
