/** Runs a task again and again, never twice at once: after each interval, or sooner when asked. */
export class Repeater {
  readonly #loop: Promise<void>;
  #wake: (() => void) | undefined;
  #due = false;
  #stopped = false;

  constructor(intervalMs: number, task: () => Promise<void>, onError: (error: unknown) => void) {
    // The first run waits for the owner's constructor to finish.
    this.#loop = Promise.resolve().then(async () => {
      while (!this.#stopped) {
        this.#due = false;
        await task().catch(onError);
        if (!this.#due) await this.#sleep(intervalMs);
      }
    });
  }

  /** Asks for a run that starts after this call. */
  soon(): void {
    this.#due = true;
    this.#wake?.();
  }

  /** Resolves once the run in progress has ended. */
  stop(): Promise<void> {
    this.#stopped = true;
    this.soon();
    return this.#loop;
  }

  #sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
