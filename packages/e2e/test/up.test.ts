import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { generateNetwork, type SimulatedPeer } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  isRunning,
  runCli,
  type Stack,
  startNats,
  startRedis,
  startStack,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

// The demo has 384 routes, and 4 fewer while its changing link is down.
const DEMO_ROUTES = 380;
const ROUTES = [...generateNetwork({ routers: 6 }).routes()];

// For failures that come after children have started: a slow start prints their log, by design.
const SILENT = ['--log-level', 'silent'];

async function failingUp(...args) {
  const ports = [
    '--http-port',
    `${await freePort()}`,
    '--bgp-port',
    `${await freePort()}`,
    '--bgp-bind',
    '127.0.0.1',
  ];
  const { code, stdout, stderr } = await runCli([
    'up',
    '--data-dir',
    temporaryDirectory(),
    ...ports,
    ...args,
  ]);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/^bgpls: .*\n$/);
  return stderr;
}

async function answerWithoutLogin(url, request) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let heard = '';
  socket.on('data', (data) => (heard += data)).end(request);
  await once(socket, 'close');
  return heard;
}

// One stack goes through these in order, as each start costs seconds.
describe('a stack with private servers', () => {
  let stack: Stack;
  let peer: SimulatedPeer;

  beforeAll(async () => {
    // Too long for a socket's address, and awkward in any configuration file.
    stack = await startStack({ dataDir: join(temporaryDirectory(), `it's a "$long" name`.repeat(8)) });
  });
  afterAll(() => stack?.stop());

  test('takes configuration and routes as soon as it prints its banner', async () => {
    expect((await fetch(`${stack.url}/readyz`)).status).toBe(200);
    for (const text of [stack.url, 'admin / admin', `127.0.0.1:${stack.bgpPort}`, 'subscriber.url']) {
      expect(stack.logs()).toContain(text);
    }
    await stack.addSpeaker('main');
    await stack.addNeighbor('main', '127.0.0.2');
    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await stack.waitForRoutes('main', ROUTES.length);
  });

  test('serves the metrics of all three services in one place', async () => {
    const metrics = await (await stack.request('/metrics')).text();
    for (const service of ['session', 'rib', 'gateway'])
      expect(metrics).toContain(`bgpls_ready{service="${service}"}`);
  });

  test('keeps its servers and their passwords from other users', async () => {
    expect(await answerWithoutLogin(stack.redisUrl, 'PING\r\n')).toContain('NOAUTH');
    expect(await answerWithoutLogin(stack.natsUrl, 'CONNECT {}\r\nPING\r\n')).toContain(
      'Authorization Violation',
    );
    for (const name of ['.', 'nats', 'redis', 'private.json', 'subscriber.url']) {
      expect(statSync(join(stack.dataDir, name)).mode & 0o077, name).toBe(0);
    }
    const pids = process.platform === 'linux' ? Object.values(stack.pids()) : [];
    const visible = stack.logs() + pids.map((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8'));
    for (const url of [stack.natsUrl, stack.redisUrl, stack.subscriberUrl]) {
      expect(visible).not.toContain(new URL(url).password);
    }
  });

  test('refuses a second stack on its data or its ports, in one line', async () => {
    const [data, http, bgp] = await Promise.all([
      failingUp('--data-dir', stack.dataDir),
      failingUp('--http-port', `${stack.httpPort}`),
      failingUp('--bgp-port', `${stack.bgpPort}`),
    ]);
    expect(data).toContain(`is in use by another bgpls up (process ${stack.process.pid})`);
    expect(http).toContain(`HTTP (--http-port) on 127.0.0.1:${stack.httpPort}: the port is already in use`);
    expect(bgp).toContain(`BGP (--bgp-port) on 127.0.0.1:${stack.bgpPort}: the port is already in use`);
  });

  test('runs beside a demo, which has its routes and topology by the time of its banner', async () => {
    const demo = await startStack({ args: ['--demo'] });
    onTestFinished(() => demo.stop());
    expect(await demo.totalPrefixes('example-bgp-rib')).toBeGreaterThanOrEqual(DEMO_ROUTES);
    const [, url] = /curl -u admin:admin (\S+)/.exec(demo.logs());
    expect(await (await demo.request(new URL(url).pathname)).text()).toContain('linkstate-route');
    const topology = await demo.json(
      '/rests/data/network-topology:network-topology/topology=example-linkstate-topology',
    );
    expect(topology['network-topology:topology'][0].node.length).toBeGreaterThanOrEqual(36);
    expect(await stack.totalPrefixes('main')).toBe(ROUTES.length);
  });

  test('restarts the children that die, while the BGP session stays up', async () => {
    const before = stack.pids();
    const victims = ['nats', 'redis', 'rib', 'gateway'];
    for (const name of victims) process.kill(before[name], 'SIGKILL');
    await waitFor(() => victims.every((name) => stack.pids()[name] !== before[name]));
    await peer.withdraw(ROUTES.slice(0, 1));
    await stack.waitForRoutes('main', ROUTES.length - 1);
    expect(peer.isUp).toBe(true);
    expect(stack.logs()).toContain('redis ended (SIGKILL); restarting it');
  });

  test('stops every child on SIGTERM, and comes back with its configuration and its subscriber URL', async () => {
    const { subscriberUrl } = stack;
    await stack.stop();
    expect(await stack.process.ended).toBe('exit code 0');
    expect(Object.values(stack.pids()).filter(isRunning)).toEqual([]);
    expect((await peer.closed).notification).toMatchObject({ code: 6 });

    await stack.process.restart();
    expect(stack.subscriberUrl).toBe(subscriberUrl);
    peer = await stack.connectPeer('127.0.0.2');
    await peer.announce(ROUTES);
    await stack.waitForRoutes('main', ROUTES.length);
  });

  test('leaves no child after SIGKILL, and no lock', async () => {
    const pids = Object.values(stack.pids());
    expect(pids.filter(isRunning)).toHaveLength(6);
    await stack.process.kill();
    await eventually(() => expect(pids.filter(isRunning)).toEqual([]));
    await stack.process.restart();
    expect(JSON.stringify(await stack.json(`${stack.bgpPath('main')}/neighbors`))).toContain('127.0.0.2');
  });
});

test('with --nats, --redis and --config it starts no server, and serves that configuration', async () => {
  const [nats, redis] = await Promise.all([startNats(), startRedis({ config: 'requirepass hidden-word' })]);
  onTestFinished(() => Promise.all([nats.stop(), redis.stop()]));
  const file = join(temporaryDirectory(), 'bgpls.json');
  const protocol = {
    identifier: 'BGP',
    name: 'from-git',
    bgp: { global: { config: { as: 64512, 'router-id': '10.9.9.9' } } },
  };
  const instance = { name: 'global-bgp', protocols: { protocol: [protocol] } };
  writeFileSync(file, JSON.stringify({ 'network-instances': { 'network-instance': [instance] } }));

  const redisUrl = `redis://:hidden-word@127.0.0.1:${redis.port}`;
  const stack = await startStack({ args: ['--nats', nats.url, '--redis', redisUrl, '--config', file] });
  onTestFinished(() => stack.stop());
  expect(Object.keys(stack.pids()).sort()).toEqual(['config', 'gateway', 'history', 'rib', 'session']);
  expect(JSON.stringify(await stack.json(`${stack.bgpPath('from-git')}/global/config`))).toContain('64512');
  if (process.platform === 'linux') {
    expect(readFileSync(`/proc/${stack.process.pid}/cmdline`, 'utf8')).not.toContain('hidden-word');
  }
});

test('a bad configuration file is one line that names the file and the fault', async () => {
  const file = join(temporaryDirectory(), 'bad.json');
  writeFileSync(file, '{"network-instancez": {}}');
  expect(await failingUp('--config', file, ...SILENT)).toMatch(/bad\.json: .*network-instancez/);
});

test('a setting that a service refuses is one line', async () => {
  expect(await failingUp('--users-file', '/no/such/users', ...SILENT)).toContain('/no/such/users');
});

test('a data directory that cannot be made is one line', async () => {
  expect(await failingUp('--data-dir', '/proc/none/bgpls')).toContain('cannot keep data in /proc/none/bgpls');
});
