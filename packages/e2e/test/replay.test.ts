import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findRecordings, readCapture } from '@bgpls/capture';
import { LAYOUTS, printed } from '@bgpls/capture/testing';
import { encodeAnnouncement, encodeNlri, encodeWithdrawal } from '@bgpls/linkstate';
import { generateNetwork, referenceWorkload, SimulatedPeer } from '@bgpls/simulator';
import {
  cliProcess,
  corpusCases,
  freePort,
  hasCorpus,
  hasShared,
  hasTool,
  runCli,
  type Stack,
  sharedPath,
  startStack,
  TestProcess,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { locRib } from '../src/odl-urls.ts';

let stack: Stack;
beforeAll(async () => {
  stack = await startStack();
});
afterAll(() => stack?.stop());

const from = (address) => ['--to', `127.0.0.1:${stack.bgpPort}`, '--local-address', address];

/** A speaker named after its one neighbour. It resolves once the session service knows them. */
async function addNeighbor(address, as, members?) {
  await stack.addSpeaker(address, { as });
  await stack.addNeighbor(address, address, members);
  await (await stack.connectPeer(address)).close();
}

async function play(args, readyLine = /^Sent /) {
  const command = cliProcess(args, readyLine, {});
  onTestFinished(() => command.kill());
  await waitFor(() => command.restart().then(() => true));
  return command;
}

test('simulate loads a network of the chosen size, and takes it away when it is interrupted', async () => {
  await addNeighbor('127.0.0.2', 64_512);
  const count = [...generateNetwork({ routers: 100 }).routes()].length;
  const command = await play([
    'simulate',
    '--routers',
    '100',
    '--change-interval',
    '0',
    ...from('127.0.0.2'),
  ]);
  expect(command.logs()).toContain(`Sent ${count.toLocaleString('en')} routes of 100 routers`);
  await stack.waitForRoutes('127.0.0.2', count);
  await command.stop();
  expect(await command.ended).toBe('exit code 0');
  await stack.waitForRoutes('127.0.0.2', 0);

  const changing = await play(['simulate', '--change-interval', '0.05', ...from('127.0.0.2')], / is down$/);
  expect(changing.logs()).toMatch(/link r\d+ - r\d+ has metric \d+/);
});

test('a collector that refuses gives one line that says what to do', async () => {
  const stranger = await runCli(['simulate', ...from('127.0.0.9')]);
  expect(stranger).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^bgpls: .* peer add 127.0.0.9 --as N --passive\n$/),
  });
  await addNeighbor('127.0.0.3', 64_512);
  const { stderr } = await runCli(['simulate', '--as', '7', ...from('127.0.0.3')]);
  expect(stderr).toMatch(/bad peer AS .* gave AS 7, so use --as/);
});

test.skipIf(!hasCorpus())("replay loads a real router's session, under the AS of its OPEN", async () => {
  const { name, routes_left } = corpusCases().find(
    (entry) => entry.name === 'topo-isis-l2-attr29-transitive-flag',
  );
  await addNeighbor('127.0.0.4', 72);
  const command = await play(['replay', sharedPath('corpus', `${name}.hex`), ...from('127.0.0.4')]);
  expect(command.logs()).toContain('as AS 72, router ID 40.40.40.40');
  await stack.waitForRoutes('127.0.0.4', routes_left);
});

const FRR_SRV6 = 'routers/live/frr-isis-mt-srv6.hex';

test.skipIf(!hasShared(FRR_SRV6))(
  "FRR's SRv6 SIDs, whose TLVs are out of order, arrive as they were sent",
  async () => {
    await addNeighbor('127.0.0.8', 65_000);
    await play(['replay', sharedPath(FRR_SRV6), ...from('127.0.0.8')]);
    await stack.waitForRoutes('127.0.0.8', 6 + 36 + 54 + 6);
    const body = await stack.json(locRib('127.0.0.8'));
    const sids = body['bgp-linkstate:linkstate-routes']['linkstate-route'].filter(
      (route) => route['srv6-node-descriptors'],
    );
    expect(sids).toHaveLength(6);
    const sent = readFileSync(sharedPath(FRR_SRV6), 'utf8');
    for (const sid of sids) expect(sent).toContain(Buffer.from(sid['route-key'], 'base64').toString('hex'));
  },
);

