import type { BusSettings } from '@bgpls/bus';
import { type Flag, type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { StoreSettings } from '@bgpls/store';
import { variableName } from './flags.ts';

export const natsFlags = [
  { name: 'nats', type: 'string', placeholder: 'url', description: 'NATS URL, or several with commas' },
  { name: 'nats-ca-file', type: 'string', placeholder: 'file', description: "CA of NATS's certificate" },
  { name: 'nats-cert-file', type: 'string', placeholder: 'file', description: 'client certificate for NATS' },
  { name: 'nats-key-file', type: 'string', placeholder: 'file', description: 'key of that certificate' },
  {
    name: 'nats-tls-first',
    type: 'switch',
    description: 'start TLS before the greeting, for handshake_first',
  },
  { name: 'nats-creds-file', type: 'string', placeholder: 'file', description: "a NATS user's JWT and seed" },
  { name: 'nats-nkey-file', type: 'string', placeholder: 'file', description: "a NATS user's nkey seed" },
  {
    name: 'nats-domain',
    type: 'string',
    placeholder: 'name',
    description: 'JetStream domain of the streams',
  },
] as const satisfies readonly Flag[];

export const redisFlags = [
  {
    name: 'redis',
    type: 'string',
    placeholder: 'url',
    description: 'URL of Redis, its Sentinels or its Cluster',
  },
  { name: 'redis-ca-file', type: 'string', placeholder: 'file', description: "CA of Redis's certificate" },
  {
    name: 'redis-cert-file',
    type: 'string',
    placeholder: 'file',
    description: 'client certificate for Redis',
  },
  { name: 'redis-key-file', type: 'string', placeholder: 'file', description: 'key of that certificate' },
  {
    name: 'redis-sentinel-user',
    type: 'string',
    placeholder: 'name',
    description: "user at the Sentinels, if their login is not the URL's",
  },
  { name: 'redis-sentinel-password', type: 'secret', description: 'password at the Sentinels' },
  {
    name: 'partitions',
    type: 'integer',
    min: 1,
    max: 256,
    placeholder: 'count',
    description: 'partitions of a new store; 16 by default',
  },
] as const satisfies readonly Flag[];

export const connectionFlags = [...natsFlags, ...redisFlags] as const;

function required(name: string, url: string | undefined): string {
  if (url === undefined) throw new UserError(`give --${name} URL, or set ${variableName(name)}`);
  return url;
}

export function busSettings(settings: SettingsOf<typeof natsFlags>): BusSettings {
  return {
    url: required('nats', settings.nats),
    caFile: settings.natsCaFile,
    certFile: settings.natsCertFile,
    keyFile: settings.natsKeyFile,
    tlsFirst: settings.natsTlsFirst,
    credsFile: settings.natsCredsFile,
    nkeyFile: settings.natsNkeyFile,
    domain: settings.natsDomain,
  };
}

export function storeSettings(settings: SettingsOf<typeof redisFlags>): StoreSettings {
  return {
    url: required('redis', settings.redis),
    caFile: settings.redisCaFile,
    certFile: settings.redisCertFile,
    keyFile: settings.redisKeyFile,
    sentinelUser: settings.redisSentinelUser,
    sentinelPassword: settings.redisSentinelPassword,
    partitions: settings.partitions,
  };
}

export function connections(settings: SettingsOf<typeof connectionFlags>): {
  nats: BusSettings;
  redis: StoreSettings;
} {
  return { nats: busSettings(settings), redis: storeSettings(settings) };
}
