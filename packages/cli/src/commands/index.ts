import type { Command } from 'commander';

/** In the order of `--help`. A command loads its heavy code in its action, so that the others start fast. */
const COMMANDS: ((program: Command) => void)[] = [];

export function registerCommands(program: Command): void {
  for (const register of COMMANDS) register(program);
}
