import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, UserError } from '@bgpls/runtime/base';

const ATTEMPTS = 4;

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes(errorCode(error) ?? '');
  } finally {
    socket.destroy();
  }
}

async function findRival(folder: string, own: string): Promise<string | undefined> {
  for (const name of readdirSync(folder).filter((entry) => entry !== own)) {
    if (await isListening(join(folder, name))) return name;
    rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

/**
 * Claims a data directory for the life of this process. Node has no `flock`, and a PID file lies after a reboot, so
 * each claimant listens on a socket of its own and then looks for another that answers. Two that start together both
 * step back, and try again after a random pause.
 */
export async function lockDirectory(directory: string): Promise<void> {
  const path = join(directory, 'lock');
  mkdirSync(path, { recursive: true, mode: 0o700 });
  // A socket's path may have only about 100 bytes, which the data directory's alone can exceed.
  const folder = process.platform === 'linux' ? `/proc/self/fd/${openSync(path, 'r')}` : path;
  for (let attempt = 1; ; attempt++) {
    const own = `${process.pid}-${randomBytes(3).toString('hex')}`;
    const server = createServer((socket) => socket.destroy()).unref();
    await once(server.listen(join(folder, own)), 'listening');
    const rival = await findRival(folder, own);
    if (rival === undefined) return;
    server.close();
    if (attempt === ATTEMPTS) {
      const pid = rival.split('-')[0];
      throw new UserError(
        `${directory} is in use by another bgpls up (process ${pid}); stop it, or give --data-dir`,
      );
    }
    await sleep(randomInt(20, 150));
  }
}
