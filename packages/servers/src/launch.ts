import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage, UserError } from '@bgpls/runtime/base';
import type { ServerName } from './apt.ts';
import type { Launch } from './child.ts';
import { serverBinary } from './find.ts';
import { LOOPBACK } from './ports.ts';

export interface ServerOptions {
  /** Holds the server's configuration file and data, closed to other users. */
  directory: string;
  /** On 127.0.0.1. */
  port: number;
  /** More lines for the configuration file. Credentials go here, never into arguments. */
  config?: string;
}

export interface ServerLaunch extends Launch {
  /** Matches the line that the server logs once it takes clients. */
  readyLine: RegExp;
}

export const NATS_READY = /Server is ready/;
export const REDIS_READY = /Ready to accept connections|Sentinel ID is/;

/** The server runs in its directory, so that no path needs quoting in its configuration's syntax. */
async function prepare(
  name: ServerName,
  options: ServerOptions,
  lines: string[],
): Promise<Omit<Launch, 'args'> & { file: string }> {
  const file = join(options.directory, `${name}.conf`);
  try {
    await mkdir(options.directory, { recursive: true, mode: 0o700 });
    await writeFile(file, [...lines, options.config ?? '', ''].join('\n'), { mode: 0o600 });
  } catch (error) {
    throw new UserError(`cannot write ${file}: ${errorMessage(error)}`);
  }
  const { command, env } = serverBinary(name);
  return { command, env: { ...process.env, ...env }, cwd: options.directory, file };
}

/** Writes the configuration of a nats-server with JetStream on files, and says how to run it. */
export async function prepareNats(options: ServerOptions): Promise<ServerLaunch> {
  const { file, ...launch } = await prepare('nats-server', options, [
    `listen: "${LOOPBACK}:${options.port}"`,
    // The default is a share of the free disk, and streams are refused whose limits, not contents, exceed it.
    'jetstream { store_dir: ".", max_file_store: 64GB }',
  ]);
  return { ...launch, args: ['--config', file], readyLine: NATS_READY };
}

/** Writes the configuration of a redis-server that persists by its append-only file, or of a Sentinel. */
export async function prepareRedis(options: ServerOptions & { sentinel?: boolean }): Promise<ServerLaunch> {
  const persistence = ['appendonly yes', 'appendfsync everysec', 'save ""', 'maxmemory-policy noeviction'];
  const { file, ...launch } = await prepare('redis-server', options, [
    `bind ${LOOPBACK}`,
    `port ${options.port}`,
    ...(options.sentinel ? [] : persistence),
  ]);
  return { ...launch, args: options.sentinel ? [file, '--sentinel'] : [file], readyLine: REDIS_READY };
}
