import type { Command } from 'commander';
import { addOperatorCommand, HELP_GROUP } from '../operator/command.ts';
import { newPolicyFlags, policyFlags, sessionFlags } from '../operator/pce/flags.ts';

const actions = (): Promise<typeof import('../operator/pce/policies.ts')> =>
  import('../operator/pce/policies.ts');

export function registerPolicy(program: Command): void {
  const policy = program
    .command('policy')
    .description('add, list and remove the SR Policies that the PCE keeps on routers')
    .helpGroup(HELP_GROUP);
  addOperatorCommand(policy, {
    usage: 'add <from> <to>',
    description: 'put a policy on its head end, and keep it on the best path',
    flags: newPolicyFlags,
    notes:
      'The policy is stored with the configuration. It reaches the router once that has a session with the PCE.',
    examples: [
      'bgpls policy add r1 r6 --color 100 --metric delay',
      'bgpls policy add r1 r6 --color 200 --exclude-nodes r3 --dry-run',
      'bgpls policy add r1 r6 --color 300 --segments 16003,16007',
    ],
    load: async () => (await actions()).addPolicy,
  });
  addOperatorCommand(policy, {
    usage: 'list',
    description: 'list the policies, and all other paths that routers report',
    flags: policyFlags,
    notes: 'The labels are those that the router reports.',
    examples: ['bgpls policy list', 'bgpls policy list --from r1 --json'],
    load: async () => (await actions()).listPolicies,
  });
  addOperatorCommand(policy, {
    usage: 'show <name>',
    description: 'show a path: its wanted and reported labels, why it last moved, and what is wrong',
    flags: policyFlags,
    notes: 'If several head ends have a path of that name, all are shown.',
    examples: ['bgpls policy show bgpls-r1-r6-100'],
    load: async () => (await actions()).showPolicy,
  });
  addOperatorCommand(policy, {
    usage: 'remove <name>',
    description: 'remove a policy, also from its router',
    flags: policyFlags,
    notes: 'A router that is away loses the policy when it returns.',
    examples: ['bgpls policy remove bgpls-r1-r6-100'],
    load: async () => (await actions()).removePolicy,
  });
  addOperatorCommand(policy, {
    usage: 'sessions',
    description: 'list the PCEP sessions of routers',
    flags: sessionFlags,
    notes: 'A router that has sessions with several PCE instances is listed for each.',
    examples: ['bgpls policy sessions'],
    load: async () => (await actions()).listSessions,
  });
}
