import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@bgpls/runtime/base';
import { Child, type Launch, type Probe, whenHung } from '@bgpls/servers';
import type { ChildReport } from '../service/report.ts';
import { isDiskFull, PATIENCE, serviceProbe } from './liveness.ts';
import { type Output, serverEntry, serviceEntry } from './output.ts';

/** The additions are for servers. Our services say over the message channel that they are ready, and alive. */
export interface Program extends Launch {
  readyLine?: RegExp;
  /** Matches a line after which the server is of no use until it is restarted. */
  gaveUpLine?: RegExp;
  probe?: Probe;
}

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 10_000;
const STEADY_MS = 10_000;
const ROOM_CHECK_MS = 500;

/** A child of `bgpls up`. Once it has been ready, it is started again whenever it ends or hangs. */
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
    const { readyLine, gaveUpLine, probe } = this.#program;
    const life = new AbortController();
    const startedAt = performance.now();
    let ready = false;
    let failure: string | undefined;
    let lastWords = '';
    let replacing = false;
    const replace = (reason: string): void => {
      if (!replacing) this.#killOnceRoom(child, reason, life.signal).catch(() => {});
      replacing = true;
    };
    // It is not watched before, as a server may take minutes to load its data.
    const onReady = (): void => {
      if (ready) return;
      ready = true;
      whenHung(child.process.pid ?? 0, probe ?? serviceProbe(child.process), PATIENCE, life.signal).then(
        () => replace('no longer answers'),
        () => {},
      );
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
      if (gaveUpLine?.test(line)) replace('has given up storing');
    });
    child.process.on('message', (report: ChildReport) => {
      if (report.type === 'ready') onReady();
      else if (report.type === 'failed') failure = report.message;
    });
    this.#child = child;
    this.#output.write('up', { level: 'info', msg: `started ${this.#name}`, pid: child.process.pid });

    void child.ended.then((how) => {
      life.abort();
      if (this.#stopping) return;
      const reason = `${this.#name} ended (${how})${ready ? '' : lastWords}`;
      if (first && !ready) {
        if (failure === undefined) this.#output.release();
        first.reject(new UserError(failure ?? `${reason}; it never became ready`));
      } else this.#startLater(reason, performance.now() - startedAt);
    });
  }

  /** On a full disk, a server would only fail again, and lose what it has yet to write. */
  async #killOnceRoom(child: Child, reason: string, life: AbortSignal): Promise<void> {
    const { cwd } = this.#program;
    const say = (action: string): void =>
      this.#output.write('up', { level: 'error', msg: `${this.#name} ${reason}; ${action}` });
    if (cwd && (await isDiskFull(cwd))) {
      say(`the disk of ${cwd} is full, and it will be restarted once there is room`);
      while (await isDiskFull(cwd)) await sleep(ROOM_CHECK_MS, undefined, { signal: life });
    }
    if (this.#stopping || life.aborted) return;
    say('killing it');
    await child.kill();
  }

  #startLater(reason: string, livedMs: number): void {
    if (livedMs > STEADY_MS) this.#delayMs = FIRST_DELAY_MS;
    this.#output.write('up', { level: 'error', msg: `${reason}; restarting it in ${this.#delayMs} ms` });
    this.#restart = setTimeout(() => this.#start(), this.#delayMs);
    this.#delayMs = Math.min(this.#delayMs * 2, MAX_DELAY_MS);
  }
}
