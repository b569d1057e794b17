import { at, type Flags, speaker } from '../flags.ts';
import { area } from '../topology/flags.ts';

export const exportFlags = [
  {
    name: 'format',
    type: 'string',
    placeholder: 'format',
    choices: ['json', 'graphml', 'dot', 'csv'],
    default: 'json',
    description: 'what to write',
  },
  {
    name: 'table',
    type: 'string',
    placeholder: 'table',
    choices: ['nodes', 'links', 'prefixes'],
    description: 'what the CSV lists, if not links',
  },
  area,
  at,
  speaker,
] as const satisfies Flags;
