import { readFileSync } from 'node:fs';
import { eventually, hasCorpus, sharedPath } from '@bgpls/testkit';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { DATASTORE, LEGACY_PROTOCOLS, refusal, startServers } from './harness.ts';

const servers = await startServers();
let gateway = await servers.gateway();
const neighbors = `${gateway.bgpPath('s')}/neighbors`;
const LEGACY_SPEAKER = `${LEGACY_PROTOCOLS}/protocol/openconfig-policy-types:BGP/s`;
const XML = { headers: { accept: 'application/xml' } };

const status = async (method, path, body = undefined, headers = {}) =>
  (await gateway.request(path, { method, body, headers })).status;
const neighbor = (address, members = {}) => ({ neighbor: [{ 'neighbor-address': address, ...members }] });
const holdTime = (seconds) => ({ timers: { config: { 'hold-time': seconds } } });

afterAll(() => servers.stop());
beforeEach(async () => {
  await gateway.json(DATASTORE, { method: 'PUT', body: { 'ietf-restconf:data': {} } });
  await gateway.addSpeaker('s');
});

describe.each([
  { flavour: 'legacy', posted: 204, done: 200, missing: { status: 404, type: 'application' }, time: 180 },
  { flavour: '/rests', posted: 201, done: 204, missing: { status: 409, type: 'protocol' }, time: '180.0' },
  { flavour: '/restconf', posted: 201, done: 204, missing: { status: 409, type: 'protocol' }, time: '180.0' },
])('$flavour', ({ flavour, posted, done, missing, time }) => {
  test('a neighbour is created, replaced, merged, read and deleted', async () => {
    const parent =
      flavour === 'legacy' ? `${LEGACY_SPEAKER}/bgp/neighbors` : neighbors.replace('/rests', flavour);
    const created = await gateway.request(`${parent}/`, { method: 'POST', body: neighbor('2001:DB8::0:1') });
    expect(created.status).toBe(posted);
    const path = new URL(created.headers.get('location')).pathname;
    expect(path).toMatch(flavour === 'legacy' ? /\/neighbor\/2001:db8::1$/ : /\/neighbor=2001:db8::1$/);
    const again = gateway.request(parent, { method: 'POST', body: neighbor('2001:db8::1') });
    expect(await refusal(again)).toMatchObject({ status: 409, tag: 'data-exists' });

    expect(await status('PUT', path, neighbor('2001:db8::1', holdTime(180)))).toBe(done);
    expect(await status('PUT', `${path}/config/description`, { description: 'core' })).toBe(201);
    expect(await status('PATCH', path, { neighbor: { config: { 'peer-as': 7 } } })).toBe(done);
    expect(await gateway.json(`${path.replace('db8::1', 'DB8%3A0::1')}?content=config`)).toEqual({
      'bgp-openconfig-extensions:neighbor': [
        {
          'neighbor-address': '2001:db8::1',
          config: { 'peer-as': 7, description: 'core' },
          ...holdTime(time),
        },
      ],
    });
    expect(await (await gateway.request(`${path}/timers/config/hold-time`, XML)).text()).toBe(
      '<hold-time xmlns="urn:opendaylight:params:xml:ns:yang:bgp:openconfig-extensions">180.0</hold-time>\n',
    );

    expect(await status('DELETE', path)).toBe(done);
    for (const method of ['GET', 'DELETE']) {
      expect(await refusal(gateway.request(path, { method }))).toMatchObject({
        ...missing,
        tag: 'data-missing',
      });
    }
    expect(await status('PUT', path, neighbor('2001:db8::1'))).toBe(201);
  });
});

