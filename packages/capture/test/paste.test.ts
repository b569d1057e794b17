import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { encodeKeepalive, frameMessage } from '@bgpls/bgp';
import { encodeAnnouncement, encodeEndOfRib, encodeWithdrawal } from '@bgpls/linkstate';
import { Sampler } from '@bgpls/linkstate/testing';
import { corpusCases, hasCorpus, hasShared, hasTool, sharedPath } from '@bgpls/testkit';
import { describe, expect, test } from 'vitest';
import { decodeCapture, findRecordings, readCapture } from '../src/index.ts';
import { ipPacket, LAYOUTS, printed, segmentsOf } from '../src/testing/index.ts';
import { read } from './support.ts';

const bytes = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const hex = (buffer) => buffer.toString('hex');
const spaced = (buffer) => hex(buffer).replace(/..(?!$)/g, '$& ');
const decode = (text) => [...decodeCapture(readCapture(Buffer.from(text)))];
const messagesIn = (text) => read(text).filter((entry) => !entry.startsWith('line '));

const PATH = { origin: 'igp', asPath: [], nextHop: '10.0.0.1' };
const LOCAL = '0100 000a 0203 0006 000000000001';
const NODE = bytes(`0001 0017 02 0000000000000000 ${LOCAL}`);
const LINK = bytes(`0002 0025 02 0000000000000000 ${LOCAL} 0101 000a 0203 0006 000000000002`);
const NAME = bytes('0402 0002 7231');
const UPDATE = encodeAnnouncement({ nlri: [LINK], path: PATH, linkState: NAME });

/** Random routes have quotes, backslashes, runs of 0xff and text that looks like hex, and end at every place in a row. */
function sampleMessages(first, count) {
  return Array.from({ length: count }, (_, index) => {
    const sampler = new Sampler(first + index);
    return encodeAnnouncement({ nlri: [sampler.nlri()], path: PATH, linkState: sampler.linkState() });
  });
}

const SAMPLES = sampleMessages(1, 40);

const awkwardName = Buffer.from(`it's "a" \\x41 abcdef0123456789abcdef0123456789 # // \\n ab  cd`);
const AWKWARD = encodeAnnouncement({ nlri: [NODE], path: PATH, linkState: { nodeName: `${awkwardName}` } });
/** Its link-state attribute claims more than it has. */
const FAULTY = encodeAnnouncement({ nlri: [NODE], path: PATH, linkState: bytes('0402 0009 7231') });
const SESSION = [UPDATE, encodeKeepalive(), AWKWARD, FAULTY, UPDATE, UPDATE, encodeEndOfRib()];

describe.each(Object.entries(LAYOUTS))('%s', (_name, layout) => {
  test('gives each message once', () => {
    for (const messages of [SESSION, [UPDATE], [FAULTY], SAMPLES])
      expect(messagesIn(printed(layout, messages))).toEqual(messages.map(hex));
  });

  test('gives a body or an NLRI that stands alone', () => {
    for (const part of [UPDATE.subarray(19), LINK]) {
      const entries = decode(layout(part, 0)).filter(({ type }) => type !== 'warning');
      expect(entries).toMatchObject([{ announced: [{ nlri: { kind: 'link' } }], faults: [] }]);
      expect(entries[0].assumed.at(-1)).toMatch(part === LINK ? /^a bare NLRI: / : /^no header: /);
    }
  });
});

test.skipIf(!hasCorpus())("every layout gives real routers' messages back", () => {
  const messages = corpusCases().flatMap((entry) => entry.messages.slice(0, 2));
  for (const [name, layout] of Object.entries(LAYOUTS))
    expect(messagesIn(printed(layout, messages)), name).toEqual(messages.map(hex));
});

test.skipIf(!hasShared('pastes'))('the sample pastes give their routes, and no fault', () => {
  const found = readdirSync(sharedPath('pastes'))
    .filter((name) => name !== 'README.md')
    .map((name) => {
      const entries = decode(readFileSync(sharedPath('pastes', name)));
      expect(
        entries.flatMap(({ faults = [] }) => faults),
        name,
      ).toEqual([]);
      return [
        name,
        entries.flatMap(({ announced = [] }) => announced.map(({ nlri }) => nlri.kind[0])).join(''),
      ];
    });
  expect(Object.fromEntries(found)).toMatchObject({
    'erspan.pcap': 'nnnlll',
    'gobmp-nlri-only.txt': 'l',
    'header-and-body-on-two-log-lines.txt': 'nnnnnn',
    'ipv4-unicast-beside-link-state.hex': 'n',
    'prefix-on-every-line.txt': 'nl',
    'quoted-mail.txt': 'nnnlll',
    'trace-file.txt': 'nnnlll',
    'update-body-without-header.txt': 'l',
  });
});

