// npm run faults -- [--seed 1] [--count 100] [--cluster] [--rate 400] [--only TEXT]
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { parseArgs } from 'node:util';
import { errorMessage } from '@bgpls/runtime/base';
import { seededRandom } from '@bgpls/simulator';
import { faultsFor } from './fault-kinds.ts';
import { drawRounds, nameOf, playRound, type Round } from './rounds.ts';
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
/** Each round's milliseconds of healing, which a failed round lacks. */
const played: { round: Round; healingMs?: number }[] = [];
let faults = 0;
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
  faults += round.faults.length;
  stalls.reset();
  try {
    const healingMs = Math.round(await playRound(scene, round, rate));
    played.push({ round, healingMs });
    console.log(`${faults} ${nameOf(round)}: equal after ${healingMs} ms`);
  } catch (error) {
    played.push({ round });
    console.log(`${faults} FAILED (longest stall ${Math.round(stalls.max / 1e6)} ms) ${errorMessage(error)}`);
    // The rest of the run gets a fresh deployment.
    await scene.stop();
    scene = undefined;
  }
}
await scene?.stop();

function summary(rounds: typeof played): string {
  const times = rounds.flatMap(({ healingMs }) => healingMs ?? []).sort((a, b) => a - b);
  const healing = `; equal after ${times[times.length >> 1]} ms at the median, and ${times.at(-1)} ms at most`;
  return `${rounds.length} rounds, ${rounds.length - times.length} failed${times.length > 0 ? healing : ''}`;
}

for (const kind of kinds)
  console.log(`${kind.name}: ${summary(played.filter(({ round }) => round.faults.includes(kind)))}`);
console.log(`${faults} faults in ${summary(played)}`);
for (const source of SOURCES) {
  const [answers, behind, unmarked] = (['answers', 'behind', 'unmarked'] as const).map((what) =>
    scenes.reduce((sum, { witness }) => sum + witness.tallies[source][what], 0),
  );
  console.log(`${source}: ${answers} answers, ${behind} over 5 s behind, ${unmarked} of those unmarked`);
}
process.exit(played.some(({ healingMs }) => healingMs === undefined) ? 1 : 0);
