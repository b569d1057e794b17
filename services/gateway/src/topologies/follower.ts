import type { BusSettings } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { LiveGraph } from '@bgpls/graph';
import { errorMessage, type Logger } from '@bgpls/runtime';
import { TopologyUnavailableError } from './errors.ts';

/** How long a request waits on a first snapshot that makes no progress: with a known cause, and without. */
const PATIENCE_MS = { troubled: 2000, silent: 15_000 };
const PROGRESS_CHECK_MS = 500;

/** One speaker's subscription, and the graph that it feeds. */
export class Follower {
  readonly #live = new LiveGraph();
  readonly #speaker: string;
  readonly #stopping = new AbortController();
  readonly #waiting = new Set<() => void>();
  /** Resolves when the subscription is over, for whatever reason. */
  readonly ended: Promise<void>;
  #loaded = false;
  #troubled = false;
  #over = false;

  constructor(speaker: string, nats: BusSettings, log: Logger) {
    this.#speaker = speaker;
    this.ended = this.#follow(nats).then(
      () => this.#end('the subscription has ended'),
      (error: unknown) => {
        if (!this.#over) log.error({ err: error, speaker }, 'stopped following a topology');
        this.#end(errorMessage(error));
      },
    );
  }

  /** Waits for the first snapshot: half a topology would give wrong answers. */
  async loaded(): Promise<LiveGraph> {
    const live = this.#live;
    let progress = { version: live.graph.version, at: performance.now() };
    while (!this.#loaded || this.#over) {
      const { version } = live.graph;
      if (version !== progress.version) progress = { version, at: performance.now() };
      const patience = this.#troubled ? PATIENCE_MS.troubled : PATIENCE_MS.silent;
      if (this.#over || performance.now() - progress.at > patience) {
        throw new TopologyUnavailableError(this.#speaker, live.outOfDate ?? 'it was closed');
      }
      await this.#nextCheck();
    }
    return live;
  }

  stop(reason: string): Promise<void> {
    this.#end(reason);
    this.#stopping.abort();
    return this.ended;
  }

  async #follow(nats: BusSettings): Promise<void> {
    const { signal } = this.#stopping;
    for await (const event of subscribe({ ...nats, filter: { speaker: this.#speaker }, signal })) {
      if (this.#over) return;
      this.#live.apply(event);
      this.#troubled = event.type === 'out-of-date';
      if (event.type === 'synced') {
        this.#loaded = true;
        this.#wake();
      }
    }
  }

  #nextCheck(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, PROGRESS_CHECK_MS);
      this.#waiting.add(wake);
    });
  }

  #wake(): void {
    for (const wake of this.#waiting) wake();
  }

  #end(reason: string): void {
    if (this.#over) return;
    this.#over = true;
    this.#live.close(reason);
    this.#wake();
  }
}
