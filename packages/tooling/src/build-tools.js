import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npmFreeEnvironment, ROOT, readManifest, run } from './workspace.js';

const TOOLS = ['esbuild', 'typescript', '@types/node'];

/**
 * The `node_modules` folder that holds the build's tools. `npm pack` and an install from git come with no workspace,
 * so there the pinned tools, and the libraries that the page bundles, go to a temporary folder.
 */
export function buildTools() {
  if (existsSync(join(ROOT, 'packages/tooling/node_modules/esbuild'))) {
    return join(ROOT, 'packages/tooling/node_modules');
  }
  const folder = mkdtempSync(join(tmpdir(), 'bgpls-build-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { devDependencies } = readManifest('packages/tooling');
  const wanted = [
    ...TOOLS.map((name) => [name, devDependencies[name]]),
    ...Object.entries({
      ...readManifest('packages/api').dependencies,
      ...readManifest('packages/web').dependencies,
    }),
  ];
  const dependencies = Object.fromEntries(wanted.filter(([, version]) => !version.startsWith('workspace:')));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
  const options = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  run('npm', ['install', ...options], { cwd: folder, env: npmFreeEnvironment() });
  return join(folder, 'node_modules');
}
