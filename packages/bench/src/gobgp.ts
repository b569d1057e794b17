import { ok } from 'node:assert';
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SimulatedPeer } from '@bgpls/simulator';
import { freePort, removeDirectory, TestProcess, temporaryDirectory, waitFor } from '@bgpls/testkit';
import { secondsToDrain } from './drain.ts';
import { cpuSeconds, withPeakMemory } from './usage.ts';
import type { Workload } from './workload.ts';

const SAMPLE_MS = 20;
/** It counts as idle once it uses under a fifth of a core for a second. */
const QUIET = { samples: 1000 / SAMPLE_MS, cpu: 0.2 };
const ROUTER = '127.0.1.1';

export interface GobgpRun {
  seconds: number;
  cpu: number;
  megabytes: number;
  readSeconds: number;
}

/** Asking GoBGP for its progress slows it, so its end is the moment when its CPU use stops. */
async function secondsUntilIdle(pid: number, sending: Promise<void>): Promise<number> {
  const start = performance.now();
  const samples: { at: number; cpu: number }[] = [];
  let sent = false;
  void sending.finally(() => (sent = true));
  for (;;) {
    const cpu = cpuSeconds(pid);
    const earlier = samples.at(-QUIET.samples);
    if (sent && earlier && cpu - earlier.cpu < QUIET.cpu) return (earlier.at - start) / 1000;
    samples.push({ at: performance.now(), cpu });
    await sleep(SAMPLE_MS);
  }
}

/** Loads a fresh gobgpd. With `read`, its command line then prints the table as JSON. */
export async function runGobgp(workload: Workload, read: boolean): Promise<GobgpRun> {
  const [port, apiPort] = [await freePort(), await freePort()];
  const directory = temporaryDirectory();
  const file = join(directory, 'gobgpd.json');
  const global = {
    config: { as: 65000, 'router-id': '192.0.2.2', port, 'local-address-list': ['127.0.0.1'] },
  };
  const neighbor = {
    config: { 'neighbor-address': ROUTER, 'peer-as': 65000 },
    transport: { config: { 'passive-mode': true } },
    'afi-safis': [{ config: { 'afi-safi-name': 'ls' } }],
  };
  writeFileSync(file, JSON.stringify({ global, neighbors: [neighbor] }));
  const args = ['-t', 'json', '-f', file, '--api-hosts', `127.0.0.1:${apiPort}`, '--pprof-disable'];
  const daemon = new TestProcess({ command: 'gobgpd', args }, /Add a peer configuration/);
  try {
    await daemon.restart();
    const pid = daemon.pid ?? 0;
    const peer = await waitFor(() =>
      SimulatedPeer.connect({ port, localAddress: ROUTER, as: 65000, holdTime: 0 }),
    );
    const before = cpuSeconds(pid);
    const [seconds, megabytes] = await withPeakMemory(pid, () =>
      secondsUntilIdle(pid, peer.send(workload.bytes)),
    );
    const cpu = cpuSeconds(pid) - before;
    const rib = ['-u', '127.0.0.1', '-p', `${apiPort}`, 'global', 'rib', '-a', 'ls'];
    const { stdout } = await promisify(execFile)('gobgp', [...rib, 'summary']);
    ok(stdout.includes(`Destination: ${workload.routes},`), `GoBGP does not hold the workload: ${stdout}`);
    const readSeconds = read ? await secondsToDrain('gobgp', [...rib, '-j'], workload.routes) : Number.NaN;
    return { seconds, cpu, megabytes, readSeconds };
  } finally {
    await daemon.kill();
    removeDirectory(directory);
  }
}
