import { seededRandom } from '@bgpls/simulator';
import { freePort, GatewayClient, startService, type TestProcess, waitFor } from '@bgpls/testkit';
import type { Table } from './history.ts';
import { ModelNetwork } from './model-network.ts';

export const SPEAKER = 'faults';
const TABLE =
  'tables=bgp-linkstate:linkstate-address-family,bgp-linkstate:linkstate-subsequent-address-family';
export const LOC_RIB_TABLE = `/rests/data/bgp-rib:bgp-rib/rib=${SPEAKER}/loc-rib/${TABLE}`;
export const LOC_RIB = `${LOC_RIB_TABLE}/bgp-linkstate:linkstate-routes`;

export interface RestconfRoute {
  'prefix-descriptors': { 'ip-reachability-information': string };
  attributes: { 'prefix-attributes': { 'prefix-metric': number } };
  'bgpls:stale'?: unknown;
}

export interface DeploymentOptions {
  natsUrl: string;
  redisUrl: string;
  seed?: number;
  /** Of each service. */
  instances?: number;
  routers?: number;
  /** More variables for every service. */
  env?: Record<string, string>;
}

/** Several instances of each service as processes of their own, with a model network peering with them. */
export interface Deployment {
  sessions: TestProcess[];
  ribs: TestProcess[];
  gateways: TestProcess[];
  bgpPorts: number[];
  clients: GatewayClient[];
  /** The health ports' URLs. */
  health: { sessions: string[]; ribs: string[] };
  network: ModelNetwork;
  logs(): string;
  stop(): Promise<void>;
}

export async function readLocRib(gateway: GatewayClient): Promise<Table> {
  type Body = { 'bgp-linkstate:linkstate-routes': { 'linkstate-route': RestconfRoute[] } };
  const routes = (await gateway.json<Body>(LOC_RIB))['bgp-linkstate:linkstate-routes']['linkstate-route'];
  return tableOf(routes);
}

/** A stale route shows with a negative metric, so that it never equals the model's. */
export function tableOf(routes: RestconfRoute[]): Table {
  const table: Table = {};
  for (const route of routes) {
    const prefix = route['prefix-descriptors']['ip-reachability-information'];
    if (prefix in table) throw new Error(`${prefix} is listed twice`);
    table[prefix] = route.attributes['prefix-attributes']['prefix-metric'] * (route['bgpls:stale'] ? -1 : 1);
  }
  return table;
}

function urlOf(port: number): string {
  return `http://127.0.0.1:${port}`;
}

export async function startDeployment(options: DeploymentOptions): Promise<Deployment> {
  const { natsUrl, redisUrl, seed = 1, instances = 2, routers = 8 } = options;
  const env = { BGPLS_NATS: natsUrl, BGPLS_REDIS: redisUrl, ...options.env };
  const ports = (): Promise<number[]> => Promise.all(Array.from({ length: instances }, () => freePort()));
  const [bgpPorts, httpPorts, sessionHealth, ribHealth] = await Promise.all([
    ports(),
    ports(),
    ports(),
    ports(),
  ]);
  const start = (
    name: 'session' | 'rib' | 'gateway',
    args: (index: number) => string[],
  ): Promise<TestProcess[]> =>
    Promise.all(
      bgpPorts.map((_, index) =>
        startService(name, ['--instance', `${name}-${index}`, ...args(index)], { env }),
      ),
    );
  const [sessions, ribs, gateways] = await Promise.all([
    start('session', (index) => [
      '--bgp-bind',
      '127.0.0.1',
      '--bgp-port',
      `${bgpPorts[index]}`,
      '--health-port',
      `${sessionHealth[index]}`,
    ]),
    start('rib', (index) => ['--health-port', `${ribHealth[index]}`]),
    start('gateway', (index) => ['--http-port', `${httpPorts[index]}`]),
  ]);
  const processes = [...sessions, ...ribs, ...gateways];
  const clients = httpPorts.map((port) => new GatewayClient(urlOf(port)));
  const network = new ModelNetwork(routers, bgpPorts, seededRandom(seed));
  await clients[0]?.addSpeaker(SPEAKER);
  for (const { address } of network.routers) await clients.at(-1)?.addNeighbor(SPEAKER, address);
  network.connect();
  await waitFor(() => network.routers.every(({ peer }) => peer));
  return {
    sessions,
    ribs,
    gateways,
    bgpPorts,
    clients,
    health: { sessions: sessionHealth.map(urlOf), ribs: ribHealth.map(urlOf) },
    network,
    logs: () => processes.map((process) => process.logs()).join('\n'),
    async stop(): Promise<void> {
      network.stop();
      await Promise.all(processes.map((process) => process.kill()));
    },
  };
}
