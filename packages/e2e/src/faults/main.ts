// npm run faults -- [--seed 1] [--count 100] [--cluster] [--rate 400] [--only TEXT]
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { parseArgs } from 'node:util';
import { errorMessage } from '@bgpls/runtime/base';
import { seededRandom } from '@bgpls/simulator';
import { faultsFor } from './fault-kinds.ts';
import { drawRounds, nameOf, playRound } from './rounds.ts';
import { type Scene, startScene } from './scene.ts';
import { SOURCES } from './witness.ts';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '100' },
    cluster: { type: 'boolean', default: false },
    rate: { type: 'string', default: '400' },
    only: { type: 'string', default: '' },
  },
});
const [seed = 0, count = 0, rate = 0] = [values.seed, values.count, values.rate].map(Number);
const layout = values.cluster ? 'cluster' : 'single';
const kinds = faultsFor(layout).filter(({ name }) => name.includes(values.only));
if (kinds.length === 0 || !Number.isInteger(seed) || !(count > 0) || !(rate > 0)) {
  console.error('--seed, --count and --rate take numbers, and --only a part of the name of a fault');
  process.exit(2);
}

const scenes: Scene[] = [];
const healing: number[] = [];
const done = { faults: 0, pairs: 0, failedRounds: 0 };
// The routers and the witness run in this process, so a failure beside a long stall of its own may be the machine's.
const stalls = monitorEventLoopDelay();
stalls.enable();
let stopping = false;
for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => {
    stopping = true;
  });

let scene: Scene | undefined;
for (const round of drawRounds(kinds, count, seededRandom(seed + 2000))) {
  if (stopping) break;
  if (!scene) {
    scene = await startScene(seed + 10_000 * scenes.length, layout);
    scenes.push(scene);
  }
  done.faults += round.faults.length;
  done.pairs += round.faults.length - 1;
  stalls.reset();
  try {
    healing.push(await playRound(scene, round, rate));
    console.log(`${done.faults} ${nameOf(round)}: equal after ${Math.round(healing.at(-1) ?? 0)} ms`);
  } catch (error) {
    done.failedRounds++;
    console.log(
      `${done.faults} FAILED (longest stall ${Math.round(stalls.max / 1e6)} ms) ${errorMessage(error)}`,
    );
    // The rest of the run gets a fresh deployment.
    await scene.stop();
    scene = undefined;
  }
}
await scene?.stop();

healing.sort((a, b) => a - b);
const [median, longest] = [healing[healing.length >> 1], healing.at(-1)].map((ms) => Math.round(ms ?? 0));
console.log(
  `${done.faults} faults, ${done.pairs} pairs of them overlapping; ${done.failedRounds} rounds failed`,
);
console.log(`equal to the model ${median} ms after the repair at the median, and ${longest} ms at most`);
for (const source of SOURCES) {
  const [answers, behind, unmarked] = (['answers', 'behind', 'unmarked'] as const).map((what) =>
    scenes.reduce((sum, { witness }) => sum + witness.tallies[source][what], 0),
  );
  console.log(`${source}: ${answers} answers, ${behind} over 5 s behind, ${unmarked} of those unmarked`);
}
process.exit(done.failedRounds > 0 ? 1 : 0);
