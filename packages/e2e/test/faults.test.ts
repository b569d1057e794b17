import { pick, seededRandom } from '@bgpls/simulator';
import { eventually, startNats, startRedis, waitFor } from '@bgpls/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { assertFollows, converges } from '../src/faults/convergence.ts';
import { startDeployment } from '../src/faults/deployment.ts';
import { FAULTS } from '../src/faults/fault-kinds.ts';
import { Follower } from '../src/faults/follower.ts';
import { AREAS } from '../src/faults/model-network.ts';
import { withJetStream } from '../src/faults/stream-replay.ts';

// By default the seeds share out the kinds of fault. FAULT_COUNT gives each seed that many, drawn at random.
const SEEDS = (process.env.FAULT_SEEDS ?? '1,2,3').split(',').map(Number);
const COUNT = Number(process.env.FAULT_COUNT ?? 0);

function plan(seed, random) {
  const faults = COUNT
    ? Array.from({ length: COUNT }, () => pick(random, FAULTS))
    : FAULTS.filter((_, index) => index % 3 === seed % 3);
  const rounds = [];
  for (const fault of faults) {
    const last = rounds.at(-1);
    const overlaps = COUNT && last?.length === 1 && last[0].target !== fault.target && random(3) > 0;
    if (overlaps) last.push(fault);
    else rounds.push([fault]);
  }
  return rounds;
}

test.for(SEEDS)(
  'seed %i: every copy equals the model after each fault',
  { timeout: 300_000 + COUNT * 60_000 },
  async (seed) => {
    const [nats, redis] = await Promise.all([startNats(), startRedis()]);
    onTestFinished(() => Promise.all([nats.stop(), redis.stop()]));
    const deployment = await startDeployment({ natsUrl: nats.url, redisUrl: redis.url, seed });
    onTestFinished(() => deployment.stop());
    const { network } = deployment;
    const random = seededRandom(seed + 1000);
    const scene = { ...deployment, nats, redis, random };

    network.startChurn();
    await network.churned(100);
    const [whole, oneArea, absent] = [undefined, { area: AREAS[1] }, undefined].map((filter) =>
      new Follower(nats.url, filter).join(),
    );
    onTestFinished(() => Promise.all([whole, oneArea, absent].map((follower) => follower.leave())));

    await waitFor(() => whole.synced);
    network.stopChurn();
    let generation = await converges(deployment, nats.url);

    for (const faults of plan(seed, random)) {
      const name = faults.map((fault) => fault.name).join(' + ');
      const before = { sessions: network.sessions, generation };
      network.startChurn();
      await network.churned(100);
      const repairs = await Promise.all(faults.map((fault) => fault.inject(scene)));
      // Later changes would paper over what a process does wrong as it wakes, so most rounds end the churn first.
      const quiet = !COUNT || random(3) > 0;
      if (quiet) network.stopChurn();
      await Promise.all(repairs.map((repair) => repair()));
      if (!quiet) await network.churned(400);
      network.stopChurn();

      const start = performance.now();
      try {
        await converges(deployment, nats.url);
        await eventually(() => assertFollows(whole, network.expected()));
        await eventually(() => assertFollows(oneArea, network.expected(AREAS[1])));
        // A wrong write may come just after the table has looked right.
        generation = await converges(deployment, nats.url);
      } catch (error) {
        throw new Error(
          `after "${name}": ${error.message}\n${deployment.logs().split('\n').sort().slice(-80).join('\n')}`,
        );
      }
      if (COUNT) console.log(`${name}: equal after ${Math.round(performance.now() - start)} ms`);
      if (faults.every(({ target }) => target !== 'session'))
        expect(network.sessions, name).toBe(before.sessions);
      // A rebuild would hide a wrong write, and only a server's fault can call for one.
      if (faults.every(({ target }) => target !== 'servers'))
        expect(generation, `a partition was rebuilt after "${name}"`).toBe(before.generation);
    }

    const areas = oneArea.events.flatMap((event) => event.route?.decoded.nlri.local.ospfAreaId ?? []);
    expect(new Set(areas)).toEqual(new Set([AREAS[1]]));

    // The stream moves past a client that is away.
    await eventually(() => assertFollows(absent, network.expected()));
    await absent.leave();
    await withJetStream(nats.url, ({ streams }) => streams.update('BGPLS_RIB', { max_msgs: 10 }));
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
