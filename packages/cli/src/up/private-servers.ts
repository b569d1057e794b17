import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { LOOPBACK, prepareNats, prepareRedis, type ServerLaunch } from '@bgpls/servers';
import type { DataDirectory } from './data-directory.ts';

/** Enough to follow the Loc-RIB. A test holds `deploy/nats/users.conf` to the same list. */
export const SUBSCRIBER_PERMISSIONS = {
  publish: [
    'bgpls.v1.snapshot',
    '$JS.API.STREAM.INFO.BGPLS_RIB',
    '$JS.API.CONSUMER.CREATE.BGPLS_RIB',
    '$JS.API.CONSUMER.CREATE.BGPLS_RIB.>',
    '$JS.API.CONSUMER.INFO.BGPLS_RIB.*',
    '$JS.API.CONSUMER.MSG.NEXT.BGPLS_RIB.*',
    '$JS.API.CONSUMER.DELETE.BGPLS_RIB.*',
  ],
  subscribe: ['_INBOX.>', 'bgpls.v1.status', 'bgpls.v1.rib.>'],
};

interface PrivateServer {
  launch: ServerLaunch;
  /** With the credentials of the services. */
  url: string;
}

/** Other users of the machine can reach a loopback port, so each server wants a password. */
export async function privateRedis(data: DataDirectory): Promise<PrivateServer> {
  const port = await data.port('redis');
  const password = data.password('redis');
  return {
    launch: await prepareRedis({
      directory: join(data.path, 'redis'),
      port,
      // At Redis's own 64 MB, a rewrite would start in the middle of loading 100,000 routes.
      config: `requirepass ${password}\nauto-aof-rewrite-min-size 256mb`,
    }),
    url: `redis://:${password}@${LOOPBACK}:${port}`,
  };
}

export async function privateNats(data: DataDirectory): Promise<PrivateServer & { subscriberFile: string }> {
  const port = await data.port('nats');
  const services = { user: 'bgpls', password: data.password('nats') };
  const subscriber = {
    user: 'subscriber',
    password: data.password('subscriber'),
    permissions: SUBSCRIBER_PERMISSIONS,
  };
  const urlOf = ({ user, password }: typeof services): string =>
    `nats://${user}:${password}@${LOOPBACK}:${port}`;
  const config = `authorization ${JSON.stringify({ users: [services, subscriber] }, undefined, 2)}`;
  const launch = await prepareNats({ directory: join(data.path, 'nats'), port, config });
  // Go's idle threads spin, which takes time from the services that share the machine.
  const GOMAXPROCS = `${Math.ceil(availableParallelism() / 2)}`;
  return {
    launch: { ...launch, env: { GOMAXPROCS, ...launch.env } },
    url: urlOf(services),
    subscriberFile: data.writeSecret('subscriber.url', urlOf(subscriber)),
  };
}
