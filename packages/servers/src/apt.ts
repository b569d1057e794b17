import { existsSync, readdirSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Child } from './child.ts';

export type ServerName = 'nats-server' | 'redis-server';

export interface Binary {
  command: string;
  /** Variables that it needs beside the inherited ones. */
  env?: Record<string, string>;
}

const PACKAGES = {
  'nats-server': { name: 'nats-server', program: 'nats-server' },
  // Debian's redis-server is only a link to this program, which chooses its role by the name it is called by.
  'redis-server': { name: 'redis-tools', program: 'redis-check-rdb' },
} as const;

async function run({ command, env }: Binary, args: string[]): Promise<void> {
  const lines: string[] = [];
  const launch = { command, args, env: { ...process.env, ...env, LC_ALL: 'C' } };
  const child = new Child(launch, (line) => lines.push(line));
  const how = await child.ended;
  if (child.process.exitCode === 0) return;
  throw new Error(lines.find((line) => line.startsWith('E: '))?.slice(3) ?? lines[0] ?? `${command}: ${how}`);
}

/** The server in a tree of unpacked packages, set to load the libraries that were unpacked with it. */
export function unpackedBinary(name: ServerName, tree: string): Binary | undefined {
  const command = join(tree, name);
  if (!existsSync(command)) return undefined;
  const libraries = [join(tree, 'usr/lib'), join(tree, 'lib')]
    .filter((directory) => existsSync(directory))
    .flatMap((directory) => readdirSync(directory).map((entry) => join(directory, entry)))
    .filter((directory) => /-linux-\w+$/.test(directory));
  return libraries.length > 0 ? { command, env: { LD_LIBRARY_PATH: libraries.join(':') } } : { command };
}

/** Runs apt-get on the machine's own sources and keys, but with private state and none of the machine's hooks. */
async function privateApt(work: string): Promise<(...args: string[]) => Promise<void>> {
  await mkdir(join(work, 'lists/partial'), { recursive: true });
  const settings = join(work, 'apt.conf');
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'].map(
    (hook) => `#clear APT::Update::${hook};`,
  );
  await writeFile(settings, `${hooks.join('\n')}\n`);
  const options = [
    `Dir::State::Lists=${work}/lists`,
    `Dir::Cache=${work}`,
    'Debug::NoLocking=1',
    'Acquire::Retries=3',
  ];
  const common = ['-qq', '-c', settings, ...options.flatMap((option) => ['-o', option])];
  return (...args) => run({ command: 'apt-get' }, [...common, ...args]);
}

async function unpack(name: ServerName, archives: string, tree: string): Promise<void> {
  for (const file of await readdir(archives)) {
    if (file.endsWith('.deb')) await run({ command: 'dpkg-deb' }, ['-x', join(archives, file), tree]);
  }
  const program = ['usr/sbin', 'usr/bin']
    .map((directory) => join(directory, PACKAGES[name].program))
    .find((path) => existsSync(join(tree, path)));
  if (program) await symlink(program, join(tree, name));
  const binary = unpackedBinary(name, tree);
  if (!binary) throw new Error(`package ${PACKAGES[name].name} does not hold ${name}`);
  await run(binary, ['--version']);
}

/**
 * Downloads the servers, with the libraries that the machine lacks, into `cache/<name>`. It needs no root. Each tree
 * appears by one rename, so processes may do this at once, and none sees half a server.
 */
export async function fetchWithApt(names: ServerName[], cache: string): Promise<void> {
  await mkdir(cache, { recursive: true });
  const work = await mkdtemp(join(cache, 'fetching-'));
  const cleanUp = (): void => rmSync(work, { recursive: true, force: true, maxRetries: 3 });
  process.once('exit', cleanUp);
  try {
    const apt = await privateApt(work);
    // One broken third-party source fails the update, and yet the packages that we want may be there.
    const updateFailure = await apt('update').catch((error: unknown) => error);
    for (const name of names) {
      const archives = join(work, `${name}-archives`);
      await mkdir(join(archives, 'partial'), { recursive: true });
      const download = ['install', '--download-only', '--reinstall', '--no-install-recommends', '--yes'];
      await apt('-o', `Dir::Cache::Archives=${archives}`, ...download, PACKAGES[name].name).catch(
        (error: unknown) => {
          throw updateFailure ?? error;
        },
      );
      await unpack(name, archives, join(work, name));
      await rename(join(work, name), join(cache, name)).catch((error: unknown) => {
        if (!unpackedBinary(name, join(cache, name))) throw error;
      });
    }
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}
