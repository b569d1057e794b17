// node packages/e2e/src/fuzz/main.ts [--inputs N] [--seed N] [--first N]
import { parseArgs } from 'node:util';
import { fuzz } from './fuzz.ts';

const { values } = parseArgs({
  options: {
    inputs: { type: 'string', default: '5000000' },
    seed: { type: 'string', default: '1' },
    first: { type: 'string', default: '0' },
  },
});
if (!Object.values(values).every((value) => /^\d{1,9}$/.test(value)))
  throw new Error('options take whole numbers');

const { outcomes, failures } = await fuzz({
  inputs: Number(values.inputs),
  seed: Number(values.seed),
  first: Number(values.first),
});
console.table(outcomes);
for (const { index, target, input, error } of failures)
  console.log(`\ninput ${index} (${target}): ${input}\n${error}`);
console.log(`${failures.length} failures`);
process.exitCode = failures.length > 0 ? 1 : 0;
