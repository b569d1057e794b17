import { createHmac } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openBus } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { createLogger } from '@bgpls/runtime';
import { referenceWorkload } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  REPOSITORY,
  runCli,
  startStack,
  temporaryDirectory,
  waitFor,
} from '@bgpls/testkit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebhookReceiver } from '../src/webhook-receiver.ts';

const PEER = '127.0.0.2';
const SECRET_PATH = '/hooks/s3cr3t-t0ken';
const routes = [...referenceWorkload({ routers: 12 })];
const links = routes.filter(({ nlri }) => nlri.kind === 'link');
const wireOf = ({ nlri: { ipv4InterfaceAddress: address } }) =>
  links.filter(({ nlri }) => [nlri.ipv4InterfaceAddress, nlri.ipv4NeighborAddress].includes(address));
const wires = [0, 2, 4].map((index) => wireOf(links[index]));
const receiver = new WebhookReceiver();
const folder = temporaryDirectory();
const times = {};
let stack;
let peer;
let read = 0;

const get = (path, query = {}) => stack.json(`/api/v1${path}?${new URLSearchParams(query)}`);
const cli = (...args) => runCli(args, { env: { BGPLS_URL: stack.url, TZ: 'Asia/Kolkata' } });
const now = () => new Date().toISOString();

/** A time at which nothing was under way, and which the history has whole. */
const quietTime = () =>
  waitFor(async () => {
    const at = now();
    return !(await get('/nodes', { at, limit: 1 })).gap && at;
  });

async function nextAlerts(count) {
  await waitFor(() => receiver.posts.length >= read + count, { what: `${count} more alerts` });
  read += count;
  return receiver.posts.slice(read - count, read).map(({ alert }) => alert);
}

async function load() {
  peer = await stack.connectPeer(PEER);
  await peer.announce(routes);
  await peer.endOfRib();
}

beforeAll(async () => {
  // Nothing listens at the first, which must hold up nothing.
  const webhooks = `http://127.0.0.1:${await freePort()}${SECRET_PATH} ${await receiver.listen(SECRET_PATH)}`;
  stack = await startStack({
    args: ['--link-metrics'],
    env: { BGPLS_WEBHOOK: webhooks, BGPLS_WEBHOOK_KEY: 'the key' },
  });
  await stack.addSpeaker('lab');
  await stack.addNeighbor('lab', PEER);
  await waitFor(async () => (await get('/history')).available);
  await load();
});

afterAll(async () => {
  await stack?.stop();
  receiver.close();
});

test('a first load is one alert, signed', async () => {
  expect(await nextAlerts(1)).toMatchObject([{ kind: 'feed-loaded', peer: PEER, details: { routes: 120 } }]);
  const [{ body, headers, alert }] = receiver.posts;
  expect(headers['bgpls-signature']).toBe(
    `sha256=${createHmac('sha256', 'the key').update(body).digest('hex')}`,
  );
  expect(headers['bgpls-alert-id']).toBe(alert.id);
  times.whole = await quietTime();
  writeFileSync(join(folder, 'before.json'), (await cli('export')).stdout);
});

