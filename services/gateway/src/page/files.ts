import { readdir, readFile } from 'node:fs/promises';
import { basename } from 'node:path';

/** The page's files by name: those beside the bundle, or, when run from source, built on the spot. */
export function readPageFiles(): Promise<Map<string, Buffer>> {
  return import.meta.url.endsWith('.ts') ? buildFromSource() : readBuilt();
}

async function readBuilt(): Promise<Map<string, Buffer>> {
  const folder = new URL('./page/', import.meta.url);
  const files = new Map<string, Buffer>();
  for (const name of await readdir(folder)) files.set(name, await readFile(new URL(name, folder)));
  return files;
}

async function buildFromSource(): Promise<Map<string, Buffer>> {
  // Through variables, so that the bundler leaves the build tools out.
  const [esbuild, { buildPage }] = await Promise.all(['esbuild', '@bgpls/web'].map((name) => import(name)));
  const { outputFiles }: { outputFiles: { path: string; contents: Uint8Array }[] } = await buildPage(esbuild);
  await esbuild.stop();
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), Buffer.from(contents)]));
}
