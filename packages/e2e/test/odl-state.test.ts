import { encodeNotification } from '@bgpls/bgp';
import { generateNetwork, type SimulatedPeer } from '@bgpls/simulator';
import { eventually, hasTool, startStack } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { jsonLeaves } from '../src/leaves.ts';
import {
  LEGACY_TABLE,
  legacyBgp,
  legacyLocRib,
  legacyRib,
  locRib,
  ROUTES,
  rib,
  ribPeer,
  routeEntry,
  TABLE,
  TOPOLOGIES,
  topologyBody,
} from '../src/odl-urls.ts';
import { announcement, nodeNlri, routeKey, tlv } from '../src/route-samples/wire.ts';
import { checkExtras, checkOperation } from '../src/yang.ts';

const LINK_STATE = {
  afi: 'bgp-linkstate:linkstate-address-family',
  safi: 'bgp-linkstate:linkstate-subsequent-address-family',
};
const ROUTE_REFRESH = 5;

const stack = await startStack();
afterAll(() => stack.stop());

const statusOf = async (path) => (await stack.request(path)).status;
const neighborOf = async (speaker, address) =>
  (await stack.json(`${stack.bgpPath(speaker)}/neighbors/neighbor=${address}?content=nonconfig`))[
    'bgp-openconfig-extensions:neighbor'
  ][0];
const expectNeighbor = (speaker, address, expected) =>
  eventually(async () => expect(await neighborOf(speaker, address)).toMatchObject(expected));
const keysAt = async (path) =>
  jsonLeaves(await stack.json(path)).flatMap((leaf) => /\/route-key=(.*)/.exec(leaf)?.[1] ?? []);

test('an idle RIB has empty tables, whose routes container only legacy URLs have', async () => {
  await stack.addSpeaker('idle');
  await stack.addNeighbor('idle', '127.0.4.1');
  const attributes = { uptodate: false };
  const ipv4 = {
    afi: 'bgp-types:ipv4-address-family',
    safi: 'bgp-types:unicast-subsequent-address-family',
    attributes,
  };
  expect(await stack.json(rib('idle'))).toEqual({
    'bgp-rib:rib': [{ id: 'idle', 'loc-rib': { tables: [ipv4, { ...LINK_STATE, attributes }] } }],
  });
  expect(await stack.json(`${legacyRib('idle')}/loc-rib/${LEGACY_TABLE}`)).toEqual({
    tables: [{ ...LINK_STATE, attributes, 'bgp-linkstate:linkstate-routes': {} }],
  });
  const paths = [
    legacyLocRib('idle'),
    `${rib('idle')}/loc-rib/${TABLE}`,
    locRib('idle'),
    ribPeer('idle', '127.0.4.1'),
    legacyLocRib('none'),
  ];
  expect(await Promise.all(paths.map(statusOf))).toEqual([200, 200, 409, 409, 404]);
});

