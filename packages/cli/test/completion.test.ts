import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTool, REPOSITORY, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { Command } from 'commander';
import { beforeAll, describe, expect, test } from 'vitest';
import { registerCommands } from '../src/commands/index.ts';
import { complete } from '../src/completion/candidates.ts';

/** What is typed before Tab, and the line after it. */
const LINES = [
  ['peer dis', 'peer disable'],
  ['help speakers x', 'help speakers x'],
  ['speaker remove lab --wi', 'speaker remove lab --with-peers'],
  ['export --url http://localhost:1 --format gr', 'export --url http://localhost:1 --format graphml'],
  ['export --format=gr', 'export --format=graphml'],
  ['peer edit ::1 --unset as,ho', 'peer edit ::1 --unset as,hold-time'],
  ['completion z', 'completion zsh'],
  ['decode cap', 'decode capture.pcap'],
  ['status --ca-file=cap', 'status --ca-file=capture.pcap'],
  ['up --data-dir ', 'up --data-dir bin'],
  ['path cap', 'path cap'],
];

let place;

beforeAll(() => {
  const cwd = temporaryDirectory();
  mkdirSync(join(cwd, 'bin'));
  writeFileSync(join(cwd, 'capture.pcap'), '');
  const starter = `#!/bin/sh\nexec '${process.execPath}' '${join(REPOSITORY, 'bin/bgpls.js')}' "$@"\n`;
  writeFileSync(join(cwd, 'bin/bgpls'), starter, { mode: 0o755 });
  place = { cwd, env: { PATH: `${cwd}/bin:${process.env.PATH}`, HOME: temporaryDirectory(), TERM: 'vt100' } };
});

test('every command and flag of the help is offered, and no hidden one', () => {
  const program = new Command('bgpls');
  registerCommands(program);
  const offered = (...words) => complete(program, words).map(({ word }) => word);
  const check = (command, path) => {
    const flags = [...command.helpInformation().matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(
      ([, flag]) => flag,
    );
    expect(offered(...path, '--').sort()).toEqual(flags.sort());
    for (const inner of command.commands) check(inner, [...path, inner.name()]);
  };
  check(program, []);
  expect(offered('co')).toEqual(['config', 'completion']);
  expect(offered('de')).toEqual(['decode']);
});

describe.concurrent('in a terminal', () => {
  for (const [shell, start, setUp] of [
    ['bash', 'bash --norc', 'source <(bgpls completion bash)'],
    ['zsh', 'zsh -f', 'bindkey -e; autoload compinit; compinit -uD; source <(bgpls completion zsh)'],
  ]) {
    test.skipIf(!hasTool('script') || !hasTool(shell))(`${shell} completes`, async () => {
      const terminal = spawn('script', ['-qec', start, '/dev/null'], place);
      const ended = once(terminal, 'close');
      let screen = '';
      terminal.stdout.on('data', (text) => {
        screen += text;
      });
      const shown = () => [...screen.matchAll(/<<bgpls (.*?)\/?>>/g)].map(([, line]) => line);
      try {
        terminal.stdin.write(`${setUp}; show() { printf '<''<%s>''>\\n' "$*"; }\n`);
        // Ctrl-A goes to the start of the line, to show it instead of running it.
        for (const [typed] of LINES) terminal.stdin.write(`bgpls ${typed}\t\x01show \n`);
        await waitFor(() => shown().length === LINES.length);
      } finally {
        terminal.stdin.end('exit\n');
        await ended;
      }
      expect(shown()).toEqual(LINES.map(([, completed]) => completed));
    });
  }

  test.skipIf(!hasTool('fish'))('fish completes', () => {
    const asked = LINES.map(([typed]) => `complete -C 'bgpls ${typed}'; echo '#'`);
    const script = ['bgpls completion fish | source', ...asked].join('\n');
    const answers = execFileSync('fish', ['-c', script], { ...place, encoding: 'utf8' }).split('#\n');
    const lines = LINES.map(([typed], index) => {
      const words = answers[index]
        .split('\n')
        .flatMap((line) => line.split('\t')[0].replace(/\/$/, '') || []);
      return words.length > 0 ? typed.replace(/\S*$/, words.join('|')) : typed;
    });
    expect(lines).toEqual(LINES.map(([, completed]) => completed));
  });
});
