import type { BusSettings } from '@bgpls/bus';
import type { SettingsOf } from '@bgpls/runtime';
import type { StoreSettings } from '@bgpls/store';
import type { flags } from './flags.ts';

export type GatewaySettings = SettingsOf<typeof flags> & { nats: BusSettings; redis: StoreSettings };