describe('with two peers in a group', () => {
  const [speaker, first, second] = ['state', '127.0.4.2', '127.0.4.3'];
  const [shared, looped, faulty] = [nodeNlri(), nodeNlri(), nodeNlri()];
  const faultyUpdate = announcement({ nlri: faulty, linkState: '0402 0009 41' });
  const peerRef = (address, name = speaker) =>
    `/bgp-rib:bgp-rib/rib[id='${name}']/peer[peer-id='bgp://${address}']`;
  const call = (name, input) =>
    stack.request(`/rests/operations/bgp-peer-rpc:${name}`, { method: 'POST', body: { input } });
  let peers: SimulatedPeer[];

  beforeAll(async () => {
    await stack.addSpeaker(speaker, { routerId: '10.255.0.1' });
    await stack.json(`${stack.bgpPath(speaker)}/peer-groups`, {
      method: 'POST',
      body: { 'peer-group': [{ 'peer-group-name': 'core' }] },
    });
    const config = { 'peer-group': 'core' };
    const families = [{ 'afi-safi-name': 'LINKSTATE' }, { 'afi-safi-name': 'IPV4-UNICAST' }];
    const reflector = { config: { 'route-reflector-client': true } };
    await stack.addNeighbor(speaker, first, {
      config,
      'afi-safis': { 'afi-safi': families },
      'route-reflector': reflector,
    });
    await stack.addNeighbor(speaker, second, { config });
    peers = [
      await stack.connectPeer(first, { holdTime: 60, bgpId: '10.0.0.1' }),
      await stack.connectPeer(second, { bgpId: '10.0.0.2' }),
    ];
    const fromOurselves = '400101 00  400200  800904 0aff0001';
    await peers[0].send([
      announcement({ nlri: shared }),
      announcement({ nlri: looped, path: fromOurselves }),
      faultyUpdate,
    ]);
    await peers[1].send(announcement({ nlri: shared }));
    await Promise.all(peers.map((peer) => peer.endOfRib()));
    await eventually(async () => {
      expect(await stack.json(`${rib(speaker)}/loc-rib/${TABLE}/attributes`)).toEqual({
        'bgp-rib:attributes': { uptodate: true },
      });
      expect(await keysAt(rib(speaker))).toHaveLength(9);
    });
  });

  test('each table has its own routes, and a route that looped is in the Adj-RIB-In alone', async () => {
    const [adjacent, effective] = ['adj-rib-in', 'effective-rib-in'].map(
      (name) => `${ribPeer(speaker, first)}/${name}/${ROUTES}`,
    );
    expect(await keysAt(adjacent)).toEqual([shared, looped, faulty].map(routeKey).sort());
    expect(await keysAt(effective)).toEqual([shared, faulty].map(routeKey).sort());
    expect(await keysAt(locRib(speaker))).toEqual([shared, faulty].map(routeKey).sort());
    const entries = [adjacent, effective, locRib(speaker)].map(
      (table) => `${table}/${routeEntry(routeKey(looped))}`,
    );
    expect(await Promise.all(entries.map(statusOf))).toEqual([200, 409, 409]);
    expect(
      await keysAt(
        `${legacyRib(speaker)}/peer/bgp:%2F%2F${second}/adj-rib-in/${LEGACY_TABLE}/linkstate-routes`,
      ),
    ).toEqual([routeKey(shared)]);
  });

  test('the RIB lists them with their roles and tables', async () => {
    const [{ peer }] = (await stack.json(rib(speaker)))['bgp-rib:rib'];
    const common = { 'supported-tables': [LINK_STATE], 'adj-rib-out': { tables: [LINK_STATE] } };
    expect(peer).toMatchObject([
      { 'peer-id': `bgp://${first}`, 'peer-role': 'rr-client', ...common },
      { 'peer-id': `bgp://${second}`, 'peer-role': 'ibgp', ...common },
    ]);
  });

  test('the speaker and the group count paths and prefixes', async () => {
    const totals = { 'total-paths': 3, 'total-prefixes': 2 };
    const bgp = (await stack.json(`/restconf/operational/${legacyBgp(speaker)}`))[
      'bgp-openconfig-extensions:bgp'
    ];
    expect(bgp.global).toEqual({
      state: { as: 65000, 'router-id': '10.255.0.1', ...totals },
      'afi-safis': {
        'afi-safi': [{ 'afi-safi-name': 'bgp-openconfig-extensions:LINKSTATE', state: totals }],
      },
    });
    expect(bgp['peer-groups']).toEqual({ 'peer-group': [{ 'peer-group-name': 'core', state: totals }] });
  });

  test("a neighbour has OpenDaylight's state, its faults and the settings that are ignored", async () => {
    const restart = {
      advertised: false,
      received: false,
      'll-advertised': false,
      'll-received': false,
      'll-stale-timer': 0,
    };
    await expectNeighbor(speaker, first, {
      state: {
        'session-state': 'ESTABLISHED',
        'supported-capabilities': expect.arrayContaining([
          'openconfig-bgp-types:ASN32',
          'openconfig-bgp-types:MPBGP',
        ]),
        messages: { sent: { NOTIFICATION: '0' }, received: { UPDATE: '4', NOTIFICATION: '0' } },
        'bgpls:peer-bgp-id': '10.0.0.1',
        'bgpls:ignored-settings': expect.arrayContaining(['route-reflector/config/route-reflector-client']),
      },
      timers: { state: { 'negotiated-hold-time': '60.0', uptime: expect.any(Number) } },
      transport: {
        state: { 'local-port': stack.bgpPort, 'remote-address': first, 'remote-port': expect.any(Number) },
      },
      'error-handling': {
        state: {
          'erroneous-update-messages': 1,
          'bgpls:fault': [{ code: 'tlv-overrun', count: '1' }],
          'bgpls:faulty-message': [
            { code: 'tlv-overrun', action: 'attribute-discard', hex: faultyUpdate.toString('hex') },
          ],
        },
      },
      'graceful-restart': {
        state: { 'peer-restart-time': 0, 'peer-restarting': false, 'local-restarting': false },
      },
      'afi-safis': {
        'afi-safi': [
          {
            state: { active: true, prefixes: { received: 3, sent: 0, installed: 2, 'bgpls:best': 2 } },
            'graceful-restart': { state: restart },
          },
          { 'afi-safi-name': 'openconfig-bgp-types:IPV4-UNICAST', state: { active: false } },
        ],
      },
    });
  });

  test('route-refresh-request reaches the router', async () => {
    expect((await call('route-refresh-request', { 'peer-ref': peerRef(first), ...LINK_STATE })).status).toBe(
      204,
    );
    await eventually(() =>
      expect(peers[0].received.filter((message) => message[18] === ROUTE_REFRESH)).toHaveLength(1),
    );
  });

  test.each([
    [
      'route-refresh-request',
      { 'peer-ref': peerRef(first), ...LINK_STATE, afi: 'bgp-types:ipv4-address-family' },
      412,
      'only link-state',
    ],
    [
      'route-refresh-request',
      { 'peer-ref': peerRef('127.0.4.1', 'idle'), ...LINK_STATE },
      412,
      'not established',
    ],
    ['reset-session', { 'peer-ref': peerRef('127.0.4.99') }, 409, 'no neighbour 127.0.4.99'],
    ['reset-session', { 'peer-ref': peerRef(first, 'none') }, 409, 'no speaker'],
    ['reset-session', { 'peer-ref': first }, 400, 'must look like'],
    ['reset-session', {}, 400, 'peer-ref'],
  ])('%s refuses %j', async (name, input, status, message) => {
    const response = await call(name, input);
    expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(message)]);
  });

  test("reset-session, as OpenDaylight's clients send it, ends the session and leaves the reason", async () => {
    const body = `<input xmlns="urn:opendaylight:params:xml:ns:yang:bgp-peer-rpc">
      <peer-ref xmlns:rib="urn:opendaylight:params:xml:ns:yang:bgp-rib">
        /rib:bgp-rib/rib:rib[rib:id="${speaker}"]/rib:peer[rib:peer-id="bgp://${first}"]
      </peer-ref>
    </input>`;
    await stack.json('/restconf/operations/bgp-peer-rpc:reset-session', { method: 'POST', body });
    await peers[0].closed;
    await expectNeighbor(speaker, first, {
      state: {
        'session-state': expect.stringMatching(/IDLE|ACTIVE/),
        'bgpls:last-down': { notification: { direction: 'sent', code: 6, subcode: 4 } },
      },
    });
    await eventually(async () => expect(await statusOf(ribPeer(speaker, first))).toBe(409));
    expect(peers[1].isUp).toBe(true);
  });

  test("a router's shutdown message is kept", async () => {
    await peers[1].send(encodeNotification({ code: 6, subcode: 2, data: Buffer.from('\x09<upgrade>') }));
    await expectNeighbor(speaker, second, {
      state: { 'bgpls:last-down': { 'shutdown-message': '<upgrade>' } },
    });
  });
});

