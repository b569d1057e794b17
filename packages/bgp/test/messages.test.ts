import { corpusCases, corpusMessages, hasCorpus } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  decodeNotification,
  decodeOpen,
  decodeRouteRefresh,
  describeNotification,
  encodeFamilyEndOfRib,
  encodeKeepalive,
  encodeNotification,
  encodeOpen,
  encodeRouteRefresh,
  LINK_STATE_FAMILY,
  Notifications,
  ProtocolError,
  shutdownMessage,
  withShutdownMessage,
} from '../src/index.ts';

const bytes = (...hex) => Buffer.from(hex.join('').replaceAll(' ', ''), 'hex');
function message(type, ...body) {
  const length = (19 + bytes(...body).length).toString(16).padStart(4, '0');
  return bytes('ff'.repeat(16), length, type, ...body);
}
function refusal(decode) {
  try {
    decode();
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    const { code, subcode, data } = error.notification;
    return `${code}/${subcode} ${data?.toString('hex') ?? ''}`.trim();
  }
}

describe('OPEN', () => {
  // Version 4, AS 64496, hold time 90, identifier 10.0.0.1.
  const HEAD = '04 fbf0 005a 0a000001';

  test('every capability, in both directions', () => {
    const wire = message(
      '01',
      '04 5ba0 0009 c6336407', // AS_TRANS, hold time 9, 198.51.100.7
      '25 02 23', // one Capabilities parameter
      '01 04 4004 00 47', // link-state
      '02 00 06 00', // route refresh, extended messages
      '40 06 8078 4004 47 80', // graceful restart: R, 120 s, link-state with F
      '41 04 fa56ea00', // AS 4200000000
      '45 04 4004 47 02', // ADD-PATH: send
      '46 00', // enhanced route refresh
      '49 01 61', // unknown
    );
    const open = {
      as: 4_200_000_000,
      holdTime: 9,
      bgpId: '198.51.100.7',
      capabilities: {
        families: [LINK_STATE_FAMILY],
        routeRefresh: true,
        extendedMessages: true,
        gracefulRestart: {
          restarting: true,
          restartTime: 120,
          families: [{ ...LINK_STATE_FAMILY, forwardingPreserved: true }],
        },
        fourOctetAs: 4_200_000_000,
        addPath: [{ ...LINK_STATE_FAMILY, send: true, receive: false }],
        enhancedRouteRefresh: true,
        unknown: [{ code: 73, value: bytes('61') }],
      },
    };
    expect(decodeOpen(wire)).toEqual(open);
    expect(encodeOpen(open)).toEqual(wire);
  });

  test.each([
    ['no parameters', '00', { families: [] }],
    ['RFC 9072 lengths', 'ff ff 0009 02 0006 010440040047', { families: [LINK_STATE_FAMILY] }],
    [
      'RFC 9072 lengths after a length other than 255',
      '01 ff 0005 02 0002 0200',
      { families: [], routeRefresh: true },
    ],
    ['RFC 9072 lengths and no parameters', 'ff ff 0000', { families: [] }],
    [
      'two graceful restarts',
      '0a 0208 40020001 40020002',
      { families: [], gracefulRestart: { restarting: false, restartTime: 2, families: [] } },
    ],
    [
      'an ADD-PATH mode of 4',
      '08 0206 4504 40044704',
      { families: [], unknown: [{ code: 69, value: bytes('40044704') }] },
    ],
  ])('with %s', (_, parameters, capabilities) => {
    expect(decodeOpen(message('01', HEAD, parameters))).toEqual({
      as: 64496,
      holdTime: 90,
      bgpId: '10.0.0.1',
      capabilities,
    });
  });

  test.each([
    [251, 'ff 02 fd 80 fb'],
    [252, 'ff ff 0101 02 00fe 80 fc'],
  ])('parameters take RFC 9072 lengths only past 255 octets: a value of %i', (length, start) => {
    const capabilities = { families: [], unknown: [{ code: 128, value: Buffer.alloc(length) }] };
    const open = { as: 64496, holdTime: 90, bgpId: '10.0.0.1', capabilities };
    expect(encodeOpen(open)).toEqual(message('01', HEAD, start, '00'.repeat(length)));
    expect(decodeOpen(encodeOpen(open))).toEqual(open);
  });

  test.each([
    ['version 3', '03 fbf0 005a 0a000001 00', '2/1 0004'],
    ['an authentication parameter', `${HEAD} 03 010100`, '2/4'],
    ['parameters past the end', `${HEAD} 04 0200`, '2/0'],
    ['octets after the parameters', `${HEAD} 00 0200`, '2/0'],
    ['a parameter past the end', `${HEAD} 02 0201`, '2/0'],
    ['half a capability', `${HEAD} 03 020141`, '2/0'],
    ['a two-octet four-octet AS', `${HEAD} 06 0204 4102fbf0`, '2/0'],
  ])('with %s is refused', (_, body, expected) => {
    expect(refusal(() => decodeOpen(message('01', body)))).toBe(expected);
  });

  test('any capabilities are read or refused, and what is read survives encoding', async () => {
    const capability = fc
      .tuple(fc.constantFrom(1, 2, 6, 64, 65, 70, 71), fc.uint8Array({ maxLength: 7 }))
      .map(([code, value]) => Buffer.of(code, value.length, ...value));
    const property = fc.property(fc.array(capability, { maxLength: 2 }), fc.nat(1), (list, cut) => {
      const value = Buffer.concat(list).subarray(cut);
      const wire = message(
        '01',
        HEAD,
        Buffer.of(value.length + 2, 2, value.length, ...value).toString('hex'),
      );
      if (refusal(() => decodeOpen(wire))) return;
      expect(decodeOpen(encodeOpen(decodeOpen(wire)))).toEqual(decodeOpen(wire));
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe.skipIf(!hasCorpus())('OPENs from other implementations', () => {
  test.each(corpusCases().filter(({ name }) => name.startsWith('open-')))('$name', (entry) => {
    const { as, holdTime, bgpId, capabilities: offer } = decodeOpen(entry.messages[0]);
    const known = {
      1: offer.families.length,
      2: offer.routeRefresh,
      64: offer.gracefulRestart,
      65: offer.fourOctetAs,
    };
    const facts = {
      'open.asn': [as],
      'open.hold-time': [holdTime],
      'open.bgp-id': [bgpId],
      'open.afi': offer.families.map(({ afi }) => afi),
      'open.safi': offer.families.map(({ safi }) => safi),
      'open.capability': [
        ...[1, 2, 64, 65].filter((code) => known[code]),
        ...(offer.unknown ?? []).map(({ code }) => code),
      ],
    };
    for (const { fact, value } of entry.expect) expect(facts[fact], fact).toContain(value);
  });

  test('a router that only helps with graceful restart lists no family', () => {
    const { capabilities } = decodeOpen(corpusMessages('open-graceful-restart-llgr')[0]);
    expect(capabilities.gracefulRestart).toEqual({ restarting: false, restartTime: 120, families: [] });
  });
});

describe('NOTIFICATION', () => {
  test('with a shutdown message, in both directions', () => {
    const wire = message('03', '06 02', '05 63 61 66 c3a9');
    expect(encodeNotification(withShutdownMessage(Notifications.administrativeShutdown, 'café'))).toEqual(
      wire,
    );
    expect(shutdownMessage(decodeNotification(wire))).toBe('café');
    expect(describeNotification(decodeNotification(wire))).toBe('cease: administrative shutdown (6/2)');
  });

  test('a long shutdown message is cut at a whole character', () => {
    expect(shutdownMessage(withShutdownMessage(Notifications.administrativeReset, 'é'.repeat(200)))).toBe(
      'é'.repeat(127),
    );
  });

  test.each([
    ['no data', '0602'],
    ['a length of zero', '0602 00'],
    ['a length past the end', '0602 05 6162'],
    ['invalid UTF-8', '0602 02 c0af'],
    ['another subcode', '0601 01 61'],
    ['another code', '0302 01 61'],
  ])('has no shutdown message with %s', (_, body) => {
    expect(shutdownMessage(decodeNotification(message('03', body)))).toBeUndefined();
  });

  test('never needs extended messages', () => {
    expect(encodeNotification({ code: 3, subcode: 9, data: Buffer.alloc(60_000) })).toHaveLength(4096);
  });
});

test('KEEPALIVE', () => {
  expect(encodeKeepalive()).toEqual(message('04'));
});

test('End-of-RIB', () => {
  expect(encodeFamilyEndOfRib({ afi: 1, safi: 1 })).toEqual(message('02', '0000 0000'));
  expect(encodeFamilyEndOfRib(LINK_STATE_FAMILY)).toEqual(message('02', '0000 0006 800f03 4004 47'));
});

describe('ROUTE-REFRESH', () => {
  test.each([0, 1, 2])('of subtype %i, in both directions', (subtype) => {
    const wire = message('05', `4004 0${subtype} 47`);
    expect(encodeRouteRefresh({ ...LINK_STATE_FAMILY, subtype })).toEqual(wire);
    expect(decodeRouteRefresh(wire)).toEqual({ ...LINK_STATE_FAMILY, subtype });
  });

  test('a request may be longer, and a mark may not', () => {
    expect(decodeRouteRefresh(message('05', '4004 00 47 01')).subtype).toBe(0);
    for (const wire of [message('05', '4004 01 47 01'), message('05', '4004')]) {
      expect(refusal(() => decodeRouteRefresh(wire))).toBe(`7/1 ${wire.toString('hex')}`);
    }
  });
});
