import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { endpoints } from '@bgpls/api';
import {
  eventually,
  freePort,
  hasTool,
  REPOSITORY,
  runCli,
  startStack,
  TestProcess,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkRoutes, nodeRoute } from '../src/named-routes.ts';

const SPEAKER = 'example-bgp-rib';
const ROUTES = [nodeRoute(1, 'ams'), nodeRoute(2, 'ber'), ...linkRoutes(1, 2)];
const TOPOLOGY =
  '/restconf/operational/network-topology:network-topology/topology/example-linkstate-topology';

let stack;

const bgpls = (line) => runCli(line.split(' '), { env: { BGPLS_URL: stack.url } });

async function output(line) {
  const { code, stdout, stderr } = await bgpls(line);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

/** Every answer must fit its schema, with no member that the schema lacks. */
async function read(list) {
  const answer = await stack.json(`/api/v1/${list}`);
  expect(endpoints[`GET /${list}`].output.parse(answer)).toEqual(answer);
  return answer;
}

const thePeer = async () => (await read('peers')).peers[0];

beforeAll(async () => {
  stack = await startStack();
});

afterEach(() => stack.request(`/api/v1/speakers?speaker=${SPEAKER}&withPeers=true`, { method: 'DELETE' }));
afterAll(() => stack?.stop());

describe.skipIf(!hasTool('gobgpd'))('with gobgpd in AS 65000', () => {
  let router: TestProcess;

  async function startRouter(address, collectorAs) {
    const port = await freePort();
    const neighbor = {
      config: { 'neighbor-address': '127.0.0.1', 'peer-as': collectorAs },
      transport: { config: { 'passive-mode': true } },
      'afi-safis': [{ config: { 'afi-safi-name': 'ls' } }],
    };
    const global = {
      config: { as: 65000, 'router-id': '10.255.0.50', port, 'local-address-list': [address] },
    };
    const file = join(temporaryDirectory(), 'gobgpd.json');
    writeFileSync(file, JSON.stringify({ global, neighbors: [neighbor] }));
    const args = [
      '-t',
      'json',
      '-f',
      file,
      '--api-hosts',
      `127.0.0.1:${await freePort()}`,
      '--pprof-disable',
    ];
    router = new TestProcess({ command: 'gobgpd', args }, /Add a peer configuration/);
    await router.restart();
    return `${address} --remote-port ${port} --local-address 127.0.0.1 --router-id 10.9.9.9`;
  }

  afterEach(() => router.kill());

  test('a mistyped AS is named, and one edit corrects both peer and collector', async () => {
    await output(`peer add ${await startRouter('127.0.0.10', 65000)} --as 6500`);
    await waitFor(async () => (await thePeer()).lastError.offeredAs === 65000);
    expect(await output('peers')).toContain('bgpls peer edit 127.0.0.10 --as 65000');
    expect(await output('speakers')).toMatch(
      /^example-bgp-rib +6500 +10.9.9.9 +1 .*taken from its first peer$/m,
    );

    expect(await output('peer edit 127.0.0.10 --as 65000 --wait 100')).toBe(
      `Changed peer 127.0.0.10.\nSpeaker ${SPEAKER} now has AS 65000 and router ID 10.9.9.9.\nThe session is established.\n`,
    );
    expect((await read('speakers')).speakers).toMatchObject([{ as: 65000, asIsProvisional: false }]);

    await output('peer remove 127.0.0.10');
    await output('peer add 127.0.0.11 --as 65001 --passive');
    expect(await thePeer()).toMatchObject({ localAs: 65000, external: true });
  });

  test('removing the mistyped peer undoes it too', async () => {
    const peer = await startRouter('127.0.0.12', 65000);
    await output(`peer add ${peer} --as 6500`);
    await output('peer remove 127.0.0.12');
    expect(await output(`peer add ${peer} --as 65000 --wait 100`)).toMatch(
      /now has AS 65000.*is established/s,
    );
  });

  test('a router that expects another AS of the collector gets it', async () => {
    await output(`peer add ${await startRouter('127.0.0.13', 65010)} --as 65000`);
    await waitFor(async () =>
      (await thePeer()).lastError.advice.includes('not expect the collector in AS 65000'),
    );
    expect(await output('speaker edit --as 65010')).toContain(
      'Peer 127.0.0.13 keeps AS 65000, so it is now eBGP',
    );
    expect((await thePeer()).lastError?.advice).toBeUndefined();
    await waitFor(async () => (await thePeer()).state === 'established');
  });
});

test('a router that dials too early is listed until it is a peer, whose network OpenDaylight clients then see', async () => {
  await once(connect({ host: '127.0.0.1', port: stack.bgpPort, localAddress: '127.0.0.20' }), 'close');
  await eventually(async () =>
    expect(await read('peers')).toMatchObject({
      listeners: [{ addresses: ['127.0.0.1'], port: stack.bgpPort }],
      refused: [{ address: '127.0.0.20', localAddress: '127.0.0.1', attempts: 1 }],
    }),
  );
  expect((await bgpls('peers')).stdout).toMatch(
    /^127.0.0.20 +is no peer, .*bgpls peer add 127.0.0.20 --passive/,
  );

  await output('peer add 127.0.0.20 --passive --as 65000');
  expect((await read('peers')).refused).toEqual([]);
  await waitFor(async () => (await thePeer()).state === 'active');
  expect(await output('peers')).toContain(`Routers connect to 127.0.0.1, port ${stack.bgpPort}.`);
  await (await stack.connectPeer('127.0.0.20')).announce(ROUTES);
  await eventually(async () => expect((await stack.json(TOPOLOGY)).topology[0].link).toHaveLength(2));

  // A script that creates the topology itself goes on working.
  const topology = {
    'topology-id': 'example-linkstate-topology',
    'topology-types': { 'bgp-linkstate-topology': {} },
    'rib-id': SPEAKER,
  };
  const create = () =>
    stack.request('/rests/data/network-topology:network-topology', { method: 'POST', body: { topology } });
  expect([(await create()).status, (await create()).status]).toEqual([201, 409]);

  expect((await bgpls(`speaker remove ${SPEAKER}`)).stderr).toContain(
    'still has peers: 127.0.0.20; --with-peers',
  );
  expect(await output(`speaker remove ${SPEAKER} --with-peers`)).toBe(
    `Removed speaker ${SPEAKER} and its 1 peer.\n`,
  );
  expect((await stack.request(TOPOLOGY)).status).toBe(404);
  expect(await read('speakers')).toEqual({ speakers: [] });
});

test('a peer is disabled and enabled, and an error goes when it no longer holds', async () => {
  const port = await freePort();
  await output(`peer add 127.0.0.21 --as 65000 --remote-port ${port} --description rr --max-routes 3`);
  const { message } = await waitFor(async () => (await thePeer()).lastError);
  expect(message).toBe(`cannot connect: 127.0.0.21 refuses connections to port ${port}`);

  await output('peer edit 127.0.0.21 --passive --unset remote-port');
  expect(await thePeer()).toMatchObject({ passive: true, port: 179, description: 'rr' });
  expect(await thePeer()).not.toHaveProperty('lastError');

  await (await stack.connectPeer('127.0.0.21')).announce(ROUTES);
  await waitFor(async () => (await thePeer()).lastError.advice.includes('route limit'));
  await output('peer edit 127.0.0.21 --unset max-routes');
  expect(await thePeer()).toMatchObject({ maxRoutes: 2_000_000 });
  const peer = await stack.connectPeer('127.0.0.21');
  await peer.announce(ROUTES);
  await stack.waitForRoutes(SPEAKER, ROUTES.length);
  expect(await thePeer()).not.toHaveProperty('lastError');

  await output('peer disable 127.0.0.21');
  expect((await peer.closed).notification).toMatchObject({ code: 6, subcode: 2 });
  await stack.waitForRoutes(SPEAKER, 0);
  expect(await output('peers')).toMatch(/^127.0.0.21 +It is disabled.\n$/m);

  await output('peer enable 127.0.0.21');
  await waitFor(async () => (await thePeer()).state === 'active');
  expect(await thePeer()).not.toHaveProperty('lastError');
  await stack.connectPeer('127.0.0.21');
  await waitFor(async () => (await thePeer()).state === 'established');
  // The router does not come back, and the session that the edit ends must not pass for a new one.
  expect(await bgpls('peer edit 127.0.0.21 --hold-time 30 --wait 2')).toMatchObject({ code: 2 });
});

test('a dry run of an import says what it would do, and does nothing', async () => {
  await output('peer add 127.0.0.22 --as 65000 --passive');
  const exported = await output('config export');
  const dryRun = (input) => runCli(['config', 'import', '-', '--dry-run', '--url', stack.url], { input });
  expect((await dryRun(exported)).stdout).toBe('The file is valid, and importing it would change nothing.\n');
  expect((await dryRun(exported.replaceAll('0.0.22', '0.0.23'))).stdout).toMatch(
    /remove speaker example-bgp-rib, peer 127.0.0.22\n.*start a session with 127.0.0.23\nNothing was changed/s,
  );
  expect(await dryRun(exported.replace('"as": 65000,', ''))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^bgpls: .*needs bgp.global.config.as\n$/),
  });
  expect(await output('config export')).toBe(exported);
});

