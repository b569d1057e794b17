import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import {
  decodeOpen,
  LINK_STATE_FAMILY,
  MessageType,
  Notifications,
  shutdownMessage,
  withShutdownMessage,
} from '@bgpls/bgp';
import { encodeEndOfRib } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LAB_AS, LAB_ROUTER_ID, Lab, LabNeighbor } from '../src/bgp/lab.ts';
import { RawPeer } from '../src/bgp/raw-peer.ts';

const ROUTES = [...referenceWorkload({ routers: 3 })];

let lab: Lab;
beforeAll(async () => {
  lab = await Lab.start();
});
afterAll(() => lab.stop());

const rawPeer = (localAddress) =>
  new RawPeer(connect({ host: '127.0.0.1', port: lab.stack.bgpPort, localAddress }));
async function farewell(peer) {
  const { notification } = await peer.closed;
  return notification ? `${notification.code}/${notification.subcode}` : 'none';
}

describe.concurrent('opening', () => {
  test('our OPEN offers what a collector needs, and unknown capabilities are ignored', async () => {
    const neighbor = await lab.newNeighbor({ timers: { config: { 'hold-time': 120 } } });
    const peer = await neighbor.connect({ capabilities: { unknown: [{ code: 200, value: Buffer.of(1) }] } });
    expect(peer.remoteOpen).toEqual({
      as: LAB_AS,
      holdTime: 120,
      bgpId: LAB_ROUTER_ID,
      capabilities: {
        families: [LINK_STATE_FAMILY],
        fourOctetAs: LAB_AS,
        routeRefresh: true,
        enhancedRouteRefresh: true,
        extendedMessages: true,
      },
    });
    expect((await neighbor.waitForSession()).session).toMatchObject({
      holdTime: 90,
      direction: 'inbound',
      localPort: lab.stack.bgpPort,
      capabilities: ['ASN32', 'MPBGP', 'ROUTE-REFRESH', 'EXTENDED-MESSAGES'],
    });
  });

  test('a connection from an address that is no neighbour is closed and logged', async () => {
    const address = lab.newAddress();
    const stranger = rawPeer(address);
    await stranger.ended;
    expect(stranger.received).toEqual([]);
    await lab.waitForLog(`from ${address}: it is not a configured neighbour`);
  });

  test.each([
    [
      'another AS',
      (peer) => peer.sendOpen({ as: 1, capabilities: { families: [LINK_STATE_FAMILY] } }),
      '2/2',
      'AS is 1, but 65000',
    ],
    ['our identifier', (peer) => peer.sendOpen({ bgpId: LAB_ROUTER_ID }), '2/3', 'our BGP identifier'],
    [
      'no link-state',
      (peer) => peer.sendOpen({ capabilities: { families: [] } }),
      '2/7',
      'link-state address family',
    ],
    ['an UPDATE before its OPEN', (peer) => peer.socket.write(encodeEndOfRib()), '5/1', 'unexpected UPDATE'],
    ['HTTP', (peer) => peer.socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'), '1/1', 'marker'],
  ])('a peer with %s is refused, and its state says why', async (_, act, notification, text) => {
    const neighbor = await lab.newNeighbor();
    const peer = rawPeer(neighbor.address);
    act(peer);
    expect(await peer.ended).toBe(notification);
    const status = await neighbor.waitFor(({ lastError }) => lastError);
    expect(status).toMatchObject({ state: 'ACTIVE', lastError: { text: expect.stringContaining(text) } });
  });

  test('a silent connection shows as OPENSENT, and does not keep the real one out', async () => {
    const neighbor = await lab.newNeighbor();
    const silent = rawPeer(neighbor.address);
    await neighbor.waitFor(({ state }) => state === 'OPENSENT');
    await neighbor.connect();
    expect(await silent.ended).toBe('6/7');
  });

  test('an active neighbour is dialled from the local address, with the local AS, and again after a loss', async () => {
    const [address, localAddress] = [lab.newAddress(), lab.newAddress()];
    const [listener, dialling] = await lab.newListener(address, { 'local-address': localAddress });
    const config = { 'peer-type': 'EXTERNAL', 'peer-as': 64_500, 'local-as': 4_200_000_000 };
    const neighbor = await lab.newNeighbor({ ...dialling, config }, address);
    const peer = await listener.accept({ as: 64_500 });
    expect(peer.remoteOpen.as).toBe(4_200_000_000);
    expect((await neighbor.waitForSession()).session).toMatchObject({ direction: 'outbound', localAddress });
    await peer.drop();
    await (await listener.accept({ as: 64_500 })).announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
  });

  test('a neighbour is dialled over IPv6', async () => {
    const [listener, dialling] = await lab.newListener('::1');
    const neighbor = await lab.newNeighbor(dialling, '::1');
    await (await listener.accept()).announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    expect((await neighbor.waitForSession()).session.localAddress).toBe('::1');
  });

  test('TTL security refuses a connection with an ordinary TTL', async () => {
    const neighbor = await lab.newNeighbor({ config: { 'bgpls:ttl-security': 1 } });
    await expect(neighbor.connect()).rejects.toThrow('closed the connection');
    await lab.waitForLog(`from ${neighbor.address}: its TTL is`, 'at least 255');
  });
});

describe.concurrent('a collision', () => {
  test.each([
    ['10.0.0.1', 'outbound', 'outbound'],
    ['10.0.0.1', 'inbound', 'outbound'],
    ['200.0.0.1', 'outbound', 'inbound'],
    ['200.0.0.1', 'inbound', 'inbound'],
  ])('with %s, whose first OPEN comes %s, keeps the %s connection', async (bgpId, first, survivor) => {
    const address = lab.newAddress();
    const server = createServer();
    await once(server.listen(0, address), 'listening');
    const dialled = once(server, 'connection');
    const neighbor = await lab.newNeighbor(
      { transport: { config: { 'remote-port': server.address().port } } },
      address,
    );
    const peers = { outbound: new RawPeer((await dialled)[0]), inbound: rawPeer(address) };
    server.close();
    const other = { outbound: 'inbound', inbound: 'outbound' };
    for (const peer of Object.values(peers)) decodeOpen(await peer.waitForMessage(MessageType.open));

    peers[first].sendOpen({ bgpId });
    await peers[first].waitForMessage(MessageType.keepalive);
    peers[other[first]].sendOpen({ bgpId });
    expect(await peers[other[survivor]].ended).toBe('6/7');
    peers[survivor].sendKeepalive();
    expect((await neighbor.waitForSession()).session.direction).toBe(survivor);
  });

  test('with an established session closes the new connection', async () => {
    const neighbor = await lab.newNeighbor();
    const peer = await neighbor.connect();
    await neighbor.waitForSession();
    await expect(neighbor.connect()).rejects.toMatchObject({ notification: { code: 6, subcode: 7 } });
    await peer.announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
  });
});

describe.concurrent('an operator', () => {
  async function feeding(members) {
    const neighbor = await lab.newNeighbor(members);
    const peer = await neighbor.connect();
    await peer.announce(ROUTES);
    await neighbor.speaker.waitForRoutes(ROUTES.length);
    return { neighbor, peer, speaker: neighbor.speaker };
  }

  test('restarts a neighbour by changing it, but not by describing it or by changing another', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await neighbor.change({
      config: { description: 'core 1' },
      transport: { config: { 'mtu-discovery': true } },
    });
    await speaker.addNeighbor();
    await neighbor.waitFor(({ ignoredSettings }) =>
      ignoredSettings.includes('transport/config/mtu-discovery'),
    );
    await lab.waitForLog(neighbor.address, 'transport/config/mtu-discovery');
    expect(peer.isUp).toBe(true);

    await neighbor.change({ timers: { config: { 'hold-time': 30 } } });
    expect(await farewell(peer)).toBe('6/6');
    await speaker.waitForRoutes(0);
    expect((await neighbor.connect()).remoteOpen.holdTime).toBe(30);
  });

  test('disables a neighbour with a message, and enables it again', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await neighbor.change({
      config: { 'bgpls:enabled': false, 'bgpls:shutdown-message': 'Wartung, zurück um 3' },
    });
    expect(await farewell(peer)).toBe('6/2');
    expect(shutdownMessage(peer.notification)).toBe('Wartung, zurück um 3');
    await speaker.waitForRoutes(0);
    await neighbor.waitFor(({ state, idleReason }) => state === 'IDLE' && idleReason.includes('disabled'));
    await expect(neighbor.connect()).rejects.toThrow('closed the connection');

    await neighbor.change({ config: { 'bgpls:enabled': true } });
    await neighbor.waitFor(({ state }) => state === 'ACTIVE');
    await neighbor.connect();
  });

  test('removes a neighbour', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await lab.stack.json(neighbor.path, { method: 'DELETE' });
    expect(await farewell(peer)).toBe('6/3');
    await speaker.waitForRoutes(0);
  });

  test('resets a session', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await neighbor.reset();
    expect(await farewell(peer)).toBe('6/4');
    await speaker.waitForRoutes(0);
    await neighbor.waitFor(({ lastDown }) => lastDown?.cause === 'reset');
  });

  test("reads the router's shutdown message", async () => {
    const { neighbor, peer, speaker } = await feeding();
    await peer.close(withShutdownMessage(Notifications.administrativeShutdown, 'upgrade\n"2 h"'));
    const { lastDown } = await neighbor.waitFor((status) => status.lastDown);
    expect(lastDown).toMatchObject({
      shutdownMessage: 'upgrade\n"2 h"',
      notification: { direction: 'received', code: 6, subcode: 2 },
    });
    await speaker.waitForRoutes(0);
  });

  test('limits prefixes: the peer stays down until it is reset', async () => {
    const { neighbor, peer, speaker } = await feeding({ config: { 'bgpls:max-prefixes': ROUTES.length } });
    await peer.announce(ROUTES);
    await peer.announce([...referenceWorkload({ routers: 3, firstRouter: 10 })].slice(0, 1));
    expect(await farewell(peer)).toBe('6/1');
    expect(peer.notification.data.toString('hex')).toBe('4004470000001e');
    await speaker.waitForRoutes(0);
    const status = await neighbor.waitFor(({ state }) => state === 'IDLE');
    expect(status.messages.received.update).toBe(2 * ROUTES.length + 1);
    await expect(neighbor.connect()).rejects.toThrow('closed the connection');
    await neighbor.reset();
    await neighbor.connect();
  });

  test('limits prefixes with a restart time: the peer may come back', async () => {
    const neighbor = await lab.newNeighbor({
      config: { 'bgpls:max-prefixes': 1, 'bgpls:prefix-limit-restart-time': 1 },
    });
    const peer = await neighbor.connect();
    await peer.announce(ROUTES.slice(0, 2));
    expect(await farewell(peer)).toBe('6/1');
    await neighbor.waitFor(({ state, lastDown }) => state === 'ACTIVE' && lastDown);
    await neighbor.connect();
  });

  test('lets dynamic neighbours in from a prefix', async () => {
    const speaker = await lab.newSpeaker();
    await speaker.addDynamicNeighbors('127.0.9.0/24', { timers: { config: { 'hold-time': 60 } } });
    const configured = await speaker.addNeighbor({}, '127.0.9.1');
    const dynamic = new LabNeighbor(speaker, '127.0.9.2');

    const [staying, leaving] = [await configured.connect(), await dynamic.connect()];
    expect([staying.remoteOpen.holdTime, leaving.remoteOpen.holdTime]).toEqual([90, 60]);
    await leaving.announce(ROUTES);
    await speaker.waitForRoutes(ROUTES.length);
    expect((await dynamic.waitForSession()).dynamic).toBe(true);
    await expect(new LabNeighbor(speaker, '127.0.10.2').connect()).rejects.toThrow('closed the connection');

    await lab.stack.json(`${speaker.path}/global/bgpls:dynamic-neighbors`, { method: 'DELETE' });
    expect(await farewell(leaving)).toBe('6/3');
    await speaker.waitForRoutes(0);
    expect(staying.isUp).toBe(true);
  });
});
