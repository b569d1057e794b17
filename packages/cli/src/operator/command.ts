import type { Flag, SettingsOf } from '@bgpls/runtime/base';
import { type Command, Help } from 'commander';
import { gatewayClientFlags } from '../gateway/client.ts';
import { addFlags, readSettings } from '../settings/flags.ts';
import type { Api } from './api.ts';
import { requireTime, zonedTime } from './history/time.ts';
import { tell } from './terminal/report.ts';

export const HELP_GROUP = 'Commands for a running collector:';
const HELP_WIDTH = 80;

interface OperatorCommand<Flags extends readonly Flag[]> {
  /** The name and the arguments, as in `path <from> <to>`. */
  usage: string;
  description: string;
  flags: Flags;
  notes: string;
  examples: string[];
  load(): Promise<(api: Api, settings: SettingsOf<Flags>, operands: string[]) => Promise<void>>;
}

/** Declares a command that works through a gateway's /api/v1. */
export function addOperatorCommand<Flags extends readonly Flag[]>(
  parent: Command,
  { usage, description, flags, notes, examples, load }: OperatorCommand<Flags>,
): void {
  const command = parent
    .command(usage)
    .description(description)
    .addHelpText(
      'after',
      `\n${new Help().boxWrap(notes, HELP_WIDTH)}\n\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`,
    );
  if (!parent.parent) command.helpGroup(HELP_GROUP);
  addFlags(command, flags).optionsGroup('Reaching the gateway:');
  addFlags(command, gatewayClientFlags).action(async () => {
    const settings = readSettings(command, flags);
    const past = settings as { at?: string };
    past.at &&= requireTime(past.at, '--at');
    const [{ Api }, run] = await Promise.all([import('./api.ts'), load()]);
    await run(new Api(readSettings(command, gatewayClientFlags)), settings, command.args);
    if (past.at) tell(`that is as of ${zonedTime(past.at)}`);
  });
}
