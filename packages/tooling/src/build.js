// Bundles the command, the client library and the page into dist/. `--no-types` leaves out the client's declarations.
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { buildPage } from '../../web/build.mjs';
import { buildTools } from './build-tools.js';
import { buildDeclarations } from './declarations.js';
import { ROOT, readManifest, workspaceExports } from './workspace.js';

const DIST = join(ROOT, 'dist');

function workspaceBundler(tools) {
  const esbuild = createRequire(join(tools, 'build.js'))('esbuild');
  const sources = workspaceExports();
  const workspace = {
    name: 'workspace',
    setup(build) {
      build.onResolve({ filter: /^@bgpls\// }, ({ path }) => ({ path: sources.get(path) }));
    },
  };
  const shared = { absWorkingDir: ROOT, nodePaths: [tools], plugins: [workspace], logLevel: 'warning' };
  return { build: (options) => esbuild.build({ ...shared, ...options }) };
}

function bundleProgram(bundler, outdir) {
  return bundler.build({
    entryPoints: {
      main: 'packages/cli/src/main.ts',
      client: 'packages/client/src/index.ts',
      'model-worker': 'services/gateway/src/model/worker.ts',
    },
    outdir,
    bundle: true,
    // Each dynamic import becomes a chunk, so a process loads only the service that it runs.
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(readManifest().dependencies),
  });
}

function filesUnder(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return entries.map((entry) => relative(folder, join(entry.parentPath ?? entry.path, entry.name)));
}

/** File by file, so that a stack that runs from dist/, or a second build, never finds it half written. */
function moveIntoDist(staging) {
  const files = filesUnder(staging);
  for (const file of files) {
    mkdirSync(dirname(join(DIST, file)), { recursive: true });
    renameSync(join(staging, file), join(DIST, file));
  }
  return files;
}

const withTypes = !process.argv.includes('--no-types');
const tools = buildTools();
const bundler = workspaceBundler(tools);
const staging = mkdtempSync(`${DIST}-`);
try {
  await Promise.all([bundleProgram(bundler, staging), buildPage(bundler, join(staging, 'page'))]);
  if (withTypes) buildDeclarations('@bgpls/client', tools, join(staging, 'types'));
  const built = new Set(moveIntoDist(staging));
  // Only a full build, which is the one that gets packed, clears out what earlier ones left.
  if (withTypes) for (const file of filesUnder(DIST)) if (!built.has(file)) rmSync(join(DIST, file));
} finally {
  rmSync(staging, { recursive: true, force: true });
}
