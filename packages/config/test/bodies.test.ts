import { parseBody, RestconfError } from '@bgpls/restconf';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyEdit, createEdit, importDocument, resolveConfig, resolveTarget } from '../src/index.ts';

const speaker = {
  identifier: 'BGP',
  name: 's',
  bgp: { global: { config: { as: 1, 'router-id': '10.0.0.1' } } },
};
const instances = { 'network-instance': { name: 'global-bgp', protocols: { protocol: speaker } } };
const base = importDocument(undefined, Buffer.from(JSON.stringify({ 'network-instances': instances })));
const target = resolveTarget({
  flavour: 'rfc8040',
  text: 'network-instances/network-instance=global-bgp/protocols/protocol=BGP,s/bgp/neighbors',
});

function post(body, type = {}) {
  const { document } = applyEdit(base, createEdit(target, parseBody(Buffer.from(body), type)));
  return resolveConfig(document).speakers[0].neighbors[0];
}

const XML = `<neighbor xmlns="urn:opendaylight:params:xml:ns:yang:bgp:openconfig-extensions">
<neighbor-address>2001:db8::1</neighbor-address>
<config><peer-as>65546</peer-as><description>Zürich €</description></config>
<transport><config><passive-mode>true</passive-mode></config></transport>
<afi-safis><afi-safi><afi-safi-name>LINKSTATE</afi-safi-name></afi-safi></afi-safis>
</neighbor>`;
const JSON_BODY = `{"bgp-openconfig-extensions:neighbor": [{
"neighbor-address": "2001:db8::1",
"config": {"peer-as": 65546, "description": "Zürich €"},
"transport": {"config": {"passive-mode": true}},
"afi-safis": {"afi-safi": [{"afi-safi-name": "bgp-openconfig-extensions:LINKSTATE"}]}}]}`;
const CLEAN = {
  address: '2001:db8::1',
  peerAs: 65546,
  description: 'Zürich €',
  passive: true,
  linkState: true,
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

describe.each([
  ['XML', XML],
  ['JSON', JSON_BODY],
])('%s gives the clean result', (_name, text) => {
  test.each([
    ['as it is', text],
    ['with a byte-order mark', `\uFEFF${text}`],
    ['in UTF-16LE', utf16(`\uFEFF${text}`)],
    ['in UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['in UTF-16LE without a mark', utf16(text)],
    ['in UTF-16BE without a mark', utf16(text).swap16()],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with space around a value', text.replace('2001:db8::1', '  2001:db8::1 ')],
    ['with another spelling of the address', text.replace('2001:db8::1', '2001:0DB8:0:0:0:0:0.0.0.1')],
    ['with a dotted AS number', text.replace('65546', text === XML ? '1.10' : '"1.10"')],
    ['with a family in lower case', text.replace('LINKSTATE', 'linkstate')],
  ])('%s', (_variation, body) => {
    expect(post(body)).toMatchObject(CLEAN);
  });

  test('in the charset that Content-Type names', () => {
    expect(post(windows1252(text), { charset: 'windows-1252' })).toMatchObject(CLEAN);
  });
});

test.each([
  ['declared Latin-1', windows1252(`<?xml version="1.0" encoding="ISO-8859-1"?>${XML}`)],
  ['UTF-8 that declares UTF-16', `<?xml version="1.0" encoding="utf-16"?>${XML}`],
  ['a line before the declaration', `\n  <?xml version="1.0"?>\n${XML}`],
  ['comments and CDATA', XML.replace('65546', '<!-- ours -->\n 655<![CDATA[46]]>\n')],
  ['a namespace prefix', XML.replace(/<(\/?)/g, '<$1oc:').replace('xmlns', 'xmlns:oc')],
  ['no namespace', XML.replace(/ xmlns="[^"]*"/, '')],
  ["a shell's backslashes", XML.replaceAll('\n', ' \\\n')],
  ['JSON with comments and a trailing comma', `// ours\n${JSON_BODY.replace('true', 'true, /* waits */')}`],
  ['a JSON entry without its array', JSON_BODY.replace(': [{\n', ': {').replace(/\]}$/, '}')],
  ['JSON values as strings', JSON_BODY.replace('65546', '"65546"').replace('true', '"True"')],
  ['a JSON number with a zero fraction', JSON_BODY.replace('65546', '65546.0')],
  ['a JSON null', JSON_BODY.replace('"config": {"peer-as"', '"timers": null, $&')],
])('%s gives the clean result', (_name, body) => {
  expect(post(body)).toMatchObject(CLEAN);
});

test.each([
  ['undeclared Latin-1', windows1252(XML), /not valid UTF-8/],
  ['UTF-32', Buffer.from('fffe00003c000000', 'hex'), /"utf-32" is not supported/],
  ['a DTD', `<!DOCTYPE a [<!ENTITY b "c">]>${XML}`, /DTD/],
  ['cut XML', XML.slice(0, -5), /XML is malformed at line 6/],
  ['cut JSON', JSON_BODY.slice(0, -3), /JSON is malformed at line 5, column \d+: close brace expected/],
  ['deep XML', '<a>'.repeat(100_000), /more than 64 levels/],
  ['deep JSON', '['.repeat(100_000), /more than 64 levels/],
  ['a bare JSON value', '7', /one JSON object/],
  ['no body', ' ', /needs a body/],
  [
    'a misspelt leaf',
    XML.replaceAll('passive-mode', 'pasive-mode'),
    /transport\/config: Unknown element "pasive-mode"/,
  ],
  ['a name from the prototype', '{"neighbor":{"__proto__":{"a":1}}}', /Unknown element "__proto__"/],
  [
    'a foreign namespace',
    XML.replace('urn:opendaylight', 'urn:elsewhere'),
    /unknown module or namespace, "urn:elsewhere/,
  ],
  ['a repeated leaf', JSON_BODY.replace('"peer-as": 65546', '$&, "peer-as": 2'), /peer-as: .* exactly once/],
  ['a repeated entry', XML.replace(/<afi-safi>.*<\/afi-safi>/, '$&$&'), /LINKSTATE.* twice/],
  ['a dotted AS as a JSON number', JSON_BODY.replace('65546', '1.10'), /a dotted one is a string/],
  ['an AS number out of range', XML.replace('65546', '1.65536'), /"1.65536" must be an AS number/],
  ['text in a container', XML.replace('<transport>', '$&yes'), /transport: .* not text/],
  ['an object for a leaf', JSON_BODY.replace('true', '{}'), /passive-mode: This is a leaf/],
  ['a missing key', '{"neighbor":{}}', /key neighbor-address is missing/],
  ['a control character', JSON_BODY.replace('Z', '\\u001b'), /without control characters/],
])('%s is refused with its cause', (_name, body, message) => {
  expect(() => post(body)).toThrow(message);
});

test.each([
  ['too long', `"${'hunter2'.repeat(12)}"`],
  ['not quoted', 'hunter2'],
])('a password that is %s is not quoted in the error', (_name, value) => {
  const body = JSON_BODY.replace('"peer-as"', `"auth-password": ${value}, $&`);
  expect(() => post(body)).toThrow(
    expect.objectContaining({ message: expect.not.stringContaining('hunter2') }),
  );
});

test('a damaged body is taken or refused, and never breaks the parser', async () => {
  const damage = fc.tuple(
    fc.constantFrom(XML, JSON_BODY),
    fc.nat(330),
    fc.nat(12),
    fc.uint8Array({ maxLength: 3 }),
  );
  await fc.assert(
    fc.property(damage, ([text, at, cut, inserted]) => {
      const bytes = Buffer.from(text);
      try {
        post(Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + cut)]));
      } catch (error) {
        expect(error).toBeInstanceOf(RestconfError);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
