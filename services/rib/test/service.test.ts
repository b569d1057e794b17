import {
  decodedBytes,
  openBus,
  peerBatchCodec,
  peerSubject,
  ribChangesCodec,
  withdrawalOf,
} from '@bgpls/bus';
import { decodeRoute, encodeRoute } from '@bgpls/linkstate';
import { createServiceContext, Repeater } from '@bgpls/runtime';
import { referenceWorkload } from '@bgpls/simulator';
import { openStore, pathChecksum, peerKey } from '@bgpls/store';
import { collect, eventually, startNats, startRedis, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { redisCommand } from '../../../packages/e2e/src/servers/redis-client.ts';
import { startRib } from '../src/index.ts';

const [a, b, c] = [...referenceWorkload({ routers: 2 })].slice(1).map((route) => {
  const { nlri, attributes } = encodeRoute(route);
  return { nlri, attributes, decoded: decodedBytes(nlri, attributes, {}) };
});
const context = createServiceContext('rib', { level: 'silent' });
let servers;
let rib;
let bus;
let store;

beforeAll(async () => {
  servers = await Promise.all([startNats(), startRedis()]);
  const [nats, redis] = [{ url: servers[0].url }, { url: servers[1].url, partitions: 1 }];
  rib = await startRib(
    { nats, redis, staleTime: 600, streamMegabytes: 8, streamAge: 600, natsReplicas: 1 },
    context,
  );
  [bus, store] = await Promise.all([openBus(nats, context.log), openStore(redis, context.log)]);
  await waitFor(async () => (await context.readiness.report()).ready);
});

afterAll(async () => {
  await Promise.all([rib.stop(), bus.close(), store.close()]);
  await Promise.all(servers.map((server) => server.stop()));
});

/** Plays a session service for a speaker of the test's own, and records what is published for it. */
async function scene(speaker) {
  const reader = await bus.ribStream.read(`bgpls.v1.rib.${speaker}.>`, 0, () => {});
  onTestFinished(() => reader.close());
  const [partition] = await store.partitions();
  const state = async (address) => (await partition.overview()).peers.get(peerKey({ speaker, address }));
  const publish = (batch) =>
    bus.peerStream.publish(peerSubject(0, batch.speaker, batch.address), peerBatchCodec.encode(batch));
  let sequence = 0;
  const passMarker = async () => {
    await publish({ speaker, address: '127.0.0.99', epoch: 1, sequence: ++sequence });
    await waitFor(async () => (await state('127.0.0.99'))?.sequence === sequence);
  };
  // Without a claim on its epoch, the peer's routes would turn stale by themselves.
  let epoch = 1;
  const claim = () =>
    store.sessions.renew({ id: speaker }, [], [{ peer: peerKey({ speaker, address: '127.0.0.1' }), epoch }]);
  // The renewal by which an instance joins vouches for nothing, so its routes are fresh only after the next.
  await claim();
  await claim();
  const claiming = new Repeater(
    100,
    async () => void (await claim()),
    () => {},
  );
  onTestFinished(() => claiming.stop());
  return {
    stopClaiming: () => claiming.stop().then(() => store.sessions.leave(speaker)),
    state: () => state('127.0.0.1'),
    /** Gives the changes that the batches caused. */
    async send(...batches) {
      epoch = Math.max(epoch, batches[0].epoch ?? 1);
      for (const batch of batches)
        await publish({ speaker, address: '127.0.0.1', epoch: 1, staleSeconds: 600, ...batch });
      await passMarker();
      await waitFor(async () => !(await state('127.0.0.1'))?.cleaning);
      // A commit begins only once the one before it is published.
      await passMarker();
      const routes = [];
      do routes.push(...reader.take().flatMap(({ data }) => ribChangesCodec.decode(data).routes));
      while (!(await reader.isDrained()));
      const name = ({ nlri }) => 'abc'[[a, b, c].findIndex((route) => route.nlri.equals(nlri))];
      return routes.map((route) => `${route.withdrawn ? '-' : route.stale ? '?' : '+'}${name(route)}`).sort();
    },
  };
}

const digestOf = (...routes) => ({
  count: routes.length,
  checksum: routes.reduce(
    (sum, { nlri, attributes }) => (sum + pathChecksum(nlri, 0, attributes)) % 2 ** 32,
    0,
  ),
});
const opening = (...routes) => ({ sequence: 1, begin: true, routes, digest: digestOf(...routes) });

test('duplicates, old epochs and unchanged routes publish nothing', async () => {
  const { send, state } = await scene('quiet');
  expect(await send({ ...opening(a), epoch: 5 })).toEqual(['+a']);
  expect(
    await send({ ...opening(b), epoch: 5 }, { epoch: 4, sequence: 2, routes: [withdrawalOf(a.nlri)] }),
  ).toEqual([]);
  expect(
    await send({ epoch: 5, sequence: 2, routes: [a, withdrawalOf(c.nlri)], digest: digestOf(a) }),
  ).toEqual([]);
  expect(await state()).toMatchObject({ sequence: 2, paths: 1, installed: 1, diverged: false });
});

test.for([
  ['a gap', { sequence: 3, digest: digestOf(a, b) }],
  ['a differing checksum', { sequence: 2, digest: digestOf(a, c) }],
])('%s asks for a resync, which publishes only the difference', async ([name, batch]) => {
  const { send, state } = await scene(name.replaceAll(' ', '-'));
  await send(opening(a, b), batch);
  expect((await state()).diverged).toBe(true);
  expect(await send({ ...opening(a, c), sequence: 4, complete: true })).toEqual(['+c', '-b']);
  expect(await state()).toMatchObject({ paths: 2, diverged: false });
});

test('a restart marks routes stale, and End-of-RIB sweeps those that did not return', async () => {
  const { send } = await scene('restart');
  await send(opening(a, b));
  expect(await send({ sequence: 2, down: true })).toEqual(['?a', '?b']);
  expect(await send({ ...opening(a), epoch: 2 })).toEqual(['+a']);
  expect(await send({ epoch: 2, sequence: 2, complete: true, digest: digestOf(a) })).toEqual(['-b']);
});

test('a rejected path is held but never installed', async () => {
  const { send } = await scene('loop');
  expect(await send(opening({ ...a, rejected: true }, b))).toEqual(['+b']);
  expect(await store.routes.counts('loop')).toMatchObject({ received: 2, accepted: 1, installed: 1 });
  expect(await store.routes.findInLocRib('loop', a.nlri)).toBeUndefined();
});

test("an Adj-RIB-In keeps a path's attributes as it leads, loses the lead and regains it", async () => {
  const { send } = await scene('lead');
  const held = async (address) => {
    const peer = { speaker: 'lead', address };
    const [[scanned]] = await collect(store.routes.adjRibIn(peer));
    expect(await store.routes.findInAdjRibIn(peer, a.nlri, 0)).toEqual(scanned);
    return scanned.attributes;
  };
  // The lower address wins.
  const rival = { address: '127.0.0.0', ...opening({ ...a, attributes: b.attributes }) };
  await send(opening(a));
  expect(await held('127.0.0.1')).toEqual(a.attributes);
  expect(await send(rival)).toEqual(['+a']);
  expect([await held('127.0.0.1'), await held(rival.address)]).toEqual([a.attributes, b.attributes]);
  await send({ address: rival.address, sequence: 2, routes: [withdrawalOf(a.nlri)] });
  expect(await held('127.0.0.1')).toEqual(a.attributes);
  expect(await store.routes.findInLocRib('lead', a.nlri)).toMatchObject({ attributes: a.attributes });
});

test.for([
  ['never had', () => encodeRoute({ ...decodeRoute(a.nlri, a.attributes), linkState: undefined }).attributes],
  [
    'has a malformed',
    () => {
      const { attributes } = encodeRoute({ ...decodeRoute(a.nlri, a.attributes), linkState: undefined });
      // Attribute 29, with a TLV that passes its end.
      return Buffer.concat([attributes, Buffer.from('801d0504470009ff', 'hex')]);
    },
  ],
])('a path that %s link-state attribute loses to one that has it', async ([name, attributesOf]) => {
  const speaker = name.replaceAll(' ', '-');
  const { send } = await scene(speaker);
  const attributes = attributesOf();
  const bare = { nlri: a.nlri, attributes, decoded: decodedBytes(a.nlri, attributes, {}) };
  // Its lower address would win.
  expect(await send({ address: '127.0.0.0', ...opening(bare) })).toEqual(['+a']);
  expect(await send(opening(a))).toEqual(['+a']);
  expect(await store.routes.findInLocRib(speaker, a.nlri)).toMatchObject({ peer: '127.0.0.1' });
});

test('an unreadable message is skipped', async () => {
  const { send } = await scene('noise');
  await bus.peerStream.publish(peerSubject(0, 'noise', 'x'), Buffer.from('not protobuf'));
  expect(await send(opening(a))).toEqual(['+a']);
});

test('the routes of a peer that no instance claims turn stale', async () => {
  const { send, state, stopClaiming } = await scene('orphan');
  await send(opening(a));
  expect(await store.routes.findInLocRib('orphan', a.nlri)).toMatchObject({ stale: false });
  await stopClaiming();
  await eventually(async () =>
    expect(await state()).toMatchObject({ live: false, cleaning: false, paths: 1 }),
  );
  expect(await store.routes.findInLocRib('orphan', a.nlri)).toMatchObject({ stale: true });
});

test('a table that outlived the keys that list it is emptied, and does not stop its partition', async () => {
  // No peer of this speaker is claimed, so nothing leads a new owner to its table.
  const open = (address, route) =>
    bus.peerStream.publish(
      peerSubject(0, 'evicted', address),
      peerBatchCodec.encode({ speaker: 'evicted', address, epoch: 1, ...opening(route) }),
    );
  const holdsOnly = ({ nlri }) =>
    eventually(async () =>
      expect((await collect(store.routes.locRib('evicted'))).flat()).toMatchObject([{ nlri }]),
    );
  await open('127.0.0.1', a);
  await holdsOnly(a);
  const [partition] = await store.partitions();
  const generationAfter = (before) =>
    waitFor(async () => {
      const { generation } = (await partition.overview()).progress;
      return generation > before && generation;
    });
  const first = await generationAfter(0);
  const { lease, meta, peers, tables } = partition.keys;
  await redisCommand(servers[1], 'DEL', lease, meta, peers, tables);
  const second = await generationAfter(first);
  await open('127.0.0.2', a);
  await generationAfter(second);
  await open('127.0.0.3', b);
  await holdsOnly(b);
});
