// A route cannot be split, so whatever one UPDATE can say about it must fit one NATS message.
import { encodeAttribute, encodeUpdate } from '@bgpls/bgp';
import { readUpdate, tlvName } from '@bgpls/linkstate';
import { tlv } from '@bgpls/linkstate/testing';
import { expect, test } from 'vitest';
import { encodeDecodedRoute, peerBatchCodec } from '../src/index.ts';

/** Three quarters of NATS's default limit. */
const ALLOWED_BYTES = 768 * 1024;
const LARGEST_UPDATE = 65_535;

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const zeros = (length: number) => Buffer.alloc(length);
const NODE = tlv(1, hex('02'), zeros(8));

function announcement(nlri: Buffer, ...others: Buffer[]) {
  const reach = encodeAttribute(0x80, 14, Buffer.concat([hex('4004 47 00 00'), nlri]));
  const asPath = others[0]?.[1] === 2 ? [] : [hex('40 02 00')];
  return encodeUpdate(hex('40 01 01 00'), ...asPath, reach, ...others);
}

const inAttribute = (flags: number, type: number) => (value: Buffer) =>
  announcement(NODE, encodeAttribute(flags, type, value));
const inLinkState = inAttribute(0x80, 29);
const inTlv = (code: number, head: Buffer) => (value: Buffer) => inLinkState(tlv(code, head, value));
const inNlri = (type: number) => (value: Buffer) => announcement(tlv(type, hex('02'), zeros(8), value));

function publishedSize(message: Buffer) {
  const [route] = readUpdate(message, { twoOctetAs: true }).announced;
  if (!route) return 0;
  return peerBatchCodec.encode({ routes: [{ ...route, decoded: encodeDecodedRoute(route.decoded) }] }).length;
}

const repeated = (item: Buffer, times: number) => Buffer.alloc(item.length * times, item);

/** With as many copies of the item as a message holds. */
function filled(wrap, item: Buffer) {
  const room = LARGEST_UPDATE - wrap(repeated(item, 256)).length;
  return wrap(repeated(item, 256 + Math.floor(room / item.length)));
}

function growth(wrap, item: Buffer) {
  return (publishedSize(wrap(repeated(item, 4))) - publishedSize(wrap(repeated(item, 2)))) / item.length;
}

const CODES = [...Array(2000).keys()].filter((code) => code === 0 || tlvName(code));
const SMALL_TLVS = CODES.flatMap((code) =>
  [0, 1, 2, 3, 4, 5, 8].map((length) => tlv(code, Buffer.alloc(length, 0xff))),
);

test.each([
  ['the link-state attribute', inLinkState],
  ['a link NLRI', inNlri(2)],
  ['a prefix NLRI', inNlri(3)],
  ['a flexible algorithm', inTlv(1039, zeros(4))],
  ['a bundle member', inTlv(1172, zeros(4))],
  ['a binding SID', inTlv(1160, zeros(4))],
  ['constraints', inTlv(1204, zeros(8))],
  ['a segment list', inTlv(1205, zeros(12))],
])('a message full of the TLV that grows most in %s', (_name, wrap) => {
  const [worst] = SMALL_TLVS.map((item) => ({ item, growth: growth(wrap, item) })).sort(
    (a, b) => b.growth - a.growth,
  );
  const size = publishedSize(filled(wrap, worst.item));
  expect(size).toBeGreaterThan(8 * LARGEST_UPDATE);
  expect(size).toBeLessThan(ALLOWED_BYTES);
});

test.each([
  ['a name that is not UTF-8', inTlv(1026, zeros(0)), 'ff'],
  ['algorithms', inTlv(1035, zeros(0)), 'ff'],
  ['topologies', inTlv(263, zeros(0)), 'ffff'],
  ['MSDs', inTlv(266, zeros(0)), 'ffff'],
  ['AS_PATH segments', inAttribute(0x40, 2), '04 01 ffff'],
  ['cluster IDs', inAttribute(0x80, 10), 'ffffffff'],
  ['large communities', inAttribute(0xc0, 32), 'ff'.repeat(12)],
  ['BGP Prefix-SID TLVs', inAttribute(0xc0, 40), 'ff 0000'],
])('a message full of %s', (_name, wrap, item) => {
  const size = publishedSize(filled(wrap, hex(item)));
  expect(size).toBeGreaterThan(2 * LARGEST_UPDATE);
  expect(size).toBeLessThan(ALLOWED_BYTES);
});
