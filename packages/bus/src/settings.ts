import { redactUrl, UserError } from '@bgpls/runtime/base';

/** Plain data, as it is passed to worker threads. Files are read again for each connection. */
export interface BusSettings {
  /** `nats://[user:password@ or token@]host[:port]`, or `tls://…`. Separate a cluster's servers with commas. */
  url: string;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
  /** Starts TLS before the server's greeting, for a server with `handshake_first`. */
  tlsFirst?: boolean;
  /** A user's JWT and seed, as `nsc` writes them. */
  credsFile?: string;
  /** A user's nkey seed. */
  nkeyFile?: string;
  /** The JetStream domain that holds the streams, if it is not that of the server in the URL. */
  domain?: string;
}

export interface NatsUrl {
  /** Each is `host[:port]`. */
  servers: string[];
  tls: boolean;
  login: { user?: string; pass?: string; token?: string };
}

const SERVER = /^(?:(nats|tls):\/\/)?(?:(.*)@)?([^@/\s]+)\/?$/is;

/** The nats package ignores a login in a URL, and takes `tls://` for `nats://`. */
export function parseNatsUrl(url: string): NatsUrl {
  const parsed: NatsUrl = { servers: [], tls: false, login: {} };
  for (const part of url.split(',')) {
    const [, scheme, login, server] = SERVER.exec(part.trim()) ?? [];
    if (!server || /%(?![\da-f]{2})/i.test(login ?? ''))
      throw new UserError(`the NATS URL ${redactUrl(url)} must be nats://[user:password@]host[:port]`);
    parsed.servers.push(server);
    parsed.tls ||= scheme?.toLowerCase() === 'tls';
    if (!login) continue;
    const [user, ...password] = login.split(':').map(decodeURIComponent);
    parsed.login = password.length > 0 ? { user, pass: password.join(':') } : { token: user };
  }
  return parsed;
}

/** The name or address in `host[:port]`, where an IPv6 address with a port is in brackets. */
export function hostOf(server: string): string {
  return (/^\[(.*)\]/.exec(server) ?? /^([^:]*):\d+$/.exec(server))?.[1] ?? server;
}

/** What the subjects of JetStream's API start with. */
export function apiPrefixOf({ domain }: BusSettings): string {
  if (!domain) return '$JS.API';
  if (/[\s.*>]/.test(domain))
    throw new UserError(`the JetStream domain ${JSON.stringify(domain)} must have no space, dot, * or >`);
  return `$JS.${domain}.API`;
}
