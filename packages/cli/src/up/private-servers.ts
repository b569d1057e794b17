import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { jetStreamAnswers } from '@bgpls/bus/probe';
import { LOOPBACK, prepareNats, prepareRedis, repairAppendOnlyFile } from '@bgpls/servers';
import type { DataDirectory } from './data-directory.ts';
import { redisProbe } from './liveness.ts';
import type { Output } from './output.ts';
import type { Program } from './supervised.ts';

/** After one of these, as on a full disk, nats-server answers but stores nothing until it is restarted. */
const NATS_GAVE_UP = /critical write error|JetStream out of .*will be DISABLED/i;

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
  launch: Program;
  /** With the credentials of the services. */
  url: string;
}

/** Other users of the machine can reach a loopback port, so each server wants a password. */
export async function privateRedis(data: DataDirectory, output: Output): Promise<PrivateServer> {
  const port = await data.port('redis');
  const password = data.password('redis');
  const directory = join(data.path, 'redis');
  // At Redis's own 64 MB, a rewrite would start in the middle of loading 100,000 routes.
  const config = `requirepass ${password}\nauto-aof-rewrite-min-size 256mb`;
  const launch = await prepareRedis({ directory, port, config });
  const repair = await repairAppendOnlyFile(directory);
  if (repair) {
    const msg = `repaired Redis's append-only file, which ended in ${repair.zeros} zero bytes as after a power cut; the last changes of the configuration may be lost`;
    output.write('up', { level: 'warn', msg, file: repair.file, copy: repair.copy });
  }
  return { launch: { ...launch, probe: redisProbe(port) }, url: `redis://:${password}@${LOOPBACK}:${port}` };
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
    launch: {
      ...launch,
      env: { GOMAXPROCS, ...launch.env },
      probe: (signal) =>
        jetStreamAnswers({ host: LOOPBACK, port, user: services.user, pass: services.password }, signal),
      gaveUpLine: NATS_GAVE_UP,
    },
    url: urlOf(services),
    subscriberFile: data.writeSecret('subscriber.url', urlOf(subscriber)),
  };
}
