import { openGuard } from '@bgpls/http';
import { createServiceContext } from '@bgpls/runtime';
import { afterEach, describe, expect, test } from 'vitest';
import { createServer } from '../src/server.ts';
import { Topology } from '../src/topology.ts';

const descriptors = (router) => ({ as: 1, igpRouterId: `0000.0000.000${router}` });
function route(kind, router, more, linkState, speaker = 'one') {
  const nlri = { kind, protocolId: 2, identifier: '0', local: descriptors(router), ...more };
  return {
    type: 'route',
    route: { speaker, key: JSON.stringify(nlri), stale: false, decoded: { nlri, linkState } },
  };
}
const node = (router, nodeName) => route('node', router, {}, { nodeName });
const prefix = (router, text, speaker) => route('prefix', router, { prefix: text }, {}, speaker);
const arc = (from, to, igpMetric) =>
  route('link', from, { remote: descriptors(to) }, { igpMetric, delay: { value: 500 } });

/** a and b are 10 apart, b to c costs 5 and c to b 7. Nothing leads to d. */
const NETWORK = [
  ...['a', 'b', 'c', 'd'].map((name, at) => node(at + 1, name)),
  ...['10.0.0.0/8', '10.2.0.0/16', '10.3.0.0/16', '10.4.0.0/16'].map((text, at) => prefix(at + 1, text)),
  prefix(3, '2001:db8::/32'),
  prefix(2, '127.0.0.0/8'),
  ...[arc(1, 2, 10), arc(2, 1, 10), arc(2, 3, 5), arc(3, 2, 7)],
];
const ROUTING_COST = { 'cost-mode': 'numerical', 'cost-metric': 'routingcost' };
const closers = [];
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

async function serve(events = NETWORK, maxCosts = 100) {
  const context = createServiceContext('alto', { level: 'silent' });
  const settings = { user: 'admin', maxCosts };
  const source = { outOfDate: events.length > 0 ? undefined : 'the first snapshot is not complete' };
  const topology = new Topology(source);
  const apply = (...more) => more.map((event) => topology.apply(event));
  apply(...events);
  const guard = openGuard(settings, '127.0.0.1', context.log);
  const app = createServer(settings, context, guard, topology);
  closers.push(
    () => guard.close(),
    () => app.close(),
  );
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  async function ask(path, body, headers = {}) {
    const response = await fetch(url + path, {
      method: body === undefined ? 'GET' : 'POST',
      body:
        body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
      headers: {
        authorization: `Basic ${btoa('admin:admin')}`,
        'content-type': 'application/json',
        ...headers,
      },
    });
    const json = JSON.parse((await response.text()) || '{}');
    return {
      status: response.status,
      type: response.headers.get('content-type'),
      headers: response.headers,
      ...json,
    };
  }
  return { ask, apply, source };
}

test('every resource of the directory answers with its media type, and only after a login', async () => {
  const { ask } = await serve();
  const { type, meta, resources } = await ask('/directory');
  expect(type).toBe('application/alto-directory+json');
  expect(resources[meta['default-alto-network-map']].uri).toBe('/networkmap');
  const bodies = {
    'application/alto-networkmapfilter+json': { pids: [] },
    'application/alto-costmapfilter+json': { 'cost-type': ROUTING_COST },
    'application/alto-endpointcostparams+json': {
      'cost-type': ROUTING_COST,
      endpoints: { dsts: ['ipv4:10.0.0.1'] },
    },
    'application/alto-endpointpropparams+json': {
      properties: ['network-map.pid'],
      endpoints: ['ipv4:10.0.0.1'],
    },
  };
  expect(Object.keys(resources)).toHaveLength(13);
  for (const { uri, accepts, capabilities, 'media-type': given } of Object.values(resources)) {
    const headers = { accept: `${given},application/alto-error+json`, 'content-type': accepts ?? '' };
    const answer = await ask(uri, bodies[accepts], headers);
    expect(answer).toMatchObject({ status: 200, type: given });
    const [costType] = capabilities?.['cost-type-names'] ?? [];
    if (costType) expect(meta['cost-types'][costType]).toMatchObject(answer.meta['cost-type']);
    expect((await ask(uri, bodies[accepts], { authorization: '' })).status).toBe(401);
  }
  expect((await ask('/directory', undefined, { authorization: '' })).headers.get('www-authenticate')).toMatch(
    /^Basic/,
  );
  expect((await ask('/healthz', undefined, { authorization: '' })).status).toBe(200);
});

