import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { encodeAnnouncement } from '@bgpls/linkstate';
import type { SimulatedPeer } from '@bgpls/simulator';
import { corpusCases, eventually, hasCorpus, hasTool, sharedPath, startStack, waitFor } from '@bgpls/testkit';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GUIDE_LEAF_PATHS } from '../src/guide-leaves.ts';
import { jsonLeaves, xmlLeaves } from '../src/leaves.ts';
import {
  legacyLocRib,
  locRib,
  ROUTES,
  rib,
  ribPeer,
  routeEntry,
  TOPOLOGIES,
  topologyBody,
} from '../src/odl-urls.ts';
import { LARGEST_IDENTIFIER } from '../src/route-samples/descriptors.ts';
import { SAMPLES } from '../src/route-samples/index.ts';
import {
  announcement,
  bytes,
  linkNlri,
  nodeNlri,
  routeKey,
  text,
  tlv,
  USUAL_ATTRIBUTES,
  withdrawal,
} from '../src/route-samples/wire.ts';
import { checkExtras, YANG_MODULE, yanglint } from '../src/yang.ts';

const stack = await startStack();
afterAll(() => stack.stop());

let addresses = 0;

/** A new speaker, and a session with its one neighbour. */
async function peerOf(speaker, { neighbor, session } = {}) {
  const address = `127.0.2.${++addresses}`;
  await stack.addSpeaker(speaker, { as: 4_200_000_099, routerId: '10.255.255.99' });
  await stack.addNeighbor(speaker, address, neighbor);
  const state = `${stack.bgpPath(speaker)}/neighbors/neighbor=${address}/state`;
  return {
    peer: await stack.connectPeer(address, session),
    state: async () => (await stack.json(state))['bgp-openconfig-extensions:state'],
  };
}

const textOf = async (path, accept) => (await stack.request(path, { headers: { accept } })).text();
const routesAt = async (path) =>
  (await stack.json(path))['bgp-linkstate:linkstate-routes']['linkstate-route'] ?? [];
const routeAt = async (speaker, nlri) =>
  (await stack.json(`${locRib(speaker)}/${routeEntry(routeKey(nlri))}`))['bgp-linkstate:linkstate-route'][0];

