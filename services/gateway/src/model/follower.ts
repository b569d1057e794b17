import { setTimeout as sleep } from 'node:timers/promises';
import type { BusSettings } from '@bgpls/bus';
import type { Subscription } from '@bgpls/client';
import { subscribeForGraph } from '@bgpls/client/wire';
import { LiveGraph } from '@bgpls/graph';
import { errorMessage } from '@bgpls/runtime/base';
import { unavailableTopology } from '../api/protocol/refusal.ts';
import { Topology } from './topology.ts';

/** How long a request waits on a first snapshot that makes no progress: with a known cause, and without. */
const PATIENCE_MS = { troubled: 2000, silent: 15_000 };
const PROGRESS_CHECK_MS = 20;

/** One speaker's subscription, and the topology that it feeds. */
export class Follower {
  readonly #live = new LiveGraph({ compact: true });
  readonly #speaker: string;
  readonly #stopping = new AbortController();
  #topology: Topology | undefined;
  #troubled = false;
  /** That of the change which is being applied. */
  #receivedAt: number | undefined;

  constructor(speaker: string, nats: BusSettings, onFailure: (error: unknown) => void) {
    this.#speaker = speaker;
    this.#follow(nats).catch((error: unknown) => {
      if (!this.#stopping.signal.aborted) onFailure(error);
      this.stop(errorMessage(error));
    });
  }

  /** Waits for the first snapshot: half a topology would give wrong answers. */
  async loaded(signal: AbortSignal): Promise<Topology> {
    const { graph } = this.#live;
    let progress = { version: graph.version, at: performance.now() };
    for (;;) {
      const isOver = this.#stopping.signal.aborted;
      if (this.#topology && !isOver) return this.#topology;
      if (graph.version !== progress.version) progress = { version: graph.version, at: performance.now() };
      const patience = this.#troubled ? PATIENCE_MS.troubled : PATIENCE_MS.silent;
      if (isOver || performance.now() - progress.at > patience)
        throw unavailableTopology(this.#speaker, this.#live.outOfDate ?? 'it was closed');
      await sleep(PROGRESS_CHECK_MS, undefined, { signal });
    }
  }

  stop(reason: string): void {
    if (this.#stopping.signal.aborted) return;
    this.#live.close(reason);
    this.#stopping.abort();
  }

  async #follow(nats: BusSettings): Promise<void> {
    const { signal } = this.#stopping;
    const subscription: Subscription = subscribeForGraph(this.#live.graph, this.#speaker, {
      ...nats,
      signal,
    });
    for await (const event of subscription) {
      if (this.#topology?.jobs.areRunning) await this.#topology.jobs.drained();
      if (signal.aborted) return;
      this.#receivedAt = 'route' in event ? event.receivedAt : undefined;
      this.#live.apply(event);
      this.#receivedAt = undefined;
      this.#troubled = event.type === 'out-of-date';
      if (event.type === 'synced')
        this.#topology ??= new Topology(this.#speaker, this.#live, () => subscription.outOfDate, {
          now: () => Math.floor(this.#receivedAt ?? Date.now()),
        });
    }
  }
}
