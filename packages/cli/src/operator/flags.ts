import type { Flag } from '@bgpls/runtime/base';

export type Flags = readonly Flag[];

export const json = { name: 'json', type: 'switch', description: 'print JSON' } as const satisfies Flag;

export const speaker = {
  name: 'speaker',
  type: 'string',
  placeholder: 'name',
  description: 'which speaker, if there are several',
} as const satisfies Flag;
