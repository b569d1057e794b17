import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { guard } from './guardian.ts';

export interface Launch {
  command: string;
  args: string[];
  /** The child's whole environment; this process's by default. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** Opens Node's message channel to the child. */
  ipc?: boolean;
}

/** A child process that cannot outlive this one, with its output as lines. */
export class Child {
  readonly process: ChildProcess;
  /** Says how the child ended, once all its output has been read. */
  readonly ended: Promise<string>;

  constructor({ command, args, env, cwd, ipc }: Launch, onLine: (line: string) => void) {
    // In a process group of its own, so that Ctrl-C reaches the parent alone, which stops its children in order.
    this.process = spawn(command, args, {
      env,
      cwd,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe', ipc ? 'ipc' : 'ignore'],
    });
    const { pid, stdout, stderr } = this.process;
    if (pid !== undefined) this.process.once('exit', guard(pid));
    for (const input of [stdout, stderr]) if (input) createInterface({ input }).on('line', onLine);
    this.ended = new Promise((resolve) => {
      this.process.on('error', (error) => resolve(error.message));
      this.process.once('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
  }

  async kill(): Promise<void> {
    this.process.kill('SIGKILL');
    await this.ended;
  }

  /** Asks the child to stop, and kills it if it has not within the grace period. */
  async stop(graceMs = 10_000): Promise<void> {
    this.process.kill('SIGTERM');
    this.process.kill('SIGCONT');
    const timer = setTimeout(() => this.process.kill('SIGKILL'), graceMs);
    await this.ended;
    clearTimeout(timer);
  }
}
