import { type SubscribeOptions, type Subscription, type SubscriptionEvent, subscribe } from '@bgpls/client';
import { openGuard } from '@bgpls/http';
import { listenError, type RunningService, type ServiceContext, type SettingsOf } from '@bgpls/runtime';
import type { flags } from './flags.ts';
import { createServer } from './server.ts';
import { Topology } from './topology.ts';

export type AltoSettings = SettingsOf<typeof flags> & {
  nats: Omit<SubscribeOptions, 'filter' | 'resume' | 'signal'>;
};

/** Resolves at the first event, so that a malformed URL or a refused login fails the start. */
async function follow(
  subscription: Subscription,
  apply: (event: SubscriptionEvent) => void,
): Promise<RunningService> {
  const events = subscription[Symbol.asyncIterator]();
  const first = await events.next();
  const following = (async (): Promise<void> => {
    for (let next = first; !next.done; next = await events.next()) apply(next.value);
  })();
  return {
    stop: async () => void (await Promise.all([subscription.close(), following])),
  };
}

export async function startAlto(settings: AltoSettings, context: ServiceContext): Promise<RunningService> {
  const { altoBind: host, altoPort: port, speaker, nats } = settings;
  const { log, readiness } = context;
  const subscription = subscribe({ ...nats, filter: { speaker } });
  const topology = new Topology(subscription);
  const guard = openGuard(settings, host, log);
  const app = createServer(settings, context, guard, topology);
  app.addHook('onClose', async () => guard.close());
  readiness.add('topology', () => topology.problem());
  try {
    const address = await app.listen({ host, port }).catch((error: unknown) => {
      throw listenError(error, 'ALTO', host, port);
    });
    log.info({ directory: `${address}/directory` }, 'listening for ALTO');
    let reported: string | undefined;
    const following = await follow(subscription, (event) => {
      topology.apply(event);
      const problem = topology.problem();
      if (problem !== reported) log.info(problem ? `not serving: ${problem}` : 'serving the topology');
      reported = problem;
    });
    return { stop: async () => void (await Promise.all([app.close(), following.stop()])) };
  } catch (error) {
    await app.close();
    throw error;
  }
}
