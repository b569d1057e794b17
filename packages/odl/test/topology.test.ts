import { writeDocument } from '@bgpls/restconf';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TopologyProvider } from '../src/index.ts';

const NODE = 'l3-unicast-igp-topology:igp-node-attributes';
const LINK = 'l3-unicast-igp-topology:igp-link-attributes';
const POINT = 'l3-unicast-igp-topology:igp-termination-point-attributes';
const SEGMENTS = 'network-topology-sr:segments';
const SR_TYPE = 'network-topology-sr:topology-sr';
const EMPTY_TOPOLOGY = { 'topology-types': { 'odl-bgp-topology-types:bgp-linkstate-topology': {} } };

const A = { igpRouterId: '0000.0000.000a' };
const B = { igpRouterId: '0000.0000.000b' };

function route(kind, descriptors, linkState, stale = false) {
  const nlri = { kind, protocolId: 2, identifier: '0', local: A, ...descriptors };
  return {
    key: JSON.stringify(nlri),
    stale,
    decoded: { nlri, path: { origin: 'igp', asPath: [] }, linkState },
  };
}

const prefixRoute = (prefix, linkState, more) =>
  route('prefix', { ipVersion: prefix.includes(':') ? 6 : 4, prefix, ...more }, linkState);

async function read(provider) {
  const value = { 'topology-types': provider.types(), node: provider.nodes(), link: provider.links() };
  let text = '';
  for await (const piece of writeDocument({ name: 'x:x', value }, { flavour: 'rfc8040', encoding: 'json' }))
    text += piece;
  return JSON.parse(text)['x:x'];
}

function providerOf(...routes) {
  const provider = new TopologyProvider();
  for (const each of routes) provider.set(each);
  return provider;
}

const topologyOf = (...routes) => read(providerOf(...routes));

describe('identifiers', () => {
  test.each([
    [
      { identifier: '1', local: { as: 65000, bgpLsId: 673720360, igpRouterId: '0000.0000.0040' } },
      'IsisLevel2:1/type=node&as=65000&domain=673720360&router=0000.0000.0040',
    ],
    [
      { protocolId: 1, local: { igpRouterId: '00ab.0000.0042.0f' } },
      'IsisLevel1:0/type=node&router=00AB.0000.0042.0F',
    ],
    [{ local: { igpRouterId: '0000.0000.0042.00' } }, 'IsisLevel2:0/type=node&router=0000.0000.0042'],
    [
      { protocolId: 3, local: { as: 0, ospfAreaId: '0.0.0.0', igpRouterId: '192.168.0.6' } },
      'Ospf:0/type=node&as=0&area=0&router=3232235526',
    ],
    [{ protocolId: 6, local: { igpRouterId: '0.0.0.1-0.0.1.0' } }, 'OspfV3:0/type=node&router=1:256'],
    [
      { protocolId: 7, identifier: '18446744073709551615', local: { as: 1, bgpRouterId: '10.0.0.1' } },
      'BgpEpe:18446744073709551615/type=node&as=1',
    ],
  ])('of the node %j', async (descriptors, id) => {
    expect((await topologyOf(route('node', descriptors))).node[0]['node-id']).toBe(`bgpls://${id}`);
  });

  test('of a link with every descriptor', async () => {
    const { link, node } = await topologyOf(
      route('link', {
        ...{ remote: B, multiTopologyId: 2, linkIds: { local: 7, remote: 0 } },
        ...{ ipv4InterfaceAddress: '10.0.0.1', ipv4NeighborAddress: '10.0.0.2' },
        ...{ ipv6InterfaceAddress: '2001:db8::1', ipv6NeighborAddress: '2001:db8::2' },
      }),
    );
    expect(link[0]['link-id']).toBe(
      'bgpls://IsisLevel2:0/type=link&local-router=0000.0000.000A&remote-router=0000.0000.000B' +
        '&ipv4-iface=10.0.0.1&ipv4-neigh=10.0.0.2&ipv6-iface=2001:db8::1&ipv6-neigh=2001:db8::2&mt=2&local-id=7&remote-id=0',
    );
    expect(node.flatMap((each) => each['termination-point'])).toEqual([
      {
        'tp-id': 'bgpls://IsisLevel2:0/type=tp&mt=2&ipv4=10.0.0.1&ipv6=2001:db8::1&id=7',
        [POINT]: { 'unnumbered-id': 7 },
      },
      {
        'tp-id': 'bgpls://IsisLevel2:0/type=tp&mt=2&ipv4=10.0.0.2&ipv6=2001:db8::2&id=0',
        [POINT]: { 'unnumbered-id': 0 },
      },
    ]);
  });

  test('of termination points with two addresses, and with nothing', async () => {
    const addresses = { ipv4InterfaceAddress: '10.0.0.1', ipv6InterfaceAddress: '2001:db8::1' };
    const { node } = await topologyOf(route('link', { remote: B, ...addresses }));
    expect(node[0]['termination-point'][0][POINT]).toEqual({ 'ip-address': ['2001:db8::1'] });
    expect(node[1]['termination-point']).toEqual([{ 'tp-id': 'bgpls://IsisLevel2:0/type=tp' }]);
  });
});

