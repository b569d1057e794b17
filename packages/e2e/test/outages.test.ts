import { createLogger } from '@bgpls/runtime';
import { referenceWorkload, SimulatedPeer } from '@bgpls/simulator';
import { openStore } from '@bgpls/store';
import { eventually, freePort, runCli, startNats, startService, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { assertFollows, converges, locRibConverges } from '../src/faults/convergence.ts';
import { LOC_RIB, LOC_RIB_TABLE, readLocRib, SPEAKER, startDeployment } from '../src/faults/deployment.ts';
import { Follower } from '../src/faults/follower.ts';
import { withJetStream } from '../src/faults/stream-replay.ts';
import { redisCommand, withRedis } from '../src/servers/redis-client.ts';
import { RedisPair } from '../src/servers/redis-pair.ts';

let nats;
let redis;
let deployment;
let gateway;

async function readyz(url) {
  const response = await fetch(`${url}/readyz`);
  return { status: response.status, ...(await response.json()) };
}
const status = (...flags) => runCli(['status', ...flags], { env: { BGPLS_URL: gateway.url } });
const isUpToDate = async () =>
  (await gateway.json(`${LOC_RIB_TABLE}/attributes/uptodate`))['bgp-rib:uptodate'];
const saying = (pattern) => expect.stringMatching(pattern);

function follow(filter) {
  const follower = new Follower(nats.url, filter).join();
  onTestFinished(() => follower.leave());
  return waitFor(() => follower.synced && follower);
}

function connect(localAddress, options) {
  return waitFor(() => SimulatedPeer.connect({ port: deployment.bgpPorts[0], localAddress, ...options }));
}

async function addSpeaker(name) {
  await gateway.addSpeaker(name);
  onTestFinished(() =>
    gateway.json(gateway.bgpPath(name).replace(/\/[^/]+$/, ''), { method: 'DELETE' }).then(() => {}),
  );
}

async function withStore(use) {
  const store = await openStore({ url: redis.url }, createLogger('test', { level: 'silent' }));
  return use(store).finally(() => store.close());
}

async function setRedis(setting, value, usual) {
  await redisCommand(redis.master, 'CONFIG', 'SET', setting, value);
  const undo = () => redisCommand(redis.master, 'CONFIG', 'SET', setting, usual).then(() => {});
  onTestFinished(undo);
  return undo;
}

beforeAll(async () => {
  [nats, redis] = await Promise.all([startNats(), RedisPair.start()]);
  deployment = await startDeployment({ natsUrl: nats.url, redisUrl: redis.url, instances: 1, routers: 3 });
  [gateway] = deployment.clients;
  await locRibConverges(deployment);
});

afterAll(async () => {
  await deployment?.stop();
  await Promise.all([nats?.stop(), redis?.stop()]);
});

test('a speaker with no peers does not fail the status beside a healthy one', async () => {
  await addSpeaker('spare');
  await eventually(async () =>
    expect(await status()).toMatchObject({
      code: 0,
      stdout: saying(/^spare .*0\/0 .*no peers$/m),
      stderr: '',
    }),
  );
});

test('the routes of many peers that close together go at once', async () => {
  await addSpeaker('many');
  const routes = [...referenceWorkload({ routers: 10 })];
  const addresses = Array.from({ length: 40 }, (_, index) => `127.0.1.${index + 1}`);
  for (const address of addresses) await gateway.addNeighbor('many', address);
  const peers = await Promise.all(addresses.map((address) => connect(address)));
  await Promise.all(peers.map((peer) => peer.announce(routes)));
  await eventually(async () =>
    expect(await gateway.json(`${gateway.bgpPath('many')}/global/state`)).toSatisfy(
      (state) => Object.values(state)[0]['total-paths'] === 4000,
    ),
  );
  const follower = await follow({ speaker: 'many' });
  follower.events.length = 0;

  await Promise.all(peers.map((peer) => peer.drop()));
  await waitFor(() => follower.routes.size === 0);
  // Peer by peer it would be 40 changes for each route. A slow machine may split the closes in two or three.
  expect(follower.events.filter(({ route }) => route).length).toBeLessThanOrEqual(3 * routes.length);
});

test('when NATS stays connected and stores nothing, every reader is told, and the cause is named', async () => {
  const { network, health } = deployment;
  const altoPort = await freePort();
  const alto = await startService('alto', ['--alto-port', `${altoPort}`, '--speaker', SPEAKER], {
    env: { BGPLS_NATS: nats.url },
  });
  onTestFinished(() => alto.stop());
  const follower = await follow();
  const limitMessages = (size) =>
    withJetStream(nats.url, ({ streams }) => streams.update('BGPLS_PEER', { max_msg_size: size }));
  await limitMessages(1);
  onTestFinished(() => limitMessages(-1).then(() => {}));
  network.startChurn();
  await network.churned(100);
  network.stopChurn();

  await eventually(async () => {
    expect(follower.events.at(-1)).toEqual({
      type: 'out-of-date',
      reason: 'a session service cannot publish to NATS',
    });
    expect(
      await gateway.request(`/api/v1/prefixes?speaker=${SPEAKER}`).then((response) => response.text()),
    ).toContain('cannot publish to NATS');
    expect(await isUpToDate()).toBe(false);
    expect(Math.max(...Object.values(await readLocRib(gateway)))).toBeLessThan(0);
    expect(await readyz(`http://127.0.0.1:${altoPort}`)).toMatchObject({
      status: 503,
      reasons: { topology: saying(/out of date/) },
    });
    expect(await readyz(health.sessions[0])).toMatchObject({
      status: 503,
      reasons: { nats: saying(/exceeds maximum/) },
    });
    expect(await readyz(gateway.url)).toMatchObject({
      status: 200,
      warnings: { collector: saying(/^session: cannot publish/) },
    });
  });
  await eventually(async () =>
    expect(await status()).toMatchObject({ code: 2, stderr: saying(/cannot publish routes.*session-0/) }),
  );

  await limitMessages(-1);
  await converges(deployment, nats.url);
  await eventually(() => assertFollows(follower, network.expected()));
  await eventually(async () =>
    expect(await readyz(gateway.url)).toEqual({ status: 200, ready: true, reasons: {} }),
  );
});

test('a subscriber that has stood still knows it before any event', async () => {
  const follower = await follow();
  expect(follower.outOfDate).toBeUndefined();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4100);
  expect([follower.synced, follower.outOfDate]).toEqual([true, expect.any(String)]);
  await waitFor(() => follower.synced && follower.outOfDate === undefined);
});

