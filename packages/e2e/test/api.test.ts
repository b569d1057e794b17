import { endpoints } from '@bgpls/api';
import { ApiClient } from '@bgpls/api/client';
import { encodeAnnouncement } from '@bgpls/linkstate';
import { collect, eventually, startStack, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { linkRoute, linkRoutes, loopbackRoute, nodeRoute } from '../src/named-routes.ts';

const unreserved = (octets) => ({ unreservedBandwidth: new Array(8).fill(octets) });

// A triangle whose side ams-fra is long but wide, and a spur.
const ROUTES = [
  ...['ams', 'ber2', 'fra', 'ber10'].flatMap((name, index) => [
    nodeRoute(index + 1, name),
    loopbackRoute(index + 1),
  ]),
  ...linkRoutes(1, 2, { ...unreserved(1.25e8), adminGroup: 0b101, srlgs: [7] }),
  ...linkRoutes(2, 3, unreserved(1.25e8)),
  ...linkRoutes(1, 3, { ...unreserved(1.25e9), igpMetric: 50 }),
  ...linkRoutes(3, 4, { maxBandwidth: Number.NaN }),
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

const refusal = (name, input = {}) =>
  api.request(name, input).then(
    () => 'accepted',
    ({ status, code, message }) => `${status} ${code}: ${message}`,
  );

async function nextEvent(events, accepts = () => true) {
  for (;;) {
    const { value } = await events.next();
    expect(endpoints['GET /events'].output.parse(value)).toEqual(value);
    if (accepts(value)) return value;
  }
}

beforeAll(async () => {
  stack = await startStack();
  api = new ApiClient((path, request) => stack.request(path, request));
});

afterAll(async () => {
  peer?.drop();
  await stack?.stop();
});

test('the first peer creates the speaker, and a refused one creates nothing', async () => {
  expect(await refusal('GET /nodes')).toMatch(/^404 no-speaker: .*adding a peer/);
  expect(await refusal('POST /peers', { address: '127.0.0.2', passive: true })).toMatch(
    /^400 .*AS number is required/,
  );
  expect(await refusal('POST /peers', { address: 'r1', as: 65000, passive: true })).toMatch(/^400 .*r1/);
  expect(await call('GET /status')).toMatchObject({ user: { name: 'admin', role: 'admin' }, speakers: [] });

  expect(
    await call('POST /peers', { address: ' 127.0.0.2 ', as: '0.65000', passive: true, routerId: '10.9.9.9' }),
  ).toEqual({
    speaker: 'example-bgp-rib',
    address: '127.0.0.2',
    createdSpeaker: { as: 65000, routerId: '10.9.9.9' },
  });
  peer = await stack.connectPeer('127.0.0.2');
  await peer.announce(ROUTES);
  await eventually(async () => {
    expect((await call('GET /status')).speakers).toMatchObject([
      { routes: 16, peers: 1, establishedPeers: 1 },
    ]);
    expect((await call('GET /links')).total + (await call('GET /prefixes')).total).toBe(12);
    expect((await call('GET /nodes')).items.map(({ name }) => name)).toEqual(['ams', 'ber2', 'ber10', 'fra']);
  });
});

describe('reading', () => {
  test('nodes, links and prefixes have names, dotted IDs and bit/s', async () => {
    expect((await call('GET /nodes', { node: '10.9.0.3' })).items).toMatchObject([
      {
        name: 'fra',
        igpId: '0009.0000.0003',
        areas: ['IS-IS L2'],
        srgb: [{ first: 16000, last: 23999 }],
        links: 3,
        prefixes: 1,
      },
    ]);
    const [link] = (await call('GET /links', { node: 'AMS' })).items;
    expect(link).toMatchObject({
      to: { name: 'ber2' },
      localAddress: '10.1.2.1',
      maxBandwidth: 1e10,
      adminGroups: [0, 2],
      srlgs: [7],
      adjacencySids: ['24012'],
    });
    expect((await call('GET /links', { node: 'ber10' })).items[0]).not.toHaveProperty('maxBandwidth');
    expect((await call('GET /prefixes', { match: 'BER2' })).items).toMatchObject([
      { prefix: '10.9.0.2/32', sids: [{ algorithm: 0, index: 2 }] },
    ]);
  });

  test.each([
    ['isis l2', 8],
    ['IS-IS', 8],
    ['L1', 0],
    ['L', 0],
  ])('the area %j has %i links', async (area, total) => {
    expect(await call('GET /links', { area })).toMatchObject({ total });
  });

  test.each(['GET /nodes', 'GET /links', 'GET /prefixes'])(
    'the pages of %s add up to the whole',
    async (name) => {
      const { items } = await call(name);
      for (const limit of [1, 3, 4]) {
        const pages = await collect(api.pages(name, { limit }));
        expect(pages).toHaveLength(Math.ceil(items.length / limit));
        expect(pages.flatMap((page) => page.items)).toEqual(items);
      }
    },
  );

  test.each([
    ['BER', 'node ber2'],
    [' 10.9.0.3 ', 'node fra'],
    ['0009.0000.0004', 'node ber10'],
    ['10.3.4.1', 'link fra → ber10'],
    ['24021', 'link ber2 → ams'],
    ['10.9.0.2/32', 'prefix 10.9.0.2/32'],
    ['16003', 'prefix 10.9.0.3/32'],
    ['4', 'prefix 10.9.0.4/32'],
  ])('a search for %j finds the %s first', async (q, found) => {
    const [{ kind, title }] = (await call('GET /search', { q })).hits;
    expect(`${kind} ${title}`).toBe(found);
  });

  test('details give every attribute, and both directions of a link', async () => {
    const { routes } = await call('GET /node', { name: 'ams' });
    expect(routes).toMatchObject([
      {
        peer: '127.0.0.2',
        attributes: expect.arrayContaining([{ name: 'SRGB', value: '16000–23999, flags MPLS IPv4' }]),
      },
    ]);
    const [{ id }] = (await call('GET /links', { match: '24012' })).items;
    const { forward, reverse } = await call('GET /link', { id });
    expect(forward.route.attributes).toContainEqual({ name: 'Unreserved bandwidth', value: '1 Gbit/s' });
    expect(reverse.route.attributes).toContainEqual({
      name: 'Adjacency SIDs',
      value: 'label 24021, weight 0, flags value + local',
    });
  });

  test('a path follows its constraints, and has its label stack', async () => {
    const find = (constraints) => call('GET /paths', { from: 'ams', to: 'fra', ...constraints });
    const summary = ({ paths }) =>
      paths.map(({ cost, hops, segments }) => [
        cost,
        hops.map(({ name }) => name).join(),
        segments.map(({ sid }) => sid),
      ]);
    expect(summary(await find({}))).toEqual([[20, 'ams,ber2,fra', [16003]]]);
    for (const constraints of [
      { bandwidth: '5G' },
      { excludeNodes: ['ber2'] },
      { excludeSrlgs: '6, 7' },
      { excludeAny: [2] },
    ]) {
      expect(summary(await find(constraints))).toEqual([[50, 'ams,fra', [24013]]]);
    }
    expect((await find({ metric: ' HOPS' })).paths[0].cost).toBe(1);
    expect(await find({ bandwidth: '11G' })).toMatchObject({
      paths: [],
      noPath: { constraint: 'bandwidth' },
    });
  });

  test('the checks find the spur', async () => {
    const { checks, findings } = await call('GET /checks');
    expect(checks.filter(({ errors, warnings }) => errors + warnings > 0).map(({ check }) => check)).toEqual([
      'critical-router',
      'critical-link',
    ]);
    expect(findings[0].nodes[0].name).toBe('fra');
  });

  test.each([
    ['GET /nodes', { limit: 0 }, '400 invalid-value: limit must be a whole number from 1 to 10000'],
    [
      'GET /nodes',
      { aera: 'L2' },
      '400 invalid-value: "aera" is not known here; this request takes speaker, at, match, area',
    ],
    ['GET /nodes', { after: 'x' }, '400 invalid-value: after must be'],
    [
      'GET /nodes',
      { speaker: '__proto__' },
      '404 no-speaker: there is no speaker "__proto__", only "example-bgp-rib"',
    ],
    ['GET /node', { name: 'lon' }, '404 not-found: no router has'],
    ['GET /link', { id: 'AAAA' }, '404 not-found: no link has'],
    ['GET /search', { q: ' ' }, '400 invalid-value: q is required'],
    ['GET /paths', { from: 'ams' }, '400 invalid-value: to is required'],
    [
      'GET /paths',
      { from: 'ams', to: 'fra', bandwidth: 'lots' },
      '400 invalid-value: bandwidth must be in bit/s',
    ],
    ['GET /nothing', {}, '404 not-found: there is no GET /api/v1/nothing'],
    ['POST /peers', { address: '127.0.0.2', passive: true }, '409 data-exists'],
    ['POST /peers', { address: '127.0.0.9', passive: true, localAs: 1 }, 'exists already, with AS 65000'],
    ['POST /peers', [], '400 invalid-value: the body must be a JSON object'],
    ['POST /peers/reset', { address: '127.0.0.9' }, '404 not-found'],
    ['DELETE /peers', { address: '127.0.0.9' }, '404 not-found'],
  ])('%s with %j is refused with the reason', async (name, input, reason) => {
    expect(await refusal(name, input)).toContain(reason);
  });

  test('a body may have a byte-order mark or be UTF-16', async () => {
    const json = '\uFEFF{\r\n"address": "127.0.0.9"}';
    for (const body of [Buffer.from(json), Buffer.from(json, 'utf16le')]) {
      const response = await stack.request('/api/v1/peers/reset', { method: 'POST', body });
      expect(await response.json()).toEqual({
        error: { code: 'not-found', message: 'there is no peer 127.0.0.9' },
      });
    }
  });

  test('the OpenAPI document has every request, and its references resolve', async () => {
    const document = await stack.json('/api/v1/openapi.json');
    const requests = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
    );
    expect(requests.sort()).toEqual(Object.keys(endpoints).sort());
    const references = [...JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g)].map(
      ([, reference]) => reference,
    );
    expect(new Set(references)).toEqual(
      new Set(Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`)),
    );
    expect(
      document.paths['/paths'].get.parameters.filter(({ required }) => required).map(({ name }) => name),
    ).toEqual(['from', 'to']);
  });
});

test('changes come as events and in the history, and a lost link stays in the drawing', async () => {
  const events = api.events({});
  expect(await nextEvent(events)).toEqual({ type: 'synced', speaker: 'example-bgp-rib' });
  const faultyEdges = async () => (await call('GET /graph')).edges.filter(({ state }) => state);

  await peer.announce([linkRoute(2, 3, { ...unreserved(1.25e8), igpMetric: 99, teMetric: 5 })]);
  const { change } = await nextEvent(events);
  expect(change).toMatchObject({ action: 'changed', kind: 'link', title: 'ber2 → fra' });
  expect(change.fields).toEqual([
    { name: 'IGP metric', old: '10', new: '99' },
    { name: 'TE metric', new: '5' },
  ]);
  expect((await call('GET /changes', { limit: 1 })).changes).toEqual([change]);

  await peer.withdraw([linkRoute(3, 4)]);
  expect((await nextEvent(events)).change).toMatchObject({ action: 'removed', title: 'fra → ber10' });
  const [edge] = await faultyEdges();
  expect(edge.state).toBe('one-way');

  await peer.withdraw([nodeRoute(4, 'ber10'), loopbackRoute(4), linkRoute(4, 3)]);
  const gone = [await nextEvent(events), await nextEvent(events), await nextEvent(events)];
  expect(gone.map((event) => event.change.title).sort()).toEqual(['10.9.0.4/32', 'ber10', 'ber10 → fra']);
  expect(await faultyEdges()).toEqual([{ ...edge, state: 'down' }]);
  expect((await call('GET /graph')).nodes.filter(({ state }) => state)).toMatchObject([
    { name: 'ber10', state: 'down' },
  ]);
  const lost = { withdrawnAt: expect.any(String) };
  expect(await call('GET /link', { id: edge.id })).toMatchObject({ forward: lost, reverse: lost });

  await peer.announce([nodeRoute(4, 'ber10'), ...linkRoutes(3, 4)]);
  await eventually(async () => expect(await faultyEdges()).toEqual([]));
  await events.return();
});

test('a peer shows its faulty messages', async () => {
  const { nlri, path } = nodeRoute(5, 'lon');
  const nameThatOverruns = Buffer.from('040200ff6c6f6e', 'hex');
  const message = encodeAnnouncement({ nlri: [nlri], path, linkState: nameThatOverruns });
  await peer.send(message);
  const [fault] = await waitFor(async () => {
    const [{ faultyMessages }] = (await call('GET /peers')).peers;
    return faultyMessages.length > 0 && faultyMessages;
  });
  expect(fault).toMatchObject({ action: 'attribute-discard', hex: message.toString('hex') });
});

test('with several speakers one must be named, but a peer is known by its address', async () => {
  const added = await call('POST /peers', {
    speaker: 'lab',
    address: '127.0.0.3',
    as: 65001,
    localAs: 65002,
    passive: true,
    password: 'hunter2',
  });
  expect(added.createdSpeaker).toEqual({
    as: 65002,
    routerId: expect.stringMatching(/^\d+\.\d+\.\d+\.\d+$/),
  });
  expect(await refusal('GET /nodes')).toMatch(/^400 ambiguous: .*"example-bgp-rib", "lab"/);
  expect(await call('GET /nodes', { speaker: 'lab' })).toEqual({
    speaker: 'lab',
    staleRoutes: 0,
    total: 0,
    items: [],
  });
  expect(JSON.stringify(await call('GET /peers'))).not.toContain('hunter2');
  expect(await call('DELETE /peers', { address: '127.0.0.3' })).toEqual({
    speaker: 'lab',
    address: '127.0.0.3',
  });

  await call('POST /peers/reset', { address: '::ffff:127.0.0.2' });
  await peer.closed;
  expect(peer.notification).toMatchObject({ code: 6, subcode: 4 });
  await eventually(async () => {
    expect((await call('GET /peers')).peers).toMatchObject([
      { address: '127.0.0.2', routes: 0, lastError: { message: expect.stringMatching(/reset/i) } },
    ]);
    expect(await call('GET /graph', { speaker: 'example-bgp-rib' })).toMatchObject({ nodes: [], edges: [] });
  });
});