describe('the network map', () => {
  test('is complete, and can be filtered', async () => {
    const { ask } = await serve();
    const whole = await ask('/networkmap');
    expect(whole['network-map']).toEqual({
      a: { ipv4: ['10.0.0.0/8'] },
      b: { ipv4: ['10.2.0.0/16', '127.0.0.0/8'] },
      c: { ipv4: ['10.3.0.0/16'], ipv6: ['2001:db8::/32'] },
      d: { ipv4: ['10.4.0.0/16'] },
      default: { ipv4: ['0.0.0.0/0'], ipv6: ['::/0'] },
    });
    const part = await ask('/networkmap/filtered', {
      pids: ['c', 'c', 'absent'],
      'address-types': ['ipv6', 'mac'],
    });
    expect([part.meta, part['network-map']]).toEqual([whole.meta, { c: { ipv6: ['2001:db8::/32'] } }]);
    const unknownOnly = await ask('/networkmap/filtered', { pids: [], 'address-types': ['mac'] });
    expect(unknownOnly['network-map']).toEqual(whole['network-map']);
  });

  test('has a tag that follows its content alone', async () => {
    const [{ ask, apply }, twin] = [await serve(), await serve(NETWORK.toReversed())];
    const { meta, headers } = await ask('/networkmap');
    expect(meta.vtag.tag).toMatch(/^[!-~]{1,64}$/);
    expect((await twin.ask('/networkmap')).meta).toEqual(meta);
    const unchanged = async () =>
      (await ask('/networkmap', undefined, { 'if-none-match': headers.get('etag') })).status === 304;
    apply(arc(1, 2, 99));
    expect(await unchanged()).toBe(true);
    apply(prefix(1, '172.16.0.0/12'));
    expect(await unchanged()).toBe(false);
  });

  test('gives routers with odd or equal names valid PIDs of their own', async () => {
    const { ask } = await serve([
      ...NETWORK,
      node(1, '__proto__'),
      node(2, 'default'),
      node(3, `é.${'x'.repeat(99)}`),
      node(4, `ü ${'x'.repeat(99)}`),
    ]);
    const pids = Object.keys((await ask('/networkmap'))['network-map']);
    expect(pids).toHaveLength(5);
    for (const pid of pids) expect(pid).toMatch(/^[\w:@-]{1,64}$/);
    expect(Object.keys((await ask('/costmap/num/routingcost'))['cost-map'])).toContain('__proto__');
  });
});

describe('costs', () => {
  test.each([
    [
      'num/routingcost',
      { a: { a: 0, b: 10, c: 15 }, b: { a: 10, b: 0, c: 5 }, c: { a: 17, b: 7, c: 0 }, d: { d: 0 } },
    ],
    [
      'ord/routingcost',
      { a: { a: 1, b: 4, c: 5 }, b: { a: 4, b: 1, c: 2 }, c: { a: 6, b: 3, c: 1 }, d: { d: 1 } },
    ],
    ['num/hopcount', expect.objectContaining({ a: { a: 0, b: 1, c: 2 } })],
    ['num/delay-ow', expect.objectContaining({ a: { a: 0, b: 500, c: 1000 } })],
  ])('the %s map', async (name, costs) => {
    const { ask } = await serve();
    const answer = await ask(`/costmap/${name}`);
    expect(answer['cost-map']).toEqual(costs);
    expect(answer.meta['dependent-vtags']).toEqual([(await ask('/networkmap')).meta.vtag]);
  });

  test('a map past the limit points to the filtered one, which takes PIDs and constraints', async () => {
    const { ask } = await serve(NETWORK, 15);
    expect(await ask('/costmap/num/routingcost')).toMatchObject({
      status: 400,
      meta: {
        message: expect.stringMatching(/4 sources by 4 destinations .* 15 costs .* POST \/costmap\/filtered/),
      },
    });
    const filter = {
      'cost-type': ROUTING_COST,
      pids: { srcs: ['a', 'c', 'absent'], dsts: [] },
      constraints: ['gt 7', 'le 15.0'],
    };
    expect((await ask('/costmap/filtered', filter))['cost-map']).toEqual({ a: { b: 10, c: 15 } });
  });

  test('endpoints go by their longest prefix, and an empty list means the client', async () => {
    const { ask } = await serve();
    const dsts = ['ipv4:10.9.0.1', 'ipv6:2001:DB8:0::1', 'ipv4:10.4.0.1', 'ipv4:11.0.0.1'];
    const answer = await ask('/endpointcost/lookup', {
      'cost-type': ROUTING_COST,
      endpoints: { srcs: [], dsts },
    });
    expect(answer['endpoint-cost-map']).toEqual({ 'ipv4:127.0.0.1': { [dsts[0]]: 10, [dsts[1]]: 5 } });
    const located = await ask('/endpointprop/lookup', { properties: ['network-map.pid'], endpoints: dsts });
    expect(Object.values(located['endpoint-properties']).map((each) => each['network-map.pid'])).toEqual([
      'a',
      'c',
      'd',
      'default',
    ]);
  });
});

