/** Private copies of a topology. What-if works on them, so it never holds up the live one, nor shows in it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type GraphRoute, LiveGraph, WhatIfError } from '@bgpls/graph';
import { type Job, Sandbox } from '@bgpls/graph/internal';
import { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';

/** In one topology, and in all the copies that are in use. */
const MOST_ROUTES = { topology: 250_000, copies: 500_000 };
const MOST_COPIES = 8;
const IDLE_MS = 60_000;
const WAIT = { limitMs: 30_000, checkMs: 50 };

export class Copy {
  readonly #live = new LiveGraph({ compact: true });
  readonly sandbox = new Sandbox(this.#live.graph);
  readonly topology: Topology;
  expiry: NodeJS.Timeout | undefined;

  constructor(speaker: string) {
    this.#live.apply({ type: 'synced' });
    this.topology = new Topology(speaker, this.#live);
  }
}

/** By speaker. A copy that is used again need only catch up. */
const idle = new Map<string, Copy[]>();
const inUse = { copies: 0, routes: 0 };

/** Copies of a topology at one moment. They must be released. */
export class Lease {
  readonly copies: readonly Copy[];
  readonly #source: Topology;
  readonly #heading: Topology['heading'];
  readonly #routes: readonly GraphRoute[];

  private constructor(source: Topology, count: number) {
    this.#source = source;
    this.#heading = source.heading;
    this.#routes = [...source.graph.routes()];
    this.copies = Array.from(
      { length: count },
      () => idle.get(source.speaker)?.pop() ?? new Copy(source.speaker),
    );
    for (const { expiry } of this.copies) clearTimeout(expiry);
    this.#count(1);
  }

  static async take(source: Topology, count: number, signal: AbortSignal): Promise<Lease> {
    const { routes } = source.graph.counts;
    if (routes > MOST_ROUTES.topology)
      throw new WhatIfError(
        `what-if takes topologies of up to ${MOST_ROUTES.topology.toLocaleString('en-US')} routes, and this one has ${routes.toLocaleString('en-US')}`,
      );
    const deadline = performance.now() + WAIT.limitMs;
    while (inUse.copies + count > MOST_COPIES || inUse.routes + count * routes > MOST_ROUTES.copies) {
      if (performance.now() > deadline)
        throw new Refusal(
          429,
          'too-many-requests',
          'other what-if runs are still under way: try again later',
        );
      await sleep(WAIT.checkMs, undefined, { signal });
    }
    return new Lease(source, count);
  }

  /** That of the moment of the copy, unless the topology has turned out to be behind since. */
  get heading(): Topology['heading'] {
    return { ...this.#heading, outOfDate: this.#heading.outOfDate ?? this.#source.outOfDate };
  }

  *copying(): Job<void> {
    for (const { sandbox } of this.copies) yield* sandbox.copying(this.#routes);
  }

  release(): void {
    const { speaker } = this.#source;
    this.#count(-1);
    for (const copy of this.copies) {
      idle.set(speaker, [...(idle.get(speaker) ?? []), copy]);
      copy.expiry = setTimeout(
        () => idle.set(speaker, idle.get(speaker)?.filter((other) => other !== copy) ?? []),
        IDLE_MS,
      ).unref();
    }
  }

  #count(step: number): void {
    inUse.copies += step * this.copies.length;
    inUse.routes += step * this.copies.length * this.#routes.length;
  }
}
