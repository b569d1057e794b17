import type { Flag } from '@bgpls/runtime/base';

const seconds = { type: 'number', placeholder: 'seconds', max: 86_400 } as const;

export const flags = [
  { name: 'pcep-port', type: 'port', default: 4189, description: 'port on which routers reach the PCE' },
  {
    name: 'pcep-bind',
    type: 'string',
    placeholder: 'address',
    description: 'address to listen for PCEP on; all by default',
  },
  {
    name: 'pcc',
    type: 'list',
    placeholder: 'prefix',
    description: 'only routers within such a prefix get in; may be repeated',
  },
  { name: 'pcep-password', type: 'secret', description: 'TCP MD5 key that every router must use for PCEP' },
  {
    name: 'speaker',
    type: 'string',
    placeholder: 'name',
    description: 'the speaker whose topology the PCE follows; needed when several have peers',
  },
  {
    name: 'hold-down',
    ...seconds,
    default: 30,
    description: 'how long a better path must last before a working one is moved to it',
  },
  {
    name: 'update-rate',
    type: 'integer',
    placeholder: 'count',
    default: 100,
    min: 1,
    description: 'most paths that are changed on one router in a second',
  },
  {
    name: 'end-of-rib-wait',
    ...seconds,
    default: 30,
    description:
      'a BGP peer that sends no End-of-RIB counts as loaded once its table has not grown for this long',
  },
  {
    name: 'feed-wait',
    ...seconds,
    default: 600,
    description: 'how long no path is moved after links went with a lost BGP peer, while others still feed',
  },
] as const satisfies readonly Flag[];
