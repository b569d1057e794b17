import { openBus, peerSubject } from '@bgpls/bus';
import { waitFor } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { withJetStream } from '../src/faults/stream-replay.ts';
import { startCuttableCluster } from '../src/servers/cuttable-cluster.ts';
import { recordingLog } from '../src/servers/recording-log.ts';

const LIMITS = { bytes: 2 ** 20, ageSeconds: 60, replicas: 3 };

test.concurrent.for([
  { node: "the stream's leader", step: 0, silent: true },
  { node: 'a follower', step: 1, silent: false },
])(
  'a service reports and leaves $node that is cut off from its cluster',
  async (fault, { onTestFinished }) => {
    const cluster = await startCuttableCluster();
    onTestFinished(() => cluster.stop());
    const maker = await openBus({ url: cluster.url }, recordingLog().log);
    onTestFinished(() => maker.close());
    for (const stream of [maker.peerStream, maker.ribStream])
      await waitFor(async () => (await stream.find()) ?? stream.create(LIMITS));
    const leader = await waitFor(() =>
      withJetStream(cluster.url, async ({ streams }) => (await streams.info('BGPLS_PEER')).cluster.leader),
    );
    const node = (Number(leader.slice(1)) + fault.step) % 3;

    // It is given this node alone, and learns of the others from it.
    const problems = [];
    const log = { info() {}, warn: () => problems.push(bus.problem()) };
    const bus = await openBus({ url: cluster.servers[node].url }, log);
    onTestFinished(() => bus.close());
    const publishes = () => waitFor(() => bus.peerStream.publish(peerSubject(0, 'a', 'b'), Buffer.from('x')));
    await publishes();

    cluster.isolate(node, fault.silent);
    const problem = `127.0.0.1:${cluster.servers[node].port} is cut off from its cluster`;
    await waitFor(() => problems.join().includes(problem));
    await waitFor(() => !bus.problem());
    expect(await publishes()).toBeGreaterThan(1);
  },
);
