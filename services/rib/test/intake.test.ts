import { setImmediate as nextTurn } from 'node:timers/promises';
import { deferred } from '@bgpls/testkit';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Intake } from '../src/intake.ts';

const KIB = 1024;
const messagesOf = (...sizes) => sizes.map((length, sequence) => ({ sequence, data: { length } }));

test('every partition gets all its messages in order, within the limit', async () => {
  const sizes = fc.array(fc.integer({ min: 33 * KIB, max: 1024 * KIB }));
  const property = fc.asyncProperty(fc.array(sizes), async (partitions) => {
    const intake = new Intake();
    let busy = 0;
    const work = async (messages) => {
      const applied = [];
      await intake.feed(messages, async (run) => {
        const bytes = run.reduce((sum, { data }) => sum + data.length, 0);
        busy += bytes;
        expect(busy).toBeLessThanOrEqual(1536 * KIB);
        await nextTurn();
        busy -= bytes;
        applied.push(...run);
      });
      expect(applied).toEqual(messages);
    };
    await Promise.all(partitions.map((each) => work(messagesOf(...each))));
  });
  await fc.assert(property, { seed: 1 });
});

test('a trickle passes a full intake, and a failure gives its room back', async () => {
  const intake = new Intake();
  const stuck = deferred();
  const order = [];
  const failing = intake.feed(messagesOf(1024 * KIB), () => stuck.promise);
  const large = intake.feed(messagesOf(1024 * KIB), async () => order.push('large'));
  await intake.feed(messagesOf(500), async () => order.push('small'));
  stuck.reject(new Error('fenced'));
  await expect(failing).rejects.toThrow('fenced');
  await large;
  expect(order).toEqual(['small', 'large']);
});