test('during a graceful restart the peer stays in the RIB, and its routes and nodes are marked stale', async () => {
  const [speaker, address] = ['restart', '127.0.4.4'];
  const family = { 'afi-safi-name': 'LINKSTATE', 'graceful-restart': { config: { enabled: true } } };
  await stack.addSpeaker(speaker);
  await stack.addNeighbor(speaker, address, { 'afi-safis': { 'afi-safi': [family] } });
  await stack.json(`/rests/data/${TOPOLOGIES}`, { method: 'POST', body: topologyBody(speaker, speaker) });
  const families = [{ afi: 16388, safi: 71, forwardingPreserved: true }];
  const peer = await stack.connectPeer(address, {
    capabilities: { gracefulRestart: { restarting: false, restartTime: 4000, families } },
  });
  await peer.send(announcement({ nlri: nodeNlri(), linkState: tlv(1026, '41') }));
  await stack.waitForRoutes(speaker, 1);
  const staleMarks = async () => {
    const documents = await Promise.all(
      [rib(speaker), `/rests/data/${TOPOLOGIES}/topology=${speaker}`].map((path) => stack.json(path)),
    );
    return jsonLeaves(documents).filter((leaf) => leaf.endsWith('/stale=true'));
  };
  expect(await staleMarks()).toEqual([]);
  peer.drop();
  await eventually(async () => expect(await staleMarks()).toHaveLength(4));
  await expectNeighbor(speaker, address, {
    'graceful-restart': {
      state: { 'peer-restart-time': 4000, 'peer-restarting': true, mode: 'HELPER-ONLY' },
    },
    'afi-safis': { 'afi-safi': [{ 'graceful-restart': { state: { advertised: true, received: true } } }] },
  });
});

