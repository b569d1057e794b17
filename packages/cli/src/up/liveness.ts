import type { ChildProcess } from 'node:child_process';
import { statfs } from 'node:fs/promises';
import { connect } from 'node:net';
import { LOOPBACK, type Probe } from '@bgpls/servers';
import type { ChildReport } from '../service/report.ts';

export const PATIENCE = { intervalMs: 1500, misses: 10 };
const ROOM_BYTES = 1024 * 1024;

/** Any answer will do, such as that a login is needed or that a script is running. */
export function redisProbe(port: number): Probe {
  return (signal) =>
    new Promise((resolve) => {
      const socket = connect({ host: LOOPBACK, port, signal });
      socket.on('data', () => resolve(true));
      socket.on('error', () => {}).on('close', () => resolve(false));
      socket.write('PING\r\n');
    });
}

/** One of our services answers if its event loop turns, whatever NATS and Redis do. A late answer counts too. */
export function serviceProbe(child: ChildProcess): Probe {
  let answered = false;
  child.on('message', ({ type }: ChildReport) => {
    answered ||= type === 'alive';
  });
  return (signal) =>
    new Promise((resolve) => {
      answered = false;
      child.send('alive?', () => {});
      signal.addEventListener('abort', () => resolve(answered));
    });
}

export async function isDiskFull(directory: string): Promise<boolean> {
  const disk = await statfs(directory).catch(() => undefined);
  return disk !== undefined && disk.blocks > 0 && disk.bavail * disk.bsize < ROOM_BYTES;
}
