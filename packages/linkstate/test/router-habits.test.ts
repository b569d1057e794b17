// Ordinary router output on which collectors tend to fail. A TLV that gets the wrong action is in error-handling.test.ts.
import { describe, expect, test } from 'vitest';
import {
  adjacencySidFlags,
  decodeRoute,
  encodeAnnouncement,
  encodeWithdrawal,
  formatIsisArea,
  localNodeHash,
  nodeFlags,
  parseIgpRouterId,
  prefixAttributeFlags,
  prefixSidFlags,
  rangeFlags,
  readUpdate,
  standardApplications,
  tlvName,
} from '../src/index.ts';
import {
  AS_PATH,
  announcement,
  ascii,
  attribute,
  bytes,
  ISIS,
  LINK,
  linkState,
  local,
  NODE,
  nlri,
  number,
  ORIGIN,
  OSPF,
  OSPF_LINK,
  OTHER_NODE,
  reach,
  remote,
  tlv,
  unreach,
  update,
} from './bytes.ts';

function routesOf(message, context?) {
  const { announced, faults } = readUpdate(message, context);
  expect(faults).toEqual([]);
  return announced.map(({ decoded }) => decoded);
}

const attributesOf = (route, ...tlvs) => routesOf(announcement(route, linkState(...tlvs)))[0].linkState;

describe('nothing sound is refused', () => {
  test.each([
    [3, '00', '0.0.0.0/0'],
    [4, '00', '::/0'],
    [3, '00 00000000', '0.0.0.0/0'],
    [3, '01 80', '128.0.0.0/1'],
    [3, '18 0a010200', '10.1.2.0/24'],
    [3, '1e 0a000015', '10.0.0.20/30'],
    [3, '20 ffffffff', '255.255.255.255/32'],
    [4, '0c 2fff', '2ff0::/12'],
    [4, `80 ${'ff'.repeat(16)}`, `${'ffff:'.repeat(7)}ffff/128`],
  ])('NLRI type %i with the prefix %s', (type, value, prefix) => {
    expect(routesOf(announcement(nlri(type, ISIS, local(), tlv(265, value))))[0].nlri.prefix).toBe(prefix);
  });

  test.each([
    [`10 20010db8${number(1, 12)}`, { nextHop: '2001:db8::1' }],
    [
      `20 20010db8${number(1, 12)} fe80${number(2, 14)}`,
      { nextHop: '2001:db8::1', linkLocalNextHop: 'fe80::2' },
    ],
    ['00', {}],
  ])('the next hop %s, and no LOCAL_PREF', (nextHop, members) => {
    const [route] = routesOf(update(ORIGIN, AS_PATH, attribute(0x80, 14, '4004 47', nextHop, '00', NODE)));
    expect(route.path).toStrictEqual({ origin: 'igp', asPath: [], ...members });
  });

  test('NLRIs that lack descriptors, and come without the attribute', () => {
    const routes = routesOf(
      announcement(LINK + nlri(2, ISIS, local()) + nlri(1, 200) + nlri(3, ISIS, local())),
    );
    expect(routes.map(({ nlri }) => nlri.kind)).toEqual(['link', 'link', 'node', 'prefix']);
    expect(routes[1].nlri.remote).toEqual({});
    expect(routes[0]).not.toHaveProperty('linkState');
  });

  test.each([
    [tlv(1092, '0186a0'), { teMetric: 100_000 }],
    [tlv(1095, '64'), { igpMetric: 100 }],
    [tlv(1095, '0100'), { igpMetric: 256 }],
    [tlv(1095, 'ffffffff'), { igpMetric: 2 ** 32 - 1 }],
    [tlv(1093, '0010'), { linkProtection: 16 }],
    [tlv(1093, '10ff'), { linkProtection: 16 }],
    [tlv(1099, '30 01 ffff f05dc0'), { adjacencySids: [{ flags: 0x30, weight: 1, label: 24_000 }] }],
    [tlv(1114, '7f 000005'), { delay: { anomalous: false, value: 5 } }],
    [tlv(1116, 'ff 000005'), { delayVariation: 5 }],
    [tlv(1096), {}],
    [
      tlv(1122, '01 00 0000 10'),
      { applicationAttributes: [{ standardApplications: '10', userApplications: '' }] },
    ],
    [tlv(1026, '72 ff 00 1b', ascii('é')), { nodeName: 'r\ufffd\u0000\u001bé' }],
    [tlv(1155, '00000001') + tlv(1024, '80'), { prefixMetric: 1, nodeFlags: 0x80 }],
    ['', {}],
  ])('odd widths, reserved bits and misplaced TLVs: %s', (tlvs, value) => {
    expect(attributesOf(LINK, tlvs)).toStrictEqual(value);
  });

  test('reserved bits in a topology descriptor', () => {
    expect(
      routesOf(announcement(nlri(2, ISIS, local(), remote(), tlv(263, 'f002'))))[0].nlri.multiTopologyId,
    ).toBe(2);
  });
});

