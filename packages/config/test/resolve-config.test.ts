import { expect, test } from 'vitest';
import { importDocument, resolveConfig } from '../src/index.ts';

const families = (...entries) => ({ 'afi-safis': { 'afi-safi': entries } });
const LINK_STATE = families({ 'afi-safi-name': 'LINKSTATE' });

function speaker({ name = 's', neighbor = [], group = [], global = {} }) {
  const bgp = {
    global: { config: { as: 65000, 'router-id': '10.0.0.1' }, ...global },
    neighbors: { neighbor },
    'peer-groups': { 'peer-group': group },
  };
  return { identifier: 'BGP', name, bgp };
}

function file(...protocol) {
  const instance = { name: 'global-bgp', protocols: { protocol } };
  return Buffer.from(JSON.stringify({ 'network-instances': { 'network-instance': instance } }));
}

function resolve(neighbor, group = undefined) {
  const parts = {
    neighbor: { 'neighbor-address': '10.0.0.2', ...neighbor },
    group: group && { 'peer-group-name': 'g', ...group },
  };
  return resolveConfig(importDocument(undefined, file(speaker(parts)))).speakers[0].neighbors[0];
}

test("a bare neighbour has OpenDaylight's defaults", () => {
  expect(resolve(LINK_STATE)).toEqual({
    address: '10.0.0.2',
    enabled: true,
    peerAs: 65000,
    localAs: 65000,
    external: false,
    routeReflectorClient: false,
    passive: false,
    remotePort: 179,
    holdTime: 90,
    connectRetry: 30,
    gracefulRestart: false,
    restartTime: 90,
    staleTime: 360,
    maxPrefixes: 2_000_000,
    addPathReceive: false,
    linkState: true,
    families: ['bgp-openconfig-extensions:LINKSTATE'],
    ignoredSettings: [],
  });
  expect(resolve({}).linkState).toBe(false);
});

test("the group wins for OpenDaylight's session settings, and the neighbour for ours", () => {
  const neighbor = {
    config: {
      'peer-group': '/bgp/neighbors/neighbor/bgp/peer-groups/peer-group[peer-group-name="g"]',
      'peer-as': 1,
      'max-prefixes': 5,
    },
    timers: { config: { 'hold-time': 30, 'connect-retry': 7 } },
    transport: { config: { 'passive-mode': false } },
    ...families({ 'afi-safi-name': 'IPV4-UNICAST' }),
  };
  const group = {
    config: { 'peer-type': 'EXTERNAL', 'peer-as': 2, 'max-prefixes': 9, 'ttl-security': 1, pin: 'west' },
    timers: { config: { 'hold-time': '180.0' } },
    transport: { config: { 'passive-mode': true } },
    ...families({
      'afi-safi-name': 'LINKSTATE',
      receive: true,
      'graceful-restart': { config: { enabled: true } },
    }),
  };
  expect(resolve(neighbor, group)).toMatchObject({
    peerGroup: 'g',
    external: true,
    peerAs: 2,
    holdTime: 180,
    connectRetry: 7,
    passive: true,
    linkState: true,
    addPathReceive: true,
    gracefulRestart: true,
    maxPrefixes: 5,
    ttlSecurity: 1,
    pin: 'west',
  });
});

test.each([
  [{ 'peer-as': 1 }, { external: true, localAs: 65000 }],
  [
    { 'peer-as': 1, 'local-as': 2 },
    { external: true, localAs: 2, ignoredSettings: [] },
  ],
  [{ 'peer-as': 1, 'peer-type': 'INTERNAL' }, { external: false }],
  [{ 'local-as': 2 }, { external: false, localAs: 65000, ignoredSettings: ['config/local-as'] }],
  [
    { enabled: false, 'shutdown-message': 'moved' },
    { enabled: false, shutdownMessage: 'moved' },
  ],
  [{ 'peer-group': 'application-peers' }, { enabled: false, ignoredSettings: ['config/peer-group'] }],
  [{ 'peer-group': 'absent' }, { enabled: true, ignoredSettings: ['config/peer-group'] }],
])('%j gives %j', (config, expected) => {
  expect(resolve({ config })).toMatchObject(expected);
});

test('settings without effect are named, and those that ask for what we do anyway are not', () => {
  const neighbor = {
    config: { 'send-community': 'NONE', 'peer-group': 'g' },
    'route-reflector': { config: { 'route-reflector-client': true } },
    ...families({ 'afi-safi-name': 'LINKSTATE', 'send-max': 2 }, { 'afi-safi-name': 'IPV6-UNICAST' }),
  };
  const group = { config: { 'auth-password': 'k' }, timers: { config: { 'keepalive-interval': 10 } } };
  expect(resolve(neighbor, group).ignoredSettings.sort()).toEqual([
    'afi-safis/afi-safi=IPV6-UNICAST',
    'afi-safis/afi-safi=LINKSTATE/send-max',
    'config/auth-password',
    'route-reflector/config/route-reflector-client',
    'timers/config/keepalive-interval',
  ]);
});

const dynamic = (prefix) => ({ 'dynamic-neighbors': { 'dynamic-neighbor': { prefix, 'peer-group': 'g' } } });

test('dynamic neighbours are passive, with the settings of their group', () => {
  const group = { 'peer-group-name': 'g', config: { 'peer-as': 7 }, ...LINK_STATE };
  const config = resolveConfig(
    importDocument(undefined, file(speaker({ group, global: dynamic('2001:DB8:0::/32') }))),
  );
  expect(config.speakers[0].dynamicNeighbors).toMatchObject([
    { prefix: '2001:db8::/32', template: { passive: true, peerAs: 7, linkState: true } },
  ]);
});

const at = (address, members = {}) => ({ neighbor: { 'neighbor-address': address, ...members } });

test.each([
  [
    [speaker(at('::ffff:10.0.0.2')), speaker({ name: 't', ...at('10.0.0.2') })],
    /10.0.0.2 .* both "s" and "t"/,
  ],
  [[speaker({ global: dynamic('10.0.0.0/8') })], /need the peer group "g"/],
  [[speaker({ global: { config: { as: 1 } } })], /"s" needs bgp\/global\/config\/router-id/],
  [[speaker(at('::2', { transport: { config: { 'local-address': '10.0.0.1' } } }))], /different IP versions/],
  [[speaker(at('::2', { timers: { config: { 'hold-time': 2 } } }))], /0, or a number of seconds from 3/],
  [[speaker(at('::2', { config: { 'has-password': true } }))], /neighbour ::2 .* no password is stored/],
])('a configuration that cannot work is refused: %#', (protocols, message) => {
  expect(() => importDocument(undefined, file(...protocols))).toThrow(message);
});

test('an imported password may come from the environment', () => {
  const bytes = file(speaker(at('::2', { config: { 'auth-password': `\${KEY}`, 'has-password': true } })));
  const config = resolveConfig(importDocument(undefined, bytes, { env: { KEY: ' s3cret' } }));
  expect(config.speakers[0].neighbors[0].password).toBe(' s3cret');
  expect(() => importDocument(undefined, bytes, { env: {} })).toThrow(/"KEY".* is not set/);
  expect(() => importDocument(undefined, bytes, { env: { KEY: 'k'.repeat(81) } })).toThrow(
    /at most 80 octets/,
  );
});