test("a newcomer's slips are explained without a system's error codes", async () => {
  const refusal = async (line) => {
    const { code, stderr } = await bgpls(line);
    expect(code).toBe(1);
    return stderr;
  };
  expect(await refusal('peer add 127.0.0.25')).toContain('give it with --as');
  await output('peer add 127.0.0.25 --as 65000 --passive');
  await output('peer disable 127.0.0.25');
  const slips = [
    ['peer reset 127.0.0.25', '127.0.0.25 is disabled'],
    ['peer add 0.0.0.0 --passive', 'no router can have the address 0.0.0.0'],
    ['peer add ff02::5 --passive', 'no router can have the address ff02::5'],
    ['peer list', '"bgpls peers" lists them'],
    ['config import absent.json', 'absent.json: there is no such file'],
    [`peers --url https://127.0.0.1:${stack.httpPort}`, 'it does not speak TLS; try http://'],
    [`peers --url 127.0.0.1:${stack.bgpPort}`, "is that the gateway's HTTP port?"],
  ];
  expect(await Promise.all(slips.map(([line]) => refusal(line)))).toEqual(
    slips.map(([, words]) => expect.stringContaining(words)),
  );
});

describe('with nobody reading its output', () => {
  /** The exit code, when the pipes are closed from the start. */
  async function unread(line, pipes = ['stdout']) {
    const child = spawn(process.execPath, [
      join(REPOSITORY, 'bin/bgpls.js'),
      ...line.split(' '),
      '--url',
      stack.url,
    ]);
    for (const pipe of pipes) child[pipe].destroy();
    return (await once(child, 'exit'))[0];
  }

  test('a command keeps its exit code, and watch ends', async () => {
    expect(await unread('peer add 127.0.0.24 --as 65000 --passive --wait 1')).toBe(2);
    await (await stack.connectPeer('127.0.0.24')).announce(ROUTES);
    await stack.waitForRoutes(SPEAKER, ROUTES.length);
    expect(await unread('watch --json')).toBe(0);

    process.kill(stack.pids().session, 'SIGTERM');
    await waitFor(async () => (await stack.json('/api/v1/nodes')).staleRoutes === ROUTES.length);
    const lines = ['links', 'links --json', 'nodes ams', 'path ams ber', 'check', 'export'];
    const codes = await Promise.all([
      ...lines.map((line) => unread(line)),
      unread('links', ['stdout', 'stderr']),
    ]);
    expect(codes).toEqual([3, 3, 3, 3, 3, 3, 3]);
  });
});
