import { decodedBytes, openBus, peerSubject, ribChangesCodec, ribSubject } from '@bgpls/bus';
import { subscribe } from '@bgpls/client';
import { encodeRoute, locateNlri } from '@bgpls/linkstate';
import { referenceWorkload } from '@bgpls/simulator';
import { waitFor } from '@bgpls/testkit';
import { expect, test } from 'vitest';
import { parsePosition } from '../../client/src/position.ts';
import { withJetStream } from '../src/faults/stream-replay.ts';
import { startCuttableCluster } from '../src/servers/cuttable-cluster.ts';
import { recordingLog } from '../src/servers/recording-log.ts';

const LIMITS = { bytes: 2 ** 20, ageSeconds: 60, replicas: 3 };

const nodeOf = ({ cluster }) => Number(cluster.leader.slice(1));

async function startWithStreams(ledStream, onTestFinished) {
  const cluster = await startCuttableCluster();
  onTestFinished(() => cluster.stop());
  const maker = await openBus({ url: cluster.url }, recordingLog().log);
  onTestFinished(() => maker.close());
  for (const stream of [maker.peerStream, maker.ribStream])
    await waitFor(async () => (await stream.find()) ?? stream.create(LIMITS));
  const leader = await waitFor(() =>
    withJetStream(cluster.url, async ({ streams }) => nodeOf(await streams.info(ledStream))),
  );
  return { cluster, leader };
}

/** Plays a RIB service with one empty partition. Gives a function that publishes a route, and gives its sequence. */
async function playRib(url, onTestFinished) {
  const bus = await openBus({ url }, recordingLog().log);
  const mark = { partition: 0, generation: 1, speaker: 'a' };
  bus.serveSnapshots(async () => ({ ...mark, version: 0, partitionCount: 1, routes: [], nextCursor: '' }));
  const status = { partitionCount: 1, partitions: [{ ...mark, current: true, lagMs: 0, problem: '' }] };
  const announcing = setInterval(() => bus.announceStatus(status), 200);
  onTestFinished(() => {
    clearInterval(announcing);
    return bus.close();
  });
  const { nlri, attributes } = encodeRoute([...referenceWorkload({ routers: 2 })][0]);
  const routes = [{ nlri, attributes, decoded: decodedBytes(nlri, attributes, {}) }];
  const subject = ribSubject({ speaker: 'a', ...locateNlri(nlri) }, 0);
  return () => bus.ribStream.publish(subject, ribChangesCodec.encode({ ...mark, version: 1, routes }), 'one');
}

test.concurrent.for([
  { node: "the stream's leader", step: 0, silent: true },
  { node: 'a follower', step: 1, silent: false },
])(
  'a service reports and leaves $node that is cut off from its cluster',
  async (fault, { onTestFinished }) => {
    const { cluster, leader } = await startWithStreams('BGPLS_PEER', onTestFinished);
    const node = (leader + fault.step) % 3;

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

test.concurrent('a subscriber misses no change that the replica it reads from has yet to get', async ({
  expect,
  onTestFinished,
}) => {
  const { cluster, leader } = await startWithStreams('BGPLS_RIB', onTestFinished);
  const [behind, between] = [(leader + 1) % 3, (leader + 2) % 3];
  const { url } = cluster.servers[between];
  const publish = await playRib(url, onTestFinished);
  const consumers = () => withJetStream(url, ({ consumers }) => consumers.list('BGPLS_RIB').next());

  // NATS chooses the node of a consumer at random.
  const { subscription, events } = await waitFor(async () => {
    const known = (await consumers()).map(({ name }) => name);
    const [subscription, events] = [subscribe({ url }), []];
    onTestFinished(() => subscription.close());
    void (async () => {
      for await (const { type } of subscription) events.push(type);
    })();
    await waitFor(() => events.includes('synced'));
    const nodes = (await consumers()).filter(({ name }) => !known.includes(name)).map(nodeOf);
    return `${nodes}` === `${behind}` ? { subscription, events } : subscription.close();
  });

  cluster.separate(leader, behind);
  const sequence = await waitFor(publish);
  let furthest = 0;
  await waitFor(() => {
    if (events.includes('route')) return true;
    furthest = parsePosition(subscription.position, ribSubject({})).sequence;
    if (subscription.outOfDate) cluster.mend();
    return furthest >= sequence;
  });
  expect(furthest).toBeLessThan(sequence);
});
