import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { type BusSettings, openBus } from '@bgpls/bus';
import { importDocument, resolveConfig } from '@bgpls/config';
import { isHistoryBlank, writeSimulatedPast } from '@bgpls/history/simulated';
import {
  errorMessage,
  RateLimitedLog,
  type RunningService,
  type ServiceContext,
  UserError,
} from '@bgpls/runtime';
import { generateNetwork, runDemoFeed, runDemoPccs } from '@bgpls/simulator';
import { openStore, type StoreSettings } from '@bgpls/store';
import { editConfig, untilDone } from './configure.ts';
import { DEMO_SPEAKER, DEMO_TOPOLOGY } from './names.ts';

const LINK_STATE = { 'afi-safis': { 'afi-safi': [{ 'afi-safi-name': 'LINKSTATE' }] } };

interface DemoTargets {
  host: string;
  port: number;
  redis: StoreSettings;
  /** Without it, the demo has no simulated past. */
  nats?: BusSettings;
  pce?: { host: string; port: number; password?: string };
}

/** The address by which the collector at `host` will know the simulated router. */
async function sourceAddress(host: string, port: number): Promise<string> {
  const { address, family } = await lookup(host).catch((error: unknown) => {
    throw new UserError(`cannot find the session service: ${errorMessage(error)}`);
  });
  // This leaves the low addresses to the user's own peers. Other systems have only 127.0.0.1.
  if (address.startsWith('127.') && process.platform === 'linux') return '127.0.0.254';
  // Connecting a UDP socket sends nothing, but makes the kernel choose a source.
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  socket.connect(port, address);
  await once(socket, 'connect');
  const source = socket.address().address;
  socket.close();
  return source;
}

function withDemo(stored: unknown, neighbor: string): unknown {
  // A speaker of that name keeps its identity: the simulated router takes whatever AS it meets.
  const exists = resolveConfig(stored).speakers.some(({ name }) => name === DEMO_SPEAKER);
  const bgp = {
    global: exists ? undefined : { config: { 'router-id': '192.0.2.2', as: 65000 }, ...LINK_STATE },
    neighbors: {
      neighbor: [
        { 'neighbor-address': neighbor, transport: { config: { 'passive-mode': true } }, ...LINK_STATE },
      ],
    },
  };
  const protocols = { protocol: [{ identifier: 'BGP', name: DEMO_SPEAKER, bgp }] };
  const topology = {
    'topology-id': DEMO_TOPOLOGY,
    'topology-types': { 'bgp-linkstate-topology': {} },
    'rib-id': DEMO_SPEAKER,
  };
  const document = {
    'network-instances': { 'network-instance': [{ name: 'global-bgp', protocols }] },
    'network-topology': { topology: [topology] },
  };
  return importDocument(stored, Buffer.from(JSON.stringify(document)), { merge: true });
}

/** Configures the demo's speaker and feeds it. It resolves once the whole network can be read. */
export async function startDemo(
  { host, port, redis, nats, pce }: DemoTargets,
  { log }: ServiceContext,
): Promise<RunningService> {
  const address = await sourceAddress(host, port);
  const store = await openStore(redis, log);
  await editConfig(store, 'cannot configure the demo', (stored) => withDemo(stored, address));
  const known = async (): Promise<boolean> =>
    (await store.sessions.statuses()).some(
      (peer) => peer.speaker === DEMO_SPEAKER && peer.address === address,
    );
  // Connecting any earlier would put a refused connection in a new user's first log.
  await untilDone(known);

  const bus = nats && (await openBus(nats, log.child({}, { level: 'warn' })));
  const [startedAt, needsPast] = [Date.now(), bus && (await isHistoryBlank(bus.history))];

  const stopping = new AbortController();
  const limited = new RateLimitedLog(log);
  const feeding = runDemoFeed({
    host,
    port,
    localAddress: address,
    signal: stopping.signal,
    onDown: (reason) => limited.warn('down', { reason }, 'the simulated router has no session'),
  });
  const { length } = [...generateNetwork().routes()];
  await untilDone(async () => {
    const counts = (await store.routes.counts(DEMO_SPEAKER)).peers.get(address);
    return counts?.upToDate === true && counts.received === length;
  });
  store.close();
  // Only now, so that the history goes on from that past with the same routes.
  if (bus && needsPast) await writeSimulatedPast(bus.history, DEMO_SPEAKER, address, startedAt);
  await bus?.close();
  const delegating = pce && runDemoPccs({ ...pce, signal: stopping.signal });
  return {
    async stop(): Promise<void> {
      stopping.abort();
      await Promise.all([feeding, delegating]);
    },
  };
}
