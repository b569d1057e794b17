import { join } from 'node:path';
import { generateNetwork } from '@bgpls/simulator';
import {
  eventually,
  freePort,
  GatewayClient,
  runCli,
  startService,
  startStack,
  temporaryDirectory,
} from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const SPEAKER = 'bgp-example';
const RPC = '/rests/operations/bgpls:compute-path';
const routes = [...generateNetwork().routes()];
const basic = (login) => ({ authorization: `Basic ${Buffer.from(login).toString('base64')}` });
const withState = (route, state) => ({ ...route, linkState: { ...route.linkState, ...state } });
const nodeRoute = (name) => routes.find(({ linkState }) => linkState?.nodeName === name);

let stack;
let peer;
let altoService;
let alto;

async function call(input, options = {}) {
  const body = { input: { speaker: SPEAKER, source: 'r0', destination: 'r20', metric: 'igp', ...input } };
  const response = await stack.request(RPC, { method: 'POST', body, ...options });
  const json = await response.json();
  const [error] = json['ietf-restconf:errors']?.error ?? json.errors?.error ?? [];
  return { status: response.status, output: json['bgpls:output'], message: error?.['error-message'] };
}

const bestPath = async (input) => (await call(input)).output.paths[0];

async function altoCost() {
  const type = { 'cost-mode': 'numerical', 'cost-metric': 'routingcost' };
  const body = { 'cost-type': type, endpoints: { srcs: ['ipv4:10.0.0.1'], dsts: ['ipv4:10.0.0.21'] } };
  const { meta, ...answer } = await alto.json('/endpointcost/lookup', { method: 'POST', body });
  return {
    cost: answer['endpoint-cost-map']['ipv4:10.0.0.1']['ipv4:10.0.0.21'],
    stale: meta['priv:stale-routes'],
  };
}

beforeAll(async () => {
  const usersFile = join(temporaryDirectory(), 'users');
  await runCli(['user', 'add', 'viewer', '--users-file', usersFile], { input: 'only looking\n' });
  stack = await startStack({ args: ['--users-file', usersFile], env: { BGPLS_PASSWORD: 'a long password' } });
  await stack.addSpeaker(SPEAKER);
  await stack.addNeighbor(SPEAKER, '127.0.0.2');
  peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(routes);
  await peer.endOfRib();
  await stack.waitForRoutes(SPEAKER, routes.length);
  const port = await freePort();
  altoService = await startService('alto', ['--alto-port', `${port}`], {
    env: { BGPLS_NATS: stack.subscriberUrl },
  });
  alto = new GatewayClient(`http://127.0.0.1:${port}`);
});

afterAll(async () => {
  await peer?.close();
  await Promise.all([altoService?.stop(), stack?.stop()]);
});