describe('no two routes merge', () => {
  test('routes that differ in one descriptor differ in their bytes and in their values', () => {
    const link = (...tlvs) => nlri(2, ISIS, local(), remote(), ...tlvs);
    const all = [
      link(),
      nlri(2, 1, local(), remote()),
      tlv(2, '02 0020000000000000', local(), remote()),
      tlv(2, '02 0020000000000001', local(), remote()),
      link(tlv(263, '0000')),
      link(tlv(263, '0002')),
      link(tlv(258, '00000001 00000000')),
      link(tlv(258, '00000001 00000002')),
      link(tlv(900, '01')),
      link(tlv(900, '02')),
      nlri(2, ISIS, local('00000000000100'), remote()),
      nlri(3, ISIS, local(), tlv(265, '00')),
      nlri(4, ISIS, local(), tlv(265, '00')),
      nlri(3, ISIS, local(), tlv(264, '01'), tlv(265, '00')),
    ];
    const { announced } = readUpdate(announcement(all.join('')));
    expect(announced.map((route) => route.nlri)).toEqual(all.map((hex) => bytes(hex)));
    expect(new Set(announced.map(({ decoded }) => JSON.stringify(decoded.nlri))).size).toBe(all.length);
  });

  test('ADD-PATH identifiers are read and written', () => {
    const both = update(
      ORIGIN,
      AS_PATH,
      reach('00000001', NODE, 'ffffffff', NODE),
      unreach('00000007', LINK),
    );
    expect(readUpdate(both, { addPath: true })).toMatchObject({
      announced: [
        { nlri: bytes(NODE), pathId: 1 },
        { nlri: bytes(NODE), pathId: 2 ** 32 - 1 },
      ],
      withdrawn: [{ nlri: bytes(LINK), pathId: 7 }],
    });
    expect(encodeWithdrawal([bytes(NODE)], { pathId: 7 })).toEqual(
      update(attribute(0x80, 15, '4004 47 00000007', NODE)),
    );
    const path = { origin: 'igp', asPath: [], nextHop: '10.0.0.1' };
    expect(encodeAnnouncement({ nlri: [bytes(NODE)], path }, { pathId: 7 })).toEqual(
      update(attribute(0x80, 14, '4004 47 04 0a000001 00 00000007', NODE), ORIGIN, AS_PATH),
    );
  });
});

test('no repeated TLV collapses, even with others in between', () => {
  const twice = (code, first, second) => tlv(code, first) + tlv(4000) + tlv(code, second);
  const range = (size, first) => number(size, 3) + tlv(1161, number(first, 3));
  const decoded = attributesOf(
    LINK,
    twice(1158, '40 00 0000 00000001', '40 80 0000 00000002'),
    twice(1028, '0a000002', '0a000001'),
    twice(1031, number(2, 16), number(1, 16)),
    twice(1099, '30 00 0000 000010', '70 00 0000 000010'),
    twice(1101, 'c0 00 0000 000011', 'c0 00 0000 000012'),
    twice(1027, '490002', '490001'),
    twice(1096, '00000003 00000001', '00000002'),
    twice(266, '010a', '0208'),
    twice(1122, '01 00 0000 80', '01 00 0000 10'),
    twice(1039, '81000000', '80000000'),
    tlv(1034, '8000', range(100, 20_000), range(200, 16_000), range(1, 30_000)),
  );
  expect(decoded).toMatchObject({
    prefixSids: [
      { algorithm: 0, index: 1 },
      { algorithm: 128, index: 2 },
    ],
    localIpv4RouterIds: ['10.0.0.2', '10.0.0.1'],
    remoteIpv6RouterIds: ['::2', '::1'],
    adjacencySids: [{ flags: 0x30 }, { flags: 0x70 }],
    peerNodeSids: [{ label: 17 }, { label: 18 }],
    isisAreas: ['490002', '490001'],
    srlgs: [3, 1, 2],
    nodeMsds: [
      { type: 1, value: 10 },
      { type: 2, value: 8 },
    ],
    applicationAttributes: [{ standardApplications: '80' }, { standardApplications: '10' }],
    flexAlgoDefinitions: [{ algorithm: 129 }, { algorithm: 128 }],
    srCapabilities: {
      ranges: [
        { size: 100, label: 20_000 },
        { size: 200, label: 16_000 },
        { size: 1, label: 30_000 },
      ],
    },
    unknown: { length: 10 },
  });
});

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

