import { redactUrl, UserError } from '@bgpls/runtime';

export interface StoreSettings {
  /**
   * `redis://[user:password@]host[:port][/database]`, `redis+sentinel://…@host,host/master[/database]`,
   * `redis+cluster://…@host,host` or `unix://[user:password@]/path`. `rediss` in place of `redis` turns on TLS.
   */
  url: string;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
  /** With either, the Sentinels get this login, and not the URL's. */
  sentinelUser?: string;
  sentinelPassword?: string;
  /** Used only when the store is created. */
  partitions?: number;
}

export interface RedisAddress {
  mode: 'single' | 'sentinel' | 'cluster' | 'unix';
  tls: boolean;
  username?: string;
  password?: string;
  hosts: { host: string; port: number }[];
  /** The socket's path, or the master's name. */
  name: string;
  database: number;
}

const URL_PARTS = /^(?:(rediss?)(?:\+(sentinel|cluster))?|(unix)):\/\/(?:(.*)@)?([^/]*)(\/.*)?$/is;
const HOST = /^(?:\[([\da-f:.]+)\]|([^:\s]+))(?::(\d{1,5}))?$/i;

function refuse(url: string, reason: string): never {
  throw new UserError(`the Redis URL ${redactUrl(url)} ${reason}`);
}

function unescaped(url: string, text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return refuse(url, 'has a % that starts no escape: write it as %25');
  }
}

/** Not `new URL`, which takes neither a list of hosts nor a login before a socket's path. */
export function parseRedisUrl(url: string): RedisAddress {
  const [, scheme, variant, unix, login = '', hostList = '', path = ''] =
    URL_PARTS.exec(url.trim()) ??
    refuse(url, 'must start with redis://, rediss://, redis+sentinel://, redis+cluster:// or unix://');
  const mode = (unix ?? variant ?? 'single').toLowerCase() as RedisAddress['mode'];
  const [user = '', ...password] = login.split(':');
  const common = {
    mode,
    tls: scheme?.toLowerCase() === 'rediss',
    username: unescaped(url, user) || undefined,
    password: unescaped(url, password.join(':')) || undefined,
  };
  if (mode === 'unix') return { ...common, hosts: [], name: unescaped(url, path), database: 0 };

  const hosts = hostList.split(',').map((text) => {
    const [, ipv6, name, port] = HOST.exec(text.trim()) ?? refuse(url, 'has a malformed host or port');
    return { host: ipv6 ?? name ?? '', port: Number(port ?? (mode === 'sentinel' ? 26379 : 6379)) };
  });
  if (mode === 'single' && hosts.length > 1)
    refuse(url, 'names several hosts: use redis+cluster or redis+sentinel');
  const segments = path.split('/').filter(Boolean);
  const name = mode === 'sentinel' ? (segments.shift() ?? refuse(url, "lacks the master's name")) : '';
  const database = segments.join('/') || '0';
  if (!/^\d+$/.test(database)) refuse(url, 'must end in a database number, or in nothing');
  if (mode === 'cluster' && Number(database) !== 0) refuse(url, 'names a database, and a Cluster has only 0');
  return { ...common, hosts, name: unescaped(url, name), database: Number(database) };
}
