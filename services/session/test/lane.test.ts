import { peerBatchCodec } from '@bgpls/bus';
import { expect, test } from 'vitest';
import { Lane } from '../src/feed/lane.ts';

const nextBatch = (lane) => peerBatchCodec.decode(lane.nextBatch({}).data);

/** A lane that has published its one path. */
function startedLane() {
  const lane = new Lane({ add: () => {}, fullBatchBytes: () => 240 * 1024 }, (path) => ({
    ...path,
    decoded: Buffer.alloc(0),
  }));
  lane.table.set(Buffer.from('00630002ff00', 'hex'), 0, Buffer.alloc(4), false);
  lane.resync();
  nextBatch(lane);
  return lane;
}

test('a resync sweeps what it did not state only once End-of-RIB has come', () => {
  const lane = startedLane();
  lane.resync();
  expect(nextBatch(lane)).toMatchObject({ begin: true, complete: false, routes: [{ pathId: 0 }] });
  lane.endOfRib();
  nextBatch(lane);
  lane.resync();
  expect(nextBatch(lane)).toMatchObject({ begin: true, complete: true });
});

test('with no End-of-RIB, what a resync left over goes once no stale path is awaited', () => {
  const lane = startedLane();
  const stored = { ...lane.table.digest, sequence: 1, paths: 2 };
  lane.differsFrom({ ...stored, sweepAt: 1 });
  expect(lane.hasWork).toBe(false);
  lane.differsFrom(stored);
  expect(nextBatch(lane)).toMatchObject({ begin: false, complete: true, routes: [] });
});