describe('the order of attributes does not matter', () => {
  const LAN_SID = linkState(tlv(1100, '60 00 0000 0a000003 005dc0'));

  test('in any of 720 orders', () => {
    for (const order of permutations([
      ORIGIN,
      AS_PATH,
      reach(OSPF_LINK),
      unreach(NODE),
      LAN_SID,
      attribute(0x80, 4, '00000005'),
    ])) {
      const { announced, withdrawn, faults } = readUpdate(update(...order));
      const { path, linkState } = decodeRoute(announced[0].nlri, announced[0].attributes);
      expect([path.med, path.nextHop, linkState.lanAdjacencySids[0].neighbor]).toEqual([
        5,
        '10.0.0.1',
        '10.0.0.3',
      ]);
      expect([announced[0].decoded.linkState, withdrawn.length, faults]).toEqual([linkState, 1, []]);
    }
  });

  test('what a route keeps does not depend on the other routes of its UPDATE', () => {
    const packed = update(ORIGIN, unreach(LINK), AS_PATH, reach(NODE, OTHER_NODE), LAN_SID);
    const kept = bytes(ORIGIN, AS_PATH, attribute(0x80, 14, '4004 47 04 0a000001 00'), LAN_SID);
    expect(readUpdate(packed).announced.map(({ attributes }) => attributes)).toEqual([kept, kept]);
  });

  test('what eBGP may not carry is not kept', () => {
    const localPref = attribute(0x40, 5, '000000c8');
    const [route] = readUpdate(update(localPref, ORIGIN, AS_PATH, reach(NODE), localPref), {
      external: true,
    }).announced;
    expect(decodeRoute(route.nlri, route.attributes).path).toEqual({
      origin: 'igp',
      asPath: [],
      nextHop: '10.0.0.1',
    });
  });
});

describe('OSPF is not read as IS-IS', () => {
  test.each([
    [OSPF, '0a000003 005dc0', { neighbor: '10.0.0.3', label: 24_000 }],
    [6, '0a000003 00000005', { neighbor: '10.0.0.3', index: 5 }],
    [ISIS, '000000000003 005dc0', { neighbor: '0000.0000.0003', label: 24_000 }],
    [4, '000000000003 00000005', { neighbor: '0000.0000.0003', index: 5 }],
    [4, '0a000003 00000005', { neighbor: '10.0.0.3', index: 5 }],
  ])('a LAN neighbour under protocol %i', (protocol, value, sid) => {
    const { lanAdjacencySids } = attributesOf(
      nlri(2, protocol, local(), remote()),
      tlv(1100, '00 00 0000', value),
    );
    expect(lanAdjacencySids).toEqual([{ flags: 0, weight: 0, ...sid }]);
  });

  test('each NLRI of an UPDATE has its own reading of the attribute', () => {
    const mixed = announcement(
      LINK + OSPF_LINK + LINK,
      linkState(tlv(1100, '60 00 0000 0a000003 00000005'), tlv(1088)),
    );
    const { announced, faults } = readUpdate(mixed);
    expect(announced.map(({ decoded }) => decoded.linkState.lanAdjacencySids?.[0].neighbor)).toEqual([
      undefined,
      '10.0.0.3',
      undefined,
    ]);
    expect(faults.map(({ path }) => path)).toEqual(['attribute 29 > TLV 1100', 'attribute 29 > TLV 1088']);
  });

  const set = (flags) => Object.keys(flags).filter((name) => flags[name]);

  test.each([
    [adjacencySidFlags, 0x70, ['backup', 'value', 'local'], ['value', 'local', 'set']],
    [adjacencySidFlags, 0x88, ['addressFamily', 'set'], ['backup', 'persistent']],
    [prefixSidFlags, 0x40, ['nodeSid'], ['noPhp']],
    [
      prefixSidFlags,
      0xbc,
      ['readvertisement', 'noPhp', 'explicitNull', 'value', 'local'],
      ['mappingServer', 'explicitNull', 'value', 'local'],
    ],
    [rangeFlags, 0x80, ['addressFamily'], ['interArea']],
    [prefixAttributeFlags, '60', ['readvertisement', 'node'], ['node', 'entropyLabel']],
  ])('flags are named by protocol (%#)', (name, flags, isis, ospf) => {
    expect([set(name(flags, ISIS)), set(name(flags, OSPF)), name(flags, 7)]).toEqual([isis, ospf, {}]);
  });

  test('OSPFv3 differs from OSPFv2', () => {
    expect([rangeFlags(0x80, 6), set(prefixAttributeFlags('22', 6))]).toEqual([{}, ['node', 'localAddress']]);
  });

  test('each prefix attribute flag is where RFC 9088, 9089, 9352 and 9513 have it', () => {
    const masks = ['80', '40', '20', '10', '08', '04', '02', '01'];
    const names = (protocol) =>
      masks.map((mask) => set(prefixAttributeFlags(mask, protocol)).join() || '-').join(' ');
    expect([ISIS, OSPF, 6].map(names)).toEqual([
      'external readvertisement node entropyLabel anycast - - -',
      'attach node entropyLabel - - - - -',
      'anycast entropyLabel node down propagate - localAddress noUnicast',
    ]);
  });

  test('flags that all protocols share', () => {
    expect([set(nodeFlags(0x80)), set(nodeFlags(0x10))]).toEqual([['overload'], ['abr']]);
    expect([set(standardApplications('50000000')), set(standardApplications(''))]).toEqual([
      ['srPolicy', 'flexAlgo'],
      [],
    ]);
  });

  test.each([
    ['0a000001', { form: 'ospf-node', routerId: '10.0.0.1' }],
    ['0a000001 0a010102', { form: 'ospf-pseudonode', routerId: '10.0.0.1', lanInterface: '10.1.1.2' }],
    ['192168001001', { form: 'isis-node', systemId: '1921.6800.1001' }],
    ['192168001001 00', { form: 'isis-node', systemId: '1921.6800.1001' }],
    ['192168001001 1f', { form: 'isis-pseudonode', systemId: '1921.6800.1001', psn: 31 }],
    [number(1, 16), { form: 'ipv6', address: '::1' }],
  ])('the router ID %s', (id, parsed) => {
    const [route] = routesOf(announcement(nlri(1, OSPF, local(id))));
    expect(parseIgpRouterId(route.nlri.local.igpRouterId)).toEqual(parsed);
  });
});