test('a full Redis takes withdrawals and removals, and the rest once there is room', async () => {
  await addSpeaker('full');
  const routes = [...referenceWorkload({ routers: 30 })];
  const [staying, closing, removed] = await Promise.all(
    [0, 1, 2].map(async (index) => {
      await gateway.addNeighbor('full', `127.0.2.${index + 1}`);
      const peer = await connect(`127.0.2.${index + 1}`);
      onTestFinished(() => peer.drop());
      await peer.announce(routes.slice(50 * index, 50 * index + 50));
      return peer;
    }),
  );
  await gateway.waitForRoutes('full', 150);
  const follower = await follow({ speaker: 'full' });
  const makeRoom = await setRedis('maxmemory', 1, 0);
  await eventually(async () =>
    expect(await readyz(deployment.health.ribs[0])).toMatchObject({
      status: 503,
      reasons: { 'redis-memory': saying(/maxmemory/) },
    }),
  );

  await staying.announce(routes.slice(150));
  await staying.withdraw(routes.slice(0, 10));
  await staying.announce([{ ...routes[11], linkState: { igpMetric: 4242 } }]);
  await closing.drop();
  await gateway.json(`${gateway.bgpPath('full')}/neighbors/neighbor=127.0.2.3`, { method: 'DELETE' });
  await removed.closed;
  await eventually(() => {
    expect(follower.routes.size).toBe(40);
    expect([...follower.routes.values()].some(({ decoded }) => decoded.linkState?.igpMetric === 4242)).toBe(
      true,
    );
    expect(follower.outOfDate).toMatch(/maxmemory/);
  });
  expect(await readyz(gateway.url)).toMatchObject({
    status: 200,
    warnings: { 'redis-memory': saying(/maxmemory/) },
  });
  expect(await (await gateway.request('/metrics')).text()).toMatch(
    /^bgpls_problem{check="redis-memory",severity="warning".* 1$/m,
  );
  expect(await status()).toMatchObject({ code: 2, stderr: saying(/maxmemory/) });
  // Stating the routes again and again would not help.
  const resyncs = async () =>
    /store-differs.* (\d+)/.exec(await (await fetch(`${deployment.health.sessions[0]}/metrics`)).text())?.[1];
  const before = await resyncs();
  // A new owner takes its leases in a full Redis too.
  await deployment.ribs[0].kill();
  const restarted = deployment.ribs[0].restart();
  await staying.withdraw(routes.slice(10, 20));
  await gateway.waitForRoutes('full', 30);
  expect(await resyncs()).toBe(before);

  await makeRoom();
  await restarted;
  await waitFor(() => follower.synced && follower.routes.size === 180);
  expect(staying.isUp).toBe(true);
});

test('a policy that can evict is a warning, and fails nothing', async () => {
  await setRedis('maxmemory', '4gb', 0);
  await setRedis('maxmemory-policy', 'allkeys-lru', 'noeviction');
  await eventually(async () => {
    const { code, stdout } = await status('--json');
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({
      code: 0,
      problems: [],
      warnings: [saying(/allkeys-lru/)],
    });
  });
});

test('routes that Redis has lost are refused, not shown as absent', async () => {
  const [rib] = deployment.ribs;
  await locRibConverges(deployment);
  rib.pause();
  onTestFinished(() => rib.resume());
  await redisCommand(
    redis.master,
    'DEL',
    ...Array.from({ length: 16 }, (_, index) => `bgpls:{p${index}}:loc:${SPEAKER}`),
  );
  expect(await isUpToDate()).toBe(false);
  await expect(gateway.json(LOC_RIB)).rejects.toThrow();
  rib.resume();
  await converges(deployment, nats.url);
});

test('a partition that eviction leaves with nothing but its progress does not pass for empty', async () => {
  const names = ['peers', 'tables', 'loc:*', 'adj:*'];
  const { network, ribs } = deployment;
  await converges(deployment, nats.url);
  const follower = await follow();
  await ribs[0].stop();
  await withRedis(redis.url, async (client) => {
    const keys = await Promise.all(names.map((name) => client.keys(`bgpls:{p*}:${name}`)));
    await client.del(keys.flat());
  });
  network.startChurn();
  await network.churned(300);
  network.stopChurn();
  await ribs[0].restart();
  await converges(deployment, nats.url);
  await eventually(() => assertFollows(follower, network.expected()));
});

test('routes that are lost while their session instance is frozen are known to be missing', async () => {
  const [session] = deployment.sessions;
  const follower = await follow();
  session.pause();
  onTestFinished(() => session.resume());
  await withRedis(redis.url, async (client) => client.del(await client.keys('bgpls:{p*')));
  await waitFor(async () => (await gateway.json('/api/v1/status')).sessionInstances.length === 0);
  await eventually(async () =>
    expect(await readyz(deployment.health.ribs[0])).toMatchObject({ status: 200 }),
  );
  // With its last claim gone, the empty table would otherwise be in step.
  const counts = await withStore((store) => store.routes.counts(SPEAKER));
  session.resume();
  expect(counts).toMatchObject({ installed: 0, upToDate: false });
  expect(follower.synced).toBe(false);
  await converges(deployment, nats.url);
  await eventually(() => assertFollows(follower, deployment.network.expected()));
});

describe('a failover of Redis', () => {
  test('to a replica that lacks the last configuration resets no session', async () => {
    await redis.stopReplication();
    await addSpeaker('late');
    await gateway.addNeighbor('late', '127.0.3.1');
    const peer = await connect('127.0.3.1');
    onTestFinished(() => peer.drop());
    await peer.announce(referenceWorkload({ routers: 2 }));
    await gateway.waitForRoutes('late', 20);
    const exported = await gateway.json('/rests/data?content=config');

    // The gateway that made the write is gone, so the copy must come from another service.
    await deployment.gateways[0].kill();
    await redis.failOver();
    await deployment.gateways[0].restart();
    await gateway.waitForRoutes('late', 20);
    expect(await gateway.json('/rests/data?content=config')).toEqual(exported);
    expect(deployment.logs()).toContain('Redis had lost the last changes of the configuration');
    expect(peer.isUp).toBe(true);
  });

  test('that leaves the address on a replica keeps the gateway in service, and says why nothing moves', async () => {
    const { health, network } = deployment;
    await converges(deployment, nats.url);
    await redis.demote();
    await eventually(async () => {
      for (const url of [...health.sessions, ...health.ribs])
        expect(await readyz(url)).toMatchObject({
          status: 503,
          reasons: { redis: saying(/read-only replica/) },
        });
      expect(await readyz(gateway.url)).toMatchObject({
        status: 200,
        warnings: { redis: saying(/read-only replica/) },
      });
      expect(await isUpToDate()).toBe(false);
    });
    await eventually(async () =>
      expect(await status()).toMatchObject({ code: 2, stderr: saying(/read-only replica/) }),
    );
    redis.moveAddress();
    await converges(deployment, nats.url);
    expect(network.sessions).toBe(3);
  });
});
