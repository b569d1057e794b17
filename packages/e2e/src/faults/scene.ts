import { type Random, seededRandom } from '@bgpls/simulator';
import { startNats, type TestServer, waitFor } from '@bgpls/testkit';
import { type CuttableCluster, startCuttableCluster } from '../servers/cuttable-cluster.ts';
import { RedisPair } from '../servers/redis-pair.ts';
import { converges } from './convergence.ts';
import { type Deployment, startDeployment } from './deployment.ts';
import { Follower } from './follower.ts';
import { AREAS } from './model-network.ts';
import { Witness } from './witness.ts';

/** One NATS server, or three. */
export type Layout = 'single' | 'cluster';

/** All that faults are done to, and those who watch. */
export interface Scene extends Deployment {
  natsUrl: string;
  /** The only NATS server, or the first of the cluster. */
  nats: TestServer;
  cluster: CuttableCluster | undefined;
  redis: RedisPair;
  random: Random;
  whole: Follower;
  oneArea: Follower;
  witness: Witness;
  /** The newest generation of any partition when the copies last agreed. */
  generation: number;
}

export async function startScene(seed: number, layout: Layout): Promise<Scene> {
  const closers: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    const cluster = layout === 'cluster' ? await startCuttableCluster() : undefined;
    const nats = cluster?.servers[0] ?? (await startNats());
    closers.push(() => (cluster ?? nats).stop());
    const redis = await RedisPair.start();
    closers.push(() => redis.stop());
    const natsUrl = (cluster ?? nats).url;
    const env = { BGPLS_NATS_REPLICAS: `${cluster?.servers.length ?? 1}` };
    const deployment = await startDeployment({ natsUrl, redisUrl: redis.url, seed, env });
    closers.push(() => deployment.stop());

    // The followers' snapshots are taken under churn.
    const { network, clients } = deployment;
    network.startChurn();
    await network.churned(100);
    const [whole, oneArea] = [new Follower(natsUrl).join(), new Follower(natsUrl, { area: AREAS[1] }).join()];
    closers.push(() => Promise.all([whole.leave(), oneArea.leave()]));
    await waitFor(() => whole.synced);
    network.stopChurn();
    const generation = await converges(deployment, natsUrl);
    const witness = new Witness(network.history, whole, clients);
    closers.push(() => witness.stop());
    const random = seededRandom(seed + 1000);
    return {
      ...deployment,
      natsUrl,
      nats,
      cluster,
      redis,
      random,
      whole,
      oneArea,
      witness,
      generation,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
