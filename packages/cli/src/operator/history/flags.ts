import { EVENT_KIND_NAMES } from '@bgpls/api/event-kinds';
import type { Flag } from '@bgpls/runtime/base';
import { type Flags, json, speaker } from '../flags.ts';
import { area, kind } from '../topology/flags.ts';

const link = {
  name: 'link',
  type: 'string',
  placeholder: 'id',
  description: 'only this one of several parallel links, by the ID that --json shows',
} as const satisfies Flag;

export const changesFlags = [
  { name: 'since', type: 'string', placeholder: 'time', description: 'from this time on' },
  { name: 'until', type: 'string', placeholder: 'time', description: 'up to this time' },
  { name: 'events', type: 'switch', description: 'tell what happened, in place of each changed route' },
  { name: 'unstable', type: 'switch', description: 'rank the links that failed most often' },
  { ...kind, choices: [...kind.choices, ...EVENT_KIND_NAMES] },
  link,
  area,
  {
    name: 'limit',
    type: 'integer',
    placeholder: 'number',
    min: 1,
    max: 1_000_000,
    default: 100,
    description: 'show the latest this many',
  },
  {
    name: 'after',
    type: 'string',
    placeholder: 'cursor',
    description: 'go on where an earlier answer ended',
  },
  speaker,
  json,
] as const satisfies Flags;

export const diffFlags = [
  { name: 'node', type: 'string', placeholder: 'router', description: 'only what concerns this router' },
  kind,
  area,
  speaker,
  json,
] as const satisfies Flags;

export const importFlags = [
  { name: 'replace', type: 'switch', description: 'give up the history that the collector has' },
] as const satisfies Flags;
