import { subscribe } from '@bgpls/client';
import { listenError, type RunningService, type ServiceContext, type SettingsOf } from '@bgpls/runtime';
import { openGuard } from '@bgpls/runtime/login';
import type { flags } from './flags.ts';
import { createServer } from './server.ts';
import { Topology } from './topology.ts';

export type AltoSettings = SettingsOf<typeof flags> & {
  nats: { url: string; caFile?: string; certFile?: string; keyFile?: string };
};

export async function startAlto(settings: AltoSettings, context: ServiceContext): Promise<RunningService> {
  const { altoBind: host, altoPort: port, speaker, nats } = settings;
  const topology = new Topology();
  const guard = openGuard(settings, host, context.log);
  const app = createServer(settings, context, guard, topology);
  app.addHook('onClose', async () => guard.close());
  await app.listen({ host, port }).catch(async (error: unknown) => {
    await app.close();
    throw listenError(error, 'ALTO', host, port);
  });
  context.readiness.add('topology', () => topology.problem());
  const stopping = new AbortController();
  const following = (async (): Promise<void> => {
    for await (const event of subscribe({ ...nats, filter: { speaker }, signal: stopping.signal }))
      topology.apply(event);
  })();
  return {
    async stop(): Promise<void> {
      stopping.abort();
      await Promise.all([app.close(), following]);
    },
  };
}
