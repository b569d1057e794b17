// This folder is plain JavaScript with no dependencies: it runs on Node 20 before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export function readManifest(folder = '.') {
  return JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
}

/** Each package's folder, relative to the root, and its manifest. */
function workspacePackages() {
  return ['packages', 'services']
    .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
    .map((folder) => ({ folder, manifest: readManifest(folder) }));
}

/** The files in one folder of every package, such as `src`, relative to the root. */
export function workspaceFiles(subfolder) {
  return workspacePackages()
    .map(({ folder }) => `${folder}/${subfolder}`)
    .filter((folder) => existsSync(join(ROOT, folder)))
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    );
}

/** The source file behind each specifier such as `@bgpls/runtime/base`. */
export function workspaceExports() {
  return new Map(
    workspacePackages().flatMap(({ folder, manifest: { name, exports = {} } }) =>
      Object.entries(typeof exports === 'string' ? { '.': exports } : exports).map(([subpath, file]) => [
        name + subpath.slice(1),
        join(ROOT, folder, file),
      ]),
    ),
  );
}

/** Runs a tool with its output on standard error, which leaves standard output to `npm pack --json` and the like. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')} failed`);
}

/** The environment without what npm sets for its own scripts, such as `--global` and `--dry-run`. */
export function npmFreeEnvironment() {
  const inherited = /^npm_config_(global|location|prefix|local_prefix|dry_run|omit|json|call|package)$/i;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
}
