import type { Flag } from '@bgpls/runtime/base';

export const flags = [
  {
    name: 'stale-time',
    type: 'integer',
    default: 120,
    max: 86_400,
    placeholder: 'seconds',
    description: 'how long routes stay, marked stale, after their session instance stops or dies',
  },
  {
    name: 'stream-megabytes',
    type: 'integer',
    default: 1024,
    min: 1,
    description: 'size limit of each of the two streams',
  },
  {
    name: 'stream-age',
    type: 'integer',
    default: 3600,
    min: 1,
    placeholder: 'seconds',
    description: 'age limit of each of the two streams',
  },
  {
    name: 'nats-replicas',
    type: 'integer',
    default: 1,
    min: 1,
    max: 5,
    description: 'JetStream replicas of each stream',
  },
] as const satisfies readonly Flag[];
