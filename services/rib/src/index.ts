import { prefixContains } from '@bgpls/bgp';
import { type BusSettings, openBus } from '@bgpls/bus';
import { type CollectorConfig, resolveConfig } from '@bgpls/config';
import type { RunningService, ServiceContext, SettingsOf } from '@bgpls/runtime';
import { openStore, type PeerId, type StoreSettings, watchConfig } from '@bgpls/store';
import { Coordinator } from './coordinator.ts';
import { ExpectedPeers } from './expected-peers.ts';
import type { flags } from './flags.ts';
import { Intake } from './intake.ts';
import { RibMetrics } from './metrics.ts';
import { snapshotPage } from './snapshot.ts';

export type RibSettings = SettingsOf<typeof flags> & { nats: BusSettings; redis: StoreSettings };

function mayReturn({ speakers }: CollectorConfig, { speaker, address }: PeerId): boolean {
  const own = speakers.find(({ name }) => name === speaker);
  const neighbor = own?.neighbors.find((candidate) => candidate.address === address);
  return (
    neighbor?.enabled ?? own?.dynamicNeighbors.some(({ prefix }) => prefixContains(prefix, address)) ?? false
  );
}

export async function startRib(settings: RibSettings, context: ServiceContext): Promise<RunningService> {
  const { log, readiness } = context;
  const store = await openStore(settings.redis, log);
  const bus = await openBus(settings.nats, log).catch((error: unknown) => {
    store.close();
    throw error;
  });

  let config: CollectorConfig | undefined;
  const watch = watchConfig(store, log, ({ document }) => {
    config = document === undefined ? undefined : resolveConfig(document);
  });
  bus.onConfigAnnounced(watch.refresh);

  const coordinator = new Coordinator({
    intake: new Intake(),
    expected: new ExpectedPeers(settings.staleTime),
    store,
    bus,
    log,
    metrics: new RibMetrics(context.metrics),
    streams: {
      bytes: settings.streamMegabytes * 1024 * 1024,
      ageSeconds: settings.streamAge,
      replicas: settings.natsReplicas,
    },
    staleSeconds: settings.staleTime,
    isConfigured: (peer) => !config || mayReturn(config, peer),
  });
  bus.serveSnapshots((request) => snapshotPage(store, request));
  readiness.add('redis', async () => (await store.problem()) ?? store.writeProblem());
  readiness.add('redis-memory', () => coordinator.memoryProblem());
  readiness.add('nats', () => bus.problem());
  readiness.add('partitions', () => coordinator.problem());
  readiness.warn('nats-settings', () => bus.warnings().join('; ') || undefined);
  readiness.warn('redis-settings', () => store.warning());
  const posting = store.problems.postFor('rib', context);

  return {
    async stop(): Promise<void> {
      await Promise.all([posting.stop(), watch.stop(), coordinator.stop()]);
      await bus.close();
      store.close();
    },
  };
}
