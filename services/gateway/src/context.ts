import type { Bus } from '@bgpls/bus';
import type { ServiceContext } from '@bgpls/runtime';
import type { User } from '@bgpls/runtime/login';
import type { Store } from '@bgpls/store';
import type { Configuration } from './configuration.ts';
import type { LiveTopologies } from './topologies/index.ts';

/** What every part of the gateway is given. */
export interface GatewayContext extends ServiceContext {
  store: Store;
  bus: Bus;
  configuration: Configuration;
  topologies: LiveTopologies;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route changes nothing although its method is not GET, so the read-only role may call it. */
    readOnly?: boolean;
    /** The route needs no login. */
    open?: boolean;
  }

  interface FastifyRequest {
    user: User;
  }
}
