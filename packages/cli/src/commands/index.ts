import type { Command } from 'commander';
import { registerConfig } from './config.ts';
import { registerDecode } from './decode.ts';
import { registerReplay } from './replay.ts';
import { registerSimulate } from './simulate.ts';
import { registerUser } from './user.ts';

/** In the order of `--help`. A command loads its heavy code in its action, so that the others start fast. */
const COMMANDS: ((program: Command) => void)[] = [
  registerDecode,
  registerReplay,
  registerSimulate,
  registerConfig,
  registerUser,
];

export function registerCommands(program: Command): void {
  for (const register of COMMANDS) register(program);
}
