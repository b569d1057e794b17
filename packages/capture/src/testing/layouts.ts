// Prints bytes as logs, mails and programs do, for tests and the fuzzer. The layouts imitate their namesakes.
import { inspect } from 'node:util';

/** `index` counts the messages of one text. */
export type Layout = (bytes: Buffer, index: number) => string;

const hex = (bytes: Buffer): string => bytes.toString('hex');
const padded = (value: number, width: number, radix = 16): string =>
  value.toString(radix).padStart(width, '0');
const characters = (bytes: Buffer): string => bytes.toString('latin1').replace(/[^!-~]/g, '.');
const each = (bytes: Buffer, print: (byte: number) => string, gap: string): string =>
  Array.from(bytes, print).join(gap);
const wrapped = (text: string, width: number): string[] => text.match(new RegExp(`.{1,${width}}`, 'g')) ?? [];
const grouped = (bytes: Buffer, size = 1, gap = ' '): string => wrapped(hex(bytes), 2 * size).join(gap);
const prefixed = (prefix: string, text: string): string => text.replace(/^/gm, prefix);
const time = (count: number): string =>
  `11:${padded(Math.floor(count / 60) % 60, 2, 10)}:${padded(count % 60, 2, 10)}`;
const literal = (byte: number): string => `0x${padded(byte, 2)}`;
const signed = (byte: number): number => (byte << 24) >> 24;
const escaped = (byte: number): string => `\\x${padded(byte, 2)}`;

function rows(bytes: Buffer, size: number, print: (row: Buffer, offset: number) => string): string {
  const offsets = Array.from({ length: Math.ceil(bytes.length / size) }, (_, row) => row * size);
  return offsets.map((offset) => print(bytes.subarray(offset, offset + size), offset)).join('\n');
}

const halves = (row: Buffer, gap: string): string =>
  [row.subarray(0, 8), row.subarray(8)]
    .map((half) => grouped(half))
    .filter(Boolean)
    .join(gap);

const canonical = (bytes: Buffer): string =>
  rows(bytes, 16, (row, at) => `${padded(at, 8)}  ${halves(row, '  ').padEnd(48)}  |${characters(row)}|`);

const xxd = (bytes: Buffer): string =>
  rows(bytes, 16, (row, at) => `${padded(at, 8)}: ${grouped(row, 2).padEnd(39)}  ${characters(row)}`);

function quoted(bytes: Buffer, quote: string, other = escaped): string {
  const named: Record<number, string> = {
    9: '\\t',
    10: '\\n',
    13: '\\r',
    92: '\\\\',
    [quote.charCodeAt(0)]: `\\${quote}`,
  };
  const print = (byte: number): string =>
    named[byte] ?? (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : other(byte));
  return quote + each(bytes, print, '') + quote;
}

const python = (bytes: Buffer): string => `b${quoted(bytes, "'")}`;
const upperWords = (bytes: Buffer): string => grouped(bytes, 2).toUpperCase();

