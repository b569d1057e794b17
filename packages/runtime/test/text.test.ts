import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readText, redactUrl, terminalText } from '../src/index.ts';

test.each([
  ['redis://:secret@host:6379/1', 'redis://***@host:6379/1'],
  ['nats://token@host', 'nats://***@host'],
  ['nats://u:p@a:1, nats://u:q@b:2', 'nats://***@a:1, nats://***@b:2'],
  ['redis://u:a@b/c,d#e@host', 'redis://***@host'],
  ['user:secret@host', '***@host'],
  [
    'redis+sentinel://a,b/main?sentinelPassword=secret&db=1',
    'redis+sentinel://a,b/main?sentinelPassword=***&db=1',
  ],
  ['nats://[::1]:4222', 'nats://[::1]:4222'],
])('redactUrl(%s)', (url, shown) => {
  expect(redactUrl(url)).toBe(shown);
});

test('readText gives the same text from each encoding that editors write', async () => {
  await fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.constantFrom('', '\uFEFF'), (rest, mark) => {
      const text = `{ ${rest}`;
      const littleEndian = Buffer.from(mark + text, 'utf16le');
      for (const bytes of [Buffer.from(mark + text), littleEndian, Buffer.from(littleEndian).swap16()]) {
        expect(readText(bytes)).toBe(text);
      }
    }),
    { seed: 1 },
  );
  expect(readText(Buffer.from('5afc72696368', 'hex'))).toBe('Zürich');
  expect(readText(Buffer.alloc(0))).toBe('');
});

test('terminalText shows controls, and leaves other text alone', () => {
  expect(terminalText('\x1b[2Ja\r\n\x9b\u202eZürich 東京')).toBe(
    '\\x1b[2Ja\\x0d\\x0a\\x9b\\u202eZürich 東京',
  );
});
