import type { Command } from 'commander';
import { addFlags, readSettings } from '../settings/flags.ts';
import { upFlags } from '../up/flags.ts';

export function registerUp(program: Command): void {
  const command = program
    .command('up')
    .summary('run the whole collector on this machine')
    .description(
      'Run the session, RIB, gateway and history services, with a private NATS and Redis unless --nats or --redis names your own.',
    );
  addFlags(command, upFlags).action(async () => {
    const settings = readSettings(command, upFlags);
    const { up } = await import('../up/up.ts');
    await up(settings);
  });
}
