import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import {
  collectDefaultMetrics,
  createServiceContext,
  type RunningService,
  registerReadinessMetrics,
  type ServiceContext,
  type SettingsOf,
  shutdownSignal,
  startHealthServer,
  UserError,
  whenAborted,
} from '@bgpls/runtime';
import type { processFlags } from '../settings/process.ts';
import { MergingRegistry } from './metrics.ts';
import { reportToParent } from './report.ts';

type StartService = (context: ServiceContext) => Promise<RunningService>;

// Below the 10 s after which Docker and `bgpls up` send SIGKILL.
const STOP_TIMEOUT_MS = 8000;
const READINESS_POLL_MS = 50;

function createContext(service: string, settings: SettingsOf<typeof processFlags>): ServiceContext {
  const context = createServiceContext(service, { level: settings.logLevel, instance: settings.instance });
  const metrics = settings.includeMetrics ? new MergingRegistry(settings.includeMetrics) : context.metrics;
  metrics.setDefaultLabels({ service });
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 100 });
  registerReadinessMetrics(metrics, context.readiness);
  return { ...context, metrics };
}

async function announceReadiness({ readiness, log }: ServiceContext, stopping: AbortSignal): Promise<void> {
  while (!(await readiness.report()).ready) await sleep(READINESS_POLL_MS);
  if (stopping.aborted) return;
  // `bgpls up` logs it instead, so that the line cannot come after its banner.
  if (process.connected) await reportToParent({ type: 'ready' });
  else log.info('ready');
}

async function stopInTime(service: RunningService, { log }: ServiceContext): Promise<boolean> {
  const stopped = await Promise.race([service.stop().then(() => true), sleep(STOP_TIMEOUT_MS, false)]);
  if (!stopped) log.error(`did not stop within ${STOP_TIMEOUT_MS / 1000} s`);
  return stopped;
}

async function serve(
  context: ServiceContext,
  { healthBind, healthPort }: SettingsOf<typeof processFlags>,
  start: StartService,
): Promise<boolean> {
  const stopping = shutdownSignal();
  let service: RunningService | undefined;
  context.readiness.add('process', () => (stopping.aborted ? 'stopping' : service ? undefined : 'starting'));
  if (healthPort !== undefined) await startHealthServer(healthBind, healthPort, context);

  // A service may wait a long time for its servers at the start, and has nothing to hand over until then.
  service = await Promise.race([start(context), whenAborted(stopping).then(() => undefined)]);
  if (!service) return true;
  void announceReadiness(context, stopping);
  await whenAborted(stopping);
  context.log.info({ cause: stopping.reason }, 'stopping');
  return stopInTime(service, context);
}

/** Runs a service as this process's one job, and exits with it. */
export async function runService(
  name: string,
  settings: SettingsOf<typeof processFlags>,
  start: StartService,
): Promise<never> {
  // V8 takes the objects of a batch for long-lived, and would then make all later ones in its old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const context = createContext(name, settings);
  process.on('uncaughtException', (error) => {
    context.log.fatal({ err: error }, 'crashed');
    process.exit(1);
  });
  try {
    process.exit((await serve(context, settings, start)) ? 0 : 1);
  } catch (error) {
    if (error instanceof UserError) await reportToParent({ type: 'failed', message: error.message });
    throw error;
  }
}
