import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  AttributeList,
  asPathLength,
  decodePathAttributes,
  encodePathAttributes,
  hasAttribute,
} from '../src/index.ts';

const bytes = (...parts: string[]) => Buffer.from(parts.join('').replaceAll(' ', ''), 'hex');
const BASE = '40 01 01 00  40 02 00';
const sequence = (...asns) => ({ type: 'sequence', asns });

function read(hex: string, options = {}) {
  const list = bytes(hex);
  return new AttributeList(list, 0, list.length, options);
}

test('every ordinary attribute, in both directions', () => {
  const wire = bytes(
    '40 01 01 01',
    '40 02 16  03 01 0000fc00  02 02 0000fbf0 00011170  01 01 00000001',
    '80 04 04 00000005',
    '40 05 04 000000c8',
    '40 06 00',
    'c0 07 08 00011170 0a000001',
    'c0 08 08 fde80001 ffffff01',
    '80 09 04 0a000002',
    '80 0a 08 0a000003 0a000004',
    'c0 10 08 0002fde800000064',
    '80 1a 0b 01 000b fffffffffffffffe',
    'c0 20 0c ffffffff 00000001 00000002',
    'c0 28 19  01 0007 00 0000 00000009  03 0008 0000 003e80 001f40  05 0001 ab',
    'e0 c8 02 beef',
  );
  const path = {
    origin: 'egp',
    asPath: [
      { type: 'confed-sequence', asns: [64_512] },
      sequence(64_496, 70_000),
      { type: 'set', asns: [1] },
    ],
    med: 5,
    localPref: 200,
    atomicAggregate: true,
    aggregator: { as: 70_000, address: '10.0.0.1' },
    communities: [0xfde8_0001, 0xffff_ff01],
    originatorId: '10.0.0.2',
    clusterList: ['10.0.0.3', '10.0.0.4'],
    extendedCommunities: ['0002fde800000064'],
    aigp: '18446744073709551614',
    largeCommunities: ['4294967295:1:2'],
    prefixSid: {
      labelIndex: 9,
      originatorSrgb: [{ base: 16_000, size: 8000 }],
      unknown: [{ code: 5, value: 'ab' }],
    },
    unrecognized: [{ type: 200, flags: 0xe0, value: 'beef' }],
  };
  expect(decodePathAttributes(wire)).toStrictEqual(path);
  expect(encodePathAttributes(path)).toEqual(wire);
  expect(asPathLength(path.asPath)).toBe(3);
  expect([200, 40, 99].map((type) => hasAttribute(wire, type))).toEqual([true, true, false]);
});

describe('RFC 7606 section 7', () => {
  const WITHDRAW = 'treat-as-withdraw';
  const DISCARD = 'attribute-discard';

  test.each([
    ['ORIGIN of two octets', '40 01 02 0000', WITHDRAW],
    ['ORIGIN 3', '40 01 01 03', WITHDRAW],
    ['an optional ORIGIN', 'c0 01 01 00', WITHDRAW],
    ['an AS_PATH segment of type 5', '40 02 06 05 01 00000001', WITHDRAW],
    ['an empty AS_PATH segment', '40 02 02 02 00', WITHDRAW],
    ['an AS_PATH segment that overruns', '40 02 06 02 02 00000001', WITHDRAW],
    ['a stray octet in AS_PATH', '40 02 07 02 01 00000001 02', WITHDRAW],
    ['a short NEXT_HOP', '40 03 03 0a0000', WITHDRAW],
    ['a transitive MED', 'c0 04 04 00000001', WITHDRAW],
    ['a short LOCAL_PREF', '40 05 02 0064', WITHDRAW],
    ['ATOMIC_AGGREGATE with a value', '40 06 01 00', DISCARD],
    ['a two-octet AGGREGATOR', 'c0 07 06 0001 0a000001', DISCARD],
    ['no communities', 'c0 08 00', WITHDRAW],
    ['a long ORIGINATOR_ID', '80 09 05 0a00000100', WITHDRAW],
    ['a ragged CLUSTER_LIST', '80 0a 06 0a000001 0000', WITHDRAW],
    ['a short extended community', 'c0 10 04 00000000', WITHDRAW],
    ['AS4_PATH from a four-octet peer', 'c0 11 06 02 01 00011170', DISCARD],
    ['AS4_AGGREGATOR from a four-octet peer', 'c0 12 08 00011170 0a000001', DISCARD],
    ['an AIGP TLV of length 0', '80 1a 03 01 0000', DISCARD],
    ['the highest AIGP metric', '80 1a 0b 01 000b ffffffffffffffff', DISCARD],
    ['a transitive AIGP', 'c0 1a 0b 01 000b 0000000000000001', DISCARD],
    ['a short large community', 'c0 20 08 0000000100000002', WITHDRAW],
    ['a short label index', 'c0 28 04 01 0001 00', DISCARD],
  ])('%s', (_name, hex, action) => {
    const { faults, path } = read(hex);
    expect(faults).toMatchObject([{ action, offset: 0, path: `attribute ${bytes(hex)[1]}` }]);
    expect(path).toStrictEqual({ origin: 'incomplete', asPath: [] });
  });

  test.each(['40 05 04 00000064', '80 09 04 0a000001', '80 0a 01 00'])(
    '%s is discarded from an eBGP peer',
    (hex) => {
      const { faults, path } = read(BASE + hex, { external: true });
      expect(faults).toMatchObject([{ code: 'attribute-not-for-ebgp', action: DISCARD, offset: 7 }]);
      expect(path).toStrictEqual({ origin: 'igp', asPath: [] });
    },
  );

  test('of repeated attributes the first wins, known or not', () => {
    const { faults, path } = read(`${BASE} 80 04 04 00000001  80 04 01 02  80 c8 01 01  80 c8 01 02`);
    expect(path).toMatchObject({ med: 1, unrecognized: [{ value: '01' }] });
    expect(faults.map(({ action }) => action)).toEqual([DISCARD, DISCARD]);
  });

  test('the partial and extended-length bits mean nothing', () => {
    expect(read('f0 08 0004 00000001')).toMatchObject({ faults: [], path: { communities: [1] } });
  });
});

