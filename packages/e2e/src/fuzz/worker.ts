import { parentPort, workerData } from 'node:worker_threads';
import { mix, seededRandom } from '@bgpls/simulator';
import type { FuzzOptions, FuzzReport } from './fuzz.ts';
import { makeSeeds } from './seeds.ts';
import { TARGETS } from './targets.ts';

const MAX_FAILURES = 10;

const { seed, first, inputs, progress } = workerData as FuzzOptions & { progress: Uint32Array };
const seeds = makeSeeds();
const targets = Object.entries(TARGETS).map(([name, make]) => ({ name, make, accepted: 0, refused: 0 }));
const failures: FuzzReport['failures'] = [];

for (let index = first; index < first + inputs && failures.length < MAX_FAILURES; index++) {
  Atomics.store(progress, 0, index);
  const target = targets[index % targets.length] as (typeof targets)[number];
  const { input, check } = target.make(seeds, seededRandom(mix(seed, index)));
  try {
    target[await check()]++;
  } catch (error) {
    failures.push({
      index,
      target: target.name,
      input: input.toString('hex'),
      error: `${(error as Error).stack}`,
    });
  }
}

const outcomes = targets.map(({ name, accepted, refused }) => ({ name, accepted, refused }));
parentPort?.postMessage({ outcomes, failures } satisfies FuzzReport);