describe('what real programs print', () => {
  const input = Buffer.concat([...SESSION, ...sampleMessages(100, 5)]);
  const expected = read(input);

  test
    .skipIf(!hasTool('python3'))
    .each([
      'print(b)',
      'print(bytearray(b))',
      'print(list(b))',
      'pprint.pprint(b)',
      'pprint.pprint(list(b), compact=True)',
      "print(json.dumps({'raw': b.decode('latin1')}))",
      "print(json.dumps({'raw': repr(b)}))",
      'print(base64.encodebytes(b).decode())',
      'print(binascii.hexlify(b))',
    ])('Python: %s', (statement) => {
    const script = `import base64, binascii, json, pprint, sys; b = sys.stdin.buffer.read(); ${statement}`;
    expect(messagesIn(execFileSync('python3', ['-c', script], { input }))).toEqual(expected);
  });

  test.each(['od -Ax -tx1z', 'od -x', 'od -An -tu1 -v', 'od -An -td1 -v', 'base64'])(
    '%s, quoted in a mail',
    (command) => {
      const [tool, ...options] = command.split(' ');
      const text = execFileSync(tool, options, { input, encoding: 'utf8' });
      expect(messagesIn(text.replace(/^/gm, '> '))).toEqual(expected);
    },
  );
});

