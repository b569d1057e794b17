import type { Flag } from '@bgpls/runtime/base';

export type Flags = readonly Flag[];

export const json = { name: 'json', type: 'switch', description: 'print JSON' } as const satisfies Flag;

export const speaker = {
  name: 'speaker',
  type: 'string',
  placeholder: 'name',
  description: 'which speaker, if there are several',
} as const satisfies Flag;

export const at = {
  name: 'at',
  type: 'string',
  placeholder: 'time',
  description: 'as it was at this time, such as 22:00, "2h ago" or "yesterday 22:00"',
} as const satisfies Flag;
