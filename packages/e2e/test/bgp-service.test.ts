import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { MessageType, shutdownMessage } from '@bgpls/bgp';
import { encodeAnnouncement } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { eventually, freePort, runCli, startService, waitFor } from '@bgpls/testkit';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Lab } from '../src/bgp/lab.ts';
import { RawPeer } from '../src/bgp/raw-peer.ts';

const ROUTES = [...referenceWorkload({ routers: 3 })];
const ACCEPTOR = 'odl-bgp-peer-acceptor-config:bgp-peer-acceptor-config';

let lab: Lab;
let env: Record<string, string>;
beforeAll(async () => {
  lab = await Lab.start();
  env = { BGPLS_NATS: lab.stack.natsUrl, BGPLS_REDIS: lab.stack.redisUrl, BGPLS_BGP_BIND: '127.0.0.1' };
});
afterAll(() => lab.stop());

test('a taken port is one clear line', async () => {
  const { bgpPort } = lab.stack;
  const { code, stderr } = await runCli(
    ['session', '--bgp-port', `${bgpPort}`, '--health-port', `${await freePort()}`],
    { env },
  );
  expect(code).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringContaining(`cannot listen for BGP on 127.0.0.1:${bgpPort}: the port is already in use`),
  ]);
});

test('the acceptor moves the listener once its port is free, to IPv6 too, and live sessions stay', async () => {
  const before = await lab.newNeighbor();
  const staying = await before.connect();
  const blocker = createServer();
  const port = await freePort();
  await once(blocker.listen(port, '::1'), 'listening');
  const path = `/rests/data/${ACCEPTOR}=default`;
  const acceptor = { 'config-name': 'default', 'binding-address': '::1', 'binding-port': port };
  await lab.stack.json(path, { method: 'PUT', body: { [ACCEPTOR]: [acceptor] } });
  await lab.waitForLog(`[::1]:${port}: the port is already in use`);
  await (await (await lab.newNeighbor()).connect()).close();

  blocker.close();
  const after = await lab.newNeighbor({}, '::1');
  await (await lab.stack.connectPeer('::1', { host: '::1', port })).announce(ROUTES);
  await after.speaker.waitForRoutes(ROUTES.length);
  await expect(before.connect()).rejects.toThrow('nothing listens');
  expect(staying.isUp).toBe(true);

  await lab.stack.json(path, { method: 'DELETE' });
  await staying.close();
  await lab.stack.connectPeer(before.address);
});

test('a key that cannot be set stops its peer, which never falls back to none', async () => {
  const neighbor = await lab.newNeighbor({ config: { 'auth-password': 'fits' } });
  // The gateway would refuse a key this long.
  const { document, revision } = await lab.store.config.read();
  await lab.store.config.write(
    JSON.parse(JSON.stringify(document).replace('fits', 'k'.repeat(81))),
    revision,
  );
  const status = await neighbor.waitFor(({ state }) => state === 'IDLE');
  expect(status.idleReason).toContain('the key is longer than 80 octets');
  await lab.waitForLog(neighbor.address, 'TCP MD5 or TTL security cannot be set');
  await lab.stack.json(neighbor.path, { method: 'DELETE' });
});

describe('a second instance', () => {
  let instance: Awaited<ReturnType<typeof startService>>;
  let port: number;
  let health: string;
  beforeAll(async () => {
    port = await freePort();
    const healthPort = await freePort();
    health = `http://127.0.0.1:${healthPort}`;
    instance = await startService(
      'session',
      ['--bgp-port', `${port}`, '--health-port', `${healthPort}`, '--max-dynamic-neighbors', '1'],
      { env },
    );
  });
  afterAll(() => instance.kill());

  async function feeding() {
    const neighbor = await lab.newNeighbor();
    const peer = await lab.stack.connectPeer(neighbor.address, { port });
    await peer.announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    return { neighbor, peer, speaker: neighbor.speaker };
  }

  test('has metrics for each peer', async () => {
    const { neighbor, speaker } = await feeding();
    const labels = `speaker="${speaker.name}",peer="${neighbor.address}"`;
    const lines = (await (await fetch(`${health}/metrics`)).text()).split('\n');
    const value = (start) => lines.find((line) => line.startsWith(start))?.split(' ')[1];
    expect(value(`bgpls_peer_established{${labels}`)).toBe('1');
    expect(value(`bgpls_peer_routes{${labels}`)).toBe('30');
    expect(value(`bgpls_peer_messages_total{${labels},direction="received",type="update"`)).toBe('30');
  });

  test('takes no more dynamic neighbours than its limit', async () => {
    const speaker = await lab.newSpeaker();
    await speaker.addDynamicNeighbors('127.0.9.0/24');
    const first = await lab.stack.connectPeer('127.0.9.1', { port });
    await new RawPeer(connect({ host: '127.0.0.1', port, localAddress: '127.0.9.2' })).ended;
    await waitFor(() => instance.logs().includes('--max-dynamic-neighbors'));
    await first.close();
    await lab.stack.connectPeer('127.0.9.2', { port });
  });

  test('keeps a session through a pause longer than the hold time', async () => {
    const { neighbor, peer: earlier, speaker } = await feeding();
    await earlier.close();
    await speaker.waitForRoutes(0);
    const peer = new RawPeer(connect({ host: '127.0.0.1', port, localAddress: neighbor.address }));
    peer.sendOpen({ holdTime: 3 });
    const keepalives = setInterval(() => peer.sendKeepalive(), 200);
    onTestFinished(() => clearInterval(keepalives));
    await peer.waitForMessage(MessageType.update);

    instance.pause();
    onTestFinished(() => instance.resume());
    const holdTimeOver = performance.now() + 3500;
    await waitFor(() => performance.now() > holdTimeOver);
    instance.resume();
    peer.socket.write(encodeAnnouncement({ nlri: [ROUTES[0].nlri], path: ROUTES[0].path }));
    await speaker.waitForRoutes(1);
    expect(peer.socket.destroyed).toBe(false);
  });

  test('keeps its sessions when Redis loses the configuration, which is then written back', async () => {
    const { peer, speaker } = await feeding();
    const { document } = await lab.store.config.read();
    const redis = new Redis(lab.stack.redisUrl);
    onTestFinished(() => redis.disconnect());
    await redis.flushall();
    await eventually(async () =>
      expect(JSON.parse(await redis.hget('bgpls:{control}:config', 'document'))).toEqual(document),
    );
    await waitFor(async () => (await fetch(`${health}/readyz`)).ok);
    await speaker.waitForRoutes(ROUTES.length);
    expect(peer.isUp).toBe(true);
  });

  test('says goodbye when it stops, and its routes stay stale until the other instance has them', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await instance.stop();
    expect(await instance.ended).toBe('exit code 0');
    expect(shutdownMessage((await peer.closed).notification)).toBe('bgpls is shutting down');
    await speaker.waitForRoutes(0, ROUTES.length);

    const next = await neighbor.connect();
    await next.announce(ROUTES.slice(5));
    await speaker.waitForRoutes(ROUTES.length - 5, 5);
    await next.endOfRib();
    await speaker.waitForRoutes(ROUTES.length - 5);
  });
});
