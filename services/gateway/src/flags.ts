import { loginFlags } from '@bgpls/http/flags';
import type { Flag } from '@bgpls/runtime/base';

export const flags = [
  {
    name: 'http-port',
    type: 'port',
    default: 8181,
    description: 'port of RESTCONF, the API and the web page',
  },
  {
    name: 'http-bind',
    type: 'string',
    default: '127.0.0.1',
    placeholder: 'address',
    description: 'address to serve HTTP on; any but loopback needs a password or a users file',
  },
  ...loginFlags,
  {
    name: 'max-body-bytes',
    type: 'integer',
    default: 1024 * 1024,
    min: 1024,
    placeholder: 'bytes',
    description: 'largest request body',
  },
  {
    name: 'data-missing-is-404',
    type: 'switch',
    default: false,
    description: 'answer 404 instead of 409 for absent data on RFC 8040 URLs',
  },
] as const satisfies readonly Flag[];
