import { freePort, startNats, startRedis, type TestServer, waitFor } from '@bgpls/testkit';
import { redisCommand } from './redis-client.ts';

export interface ServerGroup {
  url: string;
  servers: TestServer[];
}

const CLUSTER_SLOTS = 16384;
const MASTERS = 3;

function freePorts(count: number): Promise<number[]> {
  return Promise.all(Array.from({ length: count }, () => freePort()));
}

export async function startNatsCluster(): Promise<ServerGroup> {
  const routePorts = await freePorts(3);
  const routes = routePorts.map((port) => `"nats://127.0.0.1:${port}"`).join(', ');
  const servers = await Promise.all(
    routePorts.map((port, index) =>
      startNats({
        config: `server_name: n${index}\ncluster { name: test, listen: "127.0.0.1:${port}", routes: [${routes}] }`,
      }),
    ),
  );
  return { servers, url: servers.map(({ url }) => url).join(',') };
}

export function replicaIsInStep(replica: TestServer): Promise<true> {
  return waitFor(async () =>
    (await redisCommand(replica, 'INFO', 'replication')).includes('master_link_status:up'),
  );
}

/** Three masters, and then a replica of each. */
export async function startRedisCluster(): Promise<ServerGroup> {
  const busPorts = await freePorts(2 * MASTERS);
  const settings = 'cluster-enabled yes\ncluster-node-timeout 2000\nrepl-diskless-sync-delay 0';
  const servers = await Promise.all(
    busPorts.map((port) => startRedis({ config: `${settings}\ncluster-port ${port}` })),
  );
  const firstSlot = (master: number): number => Math.floor((master * CLUSTER_SLOTS) / MASTERS);
  for (const [index, server] of servers.entries()) {
    if (index < MASTERS)
      await redisCommand(server, 'CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    for (const [other, { port }] of servers.slice(0, index).entries()) {
      await redisCommand(server, 'CLUSTER', 'MEET', '127.0.0.1', port, busPorts[other] as number);
    }
  }
  await Promise.all(
    servers.slice(MASTERS).map(async (replica, index) => {
      const master = await redisCommand(servers[index] as TestServer, 'CLUSTER', 'MYID');
      await waitFor(() => redisCommand(replica, 'CLUSTER', 'REPLICATE', master));
      await replicaIsInStep(replica);
    }),
  );
  for (const server of servers) {
    await waitFor(async () => (await redisCommand(server, 'CLUSTER', 'INFO')).includes('cluster_state:ok'));
    await waitFor(
      async () => (await redisCommand(server, 'CLUSTER', 'NODES')).match(/slave/g)?.length === MASTERS,
    );
  }
  return { servers, url: `redis+cluster://${servers.map(({ port }) => `127.0.0.1:${port}`).join(',')}` };
}

/** A master, its replica, and one Sentinel. */
export async function startRedisWithSentinel(): Promise<ServerGroup> {
  const master = await startRedis({ config: 'repl-diskless-sync-delay 0' });
  const replica = await startRedis({ config: `replicaof 127.0.0.1 ${master.port}` });
  await replicaIsInStep(replica);
  const config = `sentinel monitor main 127.0.0.1 ${master.port} 1\nsentinel down-after-milliseconds main 2000`;
  const sentinel = await startRedis({ sentinel: true, config });
  await waitFor(async () =>
    (await redisCommand(sentinel, 'SENTINEL', 'REPLICAS', 'main')).includes('master-link-status,ok'),
  );
  return { servers: [master, replica, sentinel], url: `redis+sentinel://127.0.0.1:${sentinel.port}/main` };
}