const LOGS: Record<string, Layout> = {
  'IOS XR': (bytes) =>
    `RP/0/RSP0/CPU0:Feb  3 10:00:00.1 UTC: bgp[1084]: [default-rtr]: UPDATE from 10.0.0.1 length incl. header ${bytes.length}\n${rows(bytes, 16, (row, at) => `RP/0/RSP0/CPU0:Feb  3 ${time(at)}.${at} UTC: bgp[1084]: [default-rtr]: ${grouped(row, 2)}`)}`,
  'IOS, with a log line and then bare rows': (bytes) =>
    `*Mar  1 00:12:13.456: %BGP-4-MSGDUMP: unsupported or mal-formatted message received from 10.0.0.1:\n${rows(bytes, 32, upperWords)}`,
  'a label on the first row only': (bytes) =>
    `Dec 12 10:11:12 r1 bgpd: raw: ${rows(bytes, 16, (row) => `    ${grouped(row)}`)}`,
  Junos: (bytes) =>
    `Dec 24 11:00:01.123456 BGP RECV 10.0.0.1+179 -> 10.0.0.2+40000\nDec 24 11:00:01.123460 BGP RECV 19 octets\n${rows(bytes, 16, (row, at) => `Dec 24 ${time(at)}.123470 BGP RECV ${grouped(row)}`)}`,
  'words of 32 bits': (bytes) =>
    rows(bytes, 16, (row, at) => `<30>1 2026-12-24T${time(at)}Z r1 rpd 4242 - - ${grouped(row, 4)}`),
  'FRR, with pointers and eight bytes a row': (bytes, index) =>
    rows(
      bytes,
      8,
      (row, at) =>
        `2026/12/24 ${time(at)} BGP: [MJ7X9-4B0C2] 000055d0c0a${padded(index * 4096 + at + 48, 5)}: ${grouped(row).padEnd(24)} ${characters(row)}`,
    ),
  ExaBGP: (bytes) =>
    [
      `10:00:00 | 100    | outgoing-1 | received TCP payload (  19) ${upperWords(bytes.subarray(0, 19))}`,
      '10:00:00 | 100    | reactor    | 1 peer is up',
      `10:00:00 | 100    | outgoing-1 | received TCP payload (${`${bytes.length - 19}`.padStart(4)}) ${upperWords(bytes.subarray(19))}`,
      `10:00:00 | 100    | parser     | parsing UPDATE (${`${bytes.length - 19}`.padStart(4)}) ${upperWords(bytes.subarray(19))}`,
    ].join('\n'),
  'a header and a body under two labels': (bytes) =>
    `Header: ${hex(bytes.subarray(0, 19))}\nBody: ${hex(bytes.subarray(19))}`,
  'a time alone before each row': (bytes) =>
    rows(bytes, 16, (row, at) => `2026-12-24 ${time(at)} ${grouped(row)}`),
  'a time before bytes with colons': (bytes) =>
    rows(bytes, 12, (row, at) => `${time(at)} ${grouped(row, 1, ':')}`),
  'a process ID of the width of a byte': (bytes) => rows(bytes, 16, (row) => `bgpd 42 ${grouped(row)}`),
  'an offset of the width of a word': (bytes) =>
    rows(bytes, 16, (row, at) => `r1 dump ${padded(at + 256, 4)} ${grouped(row, 2)}`),
  'a trace ID on each line': (bytes) =>
    rows(
      bytes,
      16,
      (row) => `level=debug trace=4bf92f3577b34da6a3ce929d0e0e4736 data="${grouped(row)}" peer=10.0.0.1`,
    ),
  'other hex between the rows': (bytes) =>
    rows(
      bytes,
      16,
      (row) => `bgpd: rx ${grouped(row)}\nisisd: lsp 83 1b 01 00 14 01 00 00 00 4a 04 af 00 00 00 00`,
    ),
  'four bytes a row': (bytes) => rows(bytes, 4, (row) => `bgp: ${grouped(row)}`),
  'hexdump -C in syslog': (bytes) => prefixed('Jan  5 12:00:01 r1 bgpd[77]: ', canonical(bytes)),
  'hexdump -C on one line of syslog': (bytes) =>
    `Jan  5 12:00:01 r1 bgpd[77]: got#012${canonical(bytes).replaceAll('\n', '#012')}`,
  'OpenSSL in a log': (bytes) =>
    rows(
      bytes,
      16,
      (row, at) => `[debug] ${padded(at, 4)} - ${halves(row, '-').padEnd(47)}   ${characters(row)}`,
    ),
  'grep -n': (bytes) => rows(bytes, 16, (row, at) => `logs/bgp.1.log:${at / 16 + 95}:${grouped(row)}`),
  CSV: (bytes, index) => `${index},2026-12-24,"10.0.0.1",${hex(bytes)},${bytes.length}`,
  'fields grouped by hand': (bytes) =>
    `rx: ${[bytes.subarray(0, 16), bytes.subarray(16, 18), bytes.subarray(18, 19), bytes.subarray(19, 21), bytes.subarray(21)].map(hex).join(' ')} (ok)`,
  'a log line wrapped inside a byte': (bytes) =>
    wrapped(hex(bytes), 77)
      .map((part) => `app-1  | ${part}`)
      .join('\n'),
};

const MAILS: Record<string, Layout> = {
  'a quoted mail': (bytes) =>
    `On 3 Feb 2026 at 10:20, a colleague wrote:\n> It's this one:\n>\n${rows(bytes, 16, (row) => `> ${grouped(row)}`)}`,
  'a mail quoted twice and wrapped again': (bytes) =>
    rows(bytes, 24, (row) => `> > ${grouped(row.subarray(0, 21))}\n> ${grouped(row.subarray(21))}`),
  'xxd in a quoted mail': (bytes) => prefixed('>> ', xxd(bytes)),
  'a quote in HTML': (bytes) => rows(bytes, 16, (row) => `&gt; ${grouped(row)}<br>`),
  'a Markdown table': (bytes) => rows(bytes, 16, (row, at) => `| row ${at} | ${grouped(row)} |`),
  'a patch': (bytes) => rows(bytes, 12, (row) => `+\t${each(row, literal, ', ')},`),
  'a comment in a program': (bytes) => rows(bytes, 16, (row) => `// ${grouped(row)}`),
};

