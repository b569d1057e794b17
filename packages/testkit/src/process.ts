import { Child, type Launch } from '@bgpls/servers';

const KEPT_LINES = 20_000;

/** A process that a test can kill, pause and start again, with the output of all its lives. */
export class TestProcess {
  readonly #launch: Launch;
  readonly #readyLine: RegExp;
  readonly #lines: string[] = [];
  #child: Child | undefined;

  constructor(launch: Launch, readyLine: RegExp) {
    this.#launch = launch;
    this.#readyLine = readyLine;
  }

  get pid(): number | undefined {
    return this.#child?.process.pid;
  }

  /** How the latest life ended, such as `exit code 0` or `SIGKILL`. */
  get ended(): Promise<string> {
    return this.#child?.ended ?? Promise.resolve('never started');
  }

  logs(): string {
    return this.#lines.join('\n');
  }

  /** Kills the process if it runs, starts it, and waits for its ready line. */
  async restart(): Promise<void> {
    await this.kill();
    await new Promise<void>((resolve, reject) => {
      this.#child = new Child(this.#launch, (line) => {
        if (this.#lines.push(line) > KEPT_LINES) this.#lines.splice(0, KEPT_LINES / 2);
        if (this.#readyLine.test(line)) resolve();
      });
      void this.#child.ended.then((how) => {
        reject(new Error(`${this.#launch.command} ended (${how}):\n${this.#lines.slice(-30).join('\n')}`));
      });
    });
  }

  /** SIGKILL. */
  async kill(): Promise<void> {
    await this.#child?.kill();
  }

  /** SIGTERM, and waits for the end. */
  async stop(): Promise<void> {
    await this.#child?.stop(60_000);
  }

  pause(): void {
    this.#child?.process.kill('SIGSTOP');
  }

  resume(): void {
    this.#child?.process.kill('SIGCONT');
  }
}
