// The rows of docs/errors.md that concern NLRIs and the link-state attribute.
import { describe, expect, test } from 'vitest';
import { decodeRoute, encodeEndOfRib, readUpdate } from '../src/index.ts';
import {
  AS_PATH,
  announcement,
  attribute,
  bytes,
  ISIS,
  LINK,
  linkState,
  local,
  message,
  NODE,
  nlri,
  ORIGIN,
  OTHER_NODE,
  reach,
  remote,
  tlv,
  unreach,
  update,
} from './bytes.ts';

const METRIC = tlv(1095, '00000a');
const hexOf = (routes) => routes.map((route) => route.nlri.toString('hex'));
const offsetOf = (whole: Buffer, hex: string) => whole.lastIndexOf(bytes(hex));

describe('an NLRI with its TLVs out of order is accepted, and keeps its octets', () => {
  test.each([
    ['TLVs out of order', 'TLV 256', nlri(2, ISIS, remote(), local())],
    [
      'sub-TLVs out of order',

      'TLV 256 > TLV 512',
      nlri(1, ISIS, tlv(256, tlv(515, '0a000001'), tlv(512, '00000001'))),
    ],
    [
      'equal types, longer first',

      'TLV 700',
      nlri(1, ISIS, local(), tlv(700, '0000'), tlv(700, 'ff')),
    ],
    [
      'equal types, higher value first',

      'TLV 700',
      nlri(1, ISIS, local(), tlv(700, '02'), tlv(700, '01')),
    ],
  ])('%s', (_name, path, odd) => {
    const read = readUpdate(announcement(NODE + odd, linkState(METRIC)));
    expect(hexOf(read.announced)).toEqual([NODE, odd]);
    expect(read.faults).toMatchObject([
      { code: 'nlri-order', action: 'accept', path: `attribute 14 > NLRI 2 > ${path}` },
    ]);
    expect(hexOf(readUpdate(update(unreach(odd))).withdrawn)).toEqual([odd]);
  });

  test('every order of the descriptors of a link means the same', () => {
    const parts = [local(), remote(), tlv(259, '0a000001'), tlv(263, '0002')];
    const orders = (rest) =>
      rest.length
        ? rest.flatMap((one, at) => orders(rest.toSpliced(at, 1)).map((all) => [one, ...all]))
        : [[]];
    const [sorted, ...others] = orders(parts).map((order) =>
      readUpdate(announcement(nlri(2, ISIS, ...order))),
    );
    for (const read of others) {
      expect(read.announced[0].decoded).toEqual(sorted.announced[0].decoded);
      expect(read.faults).toMatchObject([{ code: 'nlri-order', action: 'accept' }]);
    }
  });
});

describe('a bad NLRI that can be stepped over is discarded, and the rest is processed', () => {
  const cases = [
    [
      'a sub-TLV that repeats after another',
      'descriptor-repeated',
      'TLV 256 > TLV 512',
      nlri(1, ISIS, tlv(256, tlv(512, '00000001'), tlv(515, '0a000001'), tlv(512, '00000002'))),
    ],
    [
      'a repeated sub-TLV',
      'descriptor-repeated',
      'TLV 256 > TLV 512',
      nlri(1, ISIS, tlv(256, tlv(512, '00000001'), tlv(512, '00000002'))),
    ],
    [
      'a repeated unknown sub-TLV',
      'descriptor-repeated',
      'TLV 257 > TLV 600',
      nlri(2, ISIS, local(), tlv(257, tlv(600), tlv(600))),
    ],
    ['a TLV that overruns', 'tlv-overrun', 'TLV 259', nlri(2, ISIS, local(), remote(), '0103 0008 0a000001')],
    [
      'a sub-TLV that overruns',
      'tlv-overrun',
      'TLV 256 > TLV 512',
      nlri(2, ISIS, tlv(256, '0200 0005 00000001'), remote()),
    ],
    ['stray octets', 'tlv-overrun', '', nlri(1, ISIS, local(), '0102')],
    ['no room for the identifier', 'nlri-length', '', tlv(1, '02 0000')],
  ];

  test.each(cases)('%s', (_name, code, path, bad) => {
    const read = readUpdate(announcement(NODE + bad + OTHER_NODE, linkState(METRIC)));
    expect(hexOf(read.announced)).toEqual([NODE, OTHER_NODE]);
    expect(read.faults).toMatchObject([
      { code, action: 'nlri-discard', path: `attribute 14 > NLRI 2${path && ` > ${path}`}` },
    ]);
    expect(hexOf(readUpdate(update(unreach(bad, NODE))).withdrawn)).toEqual([NODE]);
  });

  test('equal types in order are sound', () => {
    const read = readUpdate(
      announcement(nlri(1, ISIS, local(), tlv(700, '01'), tlv(700, '02'), tlv(700, '0000'))),
    );
    expect(read.faults).toEqual([]);
    expect(read.announced[0].decoded.nlri.unknown.map(({ value }) => value)).toEqual(['01', '02', '0000']);
  });
});

