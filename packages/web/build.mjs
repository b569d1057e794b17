import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const inPackage = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * Bundles the page into `outdir`, or in memory when there is none. This is plain JavaScript, with esbuild passed
 * in, because an install from git runs it on Node 20 before any workspace is set up.
 */
export async function buildPage(esbuild, outdir) {
  const result = await esbuild.build({
    absWorkingDir: inPackage('.'),
    entryPoints: [
      { in: inPackage('src/main.tsx'), out: 'app' },
      { in: inPackage('src/styles/index.css'), out: 'app' },
      { in: inPackage('src/index.html'), out: 'index' },
      { in: inPackage('src/icon.svg'), out: 'icon' },
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    jsx: 'automatic',
    jsxImportSource: 'preact',
    target: 'es2022',
    format: 'esm',
    bundle: true,
    minify: true,
    outdir: outdir ?? 'page',
    write: outdir !== undefined,
    metafile: true,
  });
  if (outdir) writeFileSync(join(outdir, 'licenses.txt'), licensesOf(Object.keys(result.metafile.inputs)));
  return result;
}

/** The notices that must travel with the bundled packages. */
function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /.*node_modules\/[^/]+/.exec(input) ?? []));
  const notices = [...folders].map((relative) => {
    const folder = resolve(inPackage('.'), relative);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return notices.sort().join('\n\n');
}