test('a topology may be configured before its speaker', async () => {
  await stack.json(`/rests/data/${TOPOLOGIES}`, { method: 'POST', body: topologyBody('early', 'later') });
  expect(await stack.json(`/rests/data/${TOPOLOGIES}/topology=early?content=nonconfig`)).toEqual({
    'network-topology:topology': [
      {
        'topology-id': 'early',
        'server-provided': true,
        'topology-types': { 'odl-bgp-topology-types:bgp-linkstate-topology': {} },
      },
    ],
  });
});

describe.skipIf(!hasTool('yanglint'))('the YANG module describes', () => {
  test('our configuration and state, in a read of everything', async () => {
    await stack.addSpeaker('yang');
    const ours = {
      enabled: false,
      'ttl-security': 1,
      'max-prefixes': 9,
      'prefix-limit-restart-time': 5,
      'shutdown-message': 'bye',
      pin: 'east',
    };
    const config = Object.fromEntries(Object.entries(ours).map(([name, value]) => [`bgpls:${name}`, value]));
    await stack.addNeighbor('yang', '127.0.4.5', { config: { ...config, 'auth-password': 'secret' } });
    const global = {
      'bgpls:dynamic-neighbors': { 'dynamic-neighbor': [{ prefix: '127.0.5.0/24', 'peer-group': 'any' }] },
    };
    const groups = {
      'peer-group': [
        { 'peer-group-name': 'any', config, 'afi-safis': { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] } },
      ],
    };
    await stack.json(stack.bgpPath('yang'), {
      method: 'PATCH',
      body: { bgp: { global, 'peer-groups': groups } },
    });
    const { parents, complaints } = checkExtras(await stack.json('/rests/data'));
    expect(complaints).toBe('');
    expect(parents.map((path) => path.split('/').slice(-2).join('/'))).toEqual(
      expect.arrayContaining([
        'neighbor/config',
        'peer-group/config',
        'bgp/global',
        'neighbor/state',
        'error-handling/state',
      ]),
    );
  });

  test('the input and the output of compute-path', async () => {
    await stack.addSpeaker('paths');
    await stack.addNeighbor('paths', '127.0.4.6');
    const routes = [...generateNetwork({ seed: 1 }).routes()];
    await (await stack.connectPeer('127.0.4.6')).announce(routes);
    await stack.waitForRoutes('paths', routes.length);
    const ends = { speaker: 'paths', source: 'r0', destination: 'r20' };
    const everything = {
      ...{ metric: 'te', topology: 0, bandwidth: '1000', priority: 0, 'max-paths': 2, dataplane: 'none' },
      ...{ 'exclude-nodes': ['r10'], 'exclude-links': ['r0--r1'], 'exclude-srlgs': [1], 'exclude-any': [9] },
      ...{ 'include-any': [1], 'include-all': [2] },
    };
    for (const more of [{}, { dataplane: 'srv6' }, { disjoint: 'link' }, { algorithm: 128 }, everything]) {
      const input = { ...ends, ...more };
      const reply = await stack.json('/rests/operations/bgpls:compute-path', {
        method: 'POST',
        body: { input },
      });
      expect(checkOperation('rpc', { 'bgpls:compute-path': input })).toBe('');
      expect(checkOperation('reply', { 'bgpls:compute-path': reply['bgpls:output'] })).toBe('');
    }
  });
});