describe('compute-path', () => {
  test('builds the graph when first asked, and gives the path with its labels', async () => {
    expect(stack.logs()).not.toContain('building a topology');
    const path = await bestPath();
    expect([path.hops[0], path.hops.at(-1), path.stale]).toEqual(['r0', 'r20', false]);
    expect(path.cost).toBe(path.links.reduce((sum, link) => sum + link['igp-metric'], 0));
    expect(path.labels).toEqual(path.segments.map(({ label }) => label));
    expect(await bestPath({ source: '10.0.0.1', destination: 'R20', speaker: undefined })).toEqual(path);
    await eventually(() => expect(stack.logs().match(/building a topology/g)).toHaveLength(1));
  });

  test('crosses from IS-IS to OSPF, and gives SRv6 SIDs, flexible algorithms and disjoint pairs', async () => {
    expect((await bestPath({ destination: 'r30' })).segments.at(-1).to).toBe('r30');
    expect((await bestPath({ dataplane: 'srv6' })).sids[0]).toMatch(/^fc00:/);
    expect((await call({ algorithm: 128, metric: undefined })).output).toMatchObject({
      metric: 'delay',
      paths: [{ labels: [17021] }],
    });
    const [a, b] = (await call({ disjoint: 'link' })).output.paths.map(({ links }) =>
      links.map(({ id }) => id),
    );
    expect(a.filter((id) => b.includes(id))).toEqual([]);
  });

  test('keeps clear of exclude-nodes, and names the constraint that leaves no path', async () => {
    const { hops, cost } = await bestPath();
    const detour = await bestPath({ 'exclude-nodes': [hops[1]] });
    expect(detour.hops).not.toContain(hops[1]);
    expect(detour.cost).toBeGreaterThanOrEqual(cost);
    const { status, output } = await call({ 'exclude-nodes': [hops[1]], bandwidth: 1e15 });
    expect([status, output.paths ?? [], output['no-path'].constraint]).toEqual([200, [], 'bandwidth']);
  });

  test.each([
    [{ destination: 'nowhere' }, 400, '"nowhere"'],
    [{ 'exclude-nodes': ['nowhere'] }, 400, '"nowhere"'],
    [{ metric: 'fastest' }, 400, 'igp, te, delay, hops'],
    [{ exclude: ['r1'] }, 400, 'exclude'],
    [{ source: undefined }, 400, 'source'],
    [{ speaker: 'absent' }, 400, 'no speaker'],
  ])('refuses %j', async (input, status, message) => {
    expect(await call(input)).toMatchObject({ status, message: expect.stringContaining(message) });
  });

  test('an ambiguous name is an error that lists the candidates', async () => {
    await peer.announce([withState(nodeRoute('r21'), { nodeName: 'r20' })]);
    await eventually(async () => expect((await call()).status).toBe(400));
    expect((await call()).message).toMatch(/"r20" is ambiguous.*10\.0\.0\.21.*10\.0\.0\.22/);
    expect((await call({ destination: '10.0.0.21' })).status).toBe(200);
    await peer.announce([nodeRoute('r21')]);
    await eventually(async () => expect((await call()).status).toBe(200));
  });

  test('is open to the read-only role, and to nobody without a login', async () => {
    const headers = basic('viewer:only looking');
    expect((await stack.request(stack.bgpPath(SPEAKER), { method: 'DELETE', headers })).status).toBe(403);
    expect((await call({}, { headers })).output.paths).toHaveLength(1);
    expect((await call({}, { headers: basic('viewer:wrong') })).status).toBe(401);
  });

  test('speaks XML on the older URL', async () => {
    const body = '<input><source>r0</source><destination>r20</destination></input>';
    const options = { method: 'POST', body, headers: { accept: 'application/xml' } };
    const response = await stack.request('/restconf/operations/bgpls:compute-path', options);
    expect(await response.text()).toMatch(/<hops>r0<\/hops>.*<hops>r20<\/hops>/s);
  });
});

test("paths and ALTO costs change when a link's metric does", async () => {
  const { cost, links } = await bestPath();
  const first = routes.find(({ nlri }) => nlri.ipv4InterfaceAddress === links[0]['local-address']);
  const fullMap = () => alto.json('/costmap/num/routingcost');
  const before = await fullMap();
  expect([before['cost-map'].r0.r20, (await altoCost()).cost]).toEqual([cost, cost]);

  await peer.announce([withState(first, { igpMetric: first.linkState.igpMetric - 1 })]);
  await eventually(async () =>
    expect([(await bestPath()).cost, (await altoCost()).cost]).toEqual([cost - 1, cost - 1]),
  );
  const after = await fullMap();
  expect(after['cost-map'].r0.r20).toBe(cost - 1);
  expect(after.meta.vtag).not.toEqual(before.meta.vtag);
  expect(after.meta['dependent-vtags']).toEqual(before.meta['dependent-vtags']);
});

test('the ALTO server refuses the default login on any address but loopback', async () => {
  const { code, stderr } = await runCli(['alto', '--alto-bind', '0.0.0.0'], {
    env: { BGPLS_NATS: stack.subscriberUrl },
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('BGPLS_PASSWORD')]);
});

test('a deleted speaker takes its graph along', async () => {
  await stack.addSpeaker('brief');
  expect((await call({ speaker: 'brief' })).message).toContain('no router');
  await stack.json(stack.bgpPath('brief').replace(/\/[^/]+$/, ''), { method: 'DELETE' });
  await eventually(() => expect(stack.logs()).toContain('dropped the topology of a deleted speaker'));
});

test('nothing passes as fresh while NATS is away, or once the session service has died', async () => {
  const { nats, session } = stack.pids();
  process.kill(nats, 'SIGSTOP');
  try {
    const doubtful = { 'out-of-date': expect.any(String), paths: [{ stale: true }] };
    await eventually(async () => expect((await call()).output).toMatchObject(doubtful));
    await eventually(async () => expect((await alto.request('/networkmap')).status).toBe(503));
  } finally {
    process.kill(nats, 'SIGCONT');
  }
  await eventually(async () =>
    expect([(await bestPath()).stale, (await altoCost()).stale]).toEqual([false, undefined]),
  );

  process.kill(session, 'SIGKILL');
  const stale = { 'stale-routes': routes.length, paths: [{ stale: true }] };
  await eventually(async () => expect((await call()).output).toMatchObject(stale));
  await eventually(async () => expect((await altoCost()).stale).toBe(routes.length));
});
