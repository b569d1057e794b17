import {
  decodeRouteRefresh,
  encodeRouteRefresh,
  frameMessage,
  LINK_STATE_FAMILY,
  MessageType,
  messageType,
} from '@bgpls/bgp';
import { encodeAnnouncement, encodeEndOfRib, encodeNlri } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { eventually, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LAB_AS, LAB_ROUTER_ID, Lab, LabNeighbor } from '../src/bgp/lab.ts';

const ROUTES = [...referenceWorkload({ routers: 3 })];
const ALL = ROUTES.length;
const IPV4 = { afi: 1, safi: 1 };
const EXTERNAL = { config: { 'peer-type': 'EXTERNAL', 'peer-as': 64_500 } };

const announcement = ({ nlri, path, linkState }, options) =>
  encodeAnnouncement({ nlri: [nlri], path, linkState }, options);
const withPath = (route, path) => ({ ...route, path: { ...route.path, ...path } });
const through = (...asns) => ({ asPath: [{ type: 'sequence', asns }], localPref: undefined });
const families = (...entries) => ({ 'afi-safis': { 'afi-safi': entries } });
const received = (peer, type) => peer.received.filter((message) => messageType(message) === type);

let lab: Lab;
beforeAll(async () => {
  lab = await Lab.start();
});
afterAll(() => lab.stop());

async function feeding(members, session) {
  const neighbor = await lab.newNeighbor(members);
  const peer = await neighbor.connect(session);
  await peer.announce(ROUTES);
  await peer.endOfRib();
  await neighbor.speaker.waitForRoutes(ALL);
  return { neighbor, peer, speaker: neighbor.speaker };
}