test('replay plays a quoted mail with an UPDATE, a body and a bare NLRI, and says what it assumed', async () => {
  const [whole, body, bare] = referenceWorkload({ routers: 2 });
  const announce = ({ nlri, ...rest }) => encodeAnnouncement({ nlri: [nlri], ...rest });
  const parts = [announce(whole), announce(body).subarray(19), encodeNlri(bare.nlri)];
  const file = join(temporaryDirectory(), 'mail.txt');
  writeFileSync(file, printed(LAYOUTS['a quoted mail'], parts));
  await addNeighbor('127.0.0.10', 64_512);
  const command = await play(['replay', file, ...from('127.0.0.10')]);
  expect(command.logs()).toContain('Assumed: no header: this is read as the body of an UPDATE.');
  expect(command.logs()).toContain('Assumed: a bare NLRI: it is read as announced');
  await stack.waitForRoutes('127.0.0.10', 3);
});

test('replay keeps a route of which one path is withdrawn and another is left', async () => {
  const [first, second] = referenceWorkload({ routers: 2 });
  const announce = ({ nlri, ...rest }, pathId) => encodeAnnouncement({ nlri: [nlri], ...rest }, { pathId });
  const withdrawal = encodeWithdrawal([first.nlri], { pathId: 2 });
  const file = join(temporaryDirectory(), 'paths.bin');
  writeFileSync(
    file,
    Buffer.concat([announce(first, 1), announce(first, 2), withdrawal, announce(second, 1)]),
  );
  const family = { 'afi-safi-name': 'LINKSTATE', receive: true };
  await addNeighbor('127.0.0.6', 64_512, { 'afi-safis': { 'afi-safi': [family] } });
  await play(['replay', file, ...from('127.0.0.6')]);
  await stack.waitForRoutes('127.0.0.6', 2);
});

async function startMrtWriter(file) {
  const port = await freePort();
  const neighbor = {
    config: { 'neighbor-address': '127.0.0.7', 'peer-as': 70_000 },
    transport: { config: { 'passive-mode': true } },
    'afi-safis': [{ config: { 'afi-safi-name': 'ls' } }],
  };
  const configuration = {
    global: { config: { as: 70_000, 'router-id': '10.255.0.1', port, 'local-address-list': ['127.0.0.1'] } },
    // GoBGP reads the name as a layout of the time, so digits in a path would change.
    'mrt-dump': [{ config: { 'dump-type': 'updates', 'file-name': 'updates.mrt' } }],
    neighbors: [neighbor],
  };
  const cwd = join(file, '..');
  writeFileSync(join(cwd, 'gobgpd.json'), JSON.stringify(configuration));
  const args = [
    '-t',
    'json',
    '-f',
    'gobgpd.json',
    '--api-hosts',
    `127.0.0.1:${await freePort()}`,
    '--pprof-disable',
  ];
  const gobgpd = new TestProcess({ command: 'gobgpd', args, cwd }, /Add a peer configuration/);
  onTestFinished(() => gobgpd.kill());
  await gobgpd.restart();
  return port;
}

test.skipIf(!hasTool('gobgpd'))('decode and replay read the MRT dump that gobgpd writes', async () => {
  const routes = [...referenceWorkload({ routers: 3 })];
  const file = join(temporaryDirectory(), 'updates.mrt');
  const port = await startMrtWriter(file);
  const router = await waitFor(() => SimulatedPeer.connect({ port, localAddress: '127.0.0.7', as: 70_000 }));
  onTestFinished(() => router.close());
  await router.announce(routes);
  await waitFor(() => findRecordings(readCapture(readFileSync(file)))[0].updates.length === routes.length);

  const entries = JSON.parse((await runCli(['decode', file, '--json'])).stdout);
  expect(entries).toMatchObject(
    routes.map((route) => ({ from: { address: '127.0.0.7', as: 70_000 }, announced: [route] })),
  );

  await addNeighbor('127.0.0.5', 70_000);
  await play(['replay', file, ...from('127.0.0.5')]);
  await stack.waitForRoutes('127.0.0.5', routes.length);
});
