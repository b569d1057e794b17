import { fileURLToPath } from 'node:url';

const inPackage = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * Bundles the page into `outdir`, or in memory when there is none. This is plain JavaScript, with esbuild passed
 * in, because an install from git runs it on Node 20 before any workspace is set up.
 */
export function buildPage(esbuild, outdir) {
  return esbuild.build({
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
  });
}
