import { readFileSync } from 'node:fs';
import { generateNetwork } from '@bgpls/simulator';
import { eventually, hasCorpus, sharedPath, startStack } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { jsonLeaves, xmlLeaves } from '../src/leaves.ts';
import { GUIDE_READ, GUIDE_SPEAKER, guideWrites } from '../src/odl-guide.ts';
import { LEGACY_PROTOCOLS, legacyBgp, legacyLocRib, TOPOLOGIES, topologyBody } from '../src/odl-urls.ts';
import {
  announcement,
  ISIS,
  routeKey,
  text,
  tlv,
  USUAL_ATTRIBUTES,
  withdrawal,
} from '../src/route-samples/wire.ts';

const NODE = 'l3-unicast-igp-topology:igp-node-attributes';
const LINK = 'l3-unicast-igp-topology:igp-link-attributes';

const stack = await startStack();
afterAll(() => stack.stop());

const sample = (name) => readFileSync(sharedPath('odl-samples', name), 'utf8');
const xmlOf = async (path) => (await stack.request(path, { headers: { accept: 'application/xml' } })).text();
const statusOf = async (method, path, body) => (await stack.request(path, { method, body })).status;
const routesOf = async (speaker) =>
  (await stack.json(legacyLocRib(speaker)))['bgp-linkstate:linkstate-routes']['linkstate-route'];
const legacyTopology = (id) => `/restconf/operational/${TOPOLOGIES}/topology/${id}`;
const topologyOf = async (id) => (await stack.json(legacyTopology(id))).topology[0];

/** A speaker with one peer, and a topology. */
async function follow(speaker, address, id) {
  await stack.addSpeaker(speaker);
  await stack.addNeighbor(speaker, address);
  await stack.json(`/restconf/config/${TOPOLOGIES}`, { method: 'POST', body: topologyBody(id, speaker) });
  return stack.connectPeer(address);
}

describe("the guide's requests", () => {
  test.skipIf(!hasCorpus())('are the ones that we send', () => {
    const squeeze = (words) => words.replace(/\s+/g, '');
    const guide = squeeze(readFileSync(sharedPath('spec/odl-linkstate-guide.txt'), 'utf8'));
    for (const { url, method, body } of guideWrites('192.0.2.1')) {
      expect(guide).toContain(
        squeeze(`URL: ${url} Method: ${method} Content-Type: application/xml Request Body: ${body}`),
      );
    }
    expect(guide).toContain(`URL:${GUIDE_READ}Method:GET`);
  });

  test('show routes that are announced, replaced, withdrawn and lost, in XML and JSON', async () => {
    const nlriOf = (router) => tlv(1, ISIS, '00000000 00000001', tlv(256, tlv(515, `0000 0000 00${router}`)));
    const named = (router, name) => announcement({ nlri: nlriOf(router), linkState: tlv(1026, text(name)) });
    const routeOf = (router, systemId, name) => ({
      ...{ 'route-key': routeKey(nlriOf(router)), 'path-id': 0, 'protocol-id': 'isis-level2', identifier: 1 },
      'node-descriptors': { 'isis-node': { 'iso-system-id': systemId } },
      attributes: { ...USUAL_ATTRIBUTES, 'node-attributes': { 'dynamic-hostname': name } },
    });
    const expectTable = (sessionState, ...routes) =>
      eventually(async () => {
        const table = {
          'bgp-linkstate:linkstate-routes': routes.length > 0 ? { 'linkstate-route': routes } : {},
        };
        const json = await stack.json(GUIDE_READ);
        json['bgp-linkstate:linkstate-routes']['linkstate-route']?.sort((a, b) =>
          a['route-key'] < b['route-key'] ? -1 : 1,
        );
        expect(json).toEqual(table);
        const xml = await xmlOf(GUIDE_READ);
        expect(xml).toMatch(/^<linkstate-routes xmlns="urn:opendaylight:params:xml:ns:yang:bgp-linkstate">/);
        expect(xmlLeaves(xml)).toEqual(jsonLeaves(table));
        const state = jsonLeaves(await stack.json(`/restconf/operational/${legacyBgp(GUIDE_SPEAKER)}`));
        expect(state).toContain(`/bgp/global/state/total-prefixes=${routes.length}`);
        expect(state).toContainEqual(
          expect.stringMatching(`/neighbor/state/session-state=(${sessionState})$`),
        );
      });

    const statuses = [];
    for (const { method, url, body } of guideWrites('127.0.3.1'))
      statuses.push(await statusOf(method, url, body));
    expect(statuses).toEqual([204, 201, 204]);
    const peer = await stack.connectPeer('127.0.3.1');
    await expectTable('ESTABLISHED');
    await peer.send([named('42', 'first'), named('43', 'second')]);
    await expectTable('ESTABLISHED', routeOf('42', 'AAAAAABC', 'first'), routeOf('43', 'AAAAAABD', 'second'));
    await peer.send(named('42', 'renamed'));
    await expectTable(
      'ESTABLISHED',
      routeOf('42', 'AAAAAABC', 'renamed'),
      routeOf('43', 'AAAAAABD', 'second'),
    );
    await peer.send(withdrawal(nlriOf('43')));
    await expectTable('ESTABLISHED', routeOf('42', 'AAAAAABC', 'renamed'));
    peer.drop();
    await expectTable('IDLE|CONNECT|ACTIVE');
  });
});

