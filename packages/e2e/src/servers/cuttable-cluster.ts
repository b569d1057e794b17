import { freePort, startNats, type TestServer } from '@bgpls/testkit';
import { startRelay } from './relay.ts';

const NODES = [0, 1, 2];

export interface CuttableCluster {
  url: string;
  /** Named n0, n1 and n2. */
  servers: TestServer[];
  /** Cuts a node off from the other two. Its clients still reach it. When `silent`, the routes stay open. */
  isolate(node: number, silent?: boolean): void;
  /** Silences the routes between two nodes alone. */
  separate(one: number, other: number): void;
  mend(): void;
  stop(): Promise<void>;
}

/** Three NATS nodes, with a relay on each route. */
export async function startCuttableCluster(): Promise<CuttableCluster> {
  const routePorts = await Promise.all(NODES.map(() => freePort()));
  // The nodes tell each other of this address, and so cannot get round the relays.
  const deadEnd = await startRelay(0);
  deadEnd.cut();
  const links = await Promise.all(
    NODES.flatMap((from) =>
      NODES.filter((to) => to !== from).map(async (to) => ({
        from,
        to,
        relay: await startRelay(routePorts[to] as number),
      })),
    ),
  );
  const servers = await Promise.all(
    NODES.map((node) => {
      const routes = links
        .filter(({ from }) => from === node)
        .map(({ relay }) => `"nats://127.0.0.1:${relay.port}"`);
      const addresses = `listen: "127.0.0.1:${routePorts[node]}", advertise: "127.0.0.1:${deadEnd.port}"`;
      return startNats({
        config: `server_name: n${node}\ncluster { name: test, ${addresses}, routes: [${routes.join(', ')}] }`,
      });
    }),
  );
  return {
    url: servers.map(({ url }) => url).join(','),
    servers,
    isolate(node, silent): void {
      for (const { from, to, relay } of links) if (from === node || to === node) relay.cut(silent);
    },
    separate(...pair): void {
      for (const { from, to, relay } of links) if (pair.includes(from) && pair.includes(to)) relay.cut(true);
    },
    mend(): void {
      for (const { relay } of links) relay.mend();
    },
    async stop(): Promise<void> {
      await Promise.all(servers.map((server) => server.stop()));
      for (const relay of [deadEnd, ...links.map((link) => link.relay)]) relay.stop();
    },
  };
}
