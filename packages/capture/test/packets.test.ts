import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { hasTool, temporaryDirectory } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCapture } from '../src/index.ts';
import { ipPacket, mrtRecord, pcapFile, pcapngFile, segmentsOf } from '../src/testing/files.ts';
import { ALL, MESSAGES, read, STREAM } from './support.ts';

const SEGMENTS = segmentsOf(STREAM, 100);
const pcap = (segments) => pcapFile(segments.map(ipPacket));
const MACS = '020000000001 020000000002';

describe('link layers', () => {
  const ipv6 = { sequence: 1, from: ['2001:db8::1', 179], to: ['2001:db8::2', 50_000] };
  const layers = [
    ['Ethernet', 1, `${MACS} 0800`],
    ['a VLAN', 1, `${MACS} 8100 0064 0800`],
    ['two VLAN tags, IPv6', 1, `${MACS} 88a8 0001 8100 0064 86dd`, ipv6],
    ['MPLS', 1, `${MACS} 8847 03e800ff 03e811ff`],
    ['Linux cooked', 113, '0000 0001 0006 020000000001 0000 0800'],
    ['Linux cooked version 2, IPv6', 276, '86dd 0000 00000002 0001 00 06 020000000001 0000', ipv6],
    ['BSD loopback', 0, '02000000'],
    ['Cisco HDLC', 104, '0f00 0800'],
    ['Junos', 178, `4d4743 80 0003 030101 ${MACS} 0800`],
    ['Junos without layer 2', 178, '4d4743 83 0003 030101 02000000'],
  ].map(([name, linkType, header, first]) => {
    const link = Buffer.from(header.replaceAll(' ', ''), 'hex');
    // What follows the IP packet is padding or a checksum.
    const frames = segmentsOf(STREAM, 100, first).map((s) =>
      Buffer.concat([link, ipPacket(s), Buffer.alloc(4)]),
    );
    return { name, linkType, frames };
  });

  test.each(layers)('$name', ({ linkType, frames }) => {
    for (const littleEndian of [true, false]) {
      expect(read(pcapFile(frames, { linkType, littleEndian }))).toEqual(ALL);
      expect(read(pcapngFile(frames, { linkType, littleEndian }))).toEqual(ALL);
    }
  });

  test.skipIf(!hasTool('tshark'))('Wireshark finds the same TCP payload in those frames', () => {
    const input = Buffer.concat(layers.map(({ frames, linkType }) => pcapngFile(frames, { linkType })));
    const file = join(temporaryDirectory(), 'layers.pcapng');
    writeFileSync(file, input);
    const output = execFileSync('tshark', ['-r', file, '-Tfields', '-etcp.payload'], { stdio: 'pipe' });
    expect(String(output).replaceAll('\n', '')).toBe(STREAM.toString('hex').repeat(layers.length));
  });

  test('an unknown one is named', () => {
    expect(() => read(pcapFile([STREAM], { linkType: 127 }))).toThrow('link type 127 cannot be read');
  });
});

describe('TCP reassembly', () => {
  test('segments in any order, retransmitted in other sizes, across the wrap of sequence numbers', async () => {
    const size = fc.integer({ min: 1, max: 200 });
    const segments = fc
      .tuple(size, size, fc.constantFrom(1, 2 ** 31 - 50, 2 ** 32 - 200))
      .chain(([a, b, sequence]) => {
        const all = [
          ...segmentsOf(STREAM, a, { sequence }),
          ...segmentsOf(STREAM, b, { sequence }).slice(1, 9),
        ];
        return fc.shuffledSubarray(all, { minLength: all.length });
      });
    await fc.assert(
      fc.property(segments, (shuffled) => {
        expect(read(pcap(shuffled))).toEqual(ALL);
      }),
      { seed: 5 },
    );
  });

  test('a capture that starts mid-stream', () => {
    expect(read(pcap(SEGMENTS.slice(1)))).toEqual([
      'packet 3: skipped 219 bytes that do not begin with a BGP header',
      ...ALL.slice(1),
    ]);
  });

  test('a lost segment costs only the message that it was in', () => {
    expect(read(pcap(SEGMENTS.toSpliced(1, 1)))).toEqual([
      'packet 1: a message of 319 bytes is cut short after 100',
      expect.stringContaining('packet 2: 100 bytes of the TCP stream are missing'),
      'packet 3: skipped 119 bytes that do not begin with a BGP header',
      ...ALL.slice(1),
    ]);
  });

  test('a file that ends inside a packet keeps what came before', () => {
    for (const file of [pcap(SEGMENTS), pcapngFile(SEGMENTS.map(ipPacket))]) {
      const entries = read(file.subarray(0, -10));
      expect(entries.slice(0, 3)).toEqual(ALL.slice(0, 3));
      expect(entries.join()).toMatch(/the file (ends inside|is cut short)/);
    }
  });

  test('directions and later connections stay apart, on any port, and other traffic is passed over', () => {
    const [a, b] = [
      ['10.0.0.1', 4000],
      ['10.0.0.2', 1790],
    ];
    const connection = (from, to, sequence, payload) => [
      { from, to, sequence, syn: true, payload: Buffer.alloc(0) },
      { from, to, sequence: sequence + 1, payload },
    ];
    const segments = [
      ...connection(a, b, 9000, MESSAGES[0]),
      ...connection(a, ['10.0.0.2', 80], 1, Buffer.from('GET / HTTP/1.1')),
      ...connection(b, a, 70, MESSAGES[1]),
      ...connection(a, b, 8990, MESSAGES[2]),
    ];
    const { entries } = readCapture(pcap(segments));
    expect(entries.map(({ bytes, direction }) => [bytes, direction.from.port])).toEqual([
      [MESSAGES[0], 4000],
      [MESSAGES[1], 1790],
      [MESSAGES[2], 4000],
    ]);
    expect(entries[0].direction.reverse).toBe(entries[1].direction);
    expect(entries[2].direction.reverse).toBeUndefined();
  });
});