describe('logs with more than one thing in them', () => {
  const rowsOf = (message, prefix) =>
    spaced(message)
      .match(/.{1,48}/g)
      .map((row) => prefix + row);

  test('two sessions whose rows alternate', () => {
    const [first, second] = [rowsOf(AWKWARD, 'from 10.0.0.1: '), rowsOf(UPDATE, 'from 10.0.0.2: ')];
    const text = first.flatMap((row, index) => [row, second[index] ?? []].flat()).join('\n');
    expect(read(text)).toEqual([hex(AWKWARD), hex(UPDATE)]);
    expect(decode(text)[0].assumed).toContain(
      'the bytes on lines of another form in between are no part of it',
    );
  });

  test('several layouts in one text', () => {
    const names = [
      'Junos',
      'Python bytes',
      'Go %v',
      'GoBGP, with base64 in JSON',
      'xxd in a quoted mail',
      'CSV',
    ];
    const messages = sampleMessages(200, names.length);
    expect(messagesIn(names.map((name, index) => LAYOUTS[name](messages[index], index)).join('\n'))).toEqual(
      messages.map(hex),
    );
  });

  test.each([0, 2])('several notations in one JSON document, indented by %i', (indent) => {
    const document = [[...UPDATE], AWKWARD.toString('base64'), hex(FAULTY), [...AWKWARD]].map((data) => ({
      data,
    }));
    expect(messagesIn(JSON.stringify(document, null, indent))).toEqual(
      [UPDATE, AWKWARD, FAULTY, AWKWARD].map(hex),
    );
  });

  test('the parts of a message that a log prints again are skipped aloud', () => {
    const reach = Buffer.concat([bytes('4004 47 04 0a000001 00'), LINK]);
    const parts = {
      Update: UPDATE.subarray(19),
      MPReach: reach,
      NLRI: LINK,
      Link: LINK.subarray(4),
      Attribute: NAME,
    };
    const text = Object.entries(parts).map(
      ([name, part]) => `parser.go:12] ${name} Raw: [ ${spaced(part)} ]`,
    );
    expect(read(text.slice(0, 4).join('\n'))).toEqual([
      hex(UPDATE),
      ...[reach, LINK, LINK.subarray(4)].map(
        ({ length }, index) =>
          `line ${index + 2}: skipped ${length} bytes that repeat a part of the message at line 1`,
      ),
    ]);
  });

  test('whole packets in a quoted mail', () => {
    const packets = segmentsOf(Buffer.concat(SESSION), 100).map(ipPacket);
    expect(read(printed(LAYOUTS['xxd in a quoted mail'], [...packets, packets[0]]))).toEqual(
      SESSION.map(hex),
    );
  });

  test('a long number that is wrapped before its last digit', () => {
    expect(read(`rx ${hex(UPDATE).slice(0, -1)}\nrx ${hex(UPDATE).slice(-1)}`)).toEqual([hex(UPDATE)]);
  });

  test("a message that ends in 0xff and the next one's marker make no third", () => {
    const endsInOnes = encodeAnnouncement({
      nlri: [NODE],
      path: PATH,
      linkState: bytes(`0401 0010 ${'ff'.repeat(16)}`),
    });
    const messages = [endsInOnes, UPDATE, encodeKeepalive()];
    for (const name of ['a patch', 'a time before bytes with colons', 'ExaBGP'])
      expect(messagesIn(`00 01 02 03 04\n${printed(LAYOUTS[name], messages)}`)).toEqual(messages.map(hex));
  });

  test('decimal numbers that look like the hex of a TLV do not outweigh a faulty message', () => {
    const message = encodeAnnouncement({
      nlri: [NODE],
      path: PATH,
      linkState: Buffer.of(4, 2, 0, 1, 9, 4, 2, 0, 1, 9, 4),
    });
    expect(messagesIn(LAYOUTS['JSON with a number on each line'](message, 0))).toEqual([hex(message)]);
  });

  test('short fields are read, though the long ones alone make a whole message too', () => {
    // The marker, this wrong length of the attributes and the attributes add up.
    const message = Buffer.from(UPDATE);
    message.writeUInt16BE(UPDATE.length - 5, 21);
    const fields = [0, 16, 18, 19, 21].map((at, index, all) => hex(message.subarray(at, all[index + 1])));
    expect(messagesIn(`rx: ${fields.join(' ')} (ok)`)).toEqual([hex(message)]);
  });

  test('a text of too many lines is not searched, and the error says so', () => {
    expect(() => decode(`rx ${hex(UPDATE)} ok\n${'.\n'.repeat(500_000)}`)).toThrow('500,000 lines');
  });

  test('a message that is commented out stays out', () => {
    expect(messagesIn(`Here it is:\n# ${hex(AWKWARD)}\nrx ${hex(UPDATE)} # was ${hex(FAULTY)}`)).toEqual([
      hex(UPDATE),
    ]);
  });

  test('a message that lost a row is reported, and does not take bytes of the next', () => {
    const rows = [...rowsOf(AWKWARD, 'bgp: ').toSpliced(3, 1), ...rowsOf(UPDATE, 'bgp: ')];
    expect(read(rows.join('\n'))).toEqual([
      `line 1: a message of ${AWKWARD.length} bytes is cut short after ${AWKWARD.length - 16}`,
      hex(UPDATE),
    ]);
  });

  test('plain hex has nothing assumed, and other text says what was', () => {
    expect(decode(hex(UPDATE))[0]).not.toHaveProperty('assumed');
    const assumed = (name) =>
      decode(LAYOUTS[name](UPDATE, 0))
        .find(({ type }) => type === 'update')
        .assumed.join('; ');
    expect(assumed('Go %v')).toContain('decimal numbers');
    expect(assumed('printf with %x')).toContain('hex without leading zeros');
    expect(assumed('a process ID of the width of a byte')).toContain(
      'the first number of each row is no data',
    );
  });
});