test.each([
  ['an NLRI longer than MP_REACH_NLRI', announcement(`${NODE}0001 0030 02`), 9],
  ['an NLRI longer than MP_UNREACH_NLRI', update(unreach(NODE, '0001 0030 02')), 9],
  ['stray octets after the last NLRI', announcement(`${NODE}00`), 9],
  ['a second MP_REACH_NLRI', announcement(NODE, reach(OTHER_NODE)), 1],
  ['a second MP_UNREACH_NLRI', update(unreach(NODE), unreach(OTHER_NODE)), 1],
  [
    'a next hop of 5 octets',
    update(ORIGIN, AS_PATH, attribute(0x80, 14, '4004 47 05 0a00000100 00', NODE)),
    9,
  ],
  [
    'a next hop longer than its attribute',
    update(ORIGIN, AS_PATH, attribute(0x80, 14, '4004 47 10 0a000001')),
    9,
  ],
  ['a short MP_UNREACH_NLRI', update(attribute(0x80, 15, '4004')), 9],
  [
    'a transitive MP_REACH_NLRI',
    update(ORIGIN, AS_PATH, attribute(0xc0, 14, '4004 47 04 0a000001 00', NODE)),
    4,
  ],
  ['MP_REACH_NLRI longer than the attributes', update(ORIGIN, AS_PATH, '900e 0100 4004 47'), 5],
  ['an overrun that hides MP_REACH_NLRI', update(ORIGIN, AS_PATH, '901d 0100', reach(NODE)), 1],
  ['a bad attribute and no NLRI', update(attribute(0x40, 1, '07'), AS_PATH), 1],
  ['an unknown well-known attribute', announcement(NODE, attribute(0x40, 200, '00')), 2],
  ['attributes longer than the message', message('0000 0010', ORIGIN), 1],
  ['withdrawn routes longer than the message', message('0010 0000'), 1],
  ['no room for the length fields', message('00'), 1],
])('the session is reset for %s', (_name, bad, subcode) => {
  const read = readUpdate(bad);
  expect(read).toMatchObject({ action: 'session-reset', announced: [], withdrawn: [], endOfRib: false });
  expect(read.faults.find(({ notification }) => notification).notification).toMatchObject({
    code: 3,
    subcode,
  });
});

test.each([
  ['no ORIGIN', update(AS_PATH, reach(NODE, LINK))],
  ['no AS_PATH', update(ORIGIN, reach(NODE, LINK))],
  ['a bad MED', announcement(NODE + LINK, attribute(0x80, 4, '01'))],
  ['an attribute that overruns after MP_REACH_NLRI', announcement(NODE + LINK, '901d 0100', METRIC)],
  ['two stray octets after the last attribute', announcement(NODE + LINK, '4005')],
  ['a link-state attribute marked well-known', announcement(NODE + LINK, attribute(0x40, 29, METRIC))],
])('the routes are treated as withdrawn for %s', (_name, bad) => {
  const read = readUpdate(bad);
  expect(read).toMatchObject({ action: 'treat-as-withdraw', announced: [] });
  expect(hexOf(read.withdrawn)).toEqual([NODE, LINK]);
});

