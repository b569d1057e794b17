import type { RunningService, ServiceContext } from '@bgpls/runtime';
import type { Flag, SettingsOf } from '@bgpls/runtime/base';
import type { Command } from 'commander';
import { addFlags, readSettings } from '../settings/flags.ts';
import { processFlags } from '../settings/process.ts';

/** Makes a command run a service until it is told to stop. */
export function addService<Flags extends readonly Flag[]>(
  command: Command,
  flags: Flags,
  start: (settings: SettingsOf<Flags>, context: ServiceContext) => Promise<RunningService>,
  name = command.name(),
): void {
  addFlags(command, [...flags, ...processFlags]).action(async () => {
    const settings = readSettings(command, flags);
    const { runService } = await import('./run.ts');
    await runService(name, readSettings(command, processFlags), (context) => start(settings, context));
  });
}
