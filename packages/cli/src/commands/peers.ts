import type { Command } from 'commander';
import { addOperatorCommand, HELP_GROUP } from '../operator/command.ts';
import { newPeerFlags, peerEditFlags, peerFlags, waitingFlags } from '../operator/peers/flags.ts';

export function registerPeers(program: Command): void {
  addOperatorCommand(program, {
    usage: 'peers [address]',
    description: 'list the BGP peers, or show one in full',
    flags: peerFlags,
    notes:
      'The list also names addresses that connected lately without being peers. One peer is shown with its last faulty messages, in hex that "bgpls decode" reads.',
    examples: ['bgpls peers', 'bgpls peers 198.51.100.1'],
    load: async () => (await import('../operator/peers/peers.ts')).showPeers,
  });
  registerChanges(
    program
      .command('peer')
      .description('add, edit, disable, enable, remove or reset a BGP peer')
      .helpGroup(HELP_GROUP)
      .showHelpAfterError('("bgpls peers" lists them; add --help for the usage)'),
  );
}

function registerChanges(peer: Command): void {
  addOperatorCommand(peer, {
    usage: 'add <address>',
    description: 'peer with a router',
    flags: newPeerFlags,
    notes:
      "The first peer needs --as, and creates the speaker: in the same AS, and with an address of the gateway's machine as router ID. With --wait, exits with 2 if the session is not up in time.",
    examples: [
      'bgpls peer add 198.51.100.1 --as 65000',
      'bgpls peer add 198.51.100.1 --as 65001 --local-as 65000 --router-id 198.51.100.10',
      'bgpls peer add 2001:db8::1 --md5-key-file key.txt --wait 30',
    ],
    load: async () => (await import('../operator/peers/peer-changes.ts')).addPeer,
  });
  addOperatorCommand(peer, {
    usage: 'edit <address>',
    description: "change a peer's settings",
    flags: peerEditFlags,
    notes:
      "Settings that are not named are kept. Any change but a description restarts the session. Until the first peer has had a session, correcting its AS corrects the collector's own too.",
    examples: [
      'bgpls peer edit 198.51.100.1 --as 65000 --wait 30',
      'bgpls peer edit 198.51.100.1 --active --unset md5-key,hold-time',
    ],
    load: async () => (await import('../operator/peers/peer-changes.ts')).editPeer,
  });
  addOperatorCommand(peer, {
    usage: 'disable <address>',
    description: 'end the session with a peer, and keep its settings',
    flags: peerFlags,
    notes: 'Its routes are withdrawn, and its connections are refused until it is enabled.',
    examples: ['bgpls peer disable 198.51.100.1'],
    load: async () => (await import('../operator/peers/peer-changes.ts')).disablePeer,
  });
  addOperatorCommand(peer, {
    usage: 'enable <address>',
    description: 'let a disabled peer have a session again',
    flags: waitingFlags,
    notes: 'With --wait, exits with 2 if the session is not up in time.',
    examples: ['bgpls peer enable 198.51.100.1 --wait 30'],
    load: async () => (await import('../operator/peers/peer-changes.ts')).enablePeer,
  });
  addOperatorCommand(peer, {
    usage: 'remove <address>',
    description: 'end the session with a peer, and forget the peer',
    flags: peerFlags,
    notes: 'Its routes are withdrawn. The speaker stays.',
    examples: ['bgpls peer remove 198.51.100.1'],
    load: async () => (await import('../operator/peers/peer-changes.ts')).removePeer,
  });
  addOperatorCommand(peer, {
    usage: 'reset <address>',
    description: 'end the session with a peer, and let it start again',
    flags: peerFlags,
    notes: 'This also frees a peer that is held idle for passing its prefix limit.',
    examples: ['bgpls peer reset 198.51.100.1'],
    load: async () => (await import('../operator/peers/peer-changes.ts')).resetPeer,
  });
}