const PROGRAMS: Record<string, Layout> = {
  'Python bytes': (bytes) => `DEBUG:bgp:the peer's message: ${python(bytes)} (${bytes.length} bytes)`,
  'Python bytes over lines': (bytes) => `data = (${rows(bytes, 9, (row) => `    ${python(row)}`)})`,
  'Python bytes in JSON': (bytes) => JSON.stringify({ level: 'debug', message: `got ${python(bytes)}` }),
  'a Python list of hex strings': (bytes) => `[${each(bytes, (byte) => `'0x${byte.toString(16)}'`, ', ')}]`,
  'bytes.fromhex': (bytes) => `packet = bytes.fromhex("${hex(bytes)}")`,
  'Go %v': (bytes) => `2026/12/24 10:00:00 buf=[${bytes.join(' ')}] n=${bytes.length}`,
  'Go %#v': (bytes) => `[]byte{${each(bytes, (byte) => `0x${byte.toString(16)}`, ', ')}}`,
  'Go %q': (bytes) => `msg=${quoted(bytes, '"')}`,
  "Go's hex.Dump in JSON": (bytes) =>
    JSON.stringify({ level: 'debug', msg: `received\n${canonical(bytes)}\n` }),
  'GoBGP, with base64 in JSON': (bytes) =>
    JSON.stringify({
      Key: '10.0.0.1',
      Data: bytes.toString('base64'),
      level: 'warning',
      time: '2026-12-24T10:00:00Z',
    }),
  "base64 in PHP's JSON": (bytes) => `{"raw":"${bytes.toString('base64').replaceAll('/', '\\/')}"}`,
  'base64 over lines': (bytes) => wrapped(bytes.toString('base64'), 76).join('\n'),
  "protobuf's text format": (bytes) => `pdu: ${quoted(bytes, '"', (byte) => `\\${padded(byte, 3, 8)}`)}`,
  'a C array with comments': (bytes, index) =>
    `static const unsigned char pkt${index}[${bytes.length}] = {\n${rows(bytes, 8, (row) => `${each(row, literal, ', ')}, /* ${characters(row)} */`)}\n};`,
  'a C string over lines': (bytes) =>
    `const char *p =\n${rows(bytes, 16, (row) => `"${each(row, escaped, '')}" \\`)}\n;`,
  'printf with %x': (bytes) =>
    rows(bytes, 16, (row) => `buf: ${each(row, (byte) => byte.toString(16), ' ')}`),
  'a Java array with casts': (bytes) =>
    `byte[] message = new byte[] {${rows(bytes, 6, (row) => `    ${each(row, (byte) => (byte > 127 ? '(byte) ' : '') + literal(byte), ', ')},`)}};`,
  "Java's Arrays.toString": (bytes) =>
    `INFO  [main] read [${each(bytes, (byte) => `${signed(byte)}`, ', ')}]`,
  'signed numbers over lines': (bytes) =>
    `byte[] b = {\n${rows(bytes, 10, (row) => `  ${each(row, (byte) => `${signed(byte)}`, ', ')},`)}\n};`,
  Netty: (bytes) =>
    [
      '         |  0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f |',
      '+--------+-------------------------------------------------+----------------+',
      rows(
        bytes,
        16,
        (row, at) => `|${padded(at, 8)}| ${grouped(row).padEnd(47)} |${characters(row).padEnd(16)}|`,
      ),
    ].join('\n'),
  OpenDaylight: (bytes) =>
    `2026-12-24T10:00:00,123 | TRACE | epollEventLoopGroup-10-1 | BGPByteToMessageDecoder | 224 - org.opendaylight.bgpcep - 0.21.0 | Received to decode: ${hex(bytes)}`,
  'Rust {:02x?}': (bytes) => `bytes: [${grouped(bytes, 1, ', ')}]`,
  Erlang: (bytes) => `{tcp,<<${bytes.join(',')}>>}`,
  "Node's Buffer in JSON": (bytes) => JSON.stringify({ at: 1_700_000_000, bytes }),
  'JSON with a number on each line': (bytes) =>
    JSON.stringify({ length: bytes.length, bytes: [...bytes] }, null, 2),
  "Node's console": (bytes) => inspect(new Uint8Array(bytes), { maxArrayLength: null }),
  'a JSON string with a character for each byte': (bytes) =>
    JSON.stringify(bytes.toString('latin1')).replace(
      /[^ -~]/g,
      (one) => `\\u${padded(one.charCodeAt(0), 4)}`,
    ),
  "ExaBGP's JSON": (bytes) =>
    JSON.stringify({
      exabgp: '4.0.1',
      time: 1_700_000_000.123,
      header: `0x${hex(bytes.subarray(0, 19))}`,
      body: `0x${hex(bytes.subarray(19))}`,
    }),
};

export const LAYOUTS: Record<string, Layout> = { ...LOGS, ...MAILS, ...PROGRAMS };

export function printed(layout: Layout, messages: Buffer[]): string {
  return messages.map(layout).join('\n');
}