describe('a bad length inside the link-state attribute discards all of it, and the routes stay', () => {
  test.each([
    ['TLV 1092', '0444 0008 00000001', (bad) => bad],
    ['', 'abcdef', (bad) => bad],
    ['TLV 1122 > TLV 1092', '0444 0005 00000001', (bad) => tlv(1122, '00 00 0000', bad)],
    [
      'TLV 1172 > TLV 1106 > TLV 1252',
      '04e4 0009 00',
      (bad) => tlv(1172, '00000001', tlv(1106, '00'.repeat(22), bad)),
    ],
    ['TLV 1034 > TLV 1161', '0489 0004 003e80', (bad) => tlv(1034, '8000 001f40', bad)],
    ['TLV 1039', 'abcd', (bad) => tlv(1039, '80000000', bad)],
  ])('at "%s"', (path, bad, wrap) => {
    const whole = announcement(LINK + NODE, linkState(METRIC, tlv(1088, '00'), wrap(bad)));
    const { announced, faults } = readUpdate(whole);
    expect(faults).toMatchObject([
      {
        code: 'tlv-overrun',
        action: 'attribute-discard',
        offset: offsetOf(whole, bad),
        path: `attribute 29${path && ` > ${path}`}`,
      },
    ]);
    expect(hexOf(announced)).toEqual([LINK, NODE]);
    for (const { nlri, attributes, decoded } of announced) {
      expect(Object.keys(decoded)).toEqual(['nlri', 'path']);
      expect(attributes.includes(bytes(bad))).toBe(true);
      expect(decodeRoute(nlri, attributes)).toStrictEqual(decoded);
    }
  });
});

describe('a known TLV with a wrong size or value is kept undecoded, and its neighbours stay', () => {
  test.each([
    [1088, '000001'],
    [1091, '00'.repeat(28)],
    [1092, '00'.repeat(8)],
    [1096, '0000000100'],
    [1024, ''],
    [1028, '00'.repeat(16)],
    [1099, '30000000 0001'],
    [1173, ''],
    [1027, '49'.repeat(21)],
    [1122, '08 00 0000 40'],
    [1034, '8000 001f40 048a 0003 003e80'],
    [1160, '0000 0000 0489 0009 00'],
    [1095, '000014'],
  ])('TLV %i holding "%s"', (code, value) => {
    const whole = announcement(LINK, linkState(METRIC, tlv(code, value), tlv(1098, '61')));
    const { announced, faults } = readUpdate(whole);
    expect(announced[0].decoded.linkState).toEqual({
      igpMetric: 10,
      linkName: 'a',
      undecoded: [{ code, value: value.replaceAll(' ', ''), reason: faults[0].reason }],
    });
    expect(faults).toMatchObject([
      {
        action: 'keep-undecoded',
        offset: offsetOf(whole, tlv(code, value)),
        path: `attribute 29 > TLV ${code}`,
      },
    ]);
  });

  test('inside another TLV', () => {
    const read = readUpdate(
      announcement(LINK, linkState(tlv(1122, '00 00 0000', tlv(1088, '01'), tlv(1092, '00000005')))),
    );
    expect(read.announced[0].decoded.linkState.applicationAttributes).toMatchObject([
      { teMetric: 5, undecoded: [{ code: 1088 }] },
    ]);
    expect(read.faults).toMatchObject([{ path: 'attribute 29 > TLV 1122 > TLV 1088' }]);
  });

  test('in an NLRI', () => {
    const read = readUpdate(announcement(nlri(3, ISIS, local('0102030405'), tlv(265, '21 0a00000100'))));
    expect(read.announced[0].decoded.nlri).toMatchObject({
      local: { as: 65_000, undecoded: [{ code: 515, value: '0102030405' }] },
      undecoded: [{ code: 265, reason: 'a prefix length of 33 is impossible' }],
    });
    expect(read.action).toBe('keep-undecoded');
  });
});

