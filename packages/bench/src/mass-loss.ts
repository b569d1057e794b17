import { ok } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '@bgpls/testkit';
import { Collector, LONG_WAIT, SPEAKER } from './collector.ts';
import { repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { workloadOf } from './workload.ts';

const PEERS = 150;
const ROUTES = 1000;
/** Between closes. The second is as when hold timers run out, and outlasts the RIB service's wait for more losses. */
const GAPS_MS = [0, 20];

interface Outcome {
  seconds: number;
  changes: number;
  cpuSeconds: number;
}

async function totalPaths({ stack }: Collector): Promise<number> {
  const leaf = await stack.json<object>(`${stack.bgpPath(SPEAKER)}/global/state/total-paths`);
  return Number(Object.values(leaf)[0]);
}

async function loseAll(collector: Collector, gapMs: number): Promise<Outcome> {
  const workload = workloadOf(ROUTES);
  const peers = await collector.connectPeers(PEERS);
  await Promise.all(peers.map((peer) => peer.send(workload.bytes)));
  await waitFor(async () => (await totalPaths(collector)) === PEERS * ROUTES, {
    ...LONG_WAIT,
    intervalMs: 500,
  });
  await collector.verify(workload);

  let changes = 0;
  const withdrawn = new Set<string>();
  await collector.onChange((route) => {
    changes++;
    const key = route.nlri.toString('latin1');
    if (route.withdrawn) withdrawn.add(key);
    else withdrawn.delete(key);
  });
  const cpu = (): number => Object.values(collector.cpuByProcess()).reduce((sum, seconds) => sum + seconds);
  const cpuBefore = cpu();
  // In the order of preference, so that each close would promote the next peer's paths.
  await Promise.all(peers.map((peer, index) => sleep(index * gapMs).then(() => peer.drop())));
  const seconds = await secondsFor(() => waitFor(() => withdrawn.size === ROUTES, LONG_WAIT));
  const cpuSeconds = cpu() - cpuBefore;
  ok((await totalPaths(collector)) === 0, 'paths are left');
  return { seconds, changes, cpuSeconds };
}

/** 150 peers announce the same 1,000 routes, and all close. */
export async function massLoss({ runs }: Options): Promise<void> {
  for (const gapMs of GAPS_MS) {
    const outcomes = await repeat(runs, () => Collector.use((collector) => loseAll(collector, gapMs)));
    const each = (name: keyof Outcome): number[] => outcomes.map((outcome) => outcome[name]);
    console.log(gapMs === 0 ? '  all at once' : `  ${gapMs} ms apart`);
    report('from the last close until every route is withdrawn', each('seconds'), 's');
    report('changes published', each('changes'));
    report('CPU of all processes', each('cpuSeconds'), 's');
  }
}
