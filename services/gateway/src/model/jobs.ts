import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job, Progress } from '@bgpls/graph/internal';
import { Refusal } from '../api/protocol/refusal.ts';

/** How long a job may keep the thread before short questions get a turn. */
const TURN_MS = 10;
const LIMIT_MS = 30_000;
const PRIVATE_LIMIT_MS = 600_000;
const PROGRESS_MS = 250;
const ITEMS_A_STEP = 256;

/** Works for a turn. Gives the job's result, if it is over. */
function advance<Result>(
  job: Job<Result>,
  onProgress?: (progress: Progress) => void,
): { result: Result } | undefined {
  for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
    const step = job.next();
    if (step.done) return { result: step.value };
    if (step.value) onProgress?.(step.value);
  }
  return undefined;
}

function tooLong(limitMs: number): Refusal {
  return new Refusal(503, 'too-long', `the request was given up after ${limitMs / 1000} s`);
}

/** Runs a job on a graph that nothing else changes. Yields its progress now and then, and gives its result. */
export async function* runPrivately<Result>(
  job: Job<Result>,
  signal: AbortSignal,
): AsyncGenerator<Progress, Result> {
  const start = performance.now();
  let [progress, toldAt] = [{ done: 0, total: 0 }, start];
  const note = (latest: Progress): void => {
    progress = latest;
  };
  for (;;) {
    const outcome = advance(job, note);
    if (outcome) return outcome.result;
    await nextTurn();
    signal.throwIfAborted();
    if (performance.now() - start > PRIVATE_LIMIT_MS) throw tooLong(PRIVATE_LIMIT_MS);
    if (performance.now() - toldAt < PROGRESS_MS) continue;
    toldAt = performance.now();
    yield progress;
  }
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
        if (performance.now() > deadline) throw tooLong(this.#limitMs);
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
