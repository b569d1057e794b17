import { once } from 'node:events';
import { createServer } from 'node:net';
import { encodeRouteRefresh, LINK_STATE_FAMILY, Notifications, withShutdownMessage } from '@bgpls/bgp';
import { readUpdate } from '@bgpls/linkstate';
import { freePort, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { generateNetwork, referenceWorkload, runDemoFeed, SimulatedPeer } from '../src/index.ts';

const [ROUTE] = referenceWorkload({ routers: 2 });

async function listen(options) {
  const listener = await SimulatedPeer.listen({ as: 65_010, ...options });
  onTestFinished(() => listener.close());
  return listener;
}

async function pair(collectorOptions, routerOptions) {
  const listener = await listen(collectorOptions);
  return Promise.all([listener.accept(), SimulatedPeer.connect({ port: listener.port, ...routerOptions })]);
}

async function updates(collector, count, layout = {}) {
  await waitFor(() => collector.received.length > count);
  return collector.received.slice(1).map((message) => readUpdate(message, layout));
}

test('takes the AS of the other end, and sends in the order of the calls', async () => {
  const [collector, router] = await pair();
  expect(collector.remoteOpen).toMatchObject({ as: 65_010, bgpId: '10.0.0.1' });
  await Promise.all([router.announce([ROUTE]), router.withdraw([ROUTE]), router.endOfRib()]);
  const [announcement, withdrawal, end] = await updates(collector, 3);
  expect(announcement.announced[0].decoded).toEqual(ROUTE);
  expect(withdrawal.withdrawn[0].nlri).toEqual(announcement.announced[0].nlri);
  expect(end.endOfRib).toBe(true);
});

test('adapts UPDATEs to eBGP, two-octet AS numbers and ADD-PATH', async () => {
  const addPath = [{ ...LINK_STATE_FAMILY, send: true, receive: true }];
  const [collector, router] = await pair(
    { capabilities: { addPath, fourOctetAs: undefined } },
    { as: 7, capabilities: { addPath } },
  );
  await router.announce([ROUTE], { pathId: 9 });
  const [{ announced, faults }] = await updates(collector, 1, {
    twoOctetAs: true,
    addPath: true,
    external: true,
  });
  expect(faults).toEqual([]);
  expect(announced).toMatchObject([{ pathId: 9, decoded: { path: { asPath: [{ asns: [7] }] } } }]);
});

test('says why a session ended, and refuses to send afterwards', async () => {
  const [collector, router] = await pair();
  await collector.close(withShutdownMessage(Notifications.administrativeShutdown, 'bye\x1b[2J'));
  await router.closed;
  await expect(router.endOfRib()).rejects.toThrow('administrative shutdown (6/2): "bye\\x1b[2J"');
});

test('says why a session never came up', async () => {
  await expect(SimulatedPeer.connect({ port: await freePort() })).rejects.toThrow('nothing listens there');
  const server = createServer((socket) => socket.resume().end('HTTP/1.1 400 Bad Request\r\n\r\n'));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await expect(SimulatedPeer.connect({ port: server.address().port })).rejects.toThrow('not valid BGP');
});

test('the demo feed changes links, answers a refresh, and reconnects', async () => {
  const count = [...generateNetwork({ routers: 4 }).routes()].length;
  const listener = await listen();
  const stop = new AbortController();
  const reasons = [];
  const feed = (changeSeconds) =>
    runDemoFeed({
      port: listener.port,
      routers: 4,
      signal: stop.signal,
      changeSeconds,
      onDown: (reason) => reasons.push(reason),
    });
  const feeds = [feed(0)];

  const first = await listener.accept();
  expect((await updates(first, count + 1)).at(-1).endOfRib).toBe(true);
  await first.send(encodeRouteRefresh({ ...LINK_STATE_FAMILY, subtype: 0 }));
  await updates(first, 2 * count + 1);
  await first.drop();
  const second = await listener.accept();
  expect(await updates(second, count + 1)).toHaveLength(count + 1);
  expect(reasons).toEqual(['the other end closed the connection']);

  feeds.push(feed(0.05));
  const [change] = (await updates(await listener.accept(), count + 2)).slice(count + 1);
  expect(change.announced[0].decoded).toEqual(generateNetwork({ routers: 4 }).nextChange().announce[0]);

  stop.abort();
  await Promise.all(feeds);
  expect((await second.closed).notification).toEqual(Notifications.administrativeShutdown);
});
