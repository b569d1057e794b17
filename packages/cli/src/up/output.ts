import { errorCode, terminalText } from '@bgpls/runtime/base';
import { LOG_LEVELS } from '../settings/process.ts';

export interface Entry extends Record<string, unknown> {
  level: string;
  msg: string;
  time?: string;
}

const DISK_FULL = ['ENOSPC', 'EDQUOT'];
const MAX_HELD = 1000;
// A reader that has stopped must not make the supervisor grow.
const MAX_UNWRITTEN_BYTES = 8 * 1024 * 1024;

function rank(level: string): number {
  return (LOG_LEVELS as readonly string[]).indexOf(level);
}

function asText(
  service: string,
  { time = '', level, msg, instance: _, service: __, ...fields }: Entry,
): string {
  const details = Object.entries(fields).map(
    ([name, value]) =>
      `${name}=${typeof value === 'string' && /^\S+$/.test(value) ? value : JSON.stringify(value)}`,
  );
  return terminalText([time, level.toUpperCase().padEnd(5), service.padEnd(7), msg, ...details].join(' '));
}

/** A line of one of our services: pino's JSON, or whatever Node itself printed. */
export function serviceEntry(line: string): Entry {
  try {
    const entry = JSON.parse(line);
    if (typeof entry.level === 'string') return { msg: '', ...entry };
  } catch {
    // Not JSON.
  }
  return { level: 'warn', msg: line };
}

/** A line of nats-server or redis-server, without its own time stamp. Only their complaints matter by default. */
export function serverEntry(line: string): Entry {
  const [, mark = '', msg = line] = /^\S+ .*?\d\d:\d\d:\d\d\.\d+ (\[\w+\]|[.*#-]) (.*)/.exec(line) ?? [];
  return { level: ['[WRN]', '[ERR]', '[FTL]', '#'].includes(mark) ? 'warn' : 'debug', msg };
}

/** The one log of a stack. It holds the start back until `release`, so that a failure to start is one clear line. */
export class Output {
  readonly #least: number;
  readonly #json: boolean;
  #held: string[] | undefined = [];

  constructor(level: string, format: string) {
    this.#least = rank(level);
    this.#json = format === 'json';
    if (this.#least < rank('info')) this.release();
    // A log file on a full disk loses lines, but must not end the stack.
    const others = process.stdout.listeners('error');
    process.stdout.removeAllListeners('error').on('error', (error) => {
      if (!DISK_FULL.includes(errorCode(error) ?? '')) for (const listener of others) listener(error);
    });
    process.stderr.on('error', () => {});
  }

  write(service: string, entry: Entry): void {
    if (rank(entry.level) < this.#least) return;
    const stamped = { time: new Date().toISOString(), service, ...entry };
    const line = this.#json ? JSON.stringify(stamped) : asText(service, stamped);
    if (!this.#held) this.#print(line);
    else if (this.#held.push(line) >= MAX_HELD) this.release();
  }

  release(): void {
    for (const line of this.#held ?? []) this.#print(line);
    this.#held = undefined;
  }

  /** Text for the person who typed the command. It stays out of a JSON log. */
  say(text: string): void {
    (this.#json ? process.stderr : process.stdout).write(`${text}\n`);
  }

  #print(line: string): void {
    if (process.stdout.writableLength < MAX_UNWRITTEN_BYTES) process.stdout.write(`${line}\n`);
  }
}