describe.skipIf(!hasCorpus())("OpenDaylight's own requests", () => {
  const sample = (name) => readFileSync(sharedPath('odl-samples', name), 'utf8');

  test("the guide's four work as printed", async () => {
    const guide = readFileSync(sharedPath('spec/odl-linkstate-guide.txt'), 'utf8');
    const writes = [...guide.matchAll(/URL: (\S+)\s+Method: (POST|PUT)[^<]*(<([\w-]+) .*?<\/\4>)/gs)];
    const statuses = [];
    for (const [, path, method, body] of writes) statuses.push(await status(method, path, body));
    expect(statuses).toEqual([204, 201, 204]);
    expect(await gateway.json(writes[1][1])).toEqual({
      'bgp-linkstate-app-config': { 'iana-linkstate-attribute-type': false },
    });
    expect(await gateway.json(/URL: (\S+operational\S+)/.exec(guide)[1])).toEqual({
      'bgp-linkstate:linkstate-routes': {},
    });
  });

  test('a peer group reads back as in its system test, through JSON and through XML', async () => {
    const path = `${gateway.bgpPath('s')}/peer-groups/peer-group=internal-neighbors`;
    const expected = JSON.parse(sample('csit-peer-group-readback.json'));
    expect(await status('PUT', path, sample('csit-peer-group-readback.json'))).toBe(201);
    expect(await gateway.json(`${path}?content=config`)).toEqual(expected);
    expect(await status('PUT', path, await (await gateway.request(path, XML)).text())).toBe(204);
    expect(await gateway.json(`${path}?content=config`)).toEqual(expected);
  });

  test("its system test's neighbour is taken, and the families that we do not speak are logged", async () => {
    const values = { IP: '127.0.0.9', HOLDTIME: 180, PEER_PORT: 17900, PASSIVE_MODE: true };
    const body = sample('csit-neighbor-request.xml').replace(/\$(\w+)/g, (_text, name) => values[name]);
    expect(await status('PUT', `${neighbors}/neighbor=127.0.0.9`, body)).toBe(201);
    expect(await gateway.json(`${neighbors}/neighbor=127.0.0.9/transport/config`)).toEqual({
      'bgp-openconfig-extensions:config': { 'remote-port': 17900, 'passive-mode': true },
    });
    await eventually(() =>
      expect(gateway.logs()).toMatch(/127\.0\.0\.9.*afi-safi=IPV6-UNICAST.*does not act/),
    );
  });
});

test('content, depth and fields choose what is read', async () => {
  const read = async (query) =>
    Object.values(await gateway.json(`${gateway.bgpPath('s')}/global?${query}`))[0];
  expect(await read('content=config&depth=2')).toEqual({ config: {}, 'afi-safis': {} });
  expect(await read('content=nonconfig&fields=config;state/as')).toEqual({ state: { as: 65000 } });
  expect(await read('fields=config(as);state/total-prefixes')).toEqual({
    config: { as: 65000 },
    state: { 'total-prefixes': 0 },
  });
  for (const query of ['depth=0', 'content=some', 'fields=a(', 'depth=1&depth=2', 'dept=1']) {
    expect(await refusal(gateway.request(`/rests/data?${query}`))).toMatchObject({
      status: 400,
      tag: 'invalid-value',
    });
  }
});

test('the acceptor and topologies are stored, and the whole datastore can be read', async () => {
  const acceptor = { 'config-name': 'default', 'binding-address': '::1', 'binding-port': 1791 };
  const topology = {
    'topology-id': 'a/b,c',
    'topology-types': { 'bgp-linkstate-topology': {} },
    'rib-id': 's',
  };
  const root = 'odl-bgp-peer-acceptor-config:bgp-peer-acceptor-config';
  const topologies = '/restconf/config/network-topology:network-topology';
  expect(await status('PUT', `/restconf/config/${root}/default`, { [root]: [acceptor] })).toBe(201);
  expect(await status('DELETE', topologies)).toBe(200);
  expect(await status('POST', topologies, { topology })).toBe(204);
  expect((await gateway.json(DATASTORE))['ietf-restconf:data'][root]).toEqual([acceptor]);
  expect(await gateway.json(`${topologies}/topology/a%2Fb%2Cc`)).toEqual({
    topology: [
      {
        'topology-id': 'a/b,c',
        'topology-types': { 'odl-bgp-topology-types:bgp-linkstate-topology': {} },
        'odl-bgp-topology-config:rib-id': 's',
      },
    ],
  });
});