describe('requests', () => {
  const filter = (more) => ['/costmap/filtered', { 'cost-type': ROUTING_COST, ...more }];
  const endpoints = (value) => ['/endpointcost/lookup', { 'cost-type': ROUTING_COST, endpoints: value }];
  const invalid = (field, value) => ({ code: 'E_INVALID_FIELD_VALUE', field, ...(value && { value }) });

  test.each([
    ['/costmap/filtered', '{"cost-type":', { code: 'E_SYNTAX' }],
    ['/costmap/filtered', '', { code: 'E_SYNTAX' }],
    ['/costmap/filtered', '[]', { code: 'E_SYNTAX' }],
    ['/costmap/filtered', {}, { code: 'E_MISSING_FIELD', field: 'cost-type' }],
    [...filter({ pids: { srcs: 'a' } }), { code: 'E_INVALID_FIELD_TYPE', field: 'pids/srcs' }],
    [...filter({ pids: { srcs: [7] } }), invalid('pids/srcs', '7')],
    [
      ...filter({ 'cost-type': { ...ROUTING_COST, 'cost-mode': 'foo' } }),
      invalid('cost-type/cost-mode', 'foo'),
    ],
    [...filter({ constraints: ['below 3'] }), invalid('constraints', 'below 3')],
    [...endpoints({ srcs: ['ipv6:10.0.0.1'] }), invalid('endpoints/srcs', 'ipv6:10.0.0.1')],
    [...endpoints({}), invalid('endpoints')],
  ])('%s with %j is refused', async (path, body, meta) => {
    const { ask } = await serve();
    expect(await ask(path, body)).toMatchObject({ status: 400, type: 'application/alto-error+json', meta });
  });

  test('HTTP mistakes get their own status', async () => {
    const { ask } = await serve();
    const answers = await Promise.all([
      ask('/absent'),
      ask('/costmap/filtered'),
      ask('/networkmap', undefined, { accept: 'text/html' }),
      ask(...filter(), { 'content-type': 'text/plain' }),
      ask(...filter(), { origin: 'https://elsewhere.example' }),
    ]);
    expect(answers.map(({ status }) => status)).toEqual([404, 405, 406, 415, 403]);
  });

  test('an error has the ALTO media type only together with a code', async () => {
    const { ask } = await serve([]);
    const answers = await Promise.all([
      ask('/absent'),
      ask('/%zz'),
      ask('/costmap/filtered'),
      ask('/networkmap', undefined, { accept: 'text/html' }),
      ask('/costmap/filtered', ' '.repeat(2 ** 20 + 1)),
      ask('/networkmap', undefined, { authorization: '' }),
      ask('/networkmap'),
    ]);
    expect(answers.map(({ status, type, meta }) => [status, type, meta.code])).toEqual([
      ...[404, 400, 405, 406, 413].map((status) => [status, 'application/alto-error+json', 'E_SYNTAX']),
      ...[401, 503].map((status) => [status, 'application/json', undefined]),
    ]);
  });

  test('a byte-order mark, UTF-16, letter case and unknown members change nothing', async () => {
    const { ask } = await serve();
    const clean = (await ask(...filter()))['cost-map'];
    const text = '\uFEFF{"cost-type":\r\n{"cost-mode":" Numerical","cost-metric":"ROUTINGCOST"},"new":1}';
    for (const encoding of ['utf8', 'utf16le']) {
      expect((await ask('/costmap/filtered', Buffer.from(text, encoding)))['cost-map']).toEqual(clean);
    }
  });
});

test('nothing is served while loading, while out of date, or from two speakers at once', async () => {
  const { ask, apply, source } = await serve([]);
  const refusal = async () => (await ask('/networkmap')).meta.message;
  expect(await ask('/networkmap')).toMatchObject({
    status: 503,
    meta: { message: 'the topology is out of date: the first snapshot is not complete' },
  });
  apply(...NETWORK, { type: 'synced' });
  // No event has said so yet.
  source.outOfDate = 'NATS is away';
  expect(await refusal()).toContain('NATS is away');
  const foreign = prefix(1, '10.0.0.0/8', 'two');
  source.outOfDate = undefined;
  apply(foreign);
  expect(await refusal()).toContain('(one, two): choose one with --speaker');
  apply({ ...foreign, type: 'withdraw' });
  expect((await ask('/networkmap'))['network-map'].a).toEqual({ ipv4: ['10.0.0.0/8'] });
});