describe.concurrent('routes', () => {
  test('from two peers are in the Loc-RIB once, and losing one peer loses none', async () => {
    const { neighbor: first, peer, speaker } = await feeding();
    const second = await speaker.addNeighbor();
    const other = await second.connect();
    await other.announce(ROUTES);
    await waitFor(async () => (await second.adjRibIn()).length === ALL);
    const senders = async () => (await speaker.locRib()).map((route) => route.peer);
    expect(await senders()).toEqual(Array(ALL).fill(first.address));

    await peer.drop();
    for (let now = await senders(); now.includes(first.address); now = await senders())
      expect(now).toHaveLength(ALL);
    expect(await senders()).toEqual(Array(ALL).fill(second.address));
    expect(await lab.stack.totalPrefixes(speaker.name)).toBe(ALL);
    await other.drop();
    await speaker.waitForRoutes(0);
  });

  test.each([
    ['falls silent', { holdTime: 6 }, (peer) => peer.stopKeepalives(), 'hold-timer-expired'],
    ['drops the connection', {}, (peer) => peer.drop(), 'connection-failed'],
    [
      'dies in the middle of a message',
      {},
      (peer) => peer.send(announcement(ROUTES[0]).subarray(0, 40)).then(() => peer.drop()),
      'connection-failed',
    ],
    ['sends noise', {}, (peer) => peer.send(Buffer.alloc(100)), 'message-error'],
  ])('go when their peer %s', async (_, session, die, cause) => {
    const { neighbor, peer, speaker } = await feeding({}, session);
    await die(peer);
    await speaker.waitForRoutes(0);
    expect(await neighbor.adjRibIn()).toEqual([]);
    expect((await neighbor.waitFor(({ lastDown }) => lastDown)).lastDown.cause).toBe(cause);
  });

  test('arrive whole from a stream that is written in odd pieces, an extended message among them', async () => {
    const neighbor = await lab.newNeighbor();
    const peer = await neighbor.connect();
    const many = [...referenceWorkload({ routers: 20, firstRouter: 100 })].map(({ nlri }) => nlri);
    const extended = encodeAnnouncement({ nlri: many, path: ROUTES[0].path });
    expect(extended.length).toBeGreaterThan(4096);
    const stream = Buffer.concat([...ROUTES.map((route) => announcement(route)), extended]);
    for (let offset = 0, size = 1; offset < stream.length; offset += size++)
      await peer.send(stream.subarray(offset, offset + size));
    await neighbor.speaker.waitForRoutes(ALL + many.length);
  });

  test('from a peer with two-octet AS numbers are read', async () => {
    const { neighbor } = await feeding(EXTERNAL, { as: 64_500, capabilities: { fourOctetAs: undefined } });
    expect((await neighbor.adjRibIn())[0].twoOctetAs).toBe(true);
  });

  test.each([
    ['our originator ID', {}, { originatorId: LAB_ROUTER_ID }, true],
    ['our cluster ID', {}, { originatorId: '10.9.9.9', clusterList: ['10.8.8.8', LAB_ROUTER_ID] }, true],
    ['our AS, over eBGP', EXTERNAL, through(64_500, LAB_AS), true],
    ['our AS, over iBGP', {}, through(64_500, LAB_AS), false],
  ])('with %s are checked for a loop', async (_, members, path, looped) => {
    const { neighbor, peer, speaker } = await feeding(members, { as: members.config?.['peer-as'] });
    await peer.announce([withPath(ROUTES[0], path)]);
    await peer.withdraw([ROUTES[1]]);
    await speaker.waitForRoutes(ALL - 1 - Number(looped));
    const status = await neighbor.waitFor(({ prefixesReceived }) => prefixesReceived === ALL - 1);
    expect(status.loopedAnnouncements).toBe(Number(looped));
    await eventually(async () => {
      const held = await neighbor.adjRibIn();
      expect([held.length, held.filter(({ rejected }) => rejected).length]).toEqual([
        ALL - 1,
        Number(looped),
      ]);
    });
  });

  test('with path IDs are held side by side, and the better one is chosen', async () => {
    const capabilities = { addPath: [{ ...LINK_STATE_FAMILY, send: true, receive: false }] };
    const { neighbor, peer, speaker } = await feeding(
      families({ 'afi-safi-name': 'LINKSTATE', receive: true }),
      { capabilities },
    );
    const waitForChosen = (pathId) =>
      eventually(async () =>
        expect((await speaker.locRib()).map((route) => route.pathId)).toEqual(Array(ALL).fill(pathId)),
      );
    await peer.announce(
      ROUTES.map((route) => withPath(route, { localPref: 200 })),
      { pathId: 7 },
    );
    await waitForChosen(7);
    expect(await neighbor.adjRibIn()).toHaveLength(2 * ALL);
    await peer.withdraw(ROUTES, { pathId: 7 });
    await waitForChosen(1);
  });
});