describe('what is unknown is kept', () => {
  test('NLRI types, of any length, between known ones', () => {
    const routes = routesOf(
      announcement(tlv(0) + NODE + tlv(65_535, 'ffff') + LINK, linkState(tlv(1095, '0a'))),
    );
    expect(routes.map(({ nlri }) => nlri)).toMatchObject([
      { kind: 'unknown', type: 0, value: '' },
      { kind: 'node' },
      { kind: 'unknown', type: 65_535, value: 'ffff' },
      { kind: 'link' },
    ]);
    expect(routes[0].linkState).toEqual({ igpMetric: 10 });
    expect(readUpdate(update(unreach(tlv(77, '01')))).withdrawn).toEqual([
      { nlri: bytes(tlv(77, '01')), pathId: 0 },
    ]);
  });

  test('TLVs at every level, in wire order', () => {
    const route = nlri(2, ISIS, tlv(0), tlv(256, tlv(999, '01')), remote(), tlv(65_535, '02'));
    const [{ nlri: link, linkState: attributes }] = routesOf(
      announcement(
        route,
        linkState(tlv(65_535, '03'), tlv(0), tlv(1039, '80000000', tlv(1047, '04')), tlv(1095, '0a')),
      ),
    );
    expect(link).toMatchObject({
      local: { unknown: [{ code: 999, value: '01' }] },
      unknown: [{ code: 0 }, { code: 65_535 }],
    });
    expect(attributes).toMatchObject({
      unknown: [
        { code: 65_535, value: '03' },
        { code: 0, value: '' },
      ],
      flexAlgoDefinitions: [{ unknown: [{ code: 1047, value: '04' }] }],
      igpMetric: 10,
    });
  });

  test('a TLV nested in itself thousands of times', () => {
    let nested = '';
    for (let depth = 0; depth < 2000; depth++) nested = `0494${number(4 + 8 * depth, 2)}00000001${nested}`;
    expect(attributesOf(LINK, nested).l2BundleMembers[0].unknown).toMatchObject([{ code: 1172 }]);
  });
});

describe('localNodeHash', () => {
  const hashOf = (hex) => localNodeHash(bytes(hex));

  test('is the same for all routes of a router, and never changes', () => {
    const routes = [NODE, LINK, nlri(3, 1, local(), tlv(265, '00'))];
    expect(routes.map(hashOf)).toEqual(Array(3).fill(3716135901));
  });

  test('spreads routers that are numbered in steps', () => {
    const counts = Array(16).fill(0);
    for (let router = 0; router < 8000; router++)
      counts[hashOf(nlri(1, ISIS, local(number(16 * router, 6)))) % 16]++;
    expect(Math.min(...counts)).toBeGreaterThan(420);
    expect(Math.max(...counts)).toBeLessThan(580);
  });
});

test('names for people', () => {
  expect([tlvName(1162), tlvName(515), tlvName(1206), tlvName(9)]).toEqual([
    'SRv6 Locator',
    'IGP Router-ID',
    'SR Segment',
    undefined,
  ]);
  expect(['49', '490001', '4900010203'].map(formatIsisArea)).toEqual(['49', '49.0001', '49.0001.0203']);
});
