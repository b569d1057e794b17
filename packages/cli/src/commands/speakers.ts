import type { Command } from 'commander';
import { addOperatorCommand, HELP_GROUP } from '../operator/command.ts';
import { speakerEditFlags, speakerListFlags, speakerRemovalFlags } from '../operator/peers/flags.ts';

export function registerSpeakers(program: Command): void {
  addOperatorCommand(program, {
    usage: 'speakers',
    description: "show the collector's own AS and router ID",
    flags: speakerListFlags,
    notes: 'A speaker is one BGP identity of the collector, with its peers. Most collectors have one.',
    examples: ['bgpls speakers'],
    load: async () => (await import('../operator/peers/speakers.ts')).showSpeakers,
  });
  const speaker = program
    .command('speaker')
    .description("change the collector's AS or router ID, or remove a speaker")
    .helpGroup(HELP_GROUP)
    .showHelpAfterError('("bgpls speakers" lists them; add --help for the usage)');
  addOperatorCommand(speaker, {
    usage: 'edit [name]',
    description: "change a speaker's AS or router ID",
    flags: speakerEditFlags,
    notes: 'Its sessions restart. A peer that was given an AS keeps it, and the others follow the speaker.',
    examples: ['bgpls speaker edit --as 65000', 'bgpls speaker edit lab --router-id 198.51.100.10'],
    load: async () => (await import('../operator/peers/speakers.ts')).editSpeaker,
  });
  addOperatorCommand(speaker, {
    usage: 'remove <name>',
    description: 'remove a speaker, and its OpenDaylight topologies',
    flags: speakerRemovalFlags,
    notes: 'A speaker that has peers is kept, unless --with-peers is given.',
    examples: ['bgpls speaker remove example-bgp-rib --with-peers'],
    load: async () => (await import('../operator/peers/speakers.ts')).removeSpeaker,
  });
}
