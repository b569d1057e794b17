import type { Bus } from '@bgpls/bus';
import type { ServiceContext } from '@bgpls/runtime';
import type { Store } from '@bgpls/store';
import type { Configuration } from './configuration.ts';
import type { Topologies } from './model/topologies.ts';

/** What every part of the gateway is given. */
export interface GatewayContext extends ServiceContext {
  store: Store;
  bus: Bus;
  configuration: Configuration;
  topologies: Topologies;
}
