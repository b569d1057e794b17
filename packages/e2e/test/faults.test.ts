import { eventually, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { assertFollows } from '../src/faults/convergence.ts';
import { FAULTS, faultsFor } from '../src/faults/fault-kinds.ts';
import { Follower } from '../src/faults/follower.ts';
import { History } from '../src/faults/history.ts';
import { AREAS } from '../src/faults/model-network.ts';
import { playRound } from '../src/faults/rounds.ts';
import { startScene } from '../src/faults/scene.ts';
import { withJetStream } from '../src/faults/stream-replay.ts';

const TIMEOUT = { timeout: 400_000 };

async function play(seed, layout, faults) {
  const scene = await startScene(seed, layout);
  onTestFinished(() => scene.stop());
  for (const fault of faults) await playRound(scene, { faults: [fault], quiet: true });
  const areas = scene.oneArea.events.flatMap((event) => event.route?.decoded.nlri.local.ospfAreaId ?? []);
  expect(new Set(areas)).toEqual(new Set([AREAS[1]]));
  return scene;
}

// The seeds share out the kinds of fault. `npm run faults` draws them at random, and lets them overlap.
test.for([1, 2, 3])(
  'seed %i: no old answer passes for fresh, and every copy heals',
  TIMEOUT,
  async (seed) => {
    const share = faultsFor('single').filter((_, index) => index % 3 === seed % 3);
    const { network, natsUrl, whole, witness } = await play(seed, 'single', share);
    for (const { answers } of Object.values(witness.tallies)) expect(answers).toBeGreaterThan(10);
    // Without the marks, these would have failed the round.
    expect(witness.tallies.client.behind).toBeGreaterThan(0);

    // The stream moves past a client that is away.
    const absent = new Follower(natsUrl).join();
    onTestFinished(() => absent.leave());
    await waitFor(() => absent.synced);
    await absent.leave();
    await withJetStream(natsUrl, ({ streams }) => streams.update('BGPLS_RIB', { max_msgs: 10 }));
    network.startChurn();
    await network.churned(300);
    network.stopChurn();
    absent.join();
    await eventually(() => assertFollows(absent, network.expected()));
    expect(absent.events[0]).toEqual({
      type: 'out-of-date',
      reason: 'the stream no longer holds all changes',
    });
    expect(absent.events.length).toBeLessThan(310);
    await eventually(() => assertFollows(whole, network.expected()));
  },
);

test('the same holds through partitions inside a NATS cluster', TIMEOUT, async () => {
  await play(
    4,
    'cluster',
    FAULTS.filter(({ layout }) => layout === 'cluster'),
  );
});

test('an answer is dated by what each router had sent', () => {
  const history = new History(2);
  history.record('p', 0, { localPref: 100, metric: 1 }, 0);
  history.record('p', 1, { localPref: 101, metric: 2 }, 10);
  history.record('p', 1, undefined, 20);
  history.record('p', 0, undefined, 30);
  const possible = (from, to) =>
    [undefined, 1, 2, 3].filter(
      (metric) => history.unexplained(metric ? { p: metric } : {}, from, to).length === 0,
    );
  expect(possible(1, 9)).toEqual([1]);
  expect(possible(11, 19)).toEqual([2]);
  expect(possible(11, 21)).toEqual([1, 2]);
  expect(possible(21, 31)).toEqual([undefined, 1]);
  expect(possible(31, 40)).toEqual([undefined]);
  expect(history.unexplained({ other: 1 }, 31, 40)).toEqual(['other']);
});
