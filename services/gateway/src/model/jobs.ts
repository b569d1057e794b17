import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '@bgpls/graph/internal';
import { Refusal } from '../api/protocol/refusal.ts';

/** How long a job may keep the thread before short questions get a turn. */
const TURN_MS = 10;
const LIMIT_MS = 30_000;
const ITEMS_A_STEP = 256;

/** Works for a turn. Gives the job's result, if it is over. */
function advance<Result>(job: Job<Result>): { result: Result } | undefined {
  for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
    const step = job.next();
    if (step.done) return { result: step.value };
  }
  return undefined;
}

/** Runs long reads of one graph in turns. Changes wait for those under way, and new ones wait for those changes. */
export class Jobs {
  readonly #limitMs: number;
  #running = 0;
  #drain: { done: Promise<void>; resolve(): void } | undefined;

  constructor(limitMs = LIMIT_MS) {
    this.#limitMs = limitMs;
  }

  get areRunning(): boolean {
    return this.#running > 0;
  }

  /** For the one writer. The graph may change in the turn in which this resolves. */
  drained(): Promise<void> {
    let resolve = (): void => undefined;
    const done = new Promise<void>((settle) => {
      resolve = settle;
    });
    this.#drain = { done, resolve };
    return done;
  }

  /** A job that is over in its first turn waits for nothing. A longer one may be started twice. */
  async run<Result>(start: () => Job<Result>, signal: AbortSignal): Promise<Result> {
    const deadline = performance.now() + this.#limitMs;
    const job = start();
    const early = advance(job);
    if (early) return early.result;
    if (!this.#drain) return this.#finish(job, deadline, signal);
    await this.#drain.done;
    await nextTurn();
    return this.#finish(start(), deadline, signal);
  }

  async #finish<Result>(job: Job<Result>, deadline: number, signal: AbortSignal): Promise<Result> {
    this.#running++;
    try {
      for (;;) {
        await nextTurn();
        signal.throwIfAborted();
        const outcome = advance(job);
        if (outcome) return outcome.result;
        if (performance.now() > deadline)
          throw new Refusal(503, 'too-long', `the request was given up after ${this.#limitMs / 1000} s`);
      }
    } finally {
      if (--this.#running === 0) {
        this.#drain?.resolve();
        this.#drain = undefined;
      }
    }
  }
}

/** A job that visits each item, until `visit` gives `true`. */
export function* scanning<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Job<void> {
  let count = 0;
  for (const item of items) {
    if (visit(item) === true) return;
    if (++count % ITEMS_A_STEP === 0) yield;
  }
}
