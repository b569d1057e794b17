import { readFileSync } from 'node:fs';
import {
  errorMessage,
  type Flag,
  readText,
  redactUrl,
  type SettingsOf,
  UserError,
} from '@bgpls/runtime/base';
import { type Command, Option } from 'commander';

type Value = NonNullable<Flag['default']>;

const SWITCH_WORDS = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
]);

export function variableName(flagName: string): string {
  return `BGPLS_${flagName.toUpperCase().replaceAll('-', '_')}`;
}

function settingName(flagName: string): string {
  return flagName.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
}

/** A secret has no flag of its own, only one that names a file. */
function secretFile({ name, description }: Flag): Flag {
  return {
    name: `${name}-file`,
    type: 'string',
    placeholder: 'file',
    description: `file that holds ${variableName(name)}: ${description}`,
  };
}

const declared = new WeakMap<Option, Flag>();

/** The definition behind an option that `addFlags` declared. */
export function flagOf(option: Option): Flag | undefined {
  return declared.get(option);
}

function toOption(flag: Flag): Option {
  const shownDefault = flag.type === 'switch' ? '' : String(flag.default ?? '');
  const notes = [
    flag.choices?.join(', '),
    shownDefault && `default: ${shownDefault}`,
    variableName(flag.name),
  ];
  const value =
    flag.type === 'switch' ? '' : ` <${flag.placeholder ?? (flag.type === 'string' ? 'value' : flag.type)}>`;
  const option = new Option(
    `--${flag.name}${value}`,
    `${flag.description} (${notes.filter(Boolean).join('; ')})`,
  );
  declared.set(option, flag);
  return flag.type === 'list'
    ? option.argParser((text, earlier?: string) => `${earlier ?? ''},${text}`)
    : option;
}

/** Declares the flags on a command. `readSettings` gives their values. */
export function addFlags(command: Command, flags: readonly Flag[]): Command {
  // Services may share a flag, which `up` then has once.
  for (const flag of new Map(flags.map((each) => [each.name, each])).values()) {
    command.addOption(toOption(flag.type === 'secret' ? secretFile(flag) : flag));
  }
  return command;
}

function parseNumber(flag: Flag, text: string): number | { expected: string } {
  const { min = flag.type === 'port' ? 1 : 0, max = flag.type === 'port' ? 65_535 : undefined } = flag;
  const value = (flag.type === 'number' ? /^-?\d*\.?\d+$/ : /^-?\d+$/).test(text) ? Number(text) : Number.NaN;
  if (value >= min && value <= (max ?? Number.MAX_SAFE_INTEGER)) return value;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  return { expected: `a ${flag.type === 'number' ? '' : 'whole '}number ${range}` };
}

function parse(flag: Flag, text: string): Value | { expected: string } {
  switch (flag.type) {
    case 'switch':
      return SWITCH_WORDS.get(text.toLowerCase()) ?? { expected: 'true or false' };
    case 'list':
      return text.split(/\s*,\s*/).filter(Boolean);
    case 'string':
    case 'secret':
      if (!flag.choices) return text || { expected: 'a value' };
      return (
        flag.choices.find((choice) => choice === text.toLowerCase()) ?? {
          expected: flag.choices.join(' or '),
        }
      );
    default:
      return parseNumber(flag, text);
  }
}

function readSecret(command: Command, flag: Flag): Value | undefined {
  const fileFlag = secretFile(flag);
  const file = readFlag(command, fileFlag);
  if (typeof file !== 'string') return process.env[variableName(flag.name)] || flag.default;
  let secret: string;
  try {
    secret = readText(readFileSync(file)).replace(/[\r\n]+$/, '');
  } catch (error) {
    throw new UserError(`cannot read --${fileFlag.name}: ${errorMessage(error)}`);
  }
  if (secret === '') throw new UserError(`--${fileFlag.name} ${file} is empty`);
  return secret;
}

function readFlag(command: Command, flag: Flag): Value | undefined {
  if (flag.type === 'secret') return readSecret(command, flag);
  const argument: string | true | undefined = command.getOptionValue(settingName(flag.name));
  // An empty variable is an unset one: that is how Compose passes on a variable that it was not given.
  const given = argument ?? (process.env[variableName(flag.name)]?.trim() || undefined);
  if (given === undefined) return flag.default;
  const value = parse(flag, String(given).trim());
  if (typeof value !== 'object' || !('expected' in value)) return value;
  const source = argument === undefined ? variableName(flag.name) : `--${flag.name}`;
  throw new UserError(`${source} must be ${value.expected}, not "${redactUrl(String(given))}"`);
}

/** Each flag's value: from its argument, else from its `BGPLS_*` variable, else its default. */
export function readSettings<Flags extends readonly Flag[]>(
  command: Command,
  flags: Flags,
): SettingsOf<Flags> {
  const entries = flags.map((flag) => [settingName(flag.name), readFlag(command, flag)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The variables from which a child process reads the same settings. */
export function toVariables(
  flags: readonly Flag[],
  settings: Record<string, unknown>,
): Record<string, string> {
  const set = flags.filter((flag) => settings[settingName(flag.name)] !== undefined);
  return Object.fromEntries(set.map(({ name }) => [variableName(name), String(settings[settingName(name)])]));
}
