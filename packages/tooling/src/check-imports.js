// Fails when an import goes against the layers of docs/architecture.md.
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importFaults } from './import-rules.js';
import { ROOT } from './workspace.js';

const files = globSync('{packages,services}/*/src/**/*.{ts,tsx,js}', { cwd: ROOT });
const faults = files.flatMap((file) => importFaults(file, readFileSync(join(ROOT, file), 'utf8')));
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files: ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;