describe('content', () => {
  test('of an IS-IS node', async () => {
    const { node } = await topologyOf(
      route(
        'node',
        { local: { igpRouterId: '0000.0000.0042.02' } },
        {
          ...{ nodeName: 'r1', localIpv4RouterIds: ['10.0.0.1'], localIpv6RouterIds: ['2001:db8::1'] },
          ...{ isisAreas: ['490001', '39aabbccddeeff0011'], topologies: [{ id: 2, flags: 0 }] },
        },
      ),
    );
    expect(node[0][NODE]).toEqual({
      name: 'r1',
      'router-id': ['10.0.0.1', '2001:db8::1'],
      'isis-topology:isis-node-attributes': {
        iso: { 'iso-system-id': '0000.0000.0042', 'iso-pseudonode-id': '02' },
        net: ['49.0001.0000.0000.0000.0000.0042', '39.AABB.CCDD.EEFF.0000.0000.0042'],
        'multi-topology-id': [2],
        ted: { 'te-router-id-ipv4': '10.0.0.1', 'te-router-id-ipv6': '2001:db8::1' },
      },
    });
  });

  test.each([
    [3, '10.0.0.1', 0x10, { abr: [null], ted: {} }],
    [3, '10.0.0.1', 0x80, { ted: {} }],
    [3, '10.0.0.1-0.0.1.0', 0, { pseudonode: [null], 'dr-interface-id': 256, ted: {} }],
    [6, '10.0.0.1', 0x10, undefined],
  ])('of an OSPF node: protocol %i, %s, flags %i', async (protocolId, igpRouterId, nodeFlags, expected) => {
    const { node } = await topologyOf(route('node', { protocolId, local: { igpRouterId } }, { nodeFlags }));
    expect(node[0][NODE]).toEqual({ 'ospf-topology:ospf-node-attributes': expected });
  });

  test.each([
    [2, 'isis-topology:isis-link-attributes'],
    [5, 'isis-topology:isis-link-attributes'],
    [6, 'ospf-topology:ospf-link-attributes'],
  ])(
    'of a link of protocol %i, without the bandwidths that a decimal cannot hold',
    async (protocolId, container) => {
      const { link } = await topologyOf(
        route(
          'link',
          { protocolId, remote: B, multiTopologyId: 2 },
          {
            ...{ igpMetric: 10, linkName: 'to-b', adminGroup: 0, teMetric: 20, srlgs: [5, 5, 6] },
            ...{
              maxBandwidth: 125e6,
              maxReservableBandwidth: Number.NaN,
              unreservedBandwidth: [0.25, Infinity, 1e30],
            },
          },
        ),
      );
      const ted = {
        color: 0,
        'te-default-metric': 20,
        'max-link-bandwidth': '125000000.0',
        'unreserved-bandwidth': [{ priority: 0, bandwidth: '0.25' }, { priority: 1 }, { priority: 2 }],
        srlg: { 'srlg-values': [{ 'srlg-value': 5 }, { 'srlg-value': 6 }] },
      };
      expect(link[0][LINK]).toEqual({
        metric: 10,
        name: 'to-b',
        [container]: { 'multi-topology-id': 2, ted },
      });
    },
  );

  test('of a prefix', async () => {
    const linkState = { prefixMetric: 5, ospfForwardingAddress: '10.0.0.9' };
    const { node } = await topologyOf(prefixRoute('10.1.0.0/16', linkState, { protocolId: 3 }));
    const forwarding = { 'ospf-topology:ospf-prefix-attributes': { 'forwarding-address': '10.0.0.9' } };
    expect(node[0][NODE]).toEqual({ prefix: [{ prefix: '10.1.0.0/16', metric: 5, ...forwarding }] });
  });

  test('that is stale says so, and a node that only links name is stale when they all are', async () => {
    const { node, link } = await topologyOf(route('node', {}), route('link', { remote: B }, {}, true));
    expect([...node, ...link].map((entry) => entry['bgpls:stale'])).toEqual([undefined, true, true]);
  });

  test('leaves out TE-LSPs, SRv6 SIDs and policies', async () => {
    expect(await topologyOf(route('te-lsp'), route('srv6-sid'), route('sr-policy'))).toEqual(EMPTY_TOPOLOGY);
  });
});

