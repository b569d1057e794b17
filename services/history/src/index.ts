import { setTimeout as sleep } from 'node:timers/promises';
import { Archive } from '@bgpls/archive';
import { type BusSettings, openBus, type ReportedEvent } from '@bgpls/bus';
import type { RunningService, ServiceContext, SettingsOf } from '@bgpls/runtime';
import { openStore, type StoreSettings } from '@bgpls/store';
import { Alerts } from './alerts/alerts.ts';
import { boundsOf } from './bounds.ts';
import type { flags } from './flags.ts';
import { HistoryMetrics } from './metrics.ts';
import { Writer } from './writer.ts';

/** The collector works without a history, so after this long the service counts as started, and warns. */
const STARTING_MS = 5000;

export type HistorySettings = SettingsOf<typeof flags> & { nats: BusSettings; redis: StoreSettings };

function asReported(request: unknown): ReportedEvent | undefined {
  const { speaker, kind, text, nodes, areas, details } = (request ?? {}) as Partial<ReportedEvent>;
  const isSound = typeof speaker === 'string' && kind === 'path-moved' && typeof text === 'string';
  return isSound && Array.isArray(nodes) ? { speaker, kind, text, nodes, areas, details } : undefined;
}

export async function startHistory(
  settings: HistorySettings,
  context: ServiceContext,
): Promise<RunningService> {
  const { log, readiness } = context;
  const alerts = new Alerts(settings, context);
  const store = await openStore(settings.redis, log);
  const bus = await openBus(settings.nats, log).catch((error: unknown) => {
    store.close();
    throw error;
  });
  const bounds = boundsOf(settings.historyDays, settings.historyMegabytes);
  const writer: Writer = new Writer({
    bus: bus.history,
    nats: settings.nats,
    archive: new Archive(async () => bus.history),
    store,
    alerts,
    metrics: new HistoryMetrics(context.metrics, settings.linkMetrics ?? false, () => writer.term?.recorder),
    bounds,
    limits: { bytes: bounds.bytes, ageSeconds: 0, replicas: settings.natsReplicas, keeps: 'all' },
    collectorHasStreams: async () => (await bus.ribStream.find()) !== undefined,
    log,
  });
  bus.history.onAlertTest(() => alerts.test());
  bus.history.onReport((request) => {
    const event = asReported(request);
    return writer.term && Promise.resolve(event !== undefined && writer.term.report(event));
  });

  for (const end = performance.now() + STARTING_MS; writer.problem && performance.now() < end; )
    await sleep(20);
  readiness.warn('recording', () => writer.problem && `the history has a gap: ${writer.problem}`);
  readiness.warn('webhooks', () => alerts.problem);
  const posting = store.problems.postFor('history', context);

  return {
    async stop(): Promise<void> {
      await Promise.all([posting.stop(), writer.stop()]);
      await bus.close();
      store.close();
    },
  };
}