test.skipIf(!hasCorpus())("a topology equals the sample in OpenDaylight's guide", async () => {
  const id = 'bgp-example-linkstate-topology';
  const peer = await follow('sample', '127.0.3.3', id);
  const path = { origin: 'igp', asPath: [], nextHop: '198.51.100.1' };
  const descriptors = (router) => ({ as: 65000, bgpLsId: 673720360, igpRouterId: `0000.0000.00${router}` });
  const bandwidths = {
    maxBandwidth: 1250000,
    maxReservableBandwidth: 12500,
    unreservedBandwidth: Array(8).fill(12500),
  };
  for (const [router, other, nodeName] of [
    [40, 39, 'node1'],
    [39, 40, 'node2'],
  ]) {
    const route = (nlri, linkState) => ({
      nlri: { protocolId: 2, identifier: '1', local: descriptors(router), ...nlri },
      path,
      linkState,
    });
    const routerId = Array(4).fill(router).join('.');
    const addresses = {
      ipv4InterfaceAddress: `203.20.160.${router}`,
      ipv4NeighborAddress: `203.20.160.${other}`,
    };
    await peer.announce([
      route({ kind: 'node' }, { nodeName, localIpv4RouterIds: [routerId] }),
      route(
        { kind: 'link', remote: descriptors(other), ...addresses },
        { igpMetric: 10, adminGroup: 0, teMetric: 0, ...bandwidths },
      ),
      ...[`${routerId}/32`, '203.20.160.0/24'].map((prefix) =>
        route({ kind: 'prefix', ipVersion: 4, prefix }, { prefixMetric: 10 }),
      ),
    ]);
  }
  // In these two places the sample disagrees with OpenDaylight's source.
  const comparable = (xml) =>
    xmlLeaves(xml, { namespaces: true }).map((leaf) =>
      leaf.replace(/(iso-system-id|igp-termination-point-attributes).*/, '$1'),
    );
  await eventually(async () =>
    expect(comparable(await xmlOf(legacyTopology(id)))).toEqual(
      comparable(sample('guide-isis-topology.xml')),
    ),
  );
});