describe('what is only counted', () => {
  test('a transitive link-state attribute is accepted', () => {
    const read = readUpdate(announcement(LINK, attribute(0xc0, 29, METRIC)));
    expect(read.announced[0].decoded.linkState).toEqual({ igpMetric: 10 });
    expect(read.faults).toMatchObject([{ code: 'attribute-flags', action: 'accept' }]);
  });

  test('of two link-state attributes the first wins', () => {
    const { announced, faults } = readUpdate(
      announcement(LINK, linkState(METRIC), linkState(tlv(1095, '14'))),
    );
    expect(decodeRoute(announced[0].nlri, announced[0].attributes).linkState).toEqual({ igpMetric: 10 });
    expect(faults).toMatchObject([{ code: 'attribute-repeated', action: 'attribute-discard' }]);
  });

  const IPV6_ROUTE = update(ORIGIN, AS_PATH, attribute(0x80, 14, '0002 01 10', '20'.repeat(16), '00 08 20'));
  const IPV4_ROUTE = message('0000 0007', ORIGIN, AS_PATH, '08 0a');
  const OTHERS = [
    IPV6_ROUTE,
    IPV4_ROUTE,
    message('0002 080a 0000'),
    update(),
    update(attribute(0x80, 15, '0002 01')),
  ];

  test.each(OTHERS)('another family is ignored (%#)', (other) => {
    const nothing = { announced: [], withdrawn: [], endOfRib: false };
    expect(readUpdate(other)).toMatchObject({
      ...nothing,
      faults: [{ code: 'family-not-negotiated', action: 'ignore' }],
    });
    const otherFamilies = [
      { afi: 1, safi: 1 },
      { afi: 2, safi: 1 },
    ];
    expect(readUpdate(other, { otherFamilies })).toMatchObject({ ...nothing, faults: [] });
  });

  test('link-state routes are ignored where the family was not negotiated', () => {
    expect(readUpdate(announcement(NODE), { linkState: false })).toMatchObject({
      announced: [],
      action: 'ignore',
    });
  });

  test.each([update(ORIGIN, AS_PATH), announcement(''), update(ORIGIN, unreach())])(
    'attributes with no NLRI are ignored (%#)',
    (empty) => {
      expect(readUpdate(empty)).toMatchObject({
        endOfRib: false,
        faults: [{ code: 'no-nlri', action: 'ignore' }],
      });
    },
  );
});

test('with several faults, all are reported and the strongest action wins', () => {
  const faulty = [attribute(0xc0, 29, '0447 0009'), attribute(0x40, 6, '00')];
  const routes = nlri(2, ISIS, local(), remote(), '0102') + NODE;
  expect(readUpdate(announcement(routes, ...faulty))).toMatchObject({
    action: 'nlri-discard',
    faults: { length: 4 },
    announced: { length: 1 },
  });
  faulty.push(attribute(0xc0, 8, '01'));
  expect(readUpdate(announcement(routes, ...faulty))).toMatchObject({
    action: 'treat-as-withdraw',
    withdrawn: { length: 1 },
  });
  expect(readUpdate(announcement(routes, ...faulty, reach(NODE))).action).toBe('session-reset');
});

describe('attribute 99', () => {
  const early = announcement(LINK, attribute(0x80, 99, METRIC));

  test('is unrecognized by default, and the fault names the setting', () => {
    const { announced, faults } = readUpdate(early);
    expect(announced[0].decoded.linkState).toBeUndefined();
    expect(announced[0].decoded.path.unrecognized).toEqual([{ type: 99, flags: 0x80, value: METRIC }]);
    expect(faults).toMatchObject([
      { code: 'attribute-99', reason: expect.stringContaining('iana-linkstate-attribute-type') },
    ]);
  });

  test('is decoded on request, also in a route that is already held', () => {
    const [{ nlri, attributes }] = readUpdate(early).announced;
    const decoded = decodeRoute(nlri, attributes, { attribute99: true });
    expect(decoded.linkState).toEqual({ igpMetric: 10 });
    expect(decoded.path.unrecognized).toBeUndefined();
    expect(readUpdate(early, { attribute99: true })).toMatchObject({ faults: [], announced: [{ decoded }] });
  });

  test('gives way to 29', () => {
    const both = announcement(LINK, attribute(0x80, 99, tlv(1095, '14')), linkState(METRIC));
    expect(readUpdate(both, { attribute99: true }).announced[0].decoded.linkState).toEqual({ igpMetric: 10 });
  });
});

test('End-of-RIB is an UPDATE with only an empty MP_UNREACH_NLRI', () => {
  expect(readUpdate(update(unreach()))).toMatchObject({ endOfRib: true, faults: [] });
  expect(readUpdate(update(unreach(NODE))).endOfRib).toBe(false);
  expect(encodeEndOfRib()).toEqual(update(attribute(0x80, 15, '4004 47')));
  expect(encodeEndOfRib({ afi: 2, safi: 1 })).toEqual(update(attribute(0x80, 15, '0002 01')));
  expect(encodeEndOfRib({ afi: 1, safi: 1 })).toEqual(update());
});