describe.skipIf(!hasTool('text2pcap') || !hasTool('editcap'))("files that Wireshark's tools wrote", () => {
  const directory = temporaryDirectory();
  const run = (tool, ...options) =>
    execFileSync(tool, options, { cwd: directory, stdio: 'pipe', env: { ...process.env, TZ: 'UTC' } });
  const load = (name) => readFileSync(join(directory, name));

  test.each([
    ['-4', '10.1.1.1', '10.1.1.2'],
    ['-6', '2001:db8::1', '2001:db8::2'],
  ])('text2pcap %s, and editcap in each format', (family, from, to) => {
    const rows = SEGMENTS.map(
      ({ payload }) => `2024-05-06T07:08:09.250\n000000 ${payload.toString('hex').match(/../g).join(' ')}\n`,
    );
    writeFileSync(join(directory, 'dump.txt'), rows.join(''));
    run(
      'text2pcap',
      '-t',
      '%Y-%m-%dT%H:%M:%S.%f',
      family,
      `${from},${to}`,
      '-T',
      '40000,179',
      'dump.txt',
      'first',
    );
    for (const format of ['pcapng', 'pcap', 'nsecpcap', 'modpcap']) {
      run('editcap', '-F', format, 'first', format);
      expect(read(gzipSync(load(format))), format).toEqual(ALL);
      const [entry] = readCapture(load(format)).entries;
      expect(entry.direction).toMatchObject({
        from: { address: from, port: 40_000 },
        to: { address: to, port: 179 },
      });
      expect(entry.time).toBeCloseTo(Date.parse('2024-05-06T07:08:09.250Z'), 1);
    }
    run('editcap', '-s', '80', 'first', 'snapped');
    expect(() => read(load('snapped'))).toThrow('snapshot length');
  });
});

describe('MRT', () => {
  test('subtypes give the direction and the layout', () => {
    const { format, entries } = readCapture(
      Buffer.concat([1, 7, 9].map((subtype) => mrtRecord(MESSAGES[0], subtype))),
    );
    expect(format).toBe('mrt');
    expect(entries).toMatchObject([
      {
        direction: { from: { address: '10.0.0.1', as: 65_001 } },
        layout: { twoOctetAs: true, addPath: false },
      },
      {
        direction: { from: { address: '10.0.0.2', as: 65_002 } },
        layout: { twoOctetAs: false, addPath: false },
      },
      { bytes: MESSAGES[0], time: 1_700_000_000_250, layout: { twoOctetAs: false, addPath: true } },
    ]);
  });

  test('state changes are passed over; table dumps and a cut record are reported', () => {
    const tableDump = Buffer.from('00000000000d000100000000', 'hex');
    const records = [
      tableDump,
      mrtRecord(Buffer.alloc(4), 5),
      mrtRecord(MESSAGES[1]),
      mrtRecord(MESSAGES[0]),
    ];
    expect(read(Buffer.concat(records).subarray(0, -1))).toEqual([
      'record 1: table dumps are skipped: only BGP4MP records are read',
      ALL[1],
      'record 4: the file ends inside this record',
    ]);
  });
});
