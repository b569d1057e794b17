import { type BusSettings, openBus } from '@bgpls/bus';
import type { RunningService, ServiceContext, SettingsOf } from '@bgpls/runtime';
import { openStore, type StoreSettings } from '@bgpls/store';
import type { flags } from './flags.ts';
import { SessionService } from './service.ts';

export type SessionSettings = SettingsOf<typeof flags> & { nats: BusSettings; redis: StoreSettings };

export async function startSession(
  settings: SessionSettings,
  context: ServiceContext,
): Promise<RunningService> {
  const closers: (() => unknown)[] = [];
  async function stop(): Promise<void> {
    for (const close of closers.splice(0).reverse()) await close();
  }
  try {
    const store = await openStore(settings.redis, context.log);
    closers.push(() => store.close());
    const bus = await openBus(settings.nats, context.log);
    closers.push(() => bus.close());
    const service = new SessionService({ settings, context, store, bus });
    closers.push(() => service.stop());
    await service.start();
    return { stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
