import { corpusCases, hasCorpus } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameMessage, MessageSplitter } from '../src/index.ts';

const MARKER = 'ff'.repeat(16);

/** Pushes the stream in pieces of these sizes, in turn, and drains the splitter after every `drainEvery`. */
function split(stream, sizes, drainEvery = 1) {
  const splitter = new MessageSplitter();
  const messages = [];
  const drain = () => {
    for (let message = splitter.next(); message; message = splitter.next()) messages.push(message);
  };
  try {
    for (let offset = 0, piece = 0; offset < stream.length; piece++) {
      const size = sizes[piece % sizes.length];
      splitter.push(stream.subarray(offset, offset + size));
      offset += size;
      if (piece % drainEvery === 0) drain();
    }
    drain();
  } catch (error) {
    return { messages: hexes(messages), error: error.notification };
  }
  return { messages: hexes(messages), left: splitter.buffered };
}

const hexes = (messages) => messages.map((message) => message.toString('hex'));
const sizes = fc
  .array(fc.oneof(fc.nat(40), fc.nat(5000)), { minLength: 1, size: 'medium' })
  .filter((list) => list.some((size) => size > 0));
const update = fc
  .oneof(fc.uint8Array({ minLength: 4, maxLength: 300, size: 'max' }), fc.constant(Buffer.alloc(40, 0xff)))
  .map((body) => frameMessage(2, body));
const messages = fc.array(fc.oneof(update, fc.constant(frameMessage(4))), { size: 'medium' });

test('any split of the stream gives the same messages, and keeps an unfinished one', async () => {
  const property = fc.property(
    messages,
    update,
    fc.nat(22),
    sizes,
    fc.integer({ min: 1, max: 5 }),
    (whole, last, left, cuts, every) => {
      const stream = Buffer.concat([...whole, last.subarray(0, left)]);
      expect(split(stream, cuts, every)).toEqual({ messages: hexes(whole), left });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('any split of a stream gives the messages before a bad header, then the same error', async () => {
  const property = fc.property(messages, sizes, (whole, cuts) => {
    const stream = Buffer.concat([...whole, Buffer.alloc(19, 0xfe), ...whole]);
    expect(split(stream, cuts)).toEqual({ messages: hexes(whole), error: { code: 1, subcode: 1 } });
  });
  await fc.assert(property, { seed: 2, numRuns: 50 });
});

test.skipIf(!hasCorpus())('any split of the corpus gives its messages', async () => {
  const whole = corpusCases().flatMap((entry) => entry.messages);
  const property = fc.property(sizes, (cuts) => {
    expect(split(Buffer.concat(whole), cuts)).toEqual({ messages: hexes(whole), left: 0 });
  });
  await fc.assert(property, { seed: 3, numRuns: 30, examples: [[[1]]] });
});

test('the largest extended message is read an octet at a time', () => {
  const largest = frameMessage(2, Buffer.alloc(65_535 - 19, 7));
  expect(split(largest, [1])).toEqual({ messages: hexes([largest]), left: 0 });
});

test('a message inside one chunk is not copied', () => {
  const chunk = Buffer.from(`${MARKER}001304${MARKER}001304`, 'hex');
  const splitter = new MessageSplitter();
  splitter.push(chunk);
  splitter.next();
  const second = splitter.next();
  expect(second.buffer).toBe(chunk.buffer);
  expect(second.byteOffset).toBe(chunk.byteOffset + 19);
});

test.each([
  ['a length below 19', '001202', 2, '0012'],
  ['a short OPEN', '001c01', 2, '001c'],
  ['an OPEN past 4096', '100101', 2, '1001'],
  ['a short UPDATE', '001602', 2, '0016'],
  ['a short NOTIFICATION', '001403', 2, '0014'],
  ['a KEEPALIVE with a body', '001404', 2, '0014'],
  ['type 0', '001300', 3, '00'],
  ['type 6', '001306', 3, '06'],
])('%s is refused as soon as the header is there', (_, header, subcode, data) => {
  expect(split(Buffer.from(MARKER + header, 'hex'), [19]).error).toEqual({
    code: 1,
    subcode,
    data: Buffer.from(data, 'hex'),
  });
});
