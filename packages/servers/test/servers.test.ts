import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { isRunning, runsWith, TestProcess, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { fetchWithApt } from '../src/apt.ts';
import { Child, reservePort } from '../src/index.ts';

async function otherProcess(code) {
  const script = `import * as servers from '${new URL('../src/index.ts', import.meta.url)}'; setInterval(() => {}, 1000); ${code}`;
  const other = new TestProcess(
    { command: process.execPath, args: ['--import', 'tsx', '--input-type=module', '-e', script] },
    /^\d+/,
  );
  onTestFinished(() => other.kill());
  await other.restart();
  return other;
}

test('a paused child and its own child both end when the parent is killed', async () => {
  const parent = await otherProcess(`
    const child = new servers.Child({ command: 'sh', args: ['-c', 'sleep 600 & echo $$ $!; wait'] }, (line) => {
      child.process.kill('SIGSTOP');
      console.log(line);
    });`);
  const pids = parent.logs().split(' ').map(Number);
  expect(pids.map(isRunning)).toEqual([true, true]);
  await parent.kill();
  await waitFor(() => !pids.some(isRunning));
});

test('a child that ignores SIGTERM is killed after the grace period', async () => {
  const lines = [];
  const child = new Child({ command: 'sh', args: ['-c', 'trap "" TERM; echo deaf; sleep 600'] }, (line) =>
    lines.push(line),
  );
  await waitFor(() => lines.includes('deaf'));
  await child.stop(10);
  expect(await child.ended).toBe('SIGKILL');
});

test('a missing program ends with the reason', async () => {
  expect(await new Child({ command: '/no/such/program', args: [] }, () => undefined).ended).toContain(
    'ENOENT',
  );
});

test('a port is not given out while another process has reserved it, or while something listens there', async () => {
  const other = await otherProcess('console.log(String(await servers.reservePort()))');
  const reserved = Number(other.logs());
  expect(await reservePort(reserved)).not.toBe(reserved);

  const listener = createServer().listen(reserved, '127.0.0.1');
  await once(listener, 'listening');
  await other.kill();
  expect(await reservePort(reserved)).not.toBe(reserved);
  await once(listener.close(), 'close');
  expect(await reservePort(reserved)).toBe(reserved);
});

test.runIf(runsWith('BGPLS_TEST_APT'))(
  'two fetches at once leave one whole server and nothing else',
  async () => {
    const cache = temporaryDirectory();
    await Promise.all([fetchWithApt(['redis-server'], cache), fetchWithApt(['redis-server'], cache)]);
    expect(readdirSync(cache)).toEqual(['redis-server']);
    expect(existsSync(join(cache, 'redis-server/redis-server'))).toBe(true);
  },
);
