import type { Flag } from '@bgpls/runtime/base';
import { at, type Flags, json, speaker } from '../flags.ts';

export const area = {
  name: 'area',
  type: 'string',
  placeholder: 'words',
  description: 'only this area or protocol, such as 0.0.0.1, 49.0001, "IS-IS L2" or OSPFv2',
} as const satisfies Flag;

export const listFlags = [
  {
    name: 'match',
    type: 'string',
    placeholder: 'text',
    description: 'only those with this in a name, ID, address, prefix or SID',
  },
  area,
  at,
  speaker,
  json,
] as const satisfies Flags;

export const linkFlags = [
  {
    name: 'wide',
    type: 'switch',
    description: 'also show far addresses, reservable bandwidth, groups, SRLGs and SIDs',
  },
  ...listFlags,
] as const satisfies Flags;

export const kind = {
  name: 'kind',
  type: 'string',
  placeholder: 'kind',
  choices: ['node', 'link', 'prefix'],
  description: 'only those of this kind',
} as const satisfies Flag;

export const searchFlags = [
  kind,
  {
    name: 'limit',
    type: 'integer',
    placeholder: 'number',
    min: 1,
    max: 100,
    default: 20,
    description: 'show this many at most',
  },
  at,
  speaker,
  json,
] as const satisfies Flags;

export const watchFlags = [
  { name: 'events', type: 'switch', description: 'tell what happens, in place of each changed route' },
  { ...kind, description: 'only changes of this kind' },
  {
    name: 'match',
    type: 'string',
    placeholder: 'text',
    description: "only those with this in a router's name or a prefix",
  },
  speaker,
  { ...json, description: 'print one JSON event a line' },
] as const satisfies Flags;
