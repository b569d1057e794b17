import { expect, test } from 'vitest';
import { Reach } from '../src/reach.ts';

test("a replica's word moves the position only when it still holds seconds later", () => {
  const reach = new Reach(10);
  const now = performance.now();
  reach.presume(20, now);
  reach.presume(30, now + 1000);
  expect(reach).toMatchObject({ level: 30, certain: 10 });
  reach.prove(15);
  expect(reach).toMatchObject({ level: 30, certain: 15 });
  reach.presume(40, now + 60_000);
  expect(reach).toMatchObject({ level: 40, certain: 30 });
});
