import { loginFlags } from '@bgpls/http/flags';
import type { Flag } from '@bgpls/runtime/base';

export const flags = [
  { name: 'alto-port', type: 'port', default: 8182, description: 'port of the ALTO server' },
  {
    name: 'alto-bind',
    type: 'string',
    default: '127.0.0.1',
    placeholder: 'address',
    description: 'address to serve ALTO on; any but loopback needs a password or a users file',
  },
  {
    name: 'speaker',
    type: 'string',
    placeholder: 'name',
    description: 'the speaker whose topology is served; needed when several have routes',
  },
  {
    name: 'max-costs',
    type: 'integer',
    default: 250_000,
    min: 1,
    description: 'most costs in one answer: its sources times its destinations',
  },
  ...loginFlags,
] as const satisfies readonly Flag[];