describe('segments', () => {
  const srgb = route(
    'node',
    {},
    {
      srCapabilities: {
        flags: 0,
        ranges: [
          { label: 16000, size: 100 },
          { label: 30000, size: 100 },
        ],
      },
    },
  );
  const withSid = (prefix, sid) => prefixRoute(prefix, { prefixSids: [{ algorithm: 0, ...sid }] });

  test('of prefixes come from a label, or from the first SRGB range', async () => {
    const { node } = await topologyOf(
      withSid('10.0.0.1/32', { flags: 0x40, index: 99 }),
      withSid('10.0.0.2/32', { flags: 0x40, index: 100 }),
      withSid('10.0.0.3/32', { flags: 0x0c, label: 500 }),
      withSid('10.1.0.0/16', { flags: 0x40, index: 0 }),
      withSid('2001:db8::/32', { flags: 0x40, index: 1 }),
      srgb,
    );
    expect(node[0][SEGMENTS]).toEqual([
      { 'segment-id': 16099, prefix: { prefix: '10.0.0.1/32', 'node-sid': true } },
      { 'segment-id': 500, prefix: { prefix: '10.0.0.3/32' } },
      { 'segment-id': 16000, prefix: { prefix: '10.1.0.0/16' } },
      { 'segment-id': 16001, prefix: { prefix: '2001:db8::/32' } },
    ]);
  });

  test('of a link come from its first adjacency SID, if that is a label', async () => {
    const [label, index] = [
      { flags: 0x30, label: 24001 },
      { flags: 0, index: 1 },
    ];
    const { node, link } = await topologyOf(
      route('link', { remote: B }, { adjacencySids: [label, { ...label, label: 24002 }] }),
      route('link', { local: B, remote: A }, { adjacencySids: [index, label] }),
    );
    expect(link.map((each) => each['network-topology-sr:segment'])).toEqual([24001, undefined]);
    const segment = { 'segment-id': 24001, adjacency: { adjacency: link[0]['link-id'] } };
    expect(node.map((each) => each[SEGMENTS])).toEqual([[segment], undefined]);
  });

  test('make it an SR topology only while there is one', async () => {
    const provider = providerOf(withSid('10.0.0.1/32', { flags: 0, index: 1 }));
    expect(provider.types()[SR_TYPE]).toBeUndefined();
    provider.set(srgb);
    expect(provider.types()[SR_TYPE]).toEqual({});
    provider.delete(srgb.key);
    expect(provider.types()[SR_TYPE]).toBeUndefined();
  });
});

