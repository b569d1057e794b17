import { expect, test } from 'vitest';
import {
  decodeNlri,
  encodeNlri,
  interAsLinkNlri,
  localNodeHash,
  locateNlri,
  readUpdate,
} from '../src/index.ts';
import { announcement, bytes, linkState, tlv } from './bytes.ts';

const HEAD = '03 0000000000000000';
const LOCAL = tlv(
  256,
  tlv(512, '0000fde8'),
  tlv(514, '00000000'),
  tlv(515, 'c0000202'),
  tlv(1028, 'c0000202'),
);
const REST = [tlv(259, 'c6336404'), tlv(260, 'c6336405'), tlv(270, '0000fde9'), tlv(271, 'c0000203')];
const NLRI = bytes(tlv(7, HEAD, LOCAL, ...REST));

const LINK = {
  protocolId: 3,
  identifier: '0',
  local: { as: 65_000, ospfAreaId: '0.0.0.0', igpRouterId: '192.0.2.2', ipv4RouterId: '192.0.2.2' },
  ipv4InterfaceAddress: '198.51.100.4',
  ipv4NeighborAddress: '198.51.100.5',
  remoteAs: 65_001,
  remoteIpv4AsbrId: '192.0.2.3',
};

test('an inter-AS link is decoded beside its octets, in both directions', () => {
  expect(decodeNlri(NLRI)).toEqual({
    kind: 'unknown',
    type: 7,
    value: NLRI.toString('hex', 4),
    interAsLink: LINK,
  });
  expect(encodeNlri(interAsLinkNlri(LINK))).toEqual(NLRI);
});

test('it has the partition and the subject that store version 1 gave it', () => {
  expect(localNodeHash(NLRI)).toBe(2844496627);
  expect(locateNlri(NLRI)).toEqual({ protocol: 'none', instance: 'none', area: 'none', kind: 'unknown' });
});

test('its attribute is read by the rules of its IGP', () => {
  const lanSid = tlv(1100, '60 00 0000 c0000203 005dc1');
  const { announced, faults } = readUpdate(announcement(NLRI.toString('hex'), linkState(lanSid)));
  expect(faults).toEqual([]);
  expect(announced[0].decoded.linkState.lanAdjacencySids).toMatchObject([{ label: 24_001 }]);
});

test.each([
  ['nlri-length', tlv(7, '0300')],
  ['nlri-length', tlv(7)],
  ['tlv-overrun', tlv(7, HEAD, LOCAL, '010e 0008 0000fde9')],
  ['descriptor-repeated', tlv(7, HEAD, tlv(256, tlv(600), tlv(600)))],
])('a malformed one stays a route, with its octets alone: %s', (code, hex) => {
  const { announced, faults } = readUpdate(announcement(hex));
  expect(announced[0].decoded.nlri).toEqual({
    kind: 'unknown',
    type: 7,
    value: bytes(hex).toString('hex', 4),
  });
  expect(faults).toMatchObject([{ code, action: 'keep-undecoded' }]);
});
