export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Long work, which yields wherever it may be interrupted. The graph must not change until it is over. */
export type Job<Result> = Generator<Progress | undefined, Result>;

export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}
