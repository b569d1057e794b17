import { ok } from 'node:assert';
import { waitFor } from '@bgpls/testkit';
import { Collector, LONG_WAIT, SPEAKER } from './collector.ts';
import { repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { workloadOf } from './workload.ts';

const PEERS = 150;
const ROUTES = 1000;

interface Outcome {
  seconds: number;
  changes: number;
  cpuSeconds: number;
}

async function totalPaths({ stack }: Collector): Promise<number> {
  const leaf = await stack.json<object>(`${stack.bgpPath(SPEAKER)}/global/state/total-paths`);
  return Number(Object.values(leaf)[0]);
}

async function loseAll(collector: Collector): Promise<Outcome> {
  const workload = workloadOf(ROUTES);
  const peers = await collector.connectPeers(PEERS);
  await Promise.all(peers.map((peer) => peer.send(workload.bytes)));
  await waitFor(async () => (await totalPaths(collector)) === PEERS * ROUTES, {
    ...LONG_WAIT,
    intervalMs: 500,
  });
  await collector.verify(workload);

  let changes = 0;
  let withdrawn = 0;
  await collector.onChange((route) => {
    changes++;
    if (route.withdrawn) withdrawn++;
  });
  const cpu = (): number => Object.values(collector.cpuByProcess()).reduce((sum, seconds) => sum + seconds);
  const cpuBefore = cpu();
  // In the order of preference, so that each close would promote the next peer's paths.
  await Promise.all(peers.map((peer) => peer.drop()));
  const seconds = await secondsFor(() => waitFor(() => withdrawn >= ROUTES, LONG_WAIT));
  const cpuSeconds = cpu() - cpuBefore;
  ok((await totalPaths(collector)) === 0, 'paths are left');
  return { seconds, changes, cpuSeconds };
}

/** 150 peers announce the same 1,000 routes, and all close. */
export async function massLoss({ runs }: Options): Promise<void> {
  const outcomes = await repeat(runs, () => Collector.use(loseAll));
  const each = (name: keyof Outcome): number[] => outcomes.map((outcome) => outcome[name]);
  report('from the last close until every route is withdrawn', each('seconds'), 's');
  report('changes published', each('changes'));
  report('CPU of all processes', each('cpuSeconds'), 's');
}
