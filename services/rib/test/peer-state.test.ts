import { expect, test } from 'vitest';
import { newPeerState, openBatch, orphan } from '../src/peer-state.ts';

test('a peer that is orphaned again and again keeps its routes until the first deadline', () => {
  const batch = { speaker: 'a', address: '127.0.0.1', epoch: 1, staleSeconds: 0 };
  const state = newPeerState(batch);
  openBatch(state, { ...batch, sequence: 1, begin: true }, 0);
  Object.assign(state, { paths: 3, count: 3 });
  const { sweepBelow } = state;

  orphan(state, 60, 1000);
  openBatch(state, { ...batch, sequence: 2 }, 2000);
  orphan(state, 60, 5000);
  expect(state).toMatchObject({ live: false, sweepAt: 61_000, sweepBelow });
});