test('a failed link is one alert, its return one more, and the time between can be read', async () => {
  const subscription = subscribe({ url: stack.subscriberUrl });
  const events = subscription[Symbol.asyncIterator]();
  while ((await events.next()).value.type !== 'synced');
  const sentAt = Date.now();
  await peer.withdraw(wires[0]);
  const withdrawal = await waitFor(async () => (await events.next()).value.receivedAt);
  expect(withdrawal).toBeGreaterThanOrEqual(sentAt);
  expect(withdrawal).toBeLessThanOrEqual(Date.now());
  await subscription.close();

  const [down] = await nextAlerts(1);
  expect(down).toMatchObject({
    kind: 'link-down',
    state: 'open',
    text: expect.stringMatching(/^Link r0 – r\d+ .* is down$/),
  });
  const metrics = await (await stack.request('/metrics')).text();
  expect(metrics).toMatch(/^bgpls_link_up\{.*from="r0".*\} 0$/m);
  expect(metrics).toMatch(/^bgpls_links\{speaker="lab",area="IS-IS L2".*\} 35$/m);
  const dashboard = readFileSync(join(REPOSITORY, 'deploy/grafana/network.json'), 'utf8');
  for (const name of dashboard.match(/bgpls_\w+/g)) expect(metrics).toContain(`# TYPE ${name} `);
  times.down = await quietTime();
  const againstFile = await cli('diff', join(folder, 'before.json'));
  expect(againstFile.stdout).toMatch(/^(removed {2}link .* it had .*\n){2}$/);
  expect(againstFile.code).toBe(2);

  await peer.announce(wires[0]);
  const [up] = await nextAlerts(1);
  expect(up).toMatchObject({
    event: down.event,
    state: 'closed',
    text: expect.stringContaining('is back after'),
  });
  expect(up.durationMs).toBe(Date.parse(up.endedAt) - Date.parse(down.time));
  times.back = await quietTime();

  const totals = await Promise.all([times.whole, times.down, times.back].map((at) => get('/links', { at })));
  expect(totals.map(({ total }) => total)).toEqual([72, 70, 72]);
  const drawing = await get('/graph', { at: times.down });
  expect(drawing.edges.filter(({ state }) => state === 'down')).toHaveLength(1);
  const reads = [
    '/nodes',
    '/prefixes',
    '/node?name=r0',
    '/search?q=r1',
    '/paths?from=r0&to=r5',
    '/routes?node=r0',
  ];
  for (const path of [
    ...reads,
    '/trace?node=r0&address=r5',
    '/checks',
    `/link?id=${encodeURIComponent(down.links[0])}`,
  ])
    expect(await stack.json(`/api/v1${path}${path.includes('?') ? '&' : '?'}at=${times.down}`)).toMatchObject(
      { at: times.down },
    );
});

test('changes are filtered and paged, and a diff is net', async () => {
  const period = { since: times.whole, until: times.back };
  const { changes } = await get('/changes', period);
  expect(changes.map(({ action }) => action)).toEqual(['added', 'added', 'removed', 'removed']);
  expect(changes[3].last).toContainEqual({ name: 'IGP metric', value: expect.stringMatching(/^\d+$/) });
  const count = async (filter) => (await get('/changes', { ...period, ...filter })).changes.length;
  const filters = [
    { node: 'r0' },
    { link: changes[0].id },
    { area: 'level 2' },
    { area: 'OSPFv2' },
    { kind: 'prefix' },
  ];
  expect(await Promise.all(filters.map(count))).toEqual([4, 4, 4, 0, 0]);

  const paged = [];
  for (let page = { next: '' }; page.next !== undefined; paged.push(...page.changes))
    page = await get('/changes', { until: times.back, limit: 17, ...(page.next && { after: page.next }) });
  expect(paged).toHaveLength(124);
  expect(paged).toEqual((await get('/changes', { until: times.back, limit: 1000 })).changes);

  expect((await get('/diff', { from: times.whole, to: times.down })).changes).toEqual(
    expect.arrayContaining(changes.slice(2)),
  );
  expect(await get('/diff', { from: times.whole, to: times.back })).toMatchObject({ total: 0 });
  expect((await get('/history/unstable')).links).toMatchObject([{ failures: 1, down: false }]);
});

