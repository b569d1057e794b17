import type { Command } from 'commander';
import { tableFlags } from '../operator/analysis/flags.ts';
import { addOperatorCommand } from '../operator/command.ts';
import { backup, failuresFlags, impactFlags, loadFlags } from '../operator/what-if/flags.ts';

const DEMANDS =
  'The file is JSON, or CSV with lines of from, to and bandwidth, or a matrix from each row to each column; - is standard input.';

export function registerWhatIf(program: Command): void {
  addOperatorCommand(program, {
    usage: 'impact',
    description: 'show what a failure or a change would cut off and move',
    flags: impactFlags,
    notes:
      'Nothing in the network is changed. Exits with 2 if anything is cut off, so it can guard a change.',
    examples: [
      'bgpls impact --node r5',
      'bgpls impact --link r0--r1 --overload r7',
      'bgpls impact --set-metric r0--r1=500',
    ],
    load: async () => (await import('../operator/what-if/impact.ts')).showImpact,
  });
  addOperatorCommand(program, {
    usage: 'protection [router]',
    description: "show each router's coverage by TI-LFA, and what is unprotected",
    flags: [{ ...backup, default: 'link' }, ...tableFlags],
    notes:
      'It shows what the routers could do, and not what they are configured for. Exits with 2 if a route is unprotected.',
    examples: ['bgpls protection', 'bgpls protection r0 --backup node'],
    load: async () => (await import('../operator/what-if/protection.ts')).showProtection,
  });
  addOperatorCommand(program, {
    usage: 'load [file]',
    description: 'show the load that demands put on the links, or that routers advertise',
    flags: loadFlags,
    notes: `${DEMANDS} Links without load are left out. Exits with 2 if a link is overfull or a demand has no route.`,
    examples: [
      'bgpls load demands.csv',
      'bgpls load demands.csv --fail-link r0--r1 --limit 10',
      'bgpls load demands.csv --link r0--r1',
    ],
    load: async () => (await import('../operator/what-if/load.ts')).showLoad,
  });
  addOperatorCommand(program, {
    usage: 'failures [file]',
    description: 'try every link, router and SRLG in turn, and show the worst to lose',
    flags: failuresFlags,
    notes: `They are ranked by what is cut off, and with demands by the fullest link. ${DEMANDS} Exits with 2 if one that is shown cuts anything off or overfills a link.`,
    examples: ['bgpls failures', 'bgpls failures demands.csv'],
    load: async () => (await import('../operator/what-if/load.ts')).showFailures,
  });
}
