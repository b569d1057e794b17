import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openBus, peerSubject, SubscriberBus } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { generateNetwork, referenceWorkload } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  runCli,
  startNats,
  startStack,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { nkeys } from 'nats';
import { expect, onTestFinished, test } from 'vitest';
import { SUBSCRIBER_PERMISSIONS } from '../../cli/src/up/private-servers.ts';
import { makeOperator } from '../src/servers/nats-operator.ts';
import { recordingLog } from '../src/servers/recording-log.ts';

const LIMITS = { bytes: 2 ** 30, ageSeconds: 60, replicas: 1 };

async function start(config) {
  const nats = await startNats({ config });
  onTestFinished(() => nats.stop());
  return nats;
}

async function open(settings) {
  const bus = await openBus(settings, recordingLog().log);
  onTestFinished(() => bus.close());
  return bus;
}

function fileOf(content) {
  const file = join(temporaryDirectory(), 'login');
  writeFileSync(file, content);
  return file;
}

function makeUser() {
  const key = nkeys.createUser();
  return { nkey: key.getPublicKey(), nkeyFile: fileOf(`${Buffer.from(key.getSeed())}\n`) };
}

async function snapshotSize(options) {
  const keys = new Set();
  for await (const { type, route } of subscribe({ ...options, signal: AbortSignal.timeout(30_000) })) {
    if (type === 'synced') return keys.size;
    if (type === 'route') keys.add(route.key);
  }
}

async function pages(url, wireOnly) {
  const bus = new SubscriberBus({ url }, () => {});
  onTestFinished(() => bus.connection.close());
  await bus.connection.open();
  const all = [await bus.snapshotPage({ partition: 0, cursor: '', wireOnly })];
  while (all.at(-1).nextCursor)
    all.push(await bus.snapshotPage({ partition: 0, cursor: all.at(-1).nextCursor, wireOnly }));
  return all.map(({ routes }) => routes);
}

test('a credentials file logs in, however an editor has saved it, and is read again', async () => {
  const { config, credentials } = makeOperator({});
  const { url, port, stop } = await start(config);
  const windows = Buffer.from(`\uFEFF${credentials.replaceAll('\n', '\r\n')}`, 'utf16le');
  const credsFile = fileOf(credentials);
  const bus = await open({ url, credsFile });
  expect(bus.problem()).toBeUndefined();
  expect((await open({ url, credsFile: fileOf(windows) })).problem()).toBeUndefined();

  const other = makeOperator({});
  await expect(open({ url, credsFile: fileOf(other.credentials) })).rejects.toThrow('refused the login');
  await expect(open({ url, credsFile: makeUser().nkeyFile })).rejects.toThrow('it holds no JWT');
  await expect(open({ url, nkeyFile: fileOf(makeUser().nkey) })).rejects.toThrow('no valid seed');
  await expect(open({ url, credsFile: '/no/such.creds' })).rejects.toThrow('/no/such.creds');

  await stop();
  writeFileSync(credsFile, other.credentials);
  const next = await startNats({ port, config: other.config });
  onTestFinished(() => next.stop());
  await waitFor(() => bus.peerStream.create(LIMITS));
});

test.each([
  ['in all', { disk_storage: 2 ** 20 }],
  ['for one stream', { disk_max_stream_bytes: 2 ** 20 }],
])('an account with too little storage %s is told of --stream-megabytes', async (_name, limits) => {
  const { config, credentials } = makeOperator(limits);
  const bus = await open({ url: (await start(config)).url, credsFile: fileOf(credentials) });
  await expect(bus.peerStream.create(LIMITS)).rejects.toThrow('lower --stream-megabytes');
  await bus.peerStream.create({ ...LIMITS, bytes: 2 ** 19 });
  await expect(bus.peerStream.find(LIMITS)).rejects.toThrow('lower --stream-megabytes');
});

test('a message past max_payload is refused by that name, and warned of', async () => {
  const bus = await open({ url: (await start('max_payload: 4096')).url });
  await bus.peerStream.create(LIMITS);
  const publish = (size) => bus.peerStream.publish(peerSubject(0, 'a', 'b'), Buffer.alloc(size), 'id');
  expect(await publish(bus.batchBytes)).toBe(1);
  expect(bus.warnings()).toEqual([]);
  await expect(publish(4090)).rejects.toThrow("exceeds NATS's max_payload of 4096");
  expect(bus.warnings()).toEqual([expect.stringContaining('max_payload')]);
});

