import { find, labelsOf } from '@bgpls/pcep';
import { SimulatedPcc } from '@bgpls/simulator';
import { eventually, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FEED, idOf, labRoutes, linkRoutes, PceLab, SPEAKER, through } from '../src/pce/lab.ts';
import { withRedis } from '../src/servers/redis-client.ts';

let lab;
let r1;
let session;
/** The labels of every command since the last look. With no hold-down, any doubt in the topology would show here. */
const sent = [];

beforeAll(async () => {
  lab = await PceLab.start('--hold-down', '0');
  r1 = new SimulatedPcc({ routerId: idOf(1), localAddress: idOf(1) });
  r1.onMessage = ({ objects }) =>
    void (find(objects, 'ero') && sent.push(labelsOf(find(objects, 'ero').hops)));
  r1.add({
    name: 'te',
    destination: idOf(4),
    labels: [],
    attributes: [{ kind: 'metric', metricType: 2, value: 0 }],
  });
  session = await r1.connect(lab.pcepPort);
  await lab.holding();
  await lab.addPolicy({ from: 'r1', to: 'r4', color: 1, metric: 'te', name: 'blue' });
  await movesOnlyTo(2);
});

afterAll(async () => {
  r1?.close();
  await lab?.stack.stop();
});

/** Both paths get exactly one command, and that for the best path. */
async function movesOnlyTo(router) {
  const both = [through(router), through(router)];
  await eventually(async () => {
    const { policies } = await lab.stack.json('/api/v1/policies');
    expect(policies.map(({ reportedLabels, problem }) => problem ?? reportedLabels)).toEqual(both);
  });
  expect(sent.splice(0)).toEqual(both);
}

test('a lost feed, and a table that is half sent, move nothing', async () => {
  await lab.peer.close();
  await lab.holding(/empty/);
  lab.peer = await lab.stack.connectPeer(FEED);
  await lab.peer.announce(labRoutes('2-4', '3-4'));
  await lab.holding(/still sending/);
  // A new preference takes a new path, which cannot be computed yet.
  const stored = await lab.stack.json('/rests/data/bgpls:policies?content=config');
  stored['bgpls:policies'].policy[0].preference = 200;
  expect(
    (await lab.stack.request('/rests/data/bgpls:policies', { method: 'PUT', body: stored })).status,
  ).toBe(204);
  // It waits 10 s for a topology, which is longer than the feeds take to count as settled.
  const { objects } = await r1.request(idOf(4));
  expect(objects[1]).toMatchObject({ kind: 'noPath', tlvs: [{ unavailable: true }] });
  expect((await lab.policy('te')).problem.kind).toBe('held');
  expect(r1.path('blue')).toMatchObject({ labels: through(2), preference: 100 });
  await lab.peer.announce(linkRoutes('3-4'));
  await lab.peer.endOfRib();
  await movesOnlyTo(3);
  expect(r1.path('blue').preference).toBe(200);
});

test('links that go with one of two feeds are not taken for failed', async () => {
  await lab.stack.addNeighbor(SPEAKER, '127.0.0.3');
  const other = await lab.stack.connectPeer('127.0.0.3');
  await other.announce(linkRoutes('2-4'));
  await other.endOfRib();
  await movesOnlyTo(2);
  await other.close();
  await lab.holding(/127.0.0.3 is down/);
  expect(sent).toEqual([]);
  await lab.stack.json('/api/v1/peers?address=127.0.0.3', { method: 'DELETE' });
  await movesOnlyTo(3);
});

test('a frozen PCE does not act on what has since been overtaken', async () => {
  lab.signal('pce', 'SIGSTOP');
  await lab.peer.withdraw(linkRoutes('3-4'));
  await waitFor(async () => (await lab.state()).instances.length === 0);
  await lab.peer.announce(linkRoutes('2-4'));
  await lab.stack.waitForRoutes(SPEAKER, labRoutes('3-4').length);
  lab.signal('pce', 'SIGCONT');
  await movesOnlyTo(2);
});

test('nor does one whose collector has lost its session service, or its routes and NATS', async () => {
  lab.signal('session', 'SIGKILL');
  await lab.holding(/./);
  lab.peer = await lab.stack.connectPeer(FEED);
  await lab.peer.announce(labRoutes('2-4', '3-4'));
  await withRedis(lab.stack.redisUrl, (client) => client.flushall());
  lab.signal('nats', 'SIGKILL');
  await lab.peer.announce(linkRoutes('3-4'));
  await lab.peer.endOfRib();
  await movesOnlyTo(3);
});

test('a PCE that starts anew takes its paths back, and creates none twice', async () => {
  lab.signal('pce', 'SIGKILL');
  await session.closed;
  await lab.peer.withdraw(linkRoutes('3-4'));
  await waitFor(() => r1.connect(lab.pcepPort));
  await movesOnlyTo(5);
  expect(r1.paths.size).toBe(2);
});
