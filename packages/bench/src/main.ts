// npm run bench -- [scenario...] [--runs 5] [--minutes 15] [--changes 1000000] [--no-gobgp]
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { failover, latency, outage, soak } from './churn.ts';
import { downstream } from './downstream.ts';
import { history, historyLimit, historyLoad } from './history.ts';
import { massLoss } from './mass-loss.ts';
import { model, queries, shapes } from './model.ts';
import { page } from './page.ts';
import { pce } from './pce.ts';
import { ingest, manyPeers, million, type Options } from './throughput.ts';
import { failures, impacts } from './what-if.ts';

const USUAL = {
  ingest,
  million,
  peers: manyPeers,
  loss: massLoss,
  latency,
  downstream,
  model,
  queries,
  shapes,
};
const SCENARIOS = new Map<string, (options: Options) => Promise<void>>(
  Object.entries({
    ...USUAL,
    impacts,
    failures,
    history,
    'history-load': historyLoad,
    'history-limit': historyLimit,
    pce,
    page,
    failover,
    outage,
    soak,
  }),
);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    minutes: { type: 'string', default: '15' },
    changes: { type: 'string', default: '1000000' },
    'no-gobgp': { type: 'boolean', default: false },
  },
});
const names = positionals.length > 0 ? positionals : Object.keys(USUAL);
const unknown = names.find((name) => !SCENARIOS.has(name));
if (unknown) {
  console.error(`there is no scenario "${unknown}": choose from ${[...SCENARIOS.keys()].join(', ')}`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
for (const name of names) {
  console.log(`\n${name}`);
  await SCENARIOS.get(name)?.({
    runs: Number(values.runs),
    minutes: Number(values.minutes),
    changes: Number(values.changes),
    gobgp: !values['no-gobgp'],
  });
}
