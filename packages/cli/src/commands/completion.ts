import { Argument, type Command } from 'commander';
import { complete } from '../completion/candidates.ts';
import { SCRIPTS } from '../completion/scripts.ts';
import { print } from '../output.ts';

const NOTES = `
Put one of these in the shell's start-up file:
  source <(bgpls completion bash)    # ~/.bashrc
  source <(bgpls completion zsh)     # ~/.zshrc, after compinit
  bgpls completion fish | source     # ~/.config/fish/config.fish`;

export function registerCompletion(program: Command): void {
  program
    .command('completion')
    .description('print a script with which a shell completes these commands')
    .addArgument(new Argument('<shell>', 'the shell').choices(Object.keys(SCRIPTS)))
    .addHelpText('after', NOTES)
    .action((shell: keyof typeof SCRIPTS) => print([SCRIPTS[shell]]));
  program.command('complete-words [words...]', { hidden: true }).action((words: string[]) => {
    const found = complete(program, words);
    if (typeof found === 'string') return print([`:${found}\n`]);
    return print(
      found.map(({ word, description }) => (description ? `${word}\t${description}\n` : `${word}\n`)),
    );
  });
}
