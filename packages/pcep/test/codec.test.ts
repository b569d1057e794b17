import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeCapture, readCapture } from '@bgpls/capture';
import { ipPacket, pcapFile, segmentsOf } from '@bgpls/capture/testing';
import { hasShared, hasTool, runCli, sharedPath, temporaryDirectory } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import {
  bindingTlv,
  capabilitiesOf,
  colorObjects,
  decodeMessage,
  encodeMessage,
  endPoints,
  find,
  labelHops,
  labelsOf,
  MalformedError,
  MessageSplitter,
  openOf,
  policyAttributesOf,
  splitPaths,
} from '../src/index.ts';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const sample = (name) => decodeMessage(hex(readFileSync(sharedPath('pcep', `${name}.hex`), 'utf8')));
const sessionText = () => readFileSync(sharedPath('pcep/frr-8.4.4-session.txt'), 'utf8');
const session = () =>
  sessionText()
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
const labels = ({ objects }) => labelsOf(find(objects, 'ero').hops);
const capture = (stream, port = 4189, size = 1400) =>
  pcapFile(
    segmentsOf(stream, size, { sequence: 1, from: ['10.0.0.1', 999], to: ['10.0.0.2', port] }).map(ipPacket),
  );

describe.skipIf(!hasShared('pcep'))('messages of other implementations', () => {
  test('each decodes, and means the same once written again', () => {
    const names = readdirSync(sharedPath('pcep')).filter((name) => name.endsWith('.hex'));
    expect(names.length).toBeGreaterThan(7);
    for (const message of names.map((name) => sample(name.slice(0, -4))))
      expect(decodeMessage(encodeMessage(message))).toEqual(message);
  });

  test("FRR's session is written again byte for byte", () => {
    for (const [, type, bytes] of session()) {
      const message = decodeMessage(hex(bytes));
      expect(message.type).toBe(type);
      expect(encodeMessage(message).toString('hex')).toBe(bytes);
    }
  });

  test('their values', () => {
    const capabilities = ({ objects }) => capabilitiesOf(objects[0]);
    expect(capabilities(sample('cisco-pce-open'))).toMatchObject({ keepalive: 60, deadTimer: 120, msd: 10 });
    expect(capabilities(sample('odl-open'))).toMatchObject({ segmentRouting: true, msd: undefined });
    expect(capabilities(decodeMessage(hex(session()[1][2])))).toMatchObject({ instantiation: true, msd: 8 });
    const report = sample('cisco-pcc-report');
    expect(find(report.objects, 'lsp')).toMatchObject({ plspId: 524_303, delegate: true });
    expect(find(find(report.objects, 'lsp').tlvs, 'symbolicPathName').name).toBe('cfg_R6-to-R1');
    expect(policyAttributesOf(report.objects).bindingSid).toBe(24_023);
    expect(labels(sample('cisco-pce-update'))).toEqual([18_005, 18_002, 18_001]);
    expect(labels(sample('unknown-update-sr'))).toEqual([16_010]);
    expect(labels(sample('odl-initiate'))).toBeUndefined();
    expect(policyAttributesOf(decodeMessage(hex(session()[15][2])).objects).color).toBe(77);
  });

  test('bgpls decode reads a log of them', async () => {
    const { stdout } = await runCli(['decode'], { input: sessionText() });
    expect(stdout.match(/^PCEP \w+/gm)).toEqual(session().map(([, type]) => `PCEP ${type}`));
    expect(stdout).toMatch(/label 16002/);
  });
});

