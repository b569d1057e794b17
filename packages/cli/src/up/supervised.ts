import { UserError } from '@bgpls/runtime/base';
import { Child, type Launch } from '@bgpls/servers';
import type { ChildReport } from '../service/report.ts';
import { type Output, serverEntry, serviceEntry } from './output.ts';

/** A server is ready by a line of its log; one of our services says so over the message channel. */
export type Program = Launch & { readyLine?: RegExp };

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 10_000;
const STEADY_MS = 10_000;

/** A child of `bgpls up`. Once it has been ready, it is started again whenever it ends. */
export class Supervised {
  /** Rejects if the first life ends before it is ready, as starting again would only fail again. */
  readonly ready: Promise<void>;
  readonly #name: string;
  readonly #program: Program;
  readonly #output: Output;
  #child: Child | undefined;
  #restart: NodeJS.Timeout | undefined;
  #delayMs = FIRST_DELAY_MS;
  #stopping = false;

  constructor(name: string, program: Program, output: Output) {
    this.#name = name;
    this.#program = program;
    this.#output = output;
    this.ready = new Promise((resolve, reject) => this.#start({ resolve, reject }));
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    clearTimeout(this.#restart);
    await this.#child?.stop();
  }

  #start(first?: { resolve(): void; reject(error: Error): void }): void {
    const { readyLine } = this.#program;
    const startedAt = performance.now();
    let ready = false;
    let failure: string | undefined;
    let lastWords = '';
    const onReady = (): void => {
      ready = true;
      this.#output.write(this.#name, { level: 'info', msg: 'ready' });
      first?.resolve();
    };

    const child = new Child(this.#program, (line) => {
      const entry = readyLine ? serverEntry(line) : serviceEntry(line);
      // The servers open and close with advice for a shared installation, at the level of warnings.
      const routine = readyLine && (!ready || this.#stopping);
      this.#output.write(this.#name, routine ? { ...entry, level: 'debug' } : entry);
      if (readyLine) lastWords = `: ${entry.msg}`;
      if (readyLine?.test(line)) onReady();
    });
    child.process.on('message', (report: ChildReport) => {
      if (report.type === 'ready') onReady();
      else failure = report.message;
    });
    this.#child = child;
    this.#output.write('up', { level: 'info', msg: `started ${this.#name}`, pid: child.process.pid });

    void child.ended.then((how) => {
      if (this.#stopping) return;
      const reason = `${this.#name} ended (${how})${ready ? '' : lastWords}`;
      if (first && !ready) {
        if (failure === undefined) this.#output.release();
        first.reject(new UserError(failure ?? `${reason}; it never became ready`));
      } else this.#startLater(reason, performance.now() - startedAt);
    });
  }

  #startLater(reason: string, livedMs: number): void {
    if (livedMs > STEADY_MS) this.#delayMs = FIRST_DELAY_MS;
    this.#output.write('up', { level: 'error', msg: `${reason}; restarting it in ${this.#delayMs} ms` });
    this.#restart = setTimeout(() => this.#start(), this.#delayMs);
    this.#delayMs = Math.min(this.#delayMs * 2, MAX_DELAY_MS);
  }
}
