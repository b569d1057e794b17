import type { Command } from 'commander';
import { replayFlags } from '../router/flags.ts';
import { addFlags, readSettings } from '../settings/flags.ts';

const NOTES = `
The collector must have this machine as a neighbour. The session stays up, and the routes stay in its table, until
you interrupt the command.

Example:
  bgpls peer add 127.0.0.1 --as 65000 --passive
  bgpls replay session.pcap --to 127.0.0.1:1790`;

export function registerReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('play the link-state UPDATEs of a capture to a collector, as a BGP peer')
    .argument('<file>', 'any input that decode reads; - is standard input')
    .addHelpText('after', NOTES);
  addFlags(command, replayFlags).action(async (file: string) => {
    const { replay } = await import('../router/replay.ts');
    await replay(file, readSettings(command, replayFlags));
  });
}
