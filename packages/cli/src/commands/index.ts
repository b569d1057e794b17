import type { Command } from 'commander';
import { registerCompletion } from './completion.ts';
import { registerConfig } from './config.ts';
import { registerDecode } from './decode.ts';
import { registerChanges } from './history.ts';
import { registerPeers } from './peers.ts';
import { registerPolicy } from './policy.ts';
import { registerReplay } from './replay.ts';
import { registerSeed } from './seed.ts';
import { registerServices } from './services.ts';
import { registerSimulate } from './simulate.ts';
import { registerSpeakers } from './speakers.ts';
import { registerStatus } from './status.ts';
import { registerAnalysis, registerFeeds, registerLists } from './topology.ts';
import { registerUp } from './up.ts';
import { registerUser } from './user.ts';
import { registerWhatIf } from './what-if.ts';

/** In the order of `--help`. A command loads its heavy code in its action, so that the others start fast. */
const COMMANDS: ((program: Command) => void)[] = [
  registerUp,
  registerStatus,
  registerPeers,
  registerSpeakers,
  registerLists,
  registerAnalysis,
  registerWhatIf,
  registerChanges,
  registerPolicy,
  registerFeeds,
  registerDecode,
  registerReplay,
  registerSimulate,
  registerConfig,
  registerUser,
  registerServices,
  registerCompletion,
  registerSeed,
];

export function registerCommands(program: Command): void {
  for (const register of COMMANDS) register(program);
}
