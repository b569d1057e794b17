// What-if, routing tables and search, through the commands and the API of one stack.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { endpoints } from '@bgpls/api';
import { ApiClient } from '@bgpls/api/client';
import { encodeAnnouncement } from '@bgpls/linkstate';
import { eventually, runCli, startStack, temporaryDirectory } from '@bgpls/testkit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';

// A ring of four, and a spur.
const ROUTES = [
  ...['ams', 'ber', 'fra', 'par', 'oslo'].flatMap((name, index) => [
    nodeRoute(index + 1, name),
    loopbackRoute(index + 1),
  ]),
  ...linkRoutes(1, 2),
  ...linkRoutes(2, 3),
  ...linkRoutes(3, 4),
  ...linkRoutes(1, 4, { igpMetric: 15 }),
  ...linkRoutes(2, 5, { srlgs: [7] }),
];

let stack;
let api;
let peer;

/** Every answer must fit its schema, with no member that the schema lacks. */
async function call(name, input = {}) {
  const answer = await api.request(name, input);
  expect(endpoints[name].output.parse(answer)).toEqual(answer);
  return answer;
}

const run = (line) => runCli([...line.split(' '), '--url', stack.url]);

function fileWith(text) {
  const file = join(temporaryDirectory(), 'demands.csv');
  writeFileSync(file, text);
  return file;
}

beforeAll(async () => {
  stack = await startStack();
  api = new ApiClient((path, request) => stack.request(path, request));
  await call('POST /peers', { address: '127.0.0.2', as: 65000, passive: true });
  peer = await stack.connectPeer('127.0.0.2');
  await peer.send(
    Buffer.concat(
      ROUTES.map(({ nlri, path, linkState }) => encodeAnnouncement({ nlri: [nlri], path, linkState })),
    ),
  );
  await eventually(async () => {
    const [links, prefixes] = await Promise.all([call('GET /links'), call('GET /prefixes')]);
    expect([links.total, prefixes.total, links.outOfDate]).toEqual([10, 5, undefined]);
  });
});

afterAll(async () => {
  peer?.drop();
  await stack?.stop();
});

test("a router's table is paged, and has its repairs", async () => {
  const first = await call('GET /routes', { node: 'ams', limit: 3, backup: 'link' });
  const second = await call('GET /routes', { node: 'ams', limit: 3, backup: 'link', after: first.next });
  expect([first.total, second.next]).toEqual([5, undefined]);
  const summary = ({ metric, nextHops }) =>
    `${metric} ${nextHops.map(({ node, labels }) => `${node.name}:${labels}`)}`;
  expect(
    [...first.items, ...second.items].map((route) => [summary(route), route.backup && summary(route.backup)]),
  ).toEqual([
    ['0 ', undefined],
    ['10 ber:3', '35 par:16002'],
    ['20 ber:16003', '25 par:16003'],
    ['15 par:3', '30 ber:16004'],
    ['20 ber:16005', '45 par:16005'],
  ]);
  expect((await run('routes ams 10.9.0.2 --backup link')).stdout).toMatch(
    /level-2 +10 +ber .* pop .*\n.*backup +35 +par .* 16002/,
  );
  expect((await run('trace ams oslo')).stdout).toContain('Traffic to 10.9.0.5 is delivered at oslo.');
  expect(await run('trace ams 192.0.2.77')).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('is dropped at ams'),
  });
});

test('search finds a prefix by its label, and says when nothing matches', async () => {
  expect((await run('search 16005')).stdout).toMatch(/^prefix +10\.9\.0\.5\/32 +oslo +SID label: 16005$/m);
  expect(await run('search nowhere')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('nothing matches'),
  });
});

test('an answer under a scenario says so, and leaves the live one alone', async () => {
  const ends = { from: 'ams', to: 'ber' };
  const [assumed, live] = await Promise.all([
    call('GET /paths', { ...ends, failLinks: 'ams--ber' }),
    call('GET /paths', ends),
  ]);
  expect([assumed, live].map(({ scenario, paths }) => [scenario, paths[0].cost])).toEqual([
    [['the link ams--ber is down'], 35],
    [undefined, 10],
  ]);
  expect((await call('GET /checks', { overload: 'fra' })).findings.map(({ check }) => check)).toContain(
    'overloaded-router',
  );
  expect((await call('GET /trace', { node: 'ams', address: 'oslo', failSrlgs: 7 })).outcome).toBe(
    'black-hole',
  );
  expect(await run('path ams ber --set-metric ams--ber=99')).toMatchObject({
    stdout: expect.stringContaining('ams → par → fra → ber'),
    stderr: expect.stringContaining('what would be if the link ams--ber has the metric 99'),
  });
});

test('impact exits with 2 only if something is cut off', async () => {
  expect(await call('GET /impact', { failNodes: 'ber' })).toMatchObject({
    down: { nodes: [{ name: 'ber' }], links: { length: 6 } },
    cutOff: { routers: [{ name: 'oslo' }], prefixes: ['10.9.0.5/32'] },
    lostPairs: 6,
    reroutedPairs: 2,
  });
  expect(await run('impact --srlg 7')).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/Routers cut off +oslo/),
  });
  expect(await run('impact --link ams--ber')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('ams → par → fra → ber (35)'),
  });
  expect(await run('impact --link ams--fra')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('there is no link "ams--fra"'),
  });
  expect(await run('impact')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('name something that fails'),
  });
});

test('protection names what has no other path', async () => {
  expect(
    (await call('GET /protection')).routers.map(({ node, unprotected }) => `${node.name} ${unprotected}`),
  ).toEqual(['ams 0', 'ber 1', 'fra 0', 'oslo 4', 'par 0']);
  expect(await run('protection ber')).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/75%.*no path without the link to oslo: 10\.9\.0\.5\/32/s),
  });
});

test('demands load the links, before and after a failure', async () => {
  const demands = [
    { from: 'ams', to: 'fra', bandwidth: '6G' },
    { from: 'par', to: 'fra', bandwidth: 5e9 },
  ];
  const { links, behind } = await call('POST /load', { demands, failLinks: ['ams--ber'], link: 'par--fra' });
  expect(links[0]).toMatchObject({
    from: { name: 'par' },
    to: { name: 'fra' },
    load: 11e9,
    utilisation: 1.1,
    before: { load: 5e9 },
  });
  expect(behind.map(({ from }) => from.name)).toEqual(['ams', 'par']);
  expect(
    (await call('POST /failures', { demands })).failures
      .map(({ title, cutOff, fullest }) => [title.split(' ')[0], cutOff, fullest.utilisation])
      .slice(0, 1),
  ).toEqual([['ber', 1, 1.1]]);

  const file = fileWith('Demands in Gbit/s\n;ams;fra\nams;;2,5\nfra;1;\n');
  expect(await run(`load ${file}`)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ams +ber .* 2\.5 Gbit\/s +25\.0%$/m),
    stderr: expect.stringContaining('read as a matrix'),
  });
  expect((await run(`failures ${file}`)).stdout).toContain('These are the worst of 11 single failures.');
  expect(await run(`load ${fileWith('ams,fra,1G\nams,rome,1G\n')}`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 2: no router .*"rome"/),
  });
});

test('a past time can be asked about too', async () => {
  const at = new Date().toISOString();
  await eventually(async () =>
    expect(await call('GET /impact', { at, failSrlgs: 7 })).toMatchObject({ at, lostPairs: 8 }),
  );
});
