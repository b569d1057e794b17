import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { errorMessage, UserError } from '@bgpls/runtime/base';
import { type Binary, fetchWithApt, type ServerName, unpackedBinary } from './apt.ts';

// Debian puts nats-server in /usr/sbin, which is not on an ordinary user's PATH.
const EXTRA_DIRECTORIES = ['/usr/local/sbin', '/usr/sbin', '/usr/local/bin', '/opt/homebrew/bin'];

const INSTALL_COMMANDS = [
  ['debian', 'sudo apt-get install nats-server redis-server'],
  ['fedora', 'sudo dnf install nats-server redis'],
  ['alpine', 'sudo apk add nats-server redis'],
  ['arch', 'sudo pacman -S nats-server redis'],
] as const;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findExecutable(name: string): string | undefined {
  const directories = [...(process.env.PATH ?? '').split(delimiter), ...EXTRA_DIRECTORIES].filter(isAbsolute);
  return directories.map((directory) => join(directory, name)).find(isExecutable);
}

function osRelease(field: string): string {
  try {
    return new RegExp(`^${field}="?([^"\n]*)`, 'm').exec(readFileSync('/etc/os-release', 'utf8'))?.[1] ?? '';
  } catch {
    return '';
  }
}

function isLike(family: string): boolean {
  return `${osRelease('ID')} ${osRelease('ID_LIKE')}`.split(' ').includes(family);
}

function installCommand(): string {
  return INSTALL_COMMANDS.find(([family]) => isLike(family))?.[1] ?? 'brew install nats-server redis';
}

/** One folder a system, as a home directory may be shared between machines. */
function cacheDirectory(): string {
  const root = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  return join(root, 'bgpls', `${osRelease('ID')}-${osRelease('VERSION_ID')}-${process.arch}`);
}

function present(name: ServerName): Binary | undefined {
  const command =
    findExecutable(name) ?? (name === 'redis-server' ? findExecutable('valkey-server') : undefined);
  return command ? { command } : unpackedBinary(name, join(cacheDirectory(), name));
}

/** Fetches those of the servers that the machine lacks, or says how to install them. */
export async function ensureServers(
  names: ServerName[],
  onProgress: (message: string) => void,
): Promise<void> {
  const missing = names.filter((name) => !present(name));
  if (missing.length === 0) return;
  const list = missing.join(' and ');
  if (!isLike('debian')) throw new UserError(`cannot find ${list}; install with: ${installCommand()}`);
  onProgress(`Fetching ${list} into ${cacheDirectory()}`);
  try {
    await fetchWithApt(missing, cacheDirectory());
  } catch (error) {
    throw new UserError(`cannot fetch ${list} (${errorMessage(error)}); install with: ${installCommand()}`);
  }
}

export function serverBinary(name: ServerName): Binary {
  const binary = present(name);
  if (!binary) throw new UserError(`cannot find ${name}; install with: ${installCommand()}`);
  return binary;
}
