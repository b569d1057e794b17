// Installs the workspace with the pinned pnpm, unless it is installed already.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmFreeEnvironment, ROOT, readManifest, run } from './workspace.js';

function isInstalled() {
  const installedLock = join(ROOT, 'node_modules/.pnpm/lock.yaml');
  return (
    existsSync(installedLock) &&
    existsSync(join(ROOT, 'node_modules/.bin/vitest')) &&
    readFileSync(installedLock).equals(readFileSync(join(ROOT, 'pnpm-lock.yaml')))
  );
}

if (!isInstalled()) {
  const { packageManager } = readManifest();
  console.error(`Installing the dependencies with ${packageManager}`);
  const options = [
    '--frozen-lockfile',
    '--ignore-scripts',
    '--prod=false',
    '--config.confirmModulesPurge=false',
  ];
  run('npx', ['--yes', packageManager, 'install', '--loglevel=error', ...options], {
    env: npmFreeEnvironment(),
  });
}
