import type { Command } from 'commander';
import { addOperatorCommand } from '../operator/command.ts';
import { statusFlags } from '../operator/status/flags.ts';

export function registerStatus(program: Command): void {
  addOperatorCommand(program, {
    usage: 'status',
    description: 'show whether the collector is collecting, and how much it holds',
    flags: statusFlags,
    notes:
      'Exits with 2 if no session service runs, or a speaker has no peer up, and with 3 if a topology is stale or out of date.',
    examples: ['bgpls status', 'bgpls status --url https://collector.example:8181 --password-file ~/.bgpls'],
    load: async () => (await import('../operator/status/status.ts')).showStatus,
  });
}
