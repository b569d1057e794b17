import { SCENARIO_ROWS, type Scenario } from '@bgpls/api/scenario-parts';
import type { Flag } from '@bgpls/runtime/base';
import { at, type Flags, json, speaker } from '../flags.ts';

/** Their names are left open, so the commands read them through `withScenario`. */
export const scenarioFlags: readonly (Flag & { name: never })[] = SCENARIO_ROWS.map(
  ([, { flag, placeholder, description }]) => ({
    name: flag as never,
    type: 'list',
    placeholder,
    description: `what if: ${description}`,
  }),
);

/** Puts the API's names in place of those of the scenario's flags, with or without their `fail-`. */
export function withScenario<Settings extends object>(settings: Settings): Settings & Scenario {
  const renamed = Object.entries(settings).map(([member, value]) => {
    const flag = member.replace(/[A-Z]/g, '-$&').toLowerCase();
    const [name] =
      SCENARIO_ROWS.find(([, row]) => Array.isArray(value) && [flag, `fail-${flag}`].includes(row.flag)) ??
      [];
    return [name ?? member, value];
  });
  return Object.fromEntries(renamed);
}

export const backup = {
  name: 'backup',
  type: 'string',
  placeholder: 'kind',
  choices: ['link', 'node'],
  description: 'give TI-LFA repairs against the loss of the link, or of the next hop',
} as const satisfies Flag;

const limit = { name: 'limit', type: 'integer', placeholder: 'number', min: 1, max: 100_000 } as const;

export const impactFlags: Flags = [
  ...scenarioFlags.map((flag: Flag) => ({
    ...flag,
    name: flag.name.replace('fail-', ''),
    description: flag.description.replace('what if: ', ''),
  })),
  at,
  speaker,
  json,
];

export const loadFlags = [
  ...scenarioFlags,
  {
    name: 'link',
    type: 'string',
    placeholder: 'link',
    description: 'also show the demands on this link: an interface address or A--B',
  },
  { ...limit, description: 'show only this many of the fullest links' },
  at,
  speaker,
  json,
] as const satisfies Flags;

export const failuresFlags = [
  { ...limit, default: 20, description: 'show this many of the worst' },
  at,
  speaker,
  json,
] as const satisfies Flags;