test('a refused write says why, and changes nothing', async () => {
  await gateway.addSpeaker('t');
  await gateway.addNeighbor('t', '127.0.0.2');
  await gateway.addNeighbor('s', '127.0.0.3');
  const before = await gateway.request(DATASTORE);
  const entry = `${neighbors}/neighbor=127.0.0.3`;
  const two = {
    neighbors: { neighbor: [{ 'neighbor-address': '127.0.0.4' }, { 'neighbor-address': '127.0.0.2' }] },
  };
  for (const [method, path, body, code, message, headers] of [
    ['PATCH', neighbors, two, 409, /127.0.0.2 cannot be a neighbour of both/],
    [
      'PUT',
      entry,
      neighbor('127.0.0.3', { timers: { config: { holdtime: 9 } } }),
      400,
      /"holdtime"; expected .*hold-time/,
    ],
    ['PUT', entry, neighbor('127.0.0.4'), 400, /"127.0.0.4" in the body, but "127.0.0.3" in the URL/],
    ['PUT', entry, { 'peer-group': {} }, 400, /"peer-group"; expected neighbor/],
    ['PUT', `${entry}/neighbor-address`, { 'neighbor-address': '::1' }, 400, /is a key/],
    ['PUT', `${neighbors}/neighbor=127.0.0.5/timers`, holdTime(9), 409, /no neighbor "127.0.0.5"/],
    ['PATCH', `${neighbors}/neighbor=127.0.0.5`, neighbor('127.0.0.5'), 409, /no neighbor "127.0.0.5"/],
    ['DELETE', `${gateway.bgpPath('s')}/global/config/as`, undefined, 400, /needs bgp\/global\/config\/as/],
    ['DELETE', '/rests/data', undefined, 405, /cannot be deleted/],
    ['DELETE', '/rests/data/bgp-rib:bgp-rib', undefined, 405, /only be read/],
    ['DELETE', LEGACY_SPEAKER.replace('config', 'operational'), undefined, 405, /only be read/],
    ['DELETE', `${neighbors}/neighbor=%zz`, undefined, 400, /%zz/],
    ['DELETE', entry, undefined, 412, /has changed/, { 'if-match': '"1"' }],
    ['PUT', '/rests/data', '', 400, /empty/],
    ['PUT', '/rests/data', {}, 415, /not "json"/, { 'content-type': 'json' }],
    ['PUT', '/rests/data/bgp-rib:application-rib=127.0.0.3', {}, 501, /cannot be injected/],
    [
      'POST',
      neighbors,
      'a=b',
      415,
      /Content-Type must be/,
      { 'content-type': 'application/x-www-form-urlencoded' },
    ],
    [
      'POST',
      neighbors,
      neighbor('::1'),
      400,
      /JSON, but Content-Type says XML/,
      { 'content-type': 'text/xml' },
    ],
  ]) {
    const answer = await refusal(gateway.request(path, { method, body, headers }));
    expect(answer, `${method} ${path}`).toMatchObject({
      status: code,
      message: expect.stringMatching(message),
    });
  }
  const after = await gateway.request(DATASTORE);
  expect([after.headers.get('etag'), await after.text()]).toEqual([
    before.headers.get('etag'),
    await before.text(),
  ]);
  expect(await status('DELETE', entry, undefined, { 'if-match': after.headers.get('etag') })).toBe(204);
});

test('concurrent writes through two gateways lose no update, and only one creates an entry', async () => {
  const gateways = [gateway, await servers.gateway()];
  // Left running, it could be the first to restore the configuration that a later test wipes.
  onTestFinished(() => gateways[1].stop());
  const post = async (index, address) =>
    (await gateways[index % 2].request(neighbors, { method: 'POST', body: neighbor(address) })).status;
  const addresses = Array.from({ length: 60 }, (_, index) => `127.0.1.${index}`);
  expect(new Set(await Promise.all(addresses.map((address, index) => post(index, address))))).toEqual(
    new Set([201]),
  );
  const [stored] = Object.values(await gateway.json(`${neighbors}/neighbor?content=config`));
  expect(stored.map((entry) => entry['neighbor-address']).sort()).toEqual(addresses.sort());
  expect((await Promise.all([0, 1, 2, 3].map((index) => post(index, '::1')))).sort()).toEqual([
    201, 409, 409, 409,
  ]);
});

