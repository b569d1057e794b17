import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeKeepalive, encodeOpen, frameMessage, LINK_STATE_FAMILY } from '@bgpls/bgp';
import { decodeCapture, readCapture } from '@bgpls/capture';
import { ipPacket, pcapFile } from '@bgpls/capture/testing';
import { encodeAnnouncement, encodeWithdrawal } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { corpusCases, hasCorpus, runCli, temporaryDirectory } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { jsonLines } from '../src/decode/json.ts';
import { treeLines } from '../src/decode/tree.ts';

const [NODE, LINK] = referenceWorkload({ routers: 2 });
const announce = ({ nlri, path, linkState }, options) =>
  encodeAnnouncement({ nlri: [nlri], path, linkState }, options);
const decoded = (input, forced) => [...decodeCapture(readCapture(input), forced)];
const tree = (input) => [...treeLines(decoded(input))].join('');
const json = (input) => [...jsonLines(decoded(input))].join('');

const HAND_MADE = `
  ffffffffffffffffffffffffffffffff 0066 02   # UPDATE
  0000 004f
  40010100 400200                            # ORIGIN, AS_PATH
  800e 24 4004 47 04 0a000001 00             # MP_REACH
  0001 0017 02 0000000000000000              #   a node, IS-IS level 2
  0100 000a 0203 0006 000000000042
  801d 1e                                    # link-state attribute
  0400 0001 80
  0402 0002 7231
  0403 0003 490001
  0441 0004 4e9502f9
  1234 0000
`;

describe('bgpls decode', () => {
  test('prints a tree of hex from standard input', async () => {
    expect(await runCli(['decode'], { input: HAND_MADE })).toEqual({
      code: 0,
      stderr: '',
      stdout: `UPDATE  102 octets, line 2
  announce node (isis-level2, instance 0)
    local: IGP router ID 0000.0000.0042
    link-state attribute
      node flags: 0x80 (overload)
      node name: r1
      IS-IS areas: 49.0001
      max bandwidth: 10 Gbit/s
      unknown: code 4660, value none
  path attributes: origin igp, AS path none, next hop 10.0.0.1

1 message, 1 announcement, 0 withdrawals, 0 faults, 0 warnings
`,
    });
  });

  test('prints JSON of a capture file', async () => {
    const file = join(temporaryDirectory(), 'session.pcap');
    const payload = Buffer.concat([announce(LINK), encodeWithdrawal([NODE.nlri])]);
    writeFileSync(file, pcapFile([ipPacket({ payload, sequence: 1 })]));
    const { stdout } = await runCli(['decode', file, '--json']);
    const envelope = {
      type: 'update',
      time: '2023-11-14T22:13:20.000Z',
      from: { address: '10.0.0.1', port: 40_000 },
    };
    expect(JSON.parse(stdout)).toMatchObject([
      { ...envelope, announced: [LINK] },
      { ...envelope, withdrawn: [{ nlri: NODE.nlri }] },
    ]);
  });

  test('names a file that it cannot read', async () => {
    expect(await runCli(['decode', 'absent.pcap'])).toEqual({
      code: 1,
      stdout: '',
      stderr: 'bgpls: cannot read absent.pcap: no such file\n',
    });
  });
});

describe('faults', () => {
  test('are shown with their offset and TLV path, and decoding goes on', () => {
    const text = tree(
      Buffer.from(HAND_MADE.replace('0441 0004', '0441 0040') + encodeKeepalive().toString('hex')),
    );
    expect(text).toMatch(
      /FAULT at offset 90, attribute 29 > TLV 1089: .* \[attribute-discard\]\n {2}announce node/,
    );
    expect(text).toContain('KEEPALIVE');
    expect(text).toContain('2 messages, 1 announcement, 0 withdrawals, 1 fault');
  });

  test('in other messages are shown with their bytes', () => {
    const messages = [
      frameMessage(1, Buffer.of(4)),
      frameMessage(9),
      frameMessage(3, Buffer.of(6, 2, 2, 104, 105)),
    ];
    expect(JSON.parse(json(Buffer.concat(messages)))).toMatchObject([
      { type: 'malformed', reason: 'the OPEN is too short', bytes: messages[0].toString('hex') },
      { type: 'malformed', reason: 'message type 9 is unknown' },
      { type: 'notification', meaning: 'cease: administrative shutdown (6/2)', shutdownMessage: 'hi' },
    ]);
  });
});

test("a router's text cannot reach the terminal, and NaN stays visible", () => {
  const linkState = { nodeName: 'a\x1b[2J\u009b\u202e\nb', maxBandwidth: Number.NaN };
  const message = announce({ ...NODE, linkState });
  expect(tree(message)).toContain('node name: a\\x1b[2J\\x9b\\u202e\\x0ab');
  expect(json(message)).toMatch(/^[\n -~]*$/);
  expect(JSON.parse(json(message))[0].announced[0].linkState).toEqual({ ...linkState, maxBandwidth: 'NaN' });
});

describe('the layout of UPDATEs', () => {
  const route = { ...LINK, path: { ...LINK.path, asPath: [{ type: 'sequence', asns: [65_001] }] } };

  test.each([
    [false, undefined],
    [true, undefined],
    [false, 0],
    [true, 70_000],
  ])('is inferred without an OPEN (two-octet AS %s, path ID %s)', (twoOctetAs, pathId) => {
    const [update] = decoded(announce(route, { twoOctetAs, pathId }));
    expect(update).toMatchObject({
      twoOctetAs,
      addPath: pathId !== undefined,
      announced: [route],
      faults: [],
    });
  });

  test('follows both OPENs, unless it is forced', () => {
    const addPath = [{ ...LINK_STATE_FAMILY, send: true, receive: true }];
    const open = (capabilities) =>
      encodeOpen({ as: 1, holdTime: 0, bgpId: '10.0.0.1', capabilities: { families: [], ...capabilities } });
    const [from, to] = [
      ['10.0.0.2', 179],
      ['10.0.0.1', 40_000],
    ];
    const file = pcapFile([
      ipPacket({ sequence: 1, from, to, payload: open({}) }),
      ipPacket({ sequence: 1, payload: Buffer.concat([open({ addPath, fourOctetAs: 1 }), announce(NODE)]) }),
    ]);
    expect(decoded(file)[2]).toMatchObject({ twoOctetAs: true, addPath: false });
    expect(decoded(file, { addPath: true })[2]).toMatchObject({ twoOctetAs: true, addPath: true });
  });
});

test.skipIf(!hasCorpus())('every corpus file decodes to its number of routes, with no hint given', () => {
  for (const { name, messages, routes_left } of corpusCases()) {
    const input = Buffer.concat(messages);
    const table = new Set();
    for (const { withdrawn = [], announced = [] } of JSON.parse(json(input))) {
      for (const { pathId, nlri } of withdrawn) table.delete(JSON.stringify([pathId, nlri]));
      for (const { pathId, nlri } of announced) table.add(JSON.stringify([pathId, nlri]));
    }
    expect(table.size, name).toBe(routes_left);
    expect(tree(input), name).not.toMatch(/undefined|\[object/);
  }
});
