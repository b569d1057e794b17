// The limits of docs/errors.md.
import { describe, expect, test } from 'vitest';
import { decodeRoute, readUpdate } from '../src/index.ts';
import {
  AS_PATH,
  announcement,
  attribute,
  LINK,
  linkState,
  NODE,
  nlri,
  ORIGIN,
  OSPF_LINK,
  OTHER_NODE,
  reach,
  tlv,
  unreach,
  update,
} from './bytes.ts';

const kinds = ({ faults }) => faults.map(({ code, action }) => `${code} ${action}`);
const ten = (kind: string) => Array(10).fill(kind);

describe('only the first ten faults of a kind are reported', () => {
  const UNDECODED = 'tlv-undecoded keep-undecoded';

  test.each([
    ['sub-TLVs', announcement(LINK, linkState(tlv(1172, '00000001', tlv(1092)).repeat(5000))), UNDECODED],
    ['TLVs read for two IGPs', announcement(LINK + OSPF_LINK, linkState(tlv(1100).repeat(9000))), UNDECODED],
    ['TLVs of one NLRI', announcement(nlri(2, 2, tlv(259).repeat(16_000))), UNDECODED],
    ['TLVs of many NLRIs', update(unreach(nlri(2, 2, tlv(259).repeat(3)).repeat(2500))), UNDECODED],
    ['NLRIs', announcement(tlv(1).repeat(16_000)), 'nlri-length nlri-discard'],
    ['attributes', announcement(NODE, ORIGIN.repeat(16_000)), 'attribute-repeated attribute-discard'],
    ['MP_UNREACH_NLRIs', update(unreach().repeat(9000)), 'attribute-repeated session-reset'],
  ])('bad %s', (_name, message, kind) => {
    expect(kinds(readUpdate(message))).toEqual(ten(kind));
  });

  test('the TLVs that go unreported are kept, and those after them are read', () => {
    const message = announcement(LINK, linkState(tlv(1092).repeat(16_000), tlv(1095, '0a')));
    const { announced, faults } = readUpdate(message);
    const [{ nlri, attributes, decoded }] = announced;
    expect(faults[0]).toMatchObject({ offset: message.length - 5 - 64_000, path: 'attribute 29 > TLV 1092' });
    expect([decoded.linkState.undecoded.length, decoded.linkState.igpMetric]).toEqual([16_000, 10]);
    expect(decodeRoute(nlri, attributes).linkState.undecoded).toHaveLength(16_000);
  });

  test('a stronger fault after thousands of weaker ones still decides', () => {
    const repeats = ORIGIN.repeat(5000);
    const outcomes = [
      announcement(LINK, linkState(tlv(1092).repeat(5000), '0444 0009')),
      announcement(NODE, repeats, attribute(0x80, 4, '00')),
      announcement(NODE, repeats, reach(OTHER_NODE)),
      announcement(`${tlv(1).repeat(5000)}0001 00ff`),
    ].map((message) => readUpdate(message).action);
    expect(outcomes).toEqual(['attribute-discard', 'treat-as-withdraw', 'session-reset', 'session-reset']);
  });
});

describe('routes that share their attributes', () => {
  /** The smallest NLRIs that there are, with that many octets of stored attributes. */
  function sharing(routes: number, octets: number) {
    const nlris = Array.from({ length: routes }, (_, index) => tlv(100 + index)).join('');
    return update(ORIGIN, AS_PATH, reach(nlris), linkState(tlv(1025, '00'.repeat(octets - 27))));
  }

  test('may come to 1 MiB', () => {
    const { announced, faults } = readUpdate(sharing(1024, 1024));
    expect([announced.length, announced[0].attributes.length, faults]).toEqual([1024, 1024, []]);
  });

  test('are withdrawn if they come to more', () => {
    const { announced, withdrawn, faults } = readUpdate(sharing(1025, 1024));
    expect([announced.length, withdrawn.length]).toEqual([0, 1025]);
    expect(faults).toEqual([
      {
        code: 'sharing-limit',
        action: 'treat-as-withdraw',
        offset: 30,
        path: 'attribute 14',
        reason: '1025 routes share 1024 octets of attributes, which makes more than 1 MiB',
      },
    ]);
  });

  test('are within the limit in the worst message of 4096 octets', () => {
    const message = sharing(509, 2036);
    expect([message.length, readUpdate(message).announced.length]).toEqual([4096, 509]);
  });
});