test('a topology follows a random series of announcements and withdrawals, and ends empty', async () => {
  const peer = await follow('churn', '127.0.3.4', 'churn');
  const empty = {
    'topology-id': 'churn',
    'server-provided': true,
    'topology-types': { 'odl-bgp-topology-types:bgp-linkstate-topology': {} },
  };
  expect(await topologyOf('churn')).toEqual(empty);
  const routes = [...generateNetwork({ routers: 6, seed: 5 }).routes()].filter(
    ({ nlri }) => nlri.kind !== 'srv6-sid',
  );
  const nodeOf = ({ protocolId }, { ospfAreaId, igpRouterId }) =>
    `${protocolId} ${ospfAreaId} ${igpRouterId}`;
  const distinct = (items) => new Set(items).size;
  const held = new Set();
  const step = fc.tuple(fc.constantFrom(...routes), fc.boolean());

  for (const steps of await fc.sample(fc.array(step, { minLength: 40, maxLength: 40 }), {
    seed: 5,
    numRuns: 8,
  })) {
    for (const [route, announced] of steps) {
      await (announced ? peer.announce([route]) : peer.withdraw([route]));
      held[announced ? 'add' : 'delete'](route);
    }
    const nlris = [...held].map(({ nlri }) => nlri);
    await eventually(async () => {
      const { node = [], link = [] } = await topologyOf('churn');
      expect(node).toHaveLength(
        distinct(
          nlris.flatMap((nlri) => [nodeOf(nlri, nlri.local), nodeOf(nlri, nlri.remote ?? nlri.local)]),
        ),
      );
      expect(link).toHaveLength(nlris.filter(({ kind }) => kind === 'link').length);
      expect(node.flatMap((each) => each[NODE].name ?? []).sort()).toEqual(
        [...held].flatMap(({ linkState }) => linkState?.nodeName ?? []).sort(),
      );
      expect(node.flatMap((each) => each[NODE].prefix ?? [])).toHaveLength(
        distinct(nlris.flatMap((nlri) => (nlri.prefix ? [nodeOf(nlri, nlri.local) + nlri.prefix] : []))),
      );
    });
  }
  await peer.withdraw(held);
  await eventually(async () => expect(await topologyOf('churn')).toEqual(empty));
});