describe.concurrent('graceful restart', () => {
  const helping = (more) => ({ 'graceful-restart': { config: { enabled: true, ...more } } });
  const restarts = ({ restartTime = 300, forwardingPreserved = true } = {}) => ({
    capabilities: {
      gracefulRestart: {
        restarting: false,
        restartTime,
        families: [{ ...LINK_STATE_FAMILY, forwardingPreserved }],
      },
    },
  });

  async function restarting(members = helping()) {
    const fed = await feeding(members, restarts());
    await fed.peer.drop();
    await fed.neighbor.waitFor(({ gracefulRestart }) => gracefulRestart.peerRestarting);
    await fed.speaker.waitForRoutes(0, ALL);
    return fed;
  }

  test('we offer only to help, and send End-of-RIB', async () => {
    const { peer } = await feeding(helping({ 'restart-time': 45 }), restarts());
    expect(peer.remoteOpen.capabilities.gracefulRestart).toEqual({
      restarting: false,
      restartTime: 45,
      families: [],
    });
    expect(received(peer, MessageType.update)).toEqual([encodeEndOfRib()]);
  });

  test('a new connection replaces the old one without a NOTIFICATION, and End-of-RIB sweeps the rest', async () => {
    const { neighbor, peer, speaker } = await feeding(helping(), restarts());
    const next = await neighbor.connect(restarts());
    expect((await peer.closed).notification).toBeUndefined();
    await next.announce(ROUTES.slice(5));
    await speaker.waitForRoutes(ALL - 5, 5);
    await next.endOfRib();
    await speaker.waitForRoutes(ALL - 5);
  });

  test('holds the routes of a dynamic neighbour too', async () => {
    const speaker = await lab.newSpeaker();
    await speaker.addDynamicNeighbors('127.0.9.0/24', helping());
    const peer = await lab.stack.connectPeer('127.0.9.1', restarts());
    await peer.announce(ROUTES);
    await speaker.waitForRoutes(ALL);
    await peer.drop();
    const neighbor = new LabNeighbor(speaker, '127.0.9.1');
    await neighbor.waitFor(({ gracefulRestart }) => gracefulRestart.peerRestarting);
    await (await neighbor.connect(restarts())).announce(ROUTES.slice(5));
    await speaker.waitForRoutes(ALL - 5, 5);
  });

  test.each([
    ['it is not enabled here', {}, restarts(), (peer) => peer.drop()],
    ['the peer did not offer it', helping(), {}, (peer) => peer.drop()],
    ['a NOTIFICATION ended the session', helping(), restarts(), (peer) => peer.close()],
    ['the restart time has passed', helping(), restarts({ restartTime: 1 }), (peer) => peer.drop()],
  ])('keeps no routes if %s', async (_, members, session, end) => {
    const { peer, speaker } = await feeding(members, session);
    await end(peer);
    await speaker.waitForRoutes(0);
  });

  test.each([
    [
      'comes back without its forwarding state',
      {},
      (neighbor) => neighbor.connect(restarts({ forwardingPreserved: false })),
    ],
    ['comes back without the capability', {}, (neighbor) => neighbor.connect()],
    [
      'sends no End-of-RIB in the stale time',
      { 'stale-routes-time': 1 },
      (neighbor) => neighbor.connect(restarts()),
    ],
    ['is removed', {}, (neighbor) => lab.stack.json(neighbor.path, { method: 'DELETE' })],
  ])('stale routes go if the peer %s', async (_, settings, act) => {
    const { neighbor, speaker } = await restarting(helping(settings));
    await act(neighbor);
    await speaker.waitForRoutes(0);
  });
});

describe.concurrent('route refresh', () => {
  const enhanced = { capabilities: { enhancedRouteRefresh: true } };
  const refresh = (subtype) => encodeRouteRefresh({ ...LINK_STATE_FAMILY, subtype });

  test('sweeps what the peer does not send again between the marks', async () => {
    const { neighbor, peer, speaker } = await feeding({}, enhanced);
    await neighbor.requestRefresh();
    expect(await waitFor(() => received(peer, MessageType.routeRefresh)[0])).toEqual(refresh(0));
    await peer.send([refresh(2), refresh(9), refresh(1)]);
    await peer.announce(ROUTES.slice(5));
    await peer.send(refresh(2));
    await speaker.waitForRoutes(ALL - 5);
    await lab.waitForLog(`"${neighbor.address}"`, 'subtype 9 is unknown');
  });

  test('that never ends is swept after the stale time', async () => {
    const { peer, speaker } = await feeding(
      { 'graceful-restart': { config: { 'stale-routes-time': 1 } } },
      enhanced,
    );
    await peer.send(refresh(1));
    await speaker.waitForRoutes(0);
  });

  test("is answered with the two marks when it is the peer's request", async () => {
    const { peer } = await feeding({}, enhanced);
    await peer.send(refresh(0));
    await eventually(() =>
      expect(
        received(peer, MessageType.routeRefresh).map((each) => decodeRouteRefresh(each).subtype),
      ).toEqual([1, 2]),
    );
  });

  test('is not asked of a peer that lacks it', async () => {
    const { neighbor } = await feeding({}, { capabilities: { routeRefresh: false } });
    await expect(neighbor.requestRefresh()).rejects.toThrow('does not support route refresh');
  });
});

