import type { Command } from 'commander';
import { addOperatorCommand, HELP_GROUP } from '../operator/command.ts';
import { json } from '../operator/flags.ts';
import { changesFlags, diffFlags, importFlags } from '../operator/history/flags.ts';
import { TIME_FORMS } from '../operator/history/time.ts';

const TIMES = `A time is such as ${TIME_FORMS}.`;

export function registerChanges(program: Command): void {
  addOperatorCommand(program, {
    usage: 'changes [router] [neighbour]',
    description: 'list what changed, or what happened, in a period',
    flags: changesFlags,
    notes: `Two routers stand for the links between them. ${TIMES} Gaps in the history are warned of.`,
    examples: [
      'bgpls changes --events --since "yesterday 22:00"',
      'bgpls changes r0 r1 --since "2h ago"',
      'bgpls changes --unstable --since "7d ago"',
    ],
    load: async () => (await import('../operator/history/changes.ts')).showChanges,
  });
  addOperatorCommand(program, {
    usage: 'diff <before> [after]',
    description: 'show the net difference between two times or exported files',
    flags: diffFlags,
    notes: `Each is a time, or a file that bgpls export wrote. The second is now by default. ${TIMES} Exits with 2 if they differ, and with 3 if they seem not to but one is in a gap or out of date.`,
    examples: ['bgpls diff "2h ago"', 'bgpls diff 22:00 23:30 --kind link', 'bgpls diff topology.json'],
    load: async () => (await import('../operator/history/diff.ts')).showDiff,
  });
}

export function registerHistoryAdmin(history: Command, program: Command): void {
  addOperatorCommand(history, {
    usage: 'status',
    description: 'show what the history covers, and its gaps',
    flags: [json] as const,
    notes: 'Exits with 2 if there is no history, or nothing is being recorded.',
    examples: ['bgpls history status'],
    load: async () => (await import('../operator/history/admin.ts')).showHistory,
  });
  addOperatorCommand(history, {
    usage: 'export [file]',
    description: 'save the history in a file',
    flags: [],
    notes: 'Without a file, it goes to standard output.',
    examples: ['bgpls history export lab.history'],
    load: async () => (await import('../operator/history/admin.ts')).exportHistory,
  });
  addOperatorCommand(history, {
    usage: 'import <file>',
    description: 'restore the history from a file',
    flags: importFlags,
    notes: "The file is checked first. The time from the file's end until now becomes a gap.",
    examples: ['bgpls history import lab.history'],
    load: async () => (await import('../operator/history/admin.ts')).importHistory,
  });
  addOperatorCommand(program.command('alert').description('try out the alerts').helpGroup(HELP_GROUP), {
    usage: 'test',
    description: 'have the history service send a test alert to each webhook',
    flags: [],
    notes: 'The service takes its webhooks from BGPLS_WEBHOOK. Exits with 2 if one does not take the alert.',
    examples: ['bgpls alert test'],
    load: async () => (await import('../operator/history/admin.ts')).testAlerts,
  });
}
