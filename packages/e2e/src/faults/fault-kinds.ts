import { ok } from 'node:assert';
import { pick, SimulatedPeer } from '@bgpls/simulator';
import { type GatewayClient, type TestProcess, type TestServer, waitFor } from '@bgpls/testkit';
import { redisCommand, withRedis } from '../servers/redis-client.ts';
import { SPEAKER } from './deployment.ts';
import type { Layout, Scene } from './scene.ts';
import { withJetStream } from './stream-replay.ts';

type Repair = () => unknown;

export interface Fault {
  name: string;
  /** Two faults of one target do not overlap. */
  target: 'session' | 'rib' | 'gateway' | 'servers';
  /** Set when it needs that layout. */
  layout?: Layout;
  /** `sessionsSpared` says that no other fault of the round may end a BGP session. */
  inject(scene: Scene, sessionsSpared: boolean): Promise<Repair>;
}

/** Longer than a lease, and than the 5 s after which an answer must be marked. */
const LONG_MS = 6000;
const NEWCOMER = '127.0.0.200';

function killAndPause(
  name: string,
  target: Fault['target'],
  victimOf: (scene: Scene) => TestProcess | TestServer,
): Fault[] {
  const kill = async (scene: Scene): Promise<Repair> => {
    const victim = victimOf(scene);
    await victim.kill();
    await scene.network.churnFor(scene.random(LONG_MS));
    return () => victim.restart();
  };
  const pause = async (scene: Scene): Promise<Repair> => {
    const victim = victimOf(scene);
    await victim.pause();
    await scene.network.churnFor(LONG_MS);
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
  return withRedis(redis.master.url, async (client) => {
    const keys = await client.keys('bgpls:{p*}:meta');
    return Promise.all(keys.map(async (key) => Number(await client.hget(key, 'generation'))));
  });
}

/** The Loc-RIB may look right before the loss is noticed, so the fault lasts until every partition has started again. */
function wipe(name: string, patternOf: (scene: Scene) => string): Fault {
  const inject = async (scene: Scene): Promise<Repair> => {
    const before = await generations(scene);
    await withRedis(scene.redis.master.url, async (client) =>
      client.del(await client.keys(patternOf(scene))),
    );
    const isNew = (generation: number): boolean => generation > Math.max(...before);
    return () => waitFor(async () => (await generations(scene)).filter(isNew).length === before.length);
  };
  return { name, target: 'servers', inject };
}

/** As an `allkeys` policy does. The fault lasts until the owners have compared their tables with their counts. */
async function evictKeys({ redis, network, random }: Scene): Promise<Repair> {
  await withRedis(redis.master.url, async (client) => {
    const share = 2 + random(8);
    const keys = (await client.keys('bgpls:*')).sort().filter(() => random(share) === 0);
    if (keys.length > 0) await client.del(keys);
  });
  await network.churnFor(LONG_MS);
  return () => {};
}

/** Redis holds up the RIB service until NATS is frozen. The commits that follow are stored, and never published. */
async function losePublishes({ redis, nats, network }: Scene): Promise<Repair> {
  await redis.master.pause();
  await network.churnFor(500);
  await nats.pause();
  await redis.master.resume();
  await network.churnFor(500);
  await nats.kill();
  return () => nats.restart();
}

/** The frozen instance wakes up believing that it still has sessions which another one now feeds. */
async function abandonInstance({ sessions, bgpPorts, network }: Scene): Promise<Repair> {
  sessions[0]?.pause();
  const stranded = network.routers.filter(({ port }) => port === bgpPorts[0]);
  await Promise.all(stranded.map(({ peer }) => peer?.drop()));
  await waitFor(() => stranded.every(({ peer }) => peer?.isUp));
  await network.churnFor(LONG_MS);
  return () => sessions[0]?.resume();
}

/** The routers stay away for a while, and their routes must go. */
async function losePeers({ network, random }: Scene): Promise<Repair> {
  const lost = network.routers.slice(random(3));
  for (const router of lost) router.offline = true;
  await Promise.all(lost.map(({ peer }) => peer?.drop()));
  await network.churnFor(LONG_MS);
  return () => {
    for (const router of lost) router.offline = false;
  };
}

async function demote({ redis, network, random }: Scene): Promise<Repair> {
  await redis.demote();
  await network.churnFor(random(2) * LONG_MS);
  return () => redis.moveAddress();
}

async function fillRedis({ redis, network }: Scene): Promise<Repair> {
  await redisCommand(redis.master, 'CONFIG', 'SET', 'maxmemory', 1);
  await network.churnFor(LONG_MS);
  return () => redisCommand(redis.master, 'CONFIG', 'SET', 'maxmemory', 0);
}

/** Gives the status of the first gateway that answers. Another fault may have hit one of them. */
function askAnyGateway({ clients }: Scene, path: string, method: string, body?: object): Promise<number> {
  let turn = 0;
  return waitFor(async () => {
    const gateway = clients[turn++ % clients.length] as GatewayClient;
    const { status } = await gateway.request(gateway.bgpPath(SPEAKER) + path, {
      method,
      body,
      signal: AbortSignal.timeout(2000),
    });
    return status < 500 && status;
  });
}

/** The failover loses routes, leases, and the write that added a neighbour whose session is up. */
async function rollBack(scene: Scene, sessionsSpared: boolean): Promise<Repair> {
  const { redis, network, bgpPorts, random } = scene;
  await redis.stopReplication();
  const path = `/neighbors/neighbor=${NEWCOMER}`;
  const neighbor = {
    'neighbor-address': NEWCOMER,
    transport: { config: { 'passive-mode': true } },
    'afi-safis': { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] },
  };
  ok((await askAnyGateway(scene, path, 'PUT', { neighbor: [neighbor] })) < 300, 'the neighbour was refused');
  const connect = (): Promise<SimulatedPeer> =>
    SimulatedPeer.connect({ port: bgpPorts[0] as number, localAddress: NEWCOMER });
  const peer = sessionsSpared ? await waitFor(connect) : undefined;
  await peer?.endOfRib();
  await network.churnFor(random(LONG_MS));
  await redis.failOver();
  return async () => {
    const stored = (): Promise<string> =>
      redisCommand(redis.master, 'HGET', 'bgpls:{control}:config', 'document');
    await waitFor(async () => (await stored()).includes(NEWCOMER), {
      what: 'the lost neighbour to be restored',
    });
    ok(peer?.isUp ?? true, "the rollback ended the new neighbour's session");
    await askAnyGateway(scene, path, 'DELETE');
    await peer?.drop();
  };
}