test('the commands take a time, and say which they understood', async () => {
  const [past, events, early, wrong] = await Promise.all([
    cli('links', 'r0', '--at', times.down),
    cli('changes', '--events', '--since', times.whole),
    cli('nodes', '--at', 'yesterday 22:00'),
    cli('check', '--at', 'teatime'),
  ]);
  expect(past.stdout.trim().split('\n')).toHaveLength(6);
  const local = new Date(times.down).toLocaleString('sv', { timeZone: 'Asia/Kolkata' });
  expect(past.stderr).toContain(`as of ${local} +05:30`);
  expect(events.stdout).toMatch(/^[\d :-]+ Link r0 – .* is back after \d+ m?s\n$/);
  expect(early.stderr).toContain(`before the history, which begins at ${(await get('/history')).oldest}`);
  expect(wrong.stderr).toContain('--at must be a time such as 22:00');
  for (const at of ['2030-02-30T00:00:00Z', '2999-01-01T00:00:00Z', '22:00'])
    expect((await stack.request(`/api/v1/nodes?at=${at}`)).status).toBe(400);
});

test('a receiver that was down gets every alert in order, although the service was killed meanwhile', async () => {
  receiver.isDown = true;
  await peer.withdraw(wires[1]);
  await waitFor(() => receiver.refused > 0);
  process.kill(stack.pids().history, 'SIGKILL');
  await peer.withdraw(wires[2]);
  await eventually(async () =>
    expect((await get('/history/events', { since: times.back })).events).toHaveLength(2),
  );
  receiver.isDown = false;
  const addresses = [wires[1], wires[2]].map((wire) =>
    wire.map(({ nlri }) => nlri.ipv4InterfaceAddress).join('|'),
  );
  expect((await nextAlerts(2)).map(({ text }) => text)).toEqual(
    addresses.map((any) => expect.stringMatching(`\\((${any}),.* is down`)),
  );
  expect((await get('/changes', { since: times.back })).changes.map(({ inGap }) => inGap)).toEqual([
    true,
    true,
    undefined,
    undefined,
  ]);
});

test('the loss of the only peer is one alert, and its return tells what differs', async () => {
  await peer.close();
  await stack.waitForRoutes('lab', 0);
  expect(await nextAlerts(1)).toMatchObject([{ kind: 'feed-lost', state: 'open' }]);
  await quietTime();
  await load();
  const told = (await nextAlerts(3)).map(({ kind, state }) => `${kind} ${state}`);
  expect(told.sort()).toEqual(['feed-lost closed', 'link-down closed', 'link-down closed']);
});

test('another service records an event, and a test alert goes to each webhook', async () => {
  const bus = await openBus({ url: stack.natsUrl }, createLogger('test', { level: 'error' }));
  const moved = { speaker: 'lab', kind: 'path-moved', text: 'LSP <!channel> was moved', nodes: [] };
  expect(await bus.recordEvent(moved)).toBe(true);
  await bus.close();
  expect(await nextAlerts(1)).toMatchObject([{ text: 'LSP ＜!channel＞ was moved' }]);
  const { stdout, code } = await cli('alert', 'test');
  expect(stdout).toMatch(/1 did not take .*ECONNREFUSED\nWebhook 2 took/);
  expect(code).toBe(2);
  expect(await nextAlerts(1)).toMatchObject([{ kind: 'test' }]);
  expect(stack.logs() + JSON.stringify(await get('/status'))).not.toContain(SECRET_PATH);
});

test('an export restores the past, and a damaged one changes nothing', async () => {
  const [file, damaged] = [join(folder, 'lab.history'), join(folder, 'damaged.history')];
  const answers = () =>
    Promise.all([get('/links', { at: times.down }), get('/history/events', { until: times.back })]);
  const before = await answers();
  expect(await cli('history', 'export', file)).toMatchObject({ code: 0 });
  writeFileSync(damaged, readFileSync(file).subarray(0, -100));
  expect((await cli('history', 'import', damaged, '--replace')).stderr).toContain('is cut short');
  expect((await cli('history', 'import', file)).stderr).toContain('add --replace');

  const importedAt = now();
  expect(await cli('history', 'import', file, '--replace')).toMatchObject({ code: 0 });
  expect(await answers()).toEqual(before);
  await quietTime();
  expect(await get('/changes', { since: importedAt })).toMatchObject({
    changes: [],
    gaps: [{ reason: 'a history was imported' }],
  });
  expect(receiver.posts).toHaveLength(read);
});