describe('routes from wire bytes', () => {
  beforeAll(async () => {
    const { peer } = await peerOf('samples');
    await peer.send(SAMPLES.map(announcement));
    await stack.waitForRoutes('samples', SAMPLES.length);
  });

  test.each(SAMPLES)('have exactly the members for $name', async (sample) => {
    const {
      attributes,
      'route-key': key,
      'path-id': pathId,
      ...descriptors
    } = await routeAt('samples', sample.nlri);
    expect([key, pathId]).toEqual([routeKey(sample.nlri), 0]);
    expect(attributes).toEqual({ ...USUAL_ATTRIBUTES, ...sample.attributes });
    if (sample.descriptors) expect(descriptors).toEqual(sample.descriptors);
  });

  test("hold every leaf of the guide's tree, under OpenDaylight's namespace", async () => {
    const leaves = xmlLeaves(await textOf(legacyLocRib('samples'), 'application/xml'), { namespaces: true });
    const paths = new Set(
      leaves.map((leaf) =>
        leaf.split('=')[0].replaceAll('{urn:opendaylight:params:xml:ns:yang:bgp-linkstate}', ''),
      ),
    );
    expect(
      GUIDE_LEAF_PATHS.filter((path) => !paths.has(`/linkstate-routes/linkstate-route/${path}`)),
    ).toEqual([]);
  });

  test.skipIf(!hasCorpus())('where our list of those leaves is the one in the guide', () => {
    const guide = readFileSync(sharedPath('spec/odl-linkstate-guide.txt'), 'utf8');
    const names = [...guide.matchAll(/--ro ([a-z0-9-]+)[?*]? [a-z]/g)].map(([, name]) => name);
    expect(GUIDE_LEAF_PATHS.map((path) => path.split('/').at(-1))).toEqual(names);
  });

  test('are the same in XML and in JSON', async () => {
    const xml = await textOf(locRib('samples'), 'application/yang-data+xml');
    expect(xmlLeaves(xml)).toEqual(jsonLeaves(await stack.json(locRib('samples'))));
  });

  test('have an exact identifier: a number on legacy URLs, and a string on the others', async () => {
    const key = encodeURIComponent(routeKey(LARGEST_IDENTIFIER.nlri));
    const legacy = await textOf(
      `${legacyLocRib('samples')}/linkstate-route/${key}/0/identifier`,
      'application/json',
    );
    expect(legacy).toMatch(/identifier":18446744073709551615}/);
    expect((await routeAt('samples', LARGEST_IDENTIFIER.nlri)).identifier).toBe('18446744073709551615');
  });

  test('can be read down to a leaf in a list', async () => {
    const { nlri } = SAMPLES.find(({ name }) => name === 'the base link attributes');
    const leaf = `${routeEntry(routeKey(nlri))}/attributes/link-attributes/unreserved-bandwidth=7/bandwidth`;
    expect(await stack.json(`${locRib('samples')}/${leaf}`)).toEqual({
      'bgp-linkstate:bandwidth': 'P4AAAA==',
    });
  });

  test.each([
    routeEntry(routeKey(nodeNlri())),
    routeEntry(routeKey(SAMPLES[0].nlri), 1),
    routeEntry(routeKey(SAMPLES[0].nlri), 2 ** 32),
    routeEntry(`${routeKey(SAMPLES[0].nlri)}!`),
    routeEntry('AAEAAA=='),
    routeEntry('AA=='),
  ])('do not include %s', async (entry) => {
    for (const table of [locRib('samples'), `${ribPeer('samples', '127.0.2.1')}/adj-rib-in/${ROUTES}`]) {
      expect((await stack.request(`${table}/${entry}`)).status).toBe(409);
    }
  });

  describe.skipIf(!hasTool('yanglint'))('and the YANG module', () => {
    test('which yanglint accepts', () => {
      expect(yanglint(YANG_MODULE)).toBe('');
    });

    test('agree on every member of ours', async () => {
      const { parents, complaints } = checkExtras(await stack.json(locRib('samples')));
      expect(complaints).toBe('');
      expect(parents).toContain('/linkstate-routes/linkstate-route/attributes/link-attributes/srv6');
    });

    test('by a check that notices a member too many', () => {
      const route = { 'linkstate-route': [{ 'bgpls:stale': true, 'bgpls:other': 1 }] };
      expect(checkExtras(route).complaints).toContain('"other"');
    });
  });
});

describe('odd names and bandwidths', () => {
  const everyOctet = Buffer.from(Array.from({ length: 255 }, (_, index) => index)).toString('hex');
  const markup = '</name><!--&amp;"\'\\]]>\r\n\u2028é😀';
  const names = [everyOctet, text(markup), 'efbfbe efbfbf', 'eda080', 'c3', 'ff00', text('__proto__')];
  const nodes = names.map((name) => ({ nlri: nodeNlri(), linkState: tlv(1026, name) }));
  const floats = [
    '7fc00000',
    'ffc00001',
    '7f800000',
    'ff800000',
    '7f7fffff',
    '00000001',
    '80000000',
    'bf800000',
  ];
  const links = floats.map((float, index) => ({
    nlri: linkNlri(),
    linkState: tlv(1089, float) + tlv(1091, ...floats) + tlv(1098, names[index] ?? ''),
  }));
  const paths = [
    legacyLocRib('odd'),
    locRib('odd'),
    `/restconf/operational/${TOPOLOGIES}/topology/odd`,
    `/rests/data/${TOPOLOGIES}/topology=odd`,
  ];
  let peer: SimulatedPeer;

  beforeAll(async () => {
    ({ peer } = await peerOf('odd'));
    await stack.json(paths[3], { method: 'PUT', body: topologyBody('odd', 'odd') });
    await peer.send([...nodes, ...links].map(announcement));
    await stack.waitForRoutes('odd', nodes.length + links.length);
    await eventually(async () => {
      const [{ node, link }] = (await stack.json(paths[2])).topology;
      expect([node.length, link.length]).toEqual([nodes.length + 2 * links.length, links.length]);
    });
  });

  const strictText = async (path, accept) =>
    new TextDecoder('utf-8', { fatal: true }).decode(
      await (await stack.request(path, { headers: { accept } })).arrayBuffer(),
    );

  test.each(paths)('give valid JSON and XML at %s, with markup kept as text', async (path) => {
    const json = jsonLeaves(JSON.parse(await strictText(path, 'application/json')));
    const xml = xmlLeaves(await strictText(path, 'application/xml'));
    expect(xml).toHaveLength(json.length);
    for (const leaves of [json, xml]) {
      expect(leaves.filter((leaf) => leaf.endsWith(`name=${markup}`))).toHaveLength(2);
      expect(leaves.filter((leaf) => /bandwidth=(-?Infinity|NaN|null|.*e\+.*|)$/.test(leaf))).toEqual([]);
    }
  });

  test.skipIf(!hasTool('xmllint')).each(paths)('give XML that libxml2 reads at %s', async (path) => {
    const input = Buffer.from(
      await (await stack.request(path, { headers: { accept: 'application/xml' } })).arrayBuffer(),
    );
    expect(spawnSync('xmllint', ['--noout', '-'], { input, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('keep the bits of each float', async () => {
    const found = await Promise.all(links.map(({ nlri }) => routeAt('odd', nlri)));
    const bits = found.map(({ attributes }) =>
      Buffer.from(attributes['link-attributes']['max-link-bandwidth'], 'base64'),
    );
    expect(bits.map((each) => each.readFloatBE())).toEqual(floats.map((float) => bytes(float).readFloatBE()));
  });

  test('leave valid documents when they are withdrawn', async () => {
    await peer.send([...nodes, ...links].map(({ nlri }) => withdrawal(nlri)));
    await stack.waitForRoutes('odd', 0);
    expect(await stack.json(paths[0])).toEqual({ 'bgp-linkstate:linkstate-routes': {} });
    expect(xmlLeaves(await textOf(paths[0], 'application/xml'))).toEqual(['/linkstate-routes=']);
  });
});

const TYPE_NAMES = [undefined, 'node', 'link', 'ipv4-prefix', 'ipv6-prefix'];
const isUpdate = (message) => message[18] === 2;

describe.skipIf(!hasCorpus())('over a BGP session, the corpus case', () => {
  test.concurrent.each(corpusCases())('$name leaves $routes_left routes', async (capture) => {
    const family = { 'afi-safi-name': 'LINKSTATE', receive: capture.add_path === true };
    const addPath = [{ afi: 16388, safi: 71, send: true, receive: false }];
    const { peer, state } = await peerOf(capture.name, {
      neighbor: {
        'afi-safis': { 'afi-safi': [family] },
        config: capture.ebgp && { 'peer-type': 'EXTERNAL', 'peer-as': 64999 },
      },
      session: { as: capture.ebgp ? 64999 : undefined, capabilities: { addPath } },
    });
    const updates = capture.messages.filter(isUpdate);
    await peer.send(updates);
    await eventually(async () => expect((await state()).messages.received.UPDATE).toBe(`${updates.length}`), {
      intervalMs: 100,
    });

    const expectedTypes = Object.entries(capture.routes_left_by_type ?? {}).filter(([name]) =>
      TYPE_NAMES.includes(name),
    );
    await eventually(async () => {
      const routes = await routesAt(legacyLocRib(capture.name));
      const types = routes.map(
        (route) => TYPE_NAMES[Buffer.from(route['route-key'], 'base64').readUInt16BE()],
      );
      expect(routes).toHaveLength(capture.routes_left);
      expect(expectedTypes.map(([name]) => [name, types.filter((type) => type === name).length])).toEqual(
        expectedTypes,
      );
    });
    await stack.waitForRoutes(capture.name, capture.routes_left);
    expect(await state()).toMatchObject({
      'session-state': 'ESTABLISHED',
      'bgpls:established-transitions': '1',
    });
    await peer.close();
  });
});

test('attribute 99 is decoded or not, as the setting changes, in routes already held and with no reset', async () => {
  const { peer, state } = await peerOf('early');
  const [early, standard] = [nodeNlri(), nodeNlri()];
  const path = { origin: 'igp', asPath: [], nextHop: '198.51.100.1' };
  await peer.send([
    encodeAnnouncement(
      { nlri: [bytes(early)], path, linkState: bytes(tlv(1026, text('r99'))) },
      { attribute99: true },
    ),
    announcement({ nlri: standard, linkState: tlv(1026, text('r29')) }),
  ]);
  await stack.waitForRoutes('early', 2);
  const topology = `/rests/data/${TOPOLOGIES}/topology=early`;
  await stack.json(topology, { method: 'PUT', body: topologyBody('early', 'early') });
  const namesInTopology = async () =>
    jsonLeaves(await stack.json(topology)).flatMap((leaf) => /\/name=(.*)/.exec(leaf)?.[1] ?? []);

  for (const iana of [true, false, true, false]) {
    await stack.json('/restconf/config/bgp-linkstate-app-config:bgp-linkstate-app-config', {
      method: 'PUT',
      body: { 'bgp-linkstate-app-config': { 'iana-linkstate-attribute-type': iana } },
    });
    const { attributes } = await routeAt('early', early);
    expect(attributes['node-attributes']).toEqual(iana ? undefined : { 'dynamic-hostname': 'r99' });
    expect(attributes['unrecognized-attributes']).toEqual(
      iana ? [{ type: 99, partial: false, transitive: false, value: 'BAIAA3I5OQ==' }] : undefined,
    );
    expect((await routeAt('early', standard)).attributes['node-attributes']).toEqual({
      'dynamic-hostname': 'r29',
    });
    await eventually(async () => expect(await namesInTopology()).toEqual(iana ? ['r29'] : ['r29', 'r99']));
  }
  await eventually(() => expect(stack.logs()).toContain('iana-linkstate-attribute-type'));
  await eventually(async () =>
    expect(await state()).toMatchObject({
      'session-state': 'ESTABLISHED',
      'bgpls:established-transitions': '1',
    }),
  );
  expect(peer.isUp).toBe(true);
});

test.skipIf(!hasCorpus())(
  "OpenDaylight's system test passes, with the messages of its own speaker",
  async () => {
    const [speaker, address] = ['example-bgp-rib', '127.0.3.2'];
    const sample = (name) => readFileSync(sharedPath('odl-samples', name), 'utf8');
    const statusOf = async (method, path, body) => (await stack.request(path, { method, body })).status;
    const neighbor = `${stack.bgpPath(speaker)}/neighbors/neighbor=${address}`;
    const values = { IP: address, HOLDTIME: 180, PEER_PORT: 17900, PASSIVE_MODE: true };
    const body = sample('csit-neighbor-request.xml').replace(/\$(\w+)/g, (_, name) => values[name]);
    const [complete, bare] = sample('play-bgpls-messages.txt')
      .split(/^==.*$/m)
      .slice(1)
      .map((run) => [...run.matchAll(/^2 (\w+)$/gm)].map(([, hex]) => Buffer.from(hex, 'hex')));
    const families = [
      { afi: 1, safi: 1 },
      { afi: 16388, safi: 71 },
    ];
    const play = async (updates) => {
      const peer = await stack.connectPeer(address, { as: 64496, holdTime: 180, capabilities: { families } });
      await peer.send(updates);
      return peer;
    };
    const expectNoRoute = async () =>
      expect(JSON.stringify(await stack.json(rib(speaker)))).not.toContain('"linkstate-route"');
    await stack.addSpeaker(speaker, { as: 64496 });

    expect(await statusOf('PUT', neighbor, body)).toBe(201);
    await expectNoRoute();

    // In place of ten seconds of waiting: both UPDATEs have been handled, and the table has caught up.
    const first = await play(bare);
    await first.endOfRib();
    await waitFor(async () =>
      jsonLeaves(await stack.json(ribPeer(speaker, address))).includes(
        '/peer/adj-rib-in/tables/attributes/uptodate=true',
      ),
    );
    await expectNoRoute();

    expect(await statusOf('DELETE', neighbor)).toBe(204);
    await first.closed;
    expect(await statusOf('PUT', neighbor, body)).toBe(201);
    await play(complete);
    const expected = sample('csit-te-lsp-rfc8040.json').replace(
      '$ROUTE_KEY',
      'AAUAFQcAAAAAAAAAAQECAwQAAQABBQYHCA==',
    );
    await eventually(async () =>
      expect(
        await stack.json(`${ribPeer(speaker, address)}/effective-rib-in/${ROUTES}?content=nonconfig`),
      ).toStrictEqual(JSON.parse(expected)),
    );
  },
);