function initiation(associationTypes) {
  const peer = { associationTypes };
  const path = { headEnd: '10.0.0.1', endpoint: '10.0.0.4', color: 77, preference: 200 };
  const { associations, vendor } = colorObjects(path, peer);
  const tlvs = [{ kind: 'symbolicPathName', name: 'blue1' }, bindingTlv(1111, peer)];
  const adjacency = { kind: 'sr', label: 24_001, nai: { address: '10.1.0.1', remoteAddress: '10.1.0.2' } };
  return {
    type: 'PCInitiate',
    objects: [
      { kind: 'srp', srpId: 4_000_000_000, tlvs: [{ kind: 'pathSetupType', setupType: 1 }] },
      { kind: 'lsp', plspId: 1_048_574, delegate: true, operational: 4, tlvs },
      endPoints('10.0.0.1', '10.0.0.4'),
      { kind: 'ero', hops: [...labelHops([16_002]), adjacency] },
      ...associations,
      ...vendor,
    ],
  };
}

test.each([[[6]], [[0xffe1]], [[0x14]], [[]]])(
  'a policy keeps its values for association types %j',
  (types) => {
    const { objects } = decodeMessage(encodeMessage(initiation(types)));
    expect(policyAttributesOf(objects)).toEqual({ color: 77, preference: 200, bindingSid: 1111 });
    expect(find(objects, 'ipv4Association')?.associationType).toBe(types.find((type) => type !== 0x14));
  },
);

const inLsp = (tlv) => ({ kind: 'lsp', plspId: 1, tlvs: [tlv] });

test.each([
  [
    '9604, a label',
    '20100014 00001000 00370007 00000000 00457000',
    inLsp({ kind: 'binding', bindingType: 0, label: 1111 }),
  ],
  [
    '9604, a stack entry to remove',
    '20100014 00001000 00370008 01800000 00457000',
    inLsp({ kind: 'binding', bindingType: 1, remove: true, label: 1111 }),
  ],
  ['9604, no value', '20100010 00001000 00370004 00000000', inLsp({ kind: 'binding', bindingType: 0 })],
  ['9863, a colour', '20100010 00001000 00430004 0000004d', inLsp({ kind: 'color', color: 77 })],
  [
    '9488, the E flag',
    '09100014 00000000 00000000 00000000 07070200',
    {
      kind: 'lspa',
      excludeAny: 0,
      includeAny: 0,
      includeAll: 0,
      setupPriority: 7,
      holdingPriority: 7,
      enforcesProtection: true,
    },
  ],
  [
    '9603, a SID',
    '0710001c 28180002 00000001 fc000000 00000000 00000000 00000001',
    { kind: 'ero', hops: [{ kind: 'srv6', flags: 2, behavior: 1, sid: 'fc00::1', value: '' }] },
  ],
  [
    '9862, a candidate path',
    `28100044 00000000 00060001 0a000001 001f0008 0000004d 0a000004
     0039001c 0a000000 00000000 ${'00'.repeat(16)} 000000c8 003b0004 000000c8`,
    find(initiation([6]).objects, 'ipv4Association'),
  ],
])('the layout of RFC %s', (_, bytes, object) => {
  const body = hex(bytes);
  const message = Buffer.concat([Buffer.of(0x20, 10, 0, body.length + 4), body]);
  expect(decodeMessage(message).objects).toEqual([object]);
  expect(encodeMessage({ type: 'PCRpt', objects: [object] })).toEqual(message);
});

test('an Open that offers the SR Policy association allows requests, with the L flag of RFC 9862', () => {
  const open = openOf({ keepalive: 30, deadTimer: 120, associationTypes: [6] }, 0);
  expect(encodeMessage({ type: 'Open', objects: [open] }).subarray(-8)).toEqual(hex('00470004 00000010'));
});

