import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { corpusCases, hasCorpus, hasTool, temporaryDirectory } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCapture } from '../src/index.ts';
import { ipPacket, pcapFile, segmentsOf } from '../src/testing/files.ts';
import { ALL, MESSAGES, read, STREAM } from './support.ts';

const PLAIN = STREAM.toString('hex');
const BYTES = PLAIN.match(/../g);
const LINES = ALL.join('\n');
const wrap = (text, width) => text.match(new RegExp(`.{1,${width}}`, 'g')).join('\n');

describe('hex as people paste it', () => {
  test.each([
    ['a message a line', LINES],
    ['one line', PLAIN],
    ['upper case', LINES.toUpperCase()],
    ['spaces', wrap(BYTES.join(' '), 48)],
    ['colons', wrap(BYTES.join(':'), 48)],
    ['dashes', BYTES.join('-')],
    ['groups of four digits', wrap(PLAIN.match(/.{1,4}/g).join(' '), 40)],
    ['groups of eight digits', wrap(PLAIN.match(/.{1,8}/g).join('  '), 40)],
    ['one 0x a message', ALL.map((line) => `0x${line}`).join('\n')],
    ['a C array', `{\n${wrap(BYTES.map((byte) => `0x${byte}`).join(', '), 48)} /* end */\n};`],
    ['0x without leading zeros', [...STREAM].map((byte) => `0X${byte.toString(16)}`).join(',')],
    ['escapes', `"${BYTES.map((byte) => `\\x${byte}`).join('')}"`],
    ['lines wrapped inside a byte', wrap(PLAIN, 77)],
    ['comments and empty lines', `# a capture\n\n${ALL.join(' // a message\n\n')}`],
    ['log lines', ALL.map((line) => `Jan  5 12:00:01 bgp[77]: raw: ${line}`).join('\n')],
    ['numbered lines', ALL.map((line, index) => `${index + 1} ${line}`).join('\n')],
    ['CRLF and a byte-order mark', `\uFEFF${ALL.join('\r\n')}`],
    ['CR', ALL.join('\r')],
    ['no-break and zero-width spaces', BYTES.join('\u00a0\u200b')],
    ['terminal colours', ALL.map((line) => `\x1b[1;32m${line}\x1b[0m`).join('\n')],
    ['UTF-16', Buffer.from(`\uFEFF${LINES}`, 'utf16le')],
    ['gzip', gzipSync(LINES)],
    ['raw bytes', STREAM],
  ])('%s', (_name, text) => {
    expect(read(text)).toEqual(ALL);
  });

  test('any separators between bytes give the same messages', async () => {
    const gaps = fc.array(fc.constantFrom('', ' ', ':', ', ', '\n', '\r\n', '\t', '  '), {
      minLength: 1,
      maxLength: 30,
    });
    await fc.assert(
      fc.property(gaps, (separators) => {
        const text = BYTES.map((byte, index) => byte + separators[index % separators.length]).join('');
        expect(read(text)).toEqual(ALL);
      }),
      { seed: 3 },
    );
  });

  test.skipIf(!hasCorpus())('every corpus file', () => {
    for (const { name, messages } of corpusCases()) {
      const lines = messages.map((message) => message.toString('hex'));
      expect(read(wrap(lines.join(''), 61)), name).toEqual(lines);
    }
  });
});

describe('dumps that other programs wrote', () => {
  const commands = [
    'od -Ax -tx1',
    'od -Ax -tx1z -v',
    'od -tx1',
    'od -Ad -tx1',
    'od -x',
    'od -An -tx1 -v',
    'xxd',
    'xxd -g1',
    'xxd -g4 -u',
    'xxd -c32',
    'xxd -p',
    'xxd -i',
    'hexdump',
    'hexdump -C',
  ];
  for (const command of commands) {
    const [tool, ...options] = command.split(' ');
    test.skipIf(!hasTool(tool))(command, () => {
      const dump = (input) => execFileSync(tool, options, { input, encoding: 'utf8' });
      expect(read(dump(STREAM))).toEqual(ALL);
      expect(read(MESSAGES.map(dump).join('\n'))).toEqual(ALL);
    });
  }

  test.skipIf(!hasTool('tshark'))('whole packets from tshark -x', () => {
    const file = join(temporaryDirectory(), 'dump.pcap');
    writeFileSync(file, pcapFile(segmentsOf(STREAM, 100).map(ipPacket)));
    expect(read(execFileSync('tshark', ['-r', file, '-x', '-P'], { stdio: 'pipe' }))).toEqual(ALL);
  });

  test('packets as tcpdump -x prints them, with messages that span them', () => {
    const rows = (packet) =>
      packet
        .toString('hex')
        .match(/.{1,32}/g)
        .map(
          (row, index) =>
            `\t0x${(index * 16).toString(16).padStart(4, '0')}:  ${row.match(/.{1,4}/g).join(' ')}`,
        );
    const summary = '12:00:01.000001 IP 10.0.0.1.40000 > 10.0.0.2.179: Flags [P.]';
    const text = segmentsOf(STREAM, 100).flatMap((segment) => [summary, ...rows(ipPacket(segment))]);
    expect(read(text.join('\n'))).toEqual(ALL);
  });
});

describe('damaged input is reported, and reading goes on', () => {
  test('a line that is not hex', () => {
    expect(read(`Router# show bgp\n${ALL[1]}`)).toEqual(['line 1: skipped a line that is not hex', ALL[1]]);
  });

  test('a message that is cut short does not swallow the next', () => {
    expect(read(`${ALL[0].slice(0, 100)}\n${ALL.slice(1).join('\n')}`)).toEqual([
      'line 1: a message of 319 bytes is cut short after 50',
      ...ALL.slice(1),
    ]);
  });

  test('a missing digit does not shift the messages after it', () => {
    expect(read(`${ALL[4].slice(0, -1)}\n${ALL[1]}`)).toEqual([
      'line 1: the number of hex digits is odd: one is missing or extra',
      'line 1: a message of 29 bytes is cut short after 28',
      ALL[1],
    ]);
  });

  test('a row that is missing from a dump', () => {
    const rows = BYTES.join(' ')
      .match(/.{1,48}/g)
      .map((row, index) => `${index.toString(16).padStart(3, '0')}0  ${row}`);
    expect(read(rows.toSpliced(3, 1).join('\n'))).toEqual([
      'line 1: a message of 319 bytes is cut short after 303',
      'line 4: 16 bytes are missing before this offset',
      ...ALL.slice(1),
    ]);
  });

  test('raw bytes that begin inside a message', () => {
    expect(read(STREAM.subarray(19))).toEqual([
      'offset 0: skipped 300 bytes that do not begin with a BGP header',
      ...ALL.slice(1),
    ]);
  });

  test.each([
    ['', 'the input is empty'],
    ['hello, world', 'line 1: skipped a line that is not hex'],
    ['0002 0055 0100', 'expected hex from the marker'],
    ['BZh91AY&SY', 'compressed with bzip2; unpack it first'],
    [gzipSync(LINES).subarray(0, 40), 'the gzip data is damaged'],
    ['\n'.repeat(3_000_001), 'more than 3,000,000 lines'],
  ])('no message at all is an error (%#)', (input, reason) => {
    expect(() => readCapture(Buffer.from(input))).toThrow(reason);
  });
});

test('a small file that unpacks past the limit is refused', () => {
  const member = gzipSync(Buffer.alloc(2 ** 20));
  expect(() => readCapture(Buffer.concat(Array(501).fill(member)))).toThrow('larger than 500 MiB');
});
