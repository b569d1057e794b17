import type { Flag } from '@bgpls/runtime/base';
import type { Command } from 'commander';
import { addFlags, readSettings } from '../settings/flags.ts';

const fileFlags = [
  { name: 'users-file', type: 'string', placeholder: 'file', description: 'the users file' },
] as const satisfies readonly Flag[];

const addUserFlags = [
  ...fileFlags,
  {
    name: 'role',
    type: 'string',
    choices: ['admin', 'read-only'],
    placeholder: 'role',
    description: 'unless given, a new user is read-only and an existing one keeps the role',
  },
] as const satisfies readonly Flag[];

export function registerUser(program: Command): void {
  const user = program.command('user').description('manage a users file');
  const load = (): Promise<typeof import('../users/edit.ts')> => import('../users/edit.ts');
  addFlags(user.command('add <name>'), addUserFlags)
    .description('add a user or change a password; asks for it, or reads it from standard input')
    .action(async (name, _options, command) =>
      (await load()).addUser(name, readSettings(command, addUserFlags)),
    );
  addFlags(user.command('remove <name>'), fileFlags)
    .description('remove a user')
    .action(async (name, _options, command) =>
      (await load()).removeUser(name, readSettings(command, fileFlags)),
    );
  addFlags(user.command('list'), fileFlags)
    .description('list the users and their roles')
    .action(async (_options, command) => (await load()).listUsers(readSettings(command, fileFlags)));
}