test('media types are negotiated, also for errors', async () => {
  const typeFor = async (path, accept) =>
    (await gateway.request(path, { headers: { accept, 'content-type': 'text/xml' } })).headers.get(
      'content-type',
    );
  expect(await typeFor(LEGACY_SPEAKER, '*/*')).toBe('application/yang.data+json');
  expect(await typeFor(DATASTORE, '*/*')).toBe('application/yang-data+json');
  expect(await typeFor(DATASTORE, 'application/json;q=0.5, Application/Yang-Data+XML')).toBe(
    'application/yang-data+xml',
  );
  expect(await status('GET', DATASTORE, undefined, { accept: 'image/png' })).toBe(406);
  expect(await (await gateway.request(`${LEGACY_SPEAKER}%3C`, XML)).text()).toBe(
    '<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><error><error-type>application</error-type>' +
      '<error-tag>data-missing</error-tag><error-message>There is no protocol "openconfig-policy-types:BGP", ' +
      '"s&lt;" here</error-message></error></errors>\n',
  );
});

test('HEAD, OPTIONS and discovery describe the API', async () => {
  const head = await gateway.request(LEGACY_SPEAKER, { method: 'HEAD' });
  expect([head.status, await head.text()]).toEqual([200, '']);
  expect(await status('HEAD', `${LEGACY_SPEAKER}x`)).toBe(404);
  const allow = async (path) => (await gateway.request(path, { method: 'OPTIONS' })).headers.get('allow');
  expect(await allow(neighbors)).toBe('GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE');
  expect(await allow(`${gateway.bgpPath('s')}/global/state`)).toBe('GET, HEAD, OPTIONS');
  expect(await allow('/rests/operations/bgp-peer-rpc:reset-session')).toBe('OPTIONS, POST');
  expect(await (await gateway.request('/.well-known/host-meta')).text()).toContain(
    'rel="restconf" href="/rests"',
  );
  expect((await gateway.json('/restconf/modules')).modules.module).toContainEqual(
    expect.objectContaining({ name: 'bgp-linkstate', revision: '2018-03-29' }),
  );
  expect((await gateway.json('/rests/operations'))['ietf-restconf:operations']).toHaveProperty([
    'bgpls:compute-path',
  ]);
});

test("an operation's input is validated, however its name is spelled", async () => {
  for (const name of ['bgp-peer-rpc:reset-session', 'bgp-peer-rpc%3Areset-session/']) {
    const answer = await refusal(
      gateway.request(`/restconf/operations/${name}`, { method: 'POST', body: '<input/>' }),
    );
    expect(answer).toMatchObject({ status: 400, message: '/input: peer-ref is missing' });
  }
  expect(await status('POST', '/rests/operations/bgp-peer-rpc:restart-gracefully')).toBe(501);
});

test('--data-missing-is-404 applies to RFC 8040 URLs', async () => {
  const other = await servers.gateway({ dataMissingIs404: true });
  expect((await other.request(`${neighbors}/neighbor=::9`)).status).toBe(404);
  // It would otherwise compete to write a lost configuration back.
  await other.stop();
});

test('while Redis is away the answer is 503, and the configuration survives it and the gateway', async () => {
  const before = await gateway.json(DATASTORE);
  await servers.redis.kill();
  for (const [method, path] of [
    ['GET', DATASTORE],
    ['GET', '/restconf/operational/bgp-rib:bgp-rib'],
    ['DELETE', LEGACY_SPEAKER],
  ]) {
    expect(await refusal(gateway.request(path, { method }))).toMatchObject({
      status: 503,
      message: expect.stringContaining('Redis'),
    });
  }
  expect([await status('GET', '/healthz'), await status('GET', '/readyz')]).toEqual([200, 503]);
  await gateway.stop();
  gateway = await servers.gateway();
  await servers.redis.restart();
  await eventually(async () => expect(await gateway.json(DATASTORE)).toEqual(before));
  expect(await (await gateway.request('/metrics')).text()).toMatch(
    /bgpls_http_requests_total{method="GET",route="\/rests\/data",status="200"} 1/,
  );
});

test("a lost configuration is written back from the gateway's copy, and the log says so", async () => {
  await eventually(async () => expect(await status('GET', '/readyz')).toBe(200));
  const backup = await gateway.json(DATASTORE);
  await servers.redis.wipe();
  await eventually(() => expect(gateway.logs()).toContain('Redis had lost the configuration'));
  expect(await (await servers.gateway()).json(DATASTORE)).toEqual(backup);
  expect(await status('GET', '/readyz')).toBe(200);
});