describe('parts of an UPDATE', () => {
  const reach = Buffer.concat([bytes('4004 47 04 0a000001 00'), NODE, LINK]);
  const prefix = (value) => bytes(`02 0000000000000000 ${LOCAL} 0109 ${value}`);

  test.each([
    ['all but the marker', UPDATE.subarray(16), 'no marker', ['link']],
    ['the type and the body', UPDATE.subarray(18), 'no marker or length', ['link']],
    ['the path attributes', UPDATE.subarray(23), 'the path attributes of an UPDATE', ['link']],
    [
      'MP_REACH_NLRI',
      Buffer.concat([Buffer.of(0x80, 14, reach.length), reach]),
      'ORIGIN and AS_PATH are made up',
      ['node', 'link'],
    ],
    ['its value', reach, 'the value of MP_REACH_NLRI', ['node', 'link']],
    ['two NLRIs', Buffer.concat([NODE, LINK]), 'may have been withdrawn', ['node', 'link']],
    ['an NLRI with a path ID', Buffer.concat([bytes('00000007'), LINK]), 'with a path ID', ['link']],
    ['a link with no type', LINK.subarray(4), 'taken for type 2', ['link']],
    ['an IPv4 prefix with no type', prefix('0004 18 0a0000'), 'an IPv6 prefix this short', ['prefix']],
    ['an IPv6 prefix with no type', prefix('0007 30 20010db80000'), 'taken for type 4', ['prefix']],
  ])('%s', (_name, part, assumed, kinds) => {
    const entries = decode(spaced(part));
    expect(entries).toMatchObject([{ faults: [], announced: kinds.map((kind) => ({ nlri: { kind } })) }]);
    expect(entries[0].assumed.at(-1)).toContain(assumed);
  });

  test('a withdrawal stays one', () => {
    const withdrawal = encodeWithdrawal([LINK]);
    for (const part of [
      withdrawal.subarray(19),
      withdrawal.subarray(23),
      Buffer.concat([bytes('400447'), LINK]),
    ])
      expect(decode(hex(part))).toMatchObject([
        { announced: [], withdrawn: [{ nlri: { kind: 'link' } }], faults: [] },
      ]);
  });

  test('a faulty body keeps its fault', () => {
    expect(decode(hex(FAULTY.subarray(19)))).toMatchObject([{ faults: [{ code: 'tlv-overrun' }] }]);
  });

  test('a link-state attribute alone is shown, and is no route', () => {
    for (const part of [NAME, Buffer.concat([bytes('801d06'), NAME])]) {
      expect(decode(hex(part))).toMatchObject([{ type: 'attribute', linkState: { nodeName: 'r1' } }]);
      expect(() => findRecordings(readCapture(Buffer.from(hex(part))))).toThrow('no link-state UPDATE');
    }
  });

  test("RESTCONF's route keys", () => {
    const routes = [NODE, LINK].map((nlri) => ({ 'route-key': nlri.toString('base64'), 'path-id': 0 }));
    const kinds = decode(JSON.stringify(routes, null, 2)).flatMap(({ announced = [] }) =>
      announced.map(({ nlri }) => nlri.kind),
    );
    expect(kinds).toEqual(['node', 'link']);
  });

  test('are played as UPDATEs, with what was assumed', () => {
    const [{ updates, assumed }] = findRecordings(readCapture(Buffer.from(hex(UPDATE.subarray(19)))));
    expect(updates).toEqual([UPDATE]);
    expect(assumed).toContain('no header: this is read as the body of an UPDATE');
  });

  test.each([
    [hex(LINK.subarray(0, -3)), 'line 1: this begins like an NLRI of 41 bytes, but has 38'],
    [
      `body: ${hex(UPDATE.subarray(19, -2))}`,
      `this begins like the body of an UPDATE of ${UPDATE.length - 19} bytes`,
    ],
    [LAYOUTS.Junos(UPDATE.subarray(0, -2), 0), `line 3: a message of ${UPDATE.length} bytes is cut short`],
    ['commit 4bf92f3577b34da6a3ce929d0e0e4736aabbccdd\nDate: 24 Dec 2026', 'no BGP message in the input'],
  ])('one that is cut short is an error that says so (%#)', (text, reason) => {
    expect(() => decode(text)).toThrow(reason);
  });
});

test("another family's routes are no fault, and are named", () => {
  const ipv4 = frameMessage(2, bytes('0000 000e 400101 00 400200 400304 0a000001 18 0a0000'));
  const ipv6EndOfRib = frameMessage(2, bytes('0000 0007 900f 0003 0002 01'));
  expect(decode([ipv4, ipv6EndOfRib, frameMessage(2, bytes('00000000'))].map(hex).join('\n'))).toMatchObject(
    [1, 2, 1].map((afi) => ({ faults: [], endOfRib: false, otherFamilies: [{ afi, safi: 1 }] })),
  );
});

test('a layout that had to be inferred is an assumption, unless a flag gave it', () => {
  const capture = readCapture(encodeAnnouncement({ nlri: [NODE], path: PATH }, { pathId: 1 }));
  expect([...decodeCapture(capture)][0].assumed).toEqual([expect.stringContaining('ADD-PATH is in use')]);
  expect([...decodeCapture(capture, { addPath: true })][0]).not.toHaveProperty('assumed');
});
