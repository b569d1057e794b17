import { ok } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { secondsFor } from './figures.ts';

const LEAST_BYTES_PER_ROUTE = 300;

/** Times a command that prints a table of that many routes, and throws its output away. */
export function secondsToDrain(command: string, args: string[], routes: number): Promise<number> {
  return secondsFor(async () => {
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    let bytes = 0;
    child.stdout.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
    });
    const [code] = await once(child, 'close');
    ok(
      code === 0 && bytes > routes * LEAST_BYTES_PER_ROUTE,
      `${command} ended with ${code} after ${bytes} bytes`,
    );
  });
}
