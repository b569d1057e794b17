// Fails when an import goes against the layers of docs/development.md, or round in a circle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importCircles, importFaults } from './import-rules.js';
import { ROOT, workspaceFiles } from './workspace.js';

const files = workspaceFiles('src').filter((file) => /\.(tsx?|js)$/.test(file));
const sources = new Map(files.map((file) => [file, readFileSync(join(ROOT, file), 'utf8')]));
const faults = [
  ...[...sources].flatMap(([file, source]) => importFaults(file, source)),
  ...importCircles(sources),
];
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files: ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;
