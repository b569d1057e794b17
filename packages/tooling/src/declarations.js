import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { ROOT, run, workspaceExports } from './workspace.js';

const SPECIFIER = /(?<=\bfrom |\bimport\(?\s?)(['"])(.+?)\1/g;

const declarationOf = (source) => relative(ROOT, source).replace(/(\.d)?\.[jt]s$/, '.d.ts');

function emitAll(entry, tools, folder, sources) {
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir: folder,
    typeRoots: [join(tools, '@types')],
    paths: Object.fromEntries([...sources].map(([specifier, file]) => [specifier, [file]])),
  };
  const project = join(folder, 'tsconfig.json');
  const settings = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, files: [entry], include: [] };
  writeFileSync(project, JSON.stringify(settings));
  run(process.execPath, [join(tools, 'typescript/bin/tsc'), '--project', project]);
}

/** Writes the declarations that a package's public types reach, with workspace names made relative paths. */
export function buildDeclarations(name, tools, outdir) {
  const sources = workspaceExports();
  const emitted = mkdtempSync(join(tmpdir(), 'bgpls-types-'));
  try {
    emitAll(sources.get(name), tools, emitted, sources);
    const files = new Set([declarationOf(sources.get(name))]);
    for (const file of files) {
      // Generated code comes with declarations of its own, which tsc does not copy.
      const text = readFileSync(join(existsSync(join(emitted, file)) ? emitted : ROOT, file), 'utf8');
      const rewritten = text.replace(SPECIFIER, (original, _quote, specifier) => {
        const source = specifier.startsWith('.')
          ? join(ROOT, dirname(file), specifier)
          : sources.get(specifier);
        if (source === undefined) return original;
        files.add(declarationOf(source));
        return `'./${relative(dirname(file), declarationOf(source)).replace(/\.d\.ts$/, '.js')}'`;
      });
      mkdirSync(dirname(join(outdir, file)), { recursive: true });
      writeFileSync(join(outdir, file), rewritten);
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