test('a route that max_payload cannot hold is told of, and follows once the limit is raised', async () => {
  const small = await start('max_payload: 6KB');
  const stack = await startStack({ args: ['--nats', small.url] });
  onTestFinished(() => stack.stop());
  await stack.addSpeaker('main');
  await stack.addNeighbor('main', '127.0.0.2');
  const [node, ...others] = referenceWorkload({ routers: 5 });
  const peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(others);
  await stack.waitForRoutes('main', others.length);
  await waitFor(async () => !(await stack.json('/api/v1/nodes')).outOfDate);

  await peer.announce([{ ...node, linkState: { opaqueNode: ['ab'.repeat(3500)] } }]);
  await eventually(async () => {
    expect(await stack.json('/api/v1/nodes')).toHaveProperty('outOfDate');
    expect((await runCli(['status', '--url', stack.url])).stderr).toContain('max_payload');
  });
  await small.stop();
  const large = await startNats({ port: small.port, config: '' });
  onTestFinished(() => large.stop());
  await stack.waitForRoutes('main', others.length + 1);
  expect(peer.isUp).toBe(true);
});

test('all works through a leaf node, with nkeys, a domain and a max_payload of 64 KB', async () => {
  const [services, subscriber] = [makeUser(), makeUser()];
  const leafPort = await freePort();
  // A second `jetstream` block replaces the fixture's.
  const hub = await start(`max_payload: 64KB
    jetstream { store_dir: ".", max_file_store: 64GB, domain: hub }
    leafnodes { listen: "127.0.0.1:${leafPort}" }`);
  const permissions = JSON.parse(JSON.stringify(SUBSCRIBER_PERMISSIONS).replaceAll('$JS.API', '$JS.hub.API'));
  const users = [{ nkey: services.nkey }, { nkey: subscriber.nkey, permissions }];
  const { url } = await start(`max_payload: 64KB
    jetstream { store_dir: ".", domain: edge }
    leafnodes { remotes: [{ url: "nats://127.0.0.1:${leafPort}" }] }
    authorization ${JSON.stringify({ users }, undefined, 2)}`);
  const login = ['--nats', url, '--nats-nkey-file', services.nkeyFile, '--nats-domain', 'hub'];
  const stack = await startStack({ args: [...login, '--partitions', '1'] });
  onTestFinished(() => stack.stop());
  await stack.addSpeaker('main');
  await stack.addNeighbor('main', '127.0.0.2');
  const routes = [...generateNetwork({ routers: 200 }).routes()];
  await (await stack.connectPeer('127.0.0.2')).announce(routes);
  await stack.waitForRoutes('main', routes.length);

  expect(await snapshotSize({ url, nkeyFile: subscriber.nkeyFile, domain: 'hub' })).toBe(routes.length);
  const [full, wire] = [await pages(hub.url, false), await pages(hub.url, true)];
  const wireBytes = (all) =>
    all
      .flat()
      .map(({ nlri, attributes }) => Buffer.concat([nlri, attributes]).toString('hex'))
      .sort();
  expect(wireBytes(wire)).toEqual(wireBytes(full));
  expect([full, wire].map((all) => all.flat().filter(({ decoded }) => decoded.length > 0).length)).toEqual([
    routes.length,
    0,
  ]);
  expect(wire.length).toBeLessThan(full.length);
  expect((await stack.request('/api/v1/nodes')).status).toBe(200);
  expect(await (await open({ url: hub.url })).ribStream.find()).toBeDefined();
  expect(await (await open({ url, nkeyFile: services.nkeyFile })).ribStream.find()).toBeUndefined();
  expect(stack.logs()).not.toMatch(/payload/i);

  const elsewhere = await open({ url, nkeyFile: services.nkeyFile, domain: 'mistyped' });
  await expect(elsewhere.ribStream.state()).rejects.toThrow('--nats-domain');
});
