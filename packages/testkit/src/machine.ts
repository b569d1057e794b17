import { mkdtempSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findExecutable } from '@bgpls/servers';

export const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));

const announced = new Set<string>();

/** Written straight to standard error, as the test runner hides the console of a file whose tests all skip. */
export function announceSkip(missing: string): void {
  if (!announced.has(missing)) process.stderr.write(`SKIPPING the tests that need ${missing}\n`);
  announced.add(missing);
}

/** For `describe.skipIf(!hasTool('gobgpd'))`. It says aloud what is missing. */
export function hasTool(name: string): boolean {
  const found = findExecutable(name) !== undefined;
  if (!found) announceSkip(`${name}, which is not installed`);
  return found;
}

/** For slow tests that use the network, which run only where their variable is set, as it is in CI. */
export function runsWith(variable: string): boolean {
  if (!process.env[variable]) announceSkip(`${variable}, which is not set`);
  return Boolean(process.env[variable]);
}

/** A zombie does not count: a container may have no init to reap it. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A fresh folder. The test run removes it at its end, by way of `TMPDIR`. */
export function temporaryDirectory(): string {
  return mkdtempSync(join(tmpdir(), 'bgpls-'));
}

export function removeDirectory(directory: string): Promise<void> {
  return rm(directory, { recursive: true, force: true, maxRetries: 3 });
}