describe('life cycle', () => {
  const ROUTERS = [1, 2, 3];
  const local = (router, twin) => ({ igpRouterId: `0000.0000.000${router}`, bgpRouterId: twin });
  const nodeId = (router) => `bgpls://IsisLevel2:0/type=node&router=0000.0000.000${router}`;
  const pointId = (port) => `bgpls://IsisLevel2:0/type=tp&ipv4=10.0.0.${port}`;

  // Twins differ in a descriptor that identifiers leave out. Links of one router share its two ports.
  const facts = [undefined, '10.9.9.9'].flatMap((twin) =>
    ROUTERS.flatMap((router) => [
      { kind: 'node', router, twin },
      ...['10.1.0.0/16', '10.2.0.0/16'].map((prefix) => ({ kind: 'prefix', router, twin, prefix })),
      ...ROUTERS.flatMap((to) => [1, 2].map((port) => ({ kind: 'link', router, twin, to, port }))),
    ]),
  );

  function routeOf({ kind, router, twin, prefix, to, port }, value) {
    const ends = to && {
      remote: local(to),
      ipv4InterfaceAddress: `10.0.0.${port}`,
      ipv4NeighborAddress: '10.0.0.1',
    };
    const linkState = { nodeName: `name-${value}`, igpMetric: value, prefixMetric: value };
    return route(kind, { local: local(router, twin), prefix, ...ends }, linkState);
  }

  /** Each line that the held routes call for, with the values that it may have. */
  function model(held) {
    const lines = new Map();
    const expectLine = (line, value) => lines.set(line, [...(lines.get(line) ?? []), value]);
    for (const [{ kind, router, prefix, to, port }, value] of held) {
      expectLine(nodeId(router));
      if (kind === 'node') expectLine(`${nodeId(router)} name`, `name-${value}`);
      if (kind === 'prefix') expectLine(`${nodeId(router)} ${prefix}`, value);
      if (kind !== 'link') continue;
      const ends = [`${nodeId(router)} ${pointId(port)}`, `${nodeId(to)} ${pointId(1)}`];
      for (const line of [nodeId(to), ...ends]) expectLine(line);
      expectLine(ends.join(' > '), value);
    }
    return lines;
  }

  function linesOf({ node = [], link = [] }) {
    return [
      ...node.flatMap(
        ({ 'node-id': id, 'termination-point': points = [], [NODE]: { name, prefix = [] } }) => [
          [id],
          ...(name ? [[`${id} name`, name]] : []),
          ...prefix.map((each) => [`${id} ${each.prefix}`, each.metric]),
          ...points.map((point) => [`${id} ${point['tp-id']}`]),
        ],
      ),
      ...link.map(({ source, destination, [LINK]: { metric } }) => [
        `${Object.values(source).join(' ')} > ${Object.values(destination).join(' ')}`,
        metric,
      ]),
    ];
  }

  test('follows a random series of announcements and withdrawals, and ends empty', async () => {
    const step = fc.tuple(fc.constantFrom(...facts), fc.option(fc.nat(9), { freq: 2 }));
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 80, size: 'max' }), async (steps) => {
        const provider = new TopologyProvider();
        const held = new Map();
        const apply = async (fact, value) => {
          if (value === null) provider.delete(routeOf(fact).key);
          else provider.set(routeOf(fact, value));
          if (value === null) held.delete(fact);
          else held.set(fact, value);
          const [lines, expected] = [linesOf(await read(provider)), model(held)];
          expect(lines.map(([line]) => line).sort()).toEqual([...expected.keys()].sort());
          expect(lines.filter(([line, found]) => !expected.get(line).includes(found))).toEqual([]);
        };
        for (const [fact, value] of steps) await apply(fact, value);
        for (const fact of [...held.keys()]) await apply(fact, null);
        expect(await read(provider)).toEqual(EMPTY_TOPOLOGY);
      }),
      { seed: 4, numRuns: 40 },
    );
  });

  test('gives the same entry for twins in either order of arrival', async () => {
    const twins = [undefined, '10.9.9.9'].map((twin, value) =>
      routeOf({ kind: 'link', router: 1, to: 2, port: 1, twin }, value),
    );
    expect(await topologyOf(...twins)).toEqual(await topologyOf(...twins.toReversed()));
  });

  test('never lists an entry twice when it leaves and returns during a read', () => {
    const nodes = Array.from({ length: 600 }, (_, as) => route('node', { local: { as } }));
    const provider = providerOf(...nodes);
    const ids = [];
    for (const page of provider.nodes().source.pages()) {
      if (ids.length === 0) provider.set(nodes[0]);
      ids.push(...page.map((entry) => entry['node-id']));
    }
    expect([ids.length, new Set(ids).size]).toEqual([600, 600]);
  });
});
