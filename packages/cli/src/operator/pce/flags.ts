import { POLICY_CONSTRAINT_ROWS } from '@bgpls/api/policies';
import { parameterFlags } from '../analysis/flags.ts';
import { type Flags, json, speaker } from '../flags.ts';

const number = { type: 'integer', placeholder: 'number' } as const;

export const policyFlags = [
  { name: 'from', type: 'string', placeholder: 'router', description: 'only of this head end' },
  json,
] as const satisfies Flags;

export const sessionFlags = [json] as const satisfies Flags;

export const newPolicyFlags: Flags = [
  {
    name: 'color',
    ...number,
    min: 1,
    description: 'the colour by which the head end steers traffic; required',
  },
  { name: 'name', type: 'string', placeholder: 'name', description: 'its name, if not bgpls-FROM-TO-COLOR' },
  { name: 'preference', ...number, description: "among the policy's candidate paths, if not 100" },
  { name: 'binding-sid', ...number, placeholder: 'label', description: 'a label that stands for the policy' },
  {
    name: 'segments',
    type: 'list',
    placeholder: 'labels',
    description: 'these labels, in place of a computed path',
  },
  {
    name: 'pcc-address',
    type: 'string',
    placeholder: 'address',
    description: "the address of the head end's PCEP session, if the topology does not show it",
  },
  { name: 'dry-run', type: 'switch', description: 'show what the router would get, and store nothing' },
  ...parameterFlags(POLICY_CONSTRAINT_ROWS),
  speaker,
  json,
];
