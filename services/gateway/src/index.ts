import { setTimeout as sleep } from 'node:timers/promises';
import { openBus } from '@bgpls/bus';
import { openGuard } from '@bgpls/http';
import { listenError, type RunningService, type ServiceContext } from '@bgpls/runtime';
import { openStore } from '@bgpls/store';
import type { FastifyInstance } from 'fastify';
import { createApp } from './app.ts';
import { Configuration } from './configuration.ts';
import { addHealthChecks } from './health.ts';
import { Topologies } from './model/topologies.ts';
import type { GatewaySettings } from './settings.ts';

export type { GatewaySettings } from './settings.ts';

/** How long responses under way may take at shutdown. An event stream never ends by itself. */
const DRAIN_MS = 3000;

type Closer = () => unknown;

async function closeServer(app: FastifyInstance): Promise<void> {
  const closed = app.close();
  await Promise.race([closed, sleep(DRAIN_MS, undefined, { ref: false })]);
  app.server.closeAllConnections();
  await closed;
}

/** Opens each part, and adds to `closers` what undoes it. */
async function open(settings: GatewaySettings, service: ServiceContext, closers: Closer[]): Promise<void> {
  const { httpBind: host, httpPort: port } = settings;
  const guard = openGuard(settings, host, service.log);
  closers.push(() => guard.close());
  const store = await openStore(settings.redis, service.log);
  closers.push(() => store.close());
  const bus = await openBus(settings.nats, service.log);
  closers.push(() => bus.close());
  const configuration = new Configuration(store, bus, service);
  closers.push(() => configuration.stop());
  const topologies = new Topologies({ log: service.log, nats: settings.nats, configuration });
  closers.push(() => topologies.stop());
  addHealthChecks({ ...service, store, bus, configuration });

  const app = createApp(settings, { ...service, store, bus, configuration, topologies }, guard);
  closers.push(() => closeServer(app));
  await app.ready();
  await app.listen({ host, port }).catch((error: unknown) => {
    throw listenError(error, 'HTTP', host, port);
  });
}

export async function startGateway(
  settings: GatewaySettings,
  service: ServiceContext,
): Promise<RunningService> {
  const closers: Closer[] = [];
  const stop = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    await open(settings, service, closers);
  } catch (error) {
    await stop();
    throw error;
  }
  return { stop };
}
