import { ok } from 'node:assert';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { secondsFor } from './figures.ts';

const LEAST_BYTES_PER_ROUTE = 200;

/** Times a command that prints a table of that many routes into `wc`. */
export function secondsToDrain(command: string, args: string[], routes: number): Promise<number> {
  return secondsFor(async () => {
    const { stdout } = await promisify(execFile)('bash', [
      '-o',
      'pipefail',
      '-c',
      '"$@" | wc -c',
      'drain',
      command,
      ...args,
    ]);
    ok(Number(stdout) > routes * LEAST_BYTES_PER_ROUTE, `${command} printed only ${stdout.trim()} bytes`);
  });
}
