// Writes every generated file. Each `scripts/generate-*.ts` exports `generate()`, which gives a file's URL and text.
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ROOT, workspaceFiles } from './workspace.js';

for (const script of workspaceFiles('scripts').filter((file) => /\/generate-[^/]+\.ts$/.test(file))) {
  const { generate } = await import(pathToFileURL(join(ROOT, script)).href);
  const { file, text } = await generate();
  writeFileSync(file, text);
  console.log(`Wrote ${relative(ROOT, fileURLToPath(file))}`);
}
