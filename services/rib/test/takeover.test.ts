import { expect, test } from 'vitest';
import { discord } from '../src/takeover.ts';

const NATS_LOST = 'NATS has lost changes';
const stored = { outputStream: 's', outputSequence: 50, generation: 7, version: 9, restating: false };
const stream = { id: 's', first: 1, last: 60 };
const last = { generation: 7, version: 9, more: false };

test.for([
  ['all was published', {}, undefined],
  ['only the outbox is missing', { unpublished: true, last: { ...last, version: 8 } }, undefined],
  ['a part of the outbox is missing', { unpublished: true, last: { ...last, more: true } }, undefined],
  ['the messages have aged out', { last: undefined, stream: { ...stream, first: 51 } }, undefined],
  ['the stream is another one', { stream: { ...stream, id: 't' } }, 'the change stream was lost'],
  ['the stream is ahead', { last: { ...last, version: 10 } }, 'Redis has lost writes'],
  ['a version is missing', { last: { ...last, version: 8 } }, NATS_LOST],
  ["a version's last part is missing", { last: { ...last, more: true } }, NATS_LOST],
  ['the stream has lost its tail', { stream: { ...stream, last: 49 } }, NATS_LOST],
  ['the messages are gone before their time', { last: undefined }, NATS_LOST],
])('a new owner finds that %s', ([, difference, reason]) => {
  const found = { unpublished: false, stream, last, ...difference };
  expect(discord(stored, found.unpublished, found.stream, found.last)).toBe(reason);
});
