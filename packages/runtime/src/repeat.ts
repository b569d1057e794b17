/** Lets one loop sleep until there is work. A wake that comes while the loop is busy is not lost. */
export class Wakeup {
  #due = false;
  #resume: (() => void) | undefined;

  wake(): void {
    this.#due = true;
    this.#resume?.();
  }

  /** Resolves at the first wake since the last wait, or after `ms`. */
  async wait(ms?: number): Promise<void> {
    if (!this.#due) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#resume = resolve;
        if (ms !== undefined) timer = setTimeout(resolve, ms);
      });
      clearTimeout(timer);
    }
    this.#due = false;
  }
}

/** Runs a task again and again, never twice at once: after each interval, or sooner when asked. */
export class Repeater {
  readonly #wakeup = new Wakeup();
  readonly #loop: Promise<void>;
  #stopped = false;

  constructor(intervalMs: number, task: () => Promise<void>, onError: (error: unknown) => void) {
    // The first run waits for the owner's constructor to finish.
    this.#loop = Promise.resolve().then(async () => {
      while (!this.#stopped) {
        await task().catch(onError);
        await this.#wakeup.wait(intervalMs);
      }
    });
  }

  /** Asks for a run that starts after this call. */
  soon(): void {
    this.#wakeup.wake();
  }

  /** Resolves once the run in progress has ended. */
  stop(): Promise<void> {
    this.#stopped = true;
    this.soon();
    return this.#loop;
  }
}
