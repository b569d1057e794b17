import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateNetwork } from '@bgpls/simulator';
import { cliProcess, freePort, REPOSITORY, startStack, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { test } from 'vitest';

const ROUTES = [...generateNetwork({ routers: 60 }).routes()];
const BGPLS = [process.execPath, join(REPOSITORY, 'bin/bgpls.js')];
const OWN_MOUNTS = process.getuid() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];

async function loadedStack(options, onTestFinished) {
  const stack = await startStack(options);
  onTestFinished(() => stack.stop());
  await stack.addSpeaker('main');
  await stack.addNeighbor('main', '127.0.0.2');
  const peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(ROUTES.slice(0, 100));
  await stack.waitForRoutes('main', 100);
  return { stack, peer };
}

test.concurrent('a stack outlives a full disk', async ({ expect, onTestFinished, skip }) => {
  const dataDir = temporaryDirectory();
  const mount = ['mount', '-t', 'tmpfs', '-o', 'size=16m', 'tmpfs', dataDir];
  skip(spawnSync('unshare', [...OWN_MOUNTS, ...mount]).status !== 0, 'a file system cannot be mounted here');
  const script = `${mount.slice(0, -1).join(' ')} "$0" && exec "$@"`;
  const command = ['unshare', ...OWN_MOUNTS, 'sh', '-c', script, dataDir, ...BGPLS];
  const { stack, peer } = await loadedStack({ dataDir, command }, onTestFinished);
  const before = stack.pids();

  const filler = `/proc/${stack.process.pid}/root${dataDir}/filler`;
  expect(() => writeFileSync(filler, Buffer.alloc(2 ** 24))).toThrow('ENOSPC');
  await peer.announce(ROUTES.slice(100));
  await waitFor(() => /nats .*is full, and it will be restarted once there is room/.test(stack.logs()));
  expect(stack.pids()).toEqual(before);
  rmSync(filler);
  await stack.waitForRoutes('main', ROUTES.length);
  expect(stack.pids()).toEqual({ ...before, nats: expect.any(Number) });
  expect(peer.isUp).toBe(true);
});

test.concurrent('frozen children are restarted, and those that wait for them are not', async ({
  expect,
  onTestFinished,
  skip,
}) => {
  skip(process.platform !== 'linux', 'only Linux tells whether a process is at work');
  const { stack, peer } = await loadedStack({}, onTestFinished);
  const before = stack.pids();
  const frozen = ['nats', 'redis', 'gateway'];
  for (const name of frozen) process.kill(before[name], 'SIGSTOP');
  await peer.announce(ROUTES.slice(100));
  await waitFor(() => frozen.every((name) => stack.pids()[name] !== before[name]));
  await stack.waitForRoutes('main', ROUTES.length);
  expect(stack.logs()).toContain('redis no longer answers; killing it');
  expect(stack.pids()).toMatchObject({ session: before.session, rib: before.rib });
  expect(peer.isUp).toBe(true);
});

test.concurrent('a stack starts on files with the zeros of a power cut, and says what it repaired', async ({
  expect,
  onTestFinished,
}) => {
  const { stack } = await loadedStack({}, onTestFinished);
  await stack.stop();
  const written = readdirSync(stack.dataDir, { recursive: true }).filter((name) => /\.(aof|blk)$/.test(name));
  for (const name of written) appendFileSync(join(stack.dataDir, name), Buffer.alloc(4096));

  await stack.process.restart();
  const [line] = /.*repaired Redis's append-only file, which ended in 4096 zero bytes.*/.exec(stack.logs());
  expect(existsSync(JSON.parse(line).copy)).toBe(true);
  await (await stack.connectPeer('127.0.0.2')).announce(ROUTES);
  await stack.waitForRoutes('main', ROUTES.length);
});

test.concurrent('a log on a full disk does not end the stack', async ({ expect, onTestFinished, skip }) => {
  skip(!existsSync('/dev/full'), 'there is no /dev/full');
  const [http, bgp] = [await freePort(), await freePort()];
  const ports = ['--http-port', `${http}`, '--bgp-port', `${bgp}`, '--bgp-bind', '127.0.0.1'];
  const command = ['sh', '-c', 'echo started; exec "$@" >/dev/full 2>&1', 'sh', ...BGPLS];
  const up = cliProcess(
    ['up', '--data-dir', temporaryDirectory(), '--log-level', 'debug', ...ports],
    /started/,
    { command },
  );
  onTestFinished(() => up.stop());
  await up.restart();
  await waitFor(async () => (await fetch(`http://127.0.0.1:${http}/readyz`)).ok);
  await up.stop();
  expect(await up.ended).toBe('exit code 0');
});