/** The node's clients still reach it. */
function isolateNode(name: string, silent: boolean): Fault {
  const inject = async ({ cluster, network, random }: Scene): Promise<Repair> => {
    cluster?.isolate(random(cluster.servers.length), silent);
    await network.churnFor(LONG_MS + random(LONG_MS));
    return () => cluster?.mend();
  };
  return { name, target: 'servers', layout: 'cluster', inject };
}

function needing(layout: Layout, faults: Fault[]): Fault[] {
  return faults.map((fault) => ({ ...fault, layout }));
}

export const FAULTS: Fault[] = [
  ...killAndPause('a session instance', 'session', ({ random, sessions }) => pick(random, sessions)),
  ...killAndPause('a RIB instance', 'rib', ({ random, ribs }) => pick(random, ribs)),
  ...killAndPause('a gateway', 'gateway', ({ random, gateways }) => pick(random, gateways)),
  ...killAndPause('Redis', 'servers', ({ redis }) => redis.master),
  ...needing('single', [
    ...killAndPause('NATS', 'servers', ({ nats }) => nats),
    once("wipe NATS's data", ({ nats }) => nats.wipe()),
    once('delete a stream', ({ nats, random }) =>
      withJetStream(nats.url, ({ streams }) => streams.delete(pick(random, ['BGPLS_PEER', 'BGPLS_RIB']))),
    ),
    { name: 'lose publishes after their commit', target: 'servers', inject: losePublishes },
  ]),
  wipe('wipe the partitions', () => 'bgpls:{p*'),
  wipe('wipe the routes alone', ({ random }) => `bgpls:{p*}:${pick(random, ['loc', 'adj'])}:*`),
  { name: 'evict keys at random', target: 'servers', inject: evictKeys },
  { name: 'move routers off a frozen instance', target: 'session', inject: abandonInstance },
  { name: 'lose many peers at once', target: 'session', inject: losePeers },
  { name: 'demote Redis', target: 'servers', inject: demote },
  { name: 'roll Redis back', target: 'servers', inject: rollBack },
  { name: 'fill Redis', target: 'servers', inject: fillRedis },
  isolateNode('cut a NATS node off', false),
  isolateNode('cut a NATS node off silently', true),
];

export function faultsFor(layout: Layout): Fault[] {
  return FAULTS.filter((fault) => (fault.layout ?? layout) === layout);
}
