import type { Command, Option } from 'commander';
import { flagOf } from '../settings/flags.ts';

export interface Candidate {
  word: string;
  description?: string;
}

/** Paths are left to the shell, which knows how to quote them. */
export type Completion = Candidate[] | 'file' | 'folder';

function pathKind(name: string | undefined): 'file' | 'folder' | undefined {
  return name === 'file' || name === 'folder' ? name : undefined;
}

function valuesOf(option: Option, lead: string, typed: string): Completion {
  const { choices = [], placeholder, type } = flagOf(option) ?? {};
  const earlier = type === 'list' ? typed.slice(0, typed.lastIndexOf(',') + 1) : '';
  return pathKind(placeholder) ?? choices.map((choice) => ({ word: lead + earlier + choice }));
}

function takesValue(command: Command, word: string | undefined): Option | undefined {
  return command.options.find(({ long, required }) => required && long === word);
}

function allFor(program: Command, earlier: string[], typed: string): Completion {
  const isHelp = earlier[0] === 'help';
  let command = program;
  for (const word of earlier) command = command.commands.find((each) => each.name() === word) ?? command;
  const help = command.createHelp();

  const awaited = takesValue(command, earlier.at(-1));
  if (awaited) return valuesOf(awaited, '', typed);
  const [, name, value = ''] = /^(--[^=]+)=(.*)$/s.exec(typed) ?? [];
  const joined = takesValue(command, name);
  if (joined) return valuesOf(joined, `${name}=`, value);

  const options = help.visibleOptions(command).map((option) => ({
    word: option.long ?? '',
    description: flagOf(option)?.description ?? option.description,
  }));
  if (typed.startsWith('-')) return options;
  if (command.commands.length > 0)
    return help
      .visibleCommands(command)
      .map((each) => ({ word: each.name(), description: each.description() }));
  if (isHelp) return [];
  const [operand] = command.registeredArguments;
  return operand
    ? (pathKind(operand.name()) ?? (operand.argChoices ?? []).map((word) => ({ word })))
    : options;
}

/** What the last of these words, which follow the program's name, may become. */
export function complete(program: Command, words: string[]): Completion {
  const typed = words.at(-1) ?? '';
  const all = allFor(program, words.slice(0, -1), typed);
  return typeof all === 'string' ? all : all.filter(({ word }) => word.startsWith(typed));
}
