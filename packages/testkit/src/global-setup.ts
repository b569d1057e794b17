import { ensureServers } from '@bgpls/servers';
import { hasContainers } from './containers.ts';
import { removeDirectory, temporaryDirectory } from './machine.ts';

/** Fetches the servers once for all workers, and gives the run one temporary folder, which it removes at the end. */
export async function setup(): Promise<() => Promise<void>> {
  if (!(await hasContainers())) {
    await ensureServers(['nats-server', 'redis-server'], (message) => process.stderr.write(`${message}\n`));
  }
  const directory = temporaryDirectory();
  process.env.TMPDIR = directory;
  return () => removeDirectory(directory);
}