describe('known clients', () => {
  const routes = [...generateNetwork({ seed: 1 }).routes()];
  const count = (kind) => routes.filter(({ nlri }) => nlri.kind === kind).length;
  const TOPOLOGY = 'example-linkstate-topology';
  const pairsOf = (id) => Object.fromEntries(id.split('&').map((pair) => pair.split('=')));
  const having = (entries, member) => entries.filter((entry) => entry[member]);

  beforeAll(async () => {
    const peer = await follow('example-bgp-rib', '127.0.3.5', TOPOLOGY);
    await peer.announce(routes);
    await stack.waitForRoutes('example-bgp-rib', routes.length);
    await eventually(async () => expect((await topologyOf(TOPOLOGY)).link).toHaveLength(count('link')));
  });

  test('pathman-sr finds labels, router IDs and addresses in the routes', async () => {
    const found = await routesOf('example-bgp-rib');
    const r0 = found
      .map(({ attributes }) => attributes['node-attributes'])
      .find((node) => node?.['dynamic-hostname'] === 'r0');
    expect(r0).toMatchObject({
      'ipv4-router-id': '10.0.0.1',
      'sr-capabilities': { 'local-label': expect.any(Number) },
    });
    const prefixes = having(found, 'prefix-descriptors');
    expect(prefixes.filter(({ attributes }) => attributes['prefix-attributes'])).toHaveLength(
      count('prefix'),
    );
    const loopback = prefixes.find(
      (route) => route['prefix-descriptors']['ip-reachability-information'] === '10.0.0.1/32',
    );
    expect(loopback.attributes['prefix-attributes']['sr-prefix'].sid).toBe(1);
    expect(
      having(found, 'link-descriptors')
        .map((route) => route['link-descriptors']['ipv4-interface-address'])
        .sort(),
    ).toEqual(
      routes
        .filter(({ nlri }) => nlri.kind === 'link')
        .map(({ nlri }) => nlri.ipv4InterfaceAddress)
        .sort(),
    );
  });

  test('pathman-sr takes the identifiers of the topology apart, and finds the metrics', async () => {
    const { node, link } = await topologyOf(TOPOLOGY);
    const r0 = node.find((each) => each[NODE].name === 'r0');
    expect(r0[NODE]['router-id']).toContain('10.0.0.1');
    expect(r0[NODE].prefix).toContainEqual({ prefix: '10.0.0.1/32', metric: expect.any(Number) });
    const { router } = pairsOf(r0['node-id']);
    const { nlri, linkState } = routes.find(
      ({ nlri }) => nlri.ipv4NeighborAddress && nlri.local.igpRouterId.toUpperCase() === router,
    );
    const found = link.find((each) => pairsOf(each['link-id'])['ipv4-neigh'] === nlri.ipv4NeighborAddress);
    expect(pairsOf(found['link-id'])).toMatchObject({
      'local-router': router,
      'remote-router': nlri.remote.igpRouterId.toUpperCase(),
    });
    expect(pairsOf(found.source['source-tp']).ipv4).toBe(nlri.ipv4InterfaceAddress);
    expect(found[LINK]).toMatchObject({
      metric: linkState.igpMetric,
      'isis-topology:isis-link-attributes': { ted: { 'te-default-metric': linkState.teMetric } },
    });
  });

  test('pathman-sr finds the revisions of the modules, and a clean refusal for PCEP', async () => {
    const { modules } = await stack.json('/restconf/modules');
    expect(modules.module).toContainEqual(
      expect.objectContaining({ name: 'bgp-linkstate', revision: '2018-03-29' }),
    );
    expect(await statusOf('GET', legacyTopology('pcep-topology'))).toBe(404);
  });

  test('the BGP Pathman apps find the nodes and termination points that each link names', async () => {
    const { node, link } = await topologyOf(TOPOLOGY);
    const points = node.flatMap((each) =>
      each['termination-point'].map((point) => `${each['node-id']} ${point['tp-id']}`),
    );
    const ends = link.flatMap(({ source, destination }) => [
      `${source['source-node']} ${source['source-tp']}`,
      `${destination['dest-node']} ${destination['dest-tp']}`,
    ]);
    expect(new Set(ends)).toEqual(new Set(points));
  });

  test('the SD-WAN lab finds OSPF router IDs, link addresses and prefixes', async () => {
    const ospf = (await routesOf('example-bgp-rib')).filter((route) => route['protocol-id'] === 'ospf');
    const isR30 = (node) => node?.['ospf-node']?.['ospf-router-id'] === 0x0a00001f;
    expect(
      ospf.find((route) => isR30(route['node-descriptors'])).attributes['node-attributes']['ipv4-router-id'],
    ).toBe('10.0.0.31');
    const address = expect.stringMatching(/^\d+\.\d+\.\d+\.\d+$/);
    expect(ospf.filter((route) => isR30(route['local-node-descriptors']))).toContainEqual(
      expect.objectContaining({
        'link-descriptors': expect.objectContaining({
          'ipv4-interface-address': address,
          'ipv4-neighbor-address': address,
        }),
        attributes: expect.objectContaining({
          'link-attributes': expect.objectContaining({
            'local-ipv4-router-id': '10.0.0.31',
            'remote-ipv4-router-id': address,
          }),
        }),
      }),
    );
    const prefixes = ospf.filter((route) => isR30(route['advertising-node-descriptors']));
    expect(prefixes.map((route) => route['prefix-descriptors']['ip-reachability-information'])).toContain(
      '10.0.0.31/32',
    );
  });

  test('ODL-BGP-LS1 finds node and link IDs in the list of all topologies', async () => {
    const all = (await stack.json(`/restconf/operational/${TOPOLOGIES}/`))['network-topology'].topology;
    const { node, link } = all.find((each) => each['topology-id'] === TOPOLOGY);
    expect(
      node.filter((each) => /^bgpls:\/\/\w+:\d+\/type=node&.*router=/.test(each['node-id'])),
    ).toHaveLength(count('node'));
    expect(
      link.filter((each) => /type=link&.*local-router=.*remote-router=/.test(each['link-id'])),
    ).toHaveLength(count('link'));
  });

  test('an ALTO map generator finds system IDs in base64, and prefix metrics', async () => {
    const { nlri, linkState } = routes.find(({ nlri }) => nlri.prefix === '10.0.0.1/32');
    const systemId = Buffer.from(nlri.local.igpRouterId.replaceAll('.', ''), 'hex').toString('base64');
    const found = await routesOf('example-bgp-rib');
    expect(
      found.find((route) => route['prefix-descriptors']?.['ip-reachability-information'] === nlri.prefix),
    ).toMatchObject({
      'route-key': expect.stringMatching(/^AAMA/),
      'protocol-id': 'isis-level2',
      'advertising-node-descriptors': { 'isis-node': { 'iso-system-id': systemId } },
      attributes: { 'prefix-attributes': { 'prefix-metric': linkState.prefixMetric } },
    });
  });

  test('recent labs find the same topology under both RFC 8040 roots, and one link by its ID', async () => {
    const path = `data/${TOPOLOGIES}/topology=${TOPOLOGY}`;
    const json = await stack.json(`/rests/${path}?content=nonconfig`);
    expect(xmlLeaves(await xmlOf(`/restconf/${path}?content=nonconfig`))).toEqual(jsonLeaves(json));
    const link = json['network-topology:topology'][0].link.find(
      (each) => each[LINK]['isis-topology:isis-link-attributes']?.ted['max-link-bandwidth'],
    );
    expect(link[LINK]['isis-topology:isis-link-attributes'].ted['max-link-bandwidth']).toMatch(/^\d+\.0$/);
    expect(await stack.json(`/rests/${path}/link=${encodeURIComponent(link['link-id'])}`)).toEqual({
      'network-topology:link': [link],
    });
  });

  // It deletes everything, so it comes last.
  test('the FRR example starts afresh, configures twelve families, and reads routes and topology', async () => {
    const families = [
      ...['IPV4-UNICAST', 'IPV6-UNICAST', 'IPV4-LABELLED-UNICAST', 'IPV6-LABELLED-UNICAST'].map(
        (name) => `openconfig-bgp-types:${name}`,
      ),
      ...['L3VPN-IPV4-UNICAST', 'L3VPN-IPV6-UNICAST', 'L2VPN-EVPN'].map(
        (name) => `openconfig-bgp-types:${name}`,
      ),
      ...['LINKSTATE', 'IPV4-FLOW', 'IPV6-FLOW', 'IPV4-L3VPN-FLOW', 'IPV6-L3VPN-FLOW'],
    ];
    const afiSafis = { 'afi-safis': { 'afi-safi': families.map((name) => ({ 'afi-safi-name': name })) } };
    const global = { config: { 'router-id': '10.255.0.1', as: 65000 }, ...afiSafis };
    const protocol = {
      identifier: 'openconfig-policy-types:BGP',
      name: 'frr',
      'bgp-openconfig-extensions:bgp': { global },
    };
    const neighbor = {
      'neighbor-address': '127.0.3.6',
      transport: { config: { 'passive-mode': true } },
      ...afiSafis,
    };
    const topology = `<topology xmlns="urn:TBD:params:xml:ns:yang:network-topology">\\
      <topology-id>frr</topology-id>\\
      <topology-types>\\
        <bgp-linkstate-topology xmlns="urn:opendaylight:params:xml:ns:yang:odl-bgp-topology-types"></bgp-linkstate-topology>\\
      </topology-types>\\
      <rib-id xmlns="urn:opendaylight:params:xml:ns:yang:odl-bgp-topology-config">frr</rib-id>\\
    </topology>`;
    expect([
      await statusOf('DELETE', `/restconf/config/${LEGACY_PROTOCOLS}`),
      await statusOf('DELETE', `/restconf/config/${TOPOLOGIES}`),
      await statusOf('POST', `/restconf/config/${LEGACY_PROTOCOLS}`, { protocol: [protocol] }),
      await statusOf('POST', `/restconf/config/${legacyBgp('frr')}/neighbors`, { neighbor: [neighbor] }),
      await statusOf('POST', `/restconf/config/${TOPOLOGIES}`, topology),
      await statusOf('GET', legacyLocRib('frr')),
      await statusOf('GET', legacyTopology('frr')),
      await statusOf('GET', legacyTopology(TOPOLOGY)),
    ]).toEqual([200, 200, 204, 204, 204, 200, 200, 404]);
    await (await stack.connectPeer('127.0.3.6')).announce(routes);
    await eventually(async () => {
      expect(await routesOf('frr')).toHaveLength(routes.length);
      expect((await topologyOf('frr')).link).toHaveLength(count('link'));
    });
  });
});
