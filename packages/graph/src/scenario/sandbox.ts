import { networkOf, TeGraph } from '../graph.ts';
import { finish, type Job } from '../job.ts';
import type { Assumption, GraphRoute } from '../model.ts';
import type { Network } from '../network.ts';
import { Borders } from './borders.ts';
import { type Edits, editsFor } from './edits.ts';
import type { Scenario } from './parts.ts';

const ROUTES_A_TURN = 256;

const LEAKS_FOLLOW: Assumption = {
  kind: 'leaks-follow',
  message: 'border routers are taken to pass prefixes on between areas as they do now, at their new cost',
};

/**
 * A private copy of a graph, with an overlay of changed routes. Everything that can be asked of a graph can be asked of
 * it, and a change of the overlay costs what it touches.
 */
export class Sandbox {
  readonly graph: TeGraph;
  /** What lay under each route of the overlay. */
  readonly #covered: Edits = new Map();
  #borders: Borders | undefined;
  #assumptions: Assumption[] = [];

  constructor(graph = new TeGraph({ compact: true })) {
    this.graph = graph;
  }

  get network(): Network {
    return networkOf(this.graph);
  }

  /** The keys of the routes that the overlay withdraws, changes or adds. */
  get edited(): Iterable<string> {
    return this.#covered.keys();
  }

  get assumptions(): readonly Assumption[] {
    return this.#assumptions;
  }

  routeUnder(key: string): GraphRoute | undefined {
    return this.#covered.get(key);
  }

  /** Makes it hold just these routes. Those that it has already cost next to nothing. */
  *copying(routes: readonly GraphRoute[]): Job<this> {
    const { graph } = this;
    this.clearOverlay();
    for (const [done, route] of routes.entries()) {
      if (done % ROUTES_A_TURN === 0) yield;
      if (graph.route(route.key) === route) continue;
      this.#borders = undefined;
      graph.update(route.key, route);
    }
    if (graph.counts.routes === routes.length) return this;
    this.#borders = undefined;
    const kept = new Set(routes);
    for (const route of graph.routes()) if (!kept.has(route)) graph.update(route.key, undefined);
    return this;
  }

  clearOverlay(): void {
    for (const [key, route] of this.#covered) this.graph.update(key, route);
    this.#covered.clear();
    this.#assumptions = [];
    networkOf(this.graph);
  }

  /** Throws a `NameError` or a `WhatIfError`. */
  *assuming(scenario: Scenario): Job<this> {
    this.clearOverlay();
    const edits = editsFor(this.network, scenario);
    if (edits.size === 0) return this;
    this.#borders ??= yield* new Borders(this.network).surveying();
    return yield* this.overlaying(edits, this.#borders);
  }

  /** `borders` must have been surveyed without an overlay. */
  *overlaying(edits: Edits, borders: Borders): Job<this> {
    this.#apply(edits);
    const direct = this.#covered.size;
    this.#apply(borders.detachments());
    this.#apply(yield* borders.leaking(true));
    this.#apply(yield* borders.leaking(false));
    if (this.#covered.size > direct) this.#assumptions = [LEAKS_FOLLOW];
    return this;
  }

  #apply(edits: Edits): void {
    for (const [key, route] of edits) {
      if (!this.#covered.has(key)) this.#covered.set(key, this.graph.route(key));
      this.graph.update(key, route);
    }
    networkOf(this.graph);
  }
}

export function sandboxOf(graph: TeGraph, scenario: Scenario = {}): Sandbox {
  return finish(finish(new Sandbox().copying([...graph.routes()])).assuming(scenario));
}

/** A copy of the graph in which the scenario has come true. Throws a `NameError` or a `WhatIfError`. */
export function underScenario(graph: TeGraph, scenario: Scenario): TeGraph {
  return sandboxOf(graph, scenario).graph;
}
