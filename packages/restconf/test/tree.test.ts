import { text as collect } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import {
  Decimal,
  EMPTY,
  findResource,
  Identity,
  KeyedList,
  mergeTrees,
  narrow,
  parseFields,
  StreamedList,
  writeDocument,
} from '../src/index.ts';

function write(value, flavour = 'rfc8040', encoding = 'json') {
  return collect(writeDocument({ name: 'bgp-rib:top', value }, { flavour, encoding }));
}

const read = async (value) => JSON.parse(await write(value))['bgp-rib:top'];

function streamed(...pages) {
  const find = async ([id]) => pages.flat().find((entry) => entry.id === id);
  return new StreamedList({ keys: ['id'], pages: () => pages, find });
}

const unreachable = () => Promise.reject(new Error('this must not be worked out'));

test('each flavour and encoding writes the types in its own way', async () => {
  const value = {
    big: 2n ** 64n - 1n,
    time: new Decimal(180),
    kind: new Identity('bgp-types:x'),
    'bgpls:flag': EMPTY,
    absent: undefined,
    none: [],
    items: [1, 2],
  };
  expect(await write(value)).toBe(
    '{"bgp-rib:top":{"big":"18446744073709551615","time":"180.0","kind":"bgp-types:x","bgpls:flag":[null],"items":[1,2]}}\n',
  );
  expect(await write(value, 'legacy')).toBe(
    '{"top":{"big":18446744073709551615,"time":180.0,"kind":"bgp-types:x","bgpls:flag":[null],"items":[1,2]}}\n',
  );
  expect(await write(value, 'legacy', 'xml')).toBe(
    '<top xmlns="urn:opendaylight:params:xml:ns:yang:bgp-rib"><big>18446744073709551615</big><time>180.0</time>' +
      '<kind xmlns:x="urn:opendaylight:params:xml:ns:yang:bgp-types">x:x</kind>' +
      '<flag xmlns="urn:bgpls:yang:bgpls"></flag><items>1</items><items>2</items></top>\n',
  );
});

test('any text stays text in JSON and in XML', async () => {
  const unit = fc.oneof(fc.nat(0x7f), fc.nat(0xffff), fc.integer({ min: 0xd800, max: 0xdfff }));
  const anyText = fc.array(unit).map((units) => String.fromCharCode(...units));
  const property = fc.asyncProperty(anyText, async (name) => {
    expect(await read({ name })).toEqual({ name });
    let parsed = '';
    const parser = new SaxesParser();
    parser.on('text', (text) => {
      parsed += text;
    });
    parser.write((await write({ name }, 'legacy', 'xml')).trimEnd()).close();
    const isLegal = (code) =>
      [9, 10, 13].includes(code) || (code >= 32 && code >> 11 !== 27 && code >> 1 !== 0x7fff);
    expect(parsed).toBe([...name].map((each) => (isLegal(each.codePointAt(0)) ? each : '\ufffd')).join(''));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('deferred and streamed members are written as if they were in memory', async () => {
  const lazy = {
    gone: async () => undefined,
    empty: streamed([], []),
    list: streamed([], [{ id: 'a' }], [{ id: 'b' }]),
    outer: new KeyedList(['n'], [{ n: 1, inner: async () => ({ x: true }) }, { n: 2 }]),
    last: async () => [],
  };
  const plain = { list: [{ id: 'a' }, { id: 'b' }], outer: [{ n: 1, inner: { x: true } }, { n: 2 }] };
  expect(await read(lazy)).toEqual(plain);
  expect(await write(lazy, 'legacy', 'xml')).toBe(await write(plain, 'legacy', 'xml'));
});

test('a path finds one entry by its key, and works out nothing else', async () => {
  const list = new StreamedList({
    keys: ['id', 'n'],
    pages: unreachable,
    find: async ([id, n]) => ({ id, n }),
  });
  const root = { 'bgp-rib:top': { other: unreachable, 'bgpls:list': list } };
  for (const path of [
    { flavour: 'legacy', text: '/top/list/a%2Fb+%2C=/0/id/' },
    { flavour: 'rfc8040', text: '/bgp-rib:top/bgpls:list=a%2Fb+%2C=,0/bgpls:id' },
  ]) {
    expect(await findResource(root, path)).toMatchObject({
      name: 'bgpls:id',
      value: 'a/b+,=',
      augmented: true,
    });
  }
  await expect(findResource(root, { flavour: 'rfc8040', text: 'top/list=a' })).rejects.toThrow(
    'list={id},{n}',
  );
  await expect(findResource(root, { flavour: 'rfc8040', text: 'top=a' })).rejects.toThrow('takes no key');
  await expect(findResource(root, { flavour: 'legacy', text: 'top/constructor' })).rejects.toThrow(
    'no "constructor"',
  );
});

const TREE = { a: 1, b: { c: 2, d: { e: 3 } }, 'bgpls:list': streamed([{ id: 'x', f: 4, g: { h: 5 } }]) };

test.each([
  [1, undefined, {}],
  [2, undefined, { a: 1, b: {}, 'bgpls:list': [{ id: 'x' }] }],
  [3, undefined, { a: 1, b: { c: 2, d: {} }, 'bgpls:list': [{ id: 'x', f: 4, g: {} }] }],
  [Infinity, 'a;b/d', { a: 1, b: { d: { e: 3 } } }],
  [Infinity, 'bgpls:list(f;g/h)', { 'bgpls:list': [{ f: 4, g: { h: 5 } }] }],
  [Infinity, 'b/c;b;b/d', { b: { c: 2, d: { e: 3 } } }],
  [1, 'b(c;d)', { b: { c: 2, d: {} } }],
])('depth %s with fields %s', async (depth, fields, expected) => {
  expect(await read(narrow(TREE, { depth, fields: fields && parseFields(fields) }))).toEqual(expected);
});

test('what is not selected is not worked out', async () => {
  expect(await read(narrow({ a: 1, b: unreachable }, { depth: 9, fields: parseFields('a') }))).toEqual({
    a: 1,
  });
});

test.each(['', 'a;', 'a(b', 'a)', 'a//b', 'a,b', 'a('.repeat(5000)])(
  'malformed fields are refused: %#',
  (text) => {
    expect(() => parseFields(text)).toThrow('fields must look like');
  },
);

test('trees merge by list key', async () => {
  const first = { list: new KeyedList(['k'], [{ k: new Identity('bgpls:a'), config: 1 }]) };
  const entries = [{ k: new Identity('bgpls:b') }, { k: new Identity('bgpls:a'), state: 2 }];
  expect(await read(mergeTrees(first, { list: async () => new KeyedList(['k'], entries) }))).toEqual({
    list: [{ k: 'bgpls:a', config: 1, state: 2 }, { k: 'bgpls:b' }],
  });
});