describe('a peer with two-octet AS numbers', () => {
  const twoOctetAs = { twoOctetAs: true };
  const AS_PATH = '40 02 08 02 03 0064 5ba0 00c8';
  const AS4_PATH = 'c0 11 0a 02 02 00011170 000000c8';
  const AS4_AGGREGATOR = 'c0 12 08 00011170 0a000002';

  test.each([
    ['AS4_PATH replaces the tail', AS_PATH + AS4_PATH, [sequence(100, 70_000, 200)]],
    ['AS4_PATH may come first', AS4_PATH + AS_PATH, [sequence(100, 70_000, 200)]],
    ['a longer AS4_PATH is ignored', `40 02 04 02 01 5ba0 ${AS4_PATH}`, [sequence(23_456)]],
    ['a malformed AS4_PATH is ignored', `${AS_PATH} c0 11 02 02 01`, [sequence(100, 23_456, 200)]],
    [
      'so it is after aggregation by an old speaker',
      `${AS_PATH}${AS4_PATH} c0 07 06 0064 0a000001 ${AS4_AGGREGATOR}`,
      [sequence(100, 23_456, 200)],
    ],
    [
      'confederations stay in front',
      `40 02 0a 03 01 fc00 02 02 5ba0 00c8 ${AS4_PATH}`,
      [{ type: 'confed-sequence', asns: [64_512] }, sequence(70_000, 200)],
    ],
    [
      'a set counts as one',
      `40 02 0c 01 02 0001 0002 02 02 5ba0 00c8 ${AS4_PATH}`,
      [{ type: 'set', asns: [1, 2] }, sequence(70_000, 200)],
    ],
  ])('%s', (_name, hex, asPath) => {
    expect(read(hex, twoOctetAs).path.asPath).toEqual(asPath);
  });

  test('AS4_AGGREGATOR replaces AS_TRANS', () => {
    expect(read(`c0 07 06 5ba0 0a000001 ${AS4_AGGREGATOR}`, twoOctetAs).path.aggregator).toEqual({
      as: 70_000,
      address: '10.0.0.2',
    });
  });

  test('any sequence and aggregator arrive as they were sent', async () => {
    const as = fc.oneof(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: 65_536, max: 2 ** 32 - 1 }));
    const property = fc.property(
      fc.array(as, { minLength: 1, maxLength: 200, size: 'max' }),
      as,
      (asns, aggregator) => {
        const path = {
          origin: 'igp',
          asPath: [sequence(...asns)],
          aggregator: { as: aggregator, address: '10.0.0.1' },
        };
        expect(decodePathAttributes(encodePathAttributes(path, twoOctetAs), twoOctetAs)).toEqual(path);
      },
    );
    await fc.assert(property, { seed: 6793 });
  });
});
