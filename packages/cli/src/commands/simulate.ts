import type { Command } from 'commander';
import { simulateFlags } from '../router/flags.ts';
import { addFlags, readSettings } from '../settings/flags.ts';

const NOTES = `
The collector must have this machine as a neighbour. The session stays up until you interrupt the command.

Example:
  bgpls peer add 127.0.0.1 --as 65000 --passive
  bgpls simulate --routers 500`;

export function registerSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('play a generated network to a collector, as a BGP peer')
    .addHelpText('after', NOTES);
  addFlags(command, simulateFlags).action(async () => {
    const { simulate } = await import('../router/simulate.ts');
    await simulate(readSettings(command, simulateFlags));
  });
}