describe.concurrent('faults', () => {
  const [node] = ROUTES;
  const badAttribute = announcement({ ...node, linkState: Buffer.from('040200ff61', 'hex') });
  const tooLong = encodeNlri(node.nlri);
  tooLong.writeUInt16BE(tooLong.length + 50, 2);
  const badNlri = encodeAnnouncement({ nlri: [tooLong], path: node.path });

  test('are all counted, logged once, and the last few kept, while the session and the route stay', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await peer.send(Array(100).fill(badAttribute));
    const status = await neighbor.waitFor(({ erroneousUpdates }) => erroneousUpdates === 100);
    expect(status).toMatchObject({ state: 'ESTABLISHED', faults: { 'tlv-overrun': 100 } });
    const hex = badAttribute.toString('hex');
    const fault = {
      action: 'attribute-discard',
      offset: badAttribute.indexOf('040200ff61', 'hex'),
      path: expect.stringContaining('attribute 29'),
      hex,
    };
    expect(status.faultyMessages).toEqual(Array(5).fill(expect.objectContaining(fault)));
    await lab.waitForLog(`"${neighbor.address}"`, hex);
    expect(lab.logLines(`"${neighbor.address}"`, 'faulty UPDATE')).toHaveLength(1);
    await speaker.waitForRoutes(ALL);
  });

  test('in NLRI lengths reset a session that has link-state alone', async () => {
    const { neighbor, peer, speaker } = await feeding();
    await peer.send(badNlri);
    expect((await peer.closed).notification.code).toBe(3);
    await speaker.waitForRoutes(0);
    const status = await neighbor.waitFor(({ lastDown }) => lastDown);
    expect(status.faultyMessages).toMatchObject([{ code: 'nlri-length', action: 'session-reset' }]);
  });

  test('in NLRI lengths disable link-state where the session has another family', async () => {
    const members = families({ 'afi-safi-name': 'LINKSTATE' }, { 'afi-safi-name': 'IPV4-UNICAST' });
    const { neighbor, peer, speaker } = await feeding(members, {
      capabilities: { families: [IPV4, LINK_STATE_FAMILY] },
    });
    // ORIGIN, an empty AS_PATH, NEXT_HOP and 10.0.0.0/8.
    const ipv4Route = frameMessage(
      MessageType.update,
      Buffer.from('0000000e400101004002004003040a000001080a', 'hex'),
    );
    await peer.send([ipv4Route, badNlri]);
    await peer.announce(ROUTES);
    const status = await neighbor.waitFor(({ messages }) => messages.received.update === 2 * ALL + 3);
    expect(status).toMatchObject({
      state: 'ESTABLISHED',
      session: { linkStateActive: false },
      faultyMessages: [{ code: 'nlri-length', action: 'afi-safi-disable' }],
    });
    await speaker.waitForRoutes(0);

    await neighbor.reset();
    await (await neighbor.connect()).announce(ROUTES);
    await speaker.waitForRoutes(ALL);
  });

  test('with attribute 99 name the setting, which takes effect with no reset', async () => {
    const { neighbor, peer } = await feeding();
    const drafted = announcement(node, { attribute99: true });
    await peer.send(drafted);
    await lab.waitForLog(`"${neighbor.address}"`, 'iana-linkstate-attribute-type');
    const name = 'bgp-linkstate-app-config:bgp-linkstate-app-config';
    await lab.stack.json(`/rests/data/${name}`, {
      method: 'PUT',
      body: { [name]: { 'iana-linkstate-attribute-type': false } },
    });
    // A later change that shows proves that this one has been applied.
    await neighbor.speaker.addNeighbor();
    await peer.send(drafted);
    const status = await neighbor.waitFor(({ messages }) => messages.received.update === ALL + 3);
    expect(status).toMatchObject({
      establishedTransitions: 1,
      state: 'ESTABLISHED',
      faults: { 'attribute-99': 1 },
    });
  });
});
