import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  canonicalAddress,
  formatAddress,
  formatPrefix,
  ipv4ToNumber,
  parseAddress,
  parsePrefix,
  prefixContains,
} from '../src/index.ts';

test.each([
  [' 10.0.0.1\n', '10.0.0.1'],
  ['2001:0DB8:0:0:0:0:0:0001', '2001:db8::1'],
  ['2001:db8:0:1:1:1:1:1', '2001:db8:0:1:1:1:1:1'],
  ['2001:0:0:1:0:0:0:1', '2001:0:0:1::1'],
  ['2001:db8:0:0:1:0:0:1', '2001:db8::1:0:0:1'],
  ['1:2:3:4:5:6:7::', '1:2:3:4:5:6:7:0'],
  ['::', '::'],
  ['::FFFF:127.0.0.1', '127.0.0.1'],
  ['0:0:0:0:0:ffff:7f00:1', '127.0.0.1'],
  ['64:ff9b::10.0.0.1', '64:ff9b::a00:1'],
  ['fe80::1%eth0', 'fe80::1'],
])('%j is %s', (text, canonical) => {
  expect(canonicalAddress(text)).toBe(canonical);
});

test.each([
  '',
  'r1',
  '10.0.0',
  '10.0.0.256',
  '010.0.0.1',
  '10.0.0.1/32',
  ':',
  ':::',
  '1::2::3',
  '1:2:3:4:5:6:7',
  '1:2:3:4::5:6:7:8',
  '12345::',
  '::1.2.3',
  ':1',
])('%j is no address', (text) => {
  expect(canonicalAddress(text)).toBeUndefined();
  expect(() => ipv4ToNumber(text)).toThrow(/not an IPv4 address/);
});

test('IPv6 text is what the URL standard gives, and parses back', async () => {
  const groups = fc.array(fc.oneof(fc.constant(0), fc.nat(0xffff)), { minLength: 8, maxLength: 8 });
  const property = fc.property(groups, (values) => {
    const full = values.map((group) => group.toString(16).padStart(4, '0'));
    const bytes = Buffer.from(full.join(''), 'hex');
    expect(`[${formatAddress(bytes)}]`).toBe(new URL(`http://[${full.join(':')}]`).hostname);
    expect(parseAddress(formatAddress(bytes))).toEqual(bytes);
  });
  await fc.assert(property, { seed: 5952, numRuns: 500 });
});

test('prefixes lose their host bits, and need a possible length', () => {
  expect(['10.1.2.3/12', '2001:db8::1/0'].map((text) => formatPrefix(parsePrefix(text)))).toEqual([
    '10.0.0.0/12',
    '::/0',
  ]);
  expect(['10.0.0.0/33', '::/129', '10.0.0.0', '/8'].map(parsePrefix)).toEqual(Array(4).fill(undefined));
});

test.each([
  ['10.0.0.0/9', '10.127.255.255', true],
  ['10.0.0.0/9', '10.128.0.0', false],
  ['127.0.0.0/8', '::ffff:127.0.0.9', true],
  ['2001:db8::/32', '2001:DB8:1::1', true],
  ['0.0.0.0/0', '::1', false],
  ['::/0', '10.0.0.1', false],
])('%s holds %s: %s', (prefix, address, holds) => {
  expect(prefixContains(prefix, address)).toBe(holds);
});
