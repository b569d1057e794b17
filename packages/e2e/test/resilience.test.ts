import { referenceWorkload, SimulatedPeer } from '@bgpls/simulator';
import { eventually, runCli, startNats, startRedis, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { converges, locRibConverges } from '../src/faults/convergence.ts';
import { LOC_RIB, readLocRib, SPEAKER, startDeployment } from '../src/faults/deployment.ts';
import { withRedis } from '../src/servers/redis-client.ts';

let nats;
let redis;
let deployment;
let gateway;

beforeAll(async () => {
  [nats, redis] = await Promise.all([startNats(), startRedis()]);
  deployment = await startDeployment({
    natsUrl: nats.url,
    redisUrl: redis.url,
    env: { BGPLS_STALE_TIME: '4' },
  });
  [gateway] = deployment.clients;
});

afterAll(async () => {
  await deployment?.stop();
  await Promise.all([nats?.stop(), redis?.stop()]);
});

async function extraSpeaker(name, address, members) {
  await gateway.addSpeaker(name);
  onTestFinished(() =>
    gateway.json(gateway.bgpPath(name).replace(/\/[^/]+$/, ''), { method: 'DELETE' }).then(() => {}),
  );
  if (address) await gateway.addNeighbor(name, address, members);
}

async function connect(localAddress, instance) {
  const peer = await waitFor(() =>
    SimulatedPeer.connect({ port: deployment.bgpPorts[instance], localAddress }),
  );
  onTestFinished(() => peer.drop());
  return peer;
}

test('sessions outlive an outage of both servers that is longer than the hold time', async () => {
  const { network } = deployment;
  await locRibConverges(deployment);
  await Promise.all([nats.kill(), redis.kill()]);
  network.startChurn();
  await eventually(async () => expect((await gateway.request(LOC_RIB)).status).toBe(503));
  expect((await gateway.request('/readyz')).status).toBe(503);
  // Four keepalives span the hold time.
  const [{ peer }] = network.routers;
  const goal = peer.keepalivesReceived + 4;
  await waitFor(() => peer.keepalivesReceived >= goal);
  network.stopChurn();
  await Promise.all([nats.restart(), redis.restart()]);
  await converges(deployment, nats.url);
  expect(network.sessions).toBe(8);
});

test('a second session of one peer, on another instance, feeds nothing and is closed', async () => {
  const [router] = deployment.network.routers;
  const intruder = await connect(router.address, 1 - deployment.bgpPorts.indexOf(router.port));
  await intruder.announce(referenceWorkload({ routers: 5 }));
  const expected = deployment.network.expected();
  while (intruder.isUp) expect(await readLocRib(gateway)).toEqual(expected);
  expect(intruder.notification.code).toBe(6);
  expect(router.sessions).toBe(1);
});

test('a table that Redis loses while it is being read ends as a broken transfer', async () => {
  await extraSpeaker('large', '127.0.0.40');
  await (await connect('127.0.0.40', 0)).announce(referenceWorkload({ routers: 3000 }));
  await gateway.waitForRoutes('large', 30_000);
  const response = await gateway.request(LOC_RIB.replace(SPEAKER, 'large'), {
    headers: { 'accept-encoding': 'identity' },
  });
  expect(response.status).toBe(200);
  await withRedis(redis.url, async (client) => client.del(await client.keys('bgpls:{p*')));
  await expect(response.text()).rejects.toThrow();
  await gateway.waitForRoutes('large', 30_000);
});

test('active neighbours are shared, pinned, and taken over from a dead instance', async () => {
  await extraSpeaker('active');
  const addresses = ['127.0.0.51', '127.0.0.52', '127.0.0.53'];
  const listeners = await Promise.all(addresses.map((host) => SimulatedPeer.listen({ host })));
  onTestFinished(() => Promise.all(listeners.map((listener) => listener.close())));
  for (const [index, address] of addresses.entries()) {
    const transport = { config: { 'remote-port': listeners[index].port } };
    const pin = index === 2 ? { config: { 'bgpls:pin': 'session-0' } } : {};
    await gateway.addNeighbor('active', address, { transport, ...pin });
  }
  const feed = async (index) => {
    const peer = await listeners[index].accept();
    await peer.announce(referenceWorkload({ routers: 2, firstRouter: 2 * index }));
    await peer.endOfRib();
    return peer;
  };
  const peers = await Promise.all([0, 1, 2].map(feed));
  await gateway.waitForRoutes('active', 60);

  await deployment.sessions[0].kill();
  await waitFor(() => peers.filter(({ isUp }) => !isUp).length === 2);
  expect(peers[2].isUp).toBe(false);
  const path = LOC_RIB.replace(SPEAKER, 'active');
  const staleRoutes = async () =>
    (await (await gateway.request(path)).text()).match(/bgpls:stale/g)?.length ?? 0;
  const successor = feed(peers.findIndex(({ isUp }) => !isUp));
  await eventually(async () => expect(await staleRoutes()).toBeGreaterThanOrEqual(20));

  // The pinned neighbour has no other instance, so its routes are swept.
  expect((await successor).isUp).toBe(true);
  await eventually(async () =>
    expect([await gateway.totalPrefixes('active'), await staleRoutes()]).toEqual([40, 0]),
  );
  await deployment.sessions[0].restart();
  await feed(2);
  await gateway.waitForRoutes('active', 60);
});

test('RIB instances share the partitions, and hand them over as they go', async () => {
  const leases = () =>
    withRedis(redis.url, async (client) => client.mget(await client.keys('bgpls:{p*}:lease')));
  await eventually(async () => expect(await leases()).toHaveLength(16));
  const before = await leases();
  await deployment.ribs[0].stop();
  await eventually(async () => {
    const now = await leases();
    expect([now.length, now.filter((token) => before.includes(token)).length]).toEqual([16, 8]);
  });
  await deployment.ribs[0].restart();
});

test('when Redis comes back with nothing, the services restore the configuration and sessions stay up', async () => {
  const { network } = deployment;
  await locRibConverges(deployment);
  const sessions = network.sessions;
  const env = { BGPLS_URL: gateway.url };
  const exported = await runCli(['config', 'export'], { env });
  await redis.wipe();
  await converges(deployment, nats.url);
  expect(deployment.logs()).toContain('Redis had lost the configuration');
  expect(await runCli(['config', 'export'], { env })).toEqual(exported);
  expect(network.sessions).toBe(sessions);
});
