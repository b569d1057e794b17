import { errorMessage } from './errors.ts';

/** Gives the reason why the service cannot do its job, or `undefined` when it can. It must answer promptly. */
export type ReadinessCheck = () => string | undefined | Promise<string | undefined>;

export interface ReadinessReport {
  ready: boolean;
  /** The reason of each failing check, by its name. */
  reasons: Record<string, string>;
}

export class Readiness {
  readonly #checks = new Map<string, ReadinessCheck>();

  /** Adds a check, or replaces the one of that name. */
  add(name: string, check: ReadinessCheck): void {
    this.#checks.set(name, check);
  }

  async report(): Promise<ReadinessReport> {
    const results = await Promise.all(
      [...this.#checks].map(async ([name, check]) => [name, await reasonOf(check)] as const),
    );
    const failures = results.filter((result): result is [string, string] => result[1] !== undefined);
    return { ready: failures.length === 0, reasons: Object.fromEntries(failures) };
  }
}

async function reasonOf(check: ReadinessCheck): Promise<string | undefined> {
  try {
    return await check();
  } catch (error) {
    return errorMessage(error);
  }
}