test.skipIf(!hasTool('tshark'))('tshark reads ours with the same values', () => {
  const open = {
    keepalive: 30,
    deadTimer: 120,
    update: true,
    instantiation: true,
    msd: 9,
    associationTypes: [6],
  };
  const request = [
    { kind: 'rp', requestId: 5 },
    { kind: 'noPath', nature: 0, tlvs: [{ kind: 'noPathVector', unknownSource: true }] },
    { kind: 'lspa', excludeAny: 1, includeAny: 2, includeAll: 4, setupPriority: 3, holdingPriority: 2 },
    { kind: 'bandwidth', octetsPerSecond: 125_000 },
    { kind: 'metric', metricType: 12, value: 900, bound: true },
    { kind: 'xro', hops: [{ kind: 'srlg', srlg: 42, attribute: 2 }] },
  ];
  const messages = [
    { type: 'Open', objects: [openOf(open, 3)] },
    initiation([6]),
    { type: 'PCRep', objects: request },
  ];
  const file = join(temporaryDirectory(), 'pcep.pcap');
  writeFileSync(file, capture(Buffer.concat(messages.map(encodeMessage))));
  const shown = execFileSync('tshark', ['-r', file, '-O', 'pcep'], { encoding: 'utf8', stdio: 'pipe' });
  expect(shown).not.toMatch(/malformed/i);
  for (const line of [
    /Deadtime: 120/,
    /MSD: 9/,
    /INSTANTIATION-CAPABILITY \(I\): True/,
    /SRP-ID-number: 4000000000/,
    /PLSP-ID: 1048574/,
    /Operational \(O\): GOING-UP/,
    /SYMBOLIC-PATH-NAME: blue1/,
    /Destination IPv4 Address: 10.0.0.4/,
    /SID\/Label: 16002/,
    /Remote IPv4 address: 10.1.0.2/,
    /Color: 77/,
    /Endpoint: 10.0.0.4/,
    /Preference: 200/,
    /Type: TE-PATH-BINDING/,
    /Unknown source: True/,
    /Include-All: 0x00000004/,
    /Setup Priority: 3/,
    /Bandwidth: 125000/,
    /\(B\) Bound: Set/,
    /Path Delay metric/,
    /SRLG ID: 0x0000002a/,
  ])
    expect.soft(shown).toMatch(line);
});

test.each([
  ['an object past the message', '200a0008 20100010'],
  ['an object of length 0', '200a0008 20100000'],
  ['a TLV past its object', '200a0010 2010000c 00001000 00110008'],
  ['a subobject of length 0', '200a000c 07100008 24000000'],
  ['a hop that lacks its label', '200a000c 07100008 24040009'],
])('%s is malformed', (_, bytes) => {
  expect(() => decodeMessage(hex(bytes))).toThrow(MalformedError);
});

test('a stream is cut into messages wherever it arrives in pieces, and reports into paths', () => {
  const message = encodeMessage(initiation([6]));
  const splitter = new MessageSplitter();
  const octets = [...message, ...message].flatMap((octet) => [...splitter.push(Buffer.of(octet))]);
  expect(octets).toEqual([message, message]);
  const objects = ['srp', 'lsp', 'ero', 'lsp', 'ero', 'srp', 'lsp'].map((kind) => ({ kind }));
  expect(splitPaths({ objects }).map(({ length }) => length)).toEqual([3, 2, 2]);
});

test('a capture gives the same messages in any form', () => {
  const stream = Buffer.concat([encodeMessage(initiation([6])), hex('20020004')]);
  const text = stream.toString('hex');
  const rows = text.match(/.{1,32}/g).map((row) => row.replace(/../g, '$& '));
  const forms = [
    stream,
    capture(stream, 4189, 7),
    capture(stream, 14_189),
    text.toUpperCase(),
    Buffer.from(`\ufeff${rows.join('\r\n')}`, 'utf16le'),
    text.replace(/../g, '0x$&, '),
    rows.map((row, at) => `${(at * 16).toString(16).padStart(4, '0')}  ${row}`).join('\n'),
  ];
  for (const form of forms) {
    const entries = [...decodeCapture(readCapture(Buffer.from(form)))];
    expect(entries.map(({ message }) => message)).toEqual(['PCInitiate', 'Keepalive']);
  }
  expect(() => readCapture(Buffer.from(text.slice(0, 80)))).toThrow(/PCEP message of \d+ bytes is cut short/);
});
