import type { Flag, SettingsOf } from '@bgpls/runtime/base';

/** The settings of every HTTP service that asks for a login. */
export const loginFlags = [
  {
    name: 'user',
    type: 'string',
    default: 'admin',
    placeholder: 'name',
    description: 'the user of BGPLS_PASSWORD',
  },
  {
    name: 'password',
    type: 'secret',
    description: 'the HTTP password; without it or a users file it is "admin", on loopback only',
  },
  {
    name: 'users-file',
    type: 'string',
    placeholder: 'file',
    description: 'users and roles, as `bgpls user` writes them',
  },
  {
    name: 'tls-cert',
    type: 'string',
    placeholder: 'file',
    description: 'serve HTTPS with this PEM certificate chain',
  },
  { name: 'tls-key', type: 'string', placeholder: 'file', description: 'the PEM private key of --tls-cert' },
  {
    name: 'allowed-hosts',
    type: 'list',
    placeholder: 'names',
    description: 'the host names by which clients may call this server, besides addresses and localhost',
  },
  {
    name: 'trusted-proxies',
    type: 'list',
    placeholder: 'prefixes',
    description: "reverse proxies whose X-Forwarded-For gives the client's address",
  },
] as const satisfies readonly Flag[];

export type LoginSettings = SettingsOf<typeof loginFlags>;
