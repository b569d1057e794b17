import { Gauge, type Registry } from 'prom-client';
import { errorMessage } from './errors.ts';

/** Gives what is wrong, or `undefined` when nothing is. It must answer promptly. */
export type ReadinessCheck = () => string | undefined | Promise<string | undefined>;

export interface Problem {
  check: string;
  /** With an error the service cannot do its job. With a warning it stays in service. */
  severity: 'error' | 'warning';
  message: string;
}

export interface ReadinessReport {
  ready: boolean;
  /** The reason of each failing check, by its name. */
  reasons: Record<string, string>;
  /** Likewise, for what is wrong and yet leaves the service of use. Absent when there is none. */
  warnings?: Record<string, string>;
}

export class Readiness {
  readonly #checks = new Map<string, { severity: Problem['severity']; check: ReadinessCheck }>();
  readonly #listeners: ((problems: Problem[]) => void)[] = [];

  /** Adds a check, or replaces the one of that name. */
  add(name: string, check: ReadinessCheck): void {
    this.#checks.set(name, { severity: 'error', check });
  }

  /** As `add`, but the service stays ready when the check fails. */
  warn(name: string, check: ReadinessCheck): void {
    this.#checks.set(name, { severity: 'warning', check });
  }

  /** The listener gets the outcome of every run of the checks, whoever asked for it. */
  onChecked(listener: (problems: Problem[]) => void): void {
    this.#listeners.push(listener);
  }

  async problems(): Promise<Problem[]> {
    const results = await Promise.all(
      [...this.#checks].map(async ([name, { severity, check }]): Promise<Problem[]> => {
        const message = await reasonOf(check);
        return message === undefined ? [] : [{ check: name, severity, message }];
      }),
    );
    const problems = results.flat();
    for (const listener of this.#listeners) listener(problems);
    return problems;
  }

  async report(): Promise<ReadinessReport> {
    const problems = await this.problems();
    const [errors = [], warnings = []] = ['error', 'warning'].map((wanted) =>
      problems.filter(({ severity }) => severity === wanted).map(({ check, message }) => [check, message]),
    );
    const report = { ready: errors.length === 0, reasons: Object.fromEntries(errors) };
    return warnings.length > 0 ? { ...report, warnings: Object.fromEntries(warnings) } : report;
  }
}

async function reasonOf(check: ReadinessCheck): Promise<string | undefined> {
  try {
    return await check();
  } catch (error) {
    return errorMessage(error);
  }
}

export function registerReadinessMetrics(registry: Registry, readiness: Readiness): void {
  // The two gauges of one scrape share one run of the checks.
  let running: Promise<Problem[]> | undefined;
  const problems = (): Promise<Problem[]> => {
    running ??= readiness.problems().finally(() => {
      running = undefined;
    });
    return running;
  };
  new Gauge({
    name: 'bgpls_ready',
    help: '1 while the process passes its readiness checks',
    registers: [registry],
    async collect(): Promise<void> {
      this.set((await problems()).some(({ severity }) => severity === 'error') ? 0 : 1);
    },
  });
  new Gauge({
    name: 'bgpls_problem',
    help: '1 for each check that fails; /readyz has its message',
    labelNames: ['check', 'severity'],
    registers: [registry],
    async collect(): Promise<void> {
      const found = await problems();
      this.reset();
      for (const { check, severity } of found) this.set({ check, severity }, 1);
    },
  });
}
