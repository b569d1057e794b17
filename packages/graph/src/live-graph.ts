import { type GraphOptions, networkOf, TeGraph } from './graph.ts';
import type { GraphChange, GraphRoute } from './model.ts';

/** What a subscription of the client library yields. */
export type RouteEvent =
  | { readonly type: 'route'; readonly route: GraphRoute }
  | { readonly type: 'withdraw'; readonly route: Pick<GraphRoute, 'key'> }
  | { readonly type: 'synced' }
  | { readonly type: 'out-of-date'; readonly reason: string };

export type LiveGraphEvent =
  /** For every route, and before the changes that it causes. `route` is absent when it was withdrawn. */
  | { readonly type: 'route'; readonly key: string; readonly route: GraphRoute | undefined }
  | { readonly type: 'change'; readonly change: GraphChange }
  | { readonly type: 'freshness'; readonly outOfDate: string | undefined }
  | { readonly type: 'closed' };

/** A graph that follows one speaker's subscription, and knows whether it is current. */
export class LiveGraph {
  readonly graph: TeGraph;
  readonly #listeners = new Set<(event: LiveGraphEvent) => void>();
  #outOfDate: string | undefined = 'the topology is still loading';

  constructor(options?: GraphOptions) {
    this.graph = new TeGraph(options);
  }

  /** Why changes may be missing from the graph, if they may. */
  get outOfDate(): string | undefined {
    return this.#outOfDate;
  }

  /** The listener is called after the graph has changed. Gives the function that removes it. */
  listen(listener: (event: LiveGraphEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  apply(event: RouteEvent): void {
    if (event.type === 'synced' || event.type === 'out-of-date') {
      // What a snapshot has left to work out would otherwise fall on the first query.
      networkOf(this.graph);
      this.#setFreshness(event.type === 'synced' ? undefined : event.reason);
      return;
    }
    const { key } = event.route;
    const route = event.type === 'route' ? event.route : undefined;
    if (this.#listeners.size === 0) return void this.graph.update(key, route);
    const changes = route ? this.graph.set(route) : this.graph.delete(key);
    this.#emit({ type: 'route', key, route });
    for (const change of changes) this.#emit({ type: 'change', change });
  }

  /** Tells the listeners that no more changes will come, and why. */
  close(reason: string): void {
    this.#setFreshness(reason);
    this.#emit({ type: 'closed' });
    this.#listeners.clear();
  }

  #setFreshness(outOfDate: string | undefined): void {
    if (outOfDate === this.#outOfDate) return;
    this.#outOfDate = outOfDate;
    this.#emit({ type: 'freshness', outOfDate });
  }

  #emit(event: LiveGraphEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
