import { pick, type Random } from '@bgpls/simulator';
import { LEASE_MS } from '@bgpls/store';
import { type TestProcess, type TestServer, waitFor } from '@bgpls/testkit';
import { Redis } from 'ioredis';
import type { Deployment } from './deployment.ts';
import { withJetStream } from './stream-replay.ts';

export interface Scene extends Deployment {
  nats: TestServer;
  redis: TestServer;
  random: Random;
}

export interface Fault {
  name: string;
  /** Two faults of one target do not overlap. */
  target: 'session' | 'rib' | 'gateway' | 'servers';
  /** Gives what undoes it. */
  inject(scene: Scene): Promise<() => unknown>;
}

export async function withRedis<Result>(
  url: string,
  use: (redis: Redis) => Promise<Result>,
): Promise<Result> {
  const redis = new Redis(url).on('error', () => {});
  try {
    return await use(redis);
  } finally {
    redis.disconnect();
  }
}

/** The churn makes at most 400 changes a second, so this many take longer than a lease. */
const PAST_THE_LEASE = (LEASE_MS / 1000 + 1.5) * 400;

function killAndPause(
  name: string,
  target: Fault['target'],
  victimOf: (scene: Scene) => TestProcess | TestServer,
): Fault[] {
  const kill = async (scene: Scene): Promise<() => unknown> => {
    const victim = victimOf(scene);
    await victim.kill();
    await scene.network.churned(scene.random(PAST_THE_LEASE));
    return () => victim.restart();
  };
  const pause = async (scene: Scene): Promise<() => unknown> => {
    const victim = victimOf(scene);
    await victim.pause();
    await scene.network.churned(PAST_THE_LEASE);
    return () => victim.resume();
  };
  return [
    { name: `kill ${name}`, target, inject: kill },
    { name: `pause ${name}`, target, inject: pause },
  ];
}

function once(name: string, act: (scene: Scene) => Promise<unknown>): Fault {
  return { name, target: 'servers', inject: (scene) => act(scene).then(() => () => {}) };
}

function generations({ redis }: Scene): Promise<number[]> {
  return withRedis(redis.url, async (client) => {
    const keys = await client.keys('bgpls:{p*}:meta');
    return Promise.all(keys.map(async (key) => Number(await client.hget(key, 'generation'))));
  });
}

/** The Loc-RIB may look right before the loss is noticed, so the fault lasts until every partition has started again. */
function wipe(name: string, patternOf: (scene: Scene) => string): Fault {
  const inject = async (scene: Scene): Promise<() => unknown> => {
    const before = await generations(scene);
    await withRedis(scene.redis.url, async (client) => client.del(await client.keys(patternOf(scene))));
    const isNew = (generation: number): boolean => generation > Math.max(...before);
    return () => waitFor(async () => (await generations(scene)).filter(isNew).length === before.length);
  };
  return { name, target: 'servers', inject };
}

/** Redis holds up the RIB service until NATS is frozen. The commits that follow are stored, and never published. */
async function losePublishes({ redis, nats, network }: Scene): Promise<() => unknown> {
  await redis.pause();
  await network.churned(200);
  await nats.pause();
  await redis.resume();
  await network.churned(200);
  await nats.kill();
  return () => nats.restart();
}

/** The frozen instance wakes up believing that it still has sessions which another one now feeds. */
async function abandonInstance({ sessions, bgpPorts, network }: Scene): Promise<() => unknown> {
  sessions[0]?.pause();
  const stranded = network.routers.filter(({ port }) => port === bgpPorts[0]);
  await Promise.all(stranded.map(({ peer }) => peer?.drop()));
  await waitFor(() => stranded.every(({ peer }) => peer?.isUp));
  await network.churned(PAST_THE_LEASE);
  return () => sessions[0]?.resume();
}

export const FAULTS: Fault[] = [
  ...killAndPause('a session instance', 'session', ({ random, sessions }) => pick(random, sessions)),
  ...killAndPause('a RIB instance', 'rib', ({ random, ribs }) => pick(random, ribs)),
  ...killAndPause('a gateway', 'gateway', ({ random, gateways }) => pick(random, gateways)),
  ...killAndPause('NATS', 'servers', ({ nats }) => nats),
  ...killAndPause('Redis', 'servers', ({ redis }) => redis),
  once("wipe NATS's data", ({ nats }) => nats.wipe()),
  once('delete a stream', ({ nats, random }) =>
    withJetStream(nats.url, ({ streams }) => streams.delete(pick(random, ['BGPLS_PEER', 'BGPLS_RIB']))),
  ),
  wipe('wipe the partitions', () => 'bgpls:{p*'),
  wipe('wipe the routes alone', ({ random }) => `bgpls:{p*}:${pick(random, ['loc', 'adj'])}:*`),
  { name: 'lose publishes after their commit', target: 'servers', inject: losePublishes },
  { name: 'move routers off a frozen instance', target: 'session', inject: abandonInstance },
];
