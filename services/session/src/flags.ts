import type { Flag } from '@bgpls/runtime/base';

export const flags = [
  { name: 'bgp-port', type: 'port', default: 1790, description: 'port that routers connect to' },
  {
    name: 'bgp-bind',
    type: 'string',
    placeholder: 'address',
    description: 'address that routers connect to (default: all, IPv4 and IPv6)',
  },
  {
    name: 'group',
    type: 'string',
    placeholder: 'name',
    description: 'group of session instances that this one is in, for neighbours pinned to a group',
  },
  {
    name: 'stale-time',
    type: 'integer',
    default: 120,
    max: 86_400,
    placeholder: 'seconds',
    description: 'how long routes stay, marked stale, after their session instance stops or dies',
  },
  {
    name: 'max-dynamic-neighbors',
    type: 'integer',
    default: 1000,
    placeholder: 'count',
    description: 'most dynamic neighbours that one session instance takes at a time',
  },
] as const satisfies readonly Flag[];
