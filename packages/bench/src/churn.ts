import { ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { decodeDecodedRoute } from '@bgpls/bus';
import type { DecodedRoute } from '@bgpls/linkstate';
import type { SimulatedPeer } from '@bgpls/simulator';
import { waitFor } from '@bgpls/testkit';
import { Collector, LONG_WAIT } from './collector.ts';
import { percentile, repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { megabytes, withPeakMemory } from './usage.ts';
import { updateOf, type Workload, workloadOf } from './workload.ts';

const FIRST_METRIC = 10_000;
/** Shares no factor with the number of links, so that every link gets its turn. */
const STRIDE = 7919;
const LATE_MS = 500;

/** Changes the TE metric of one link after another. Each change has a metric of its own. */
class Churn {
  readonly #peer: SimulatedPeer;
  readonly #routes: DecodedRoute[];
  readonly #links: DecodedRoute[];
  readonly workload: Workload;
  sent = 0;
  onSend: (() => void) | undefined;

  constructor(peer: SimulatedPeer, workload: Workload) {
    this.#peer = peer;
    this.#routes = [...workload.decoded()];
    this.#links = this.#routes.filter(({ nlri }) => nlri.kind === 'link');
    this.workload = { ...workload, decoded: () => this.#routes };
  }

  async run(perSecond: number, seconds: number): Promise<void> {
    const [start, first] = [performance.now(), this.sent];
    while (this.sent - first < perSecond * seconds) {
      await sleep(1);
      const due = first + Math.min(seconds, (performance.now() - start) / 1000) * perSecond;
      const updates: Buffer[] = [];
      while (this.sent < due) updates.push(this.#next());
      await this.#peer.send(updates);
    }
  }

  #next(): Buffer {
    const link = this.#links[(this.sent * STRIDE) % this.#links.length] as DecodedRoute;
    const teMetric = FIRST_METRIC + this.sent++;
    link.linkState = { ...link.linkState, teMetric };
    this.onSend?.();
    return updateOf(link);
  }
}

function withChurn(work: (collector: Collector, churn: Churn) => Promise<void>): Promise<void> {
  return Collector.use(async (collector) => {
    const workload = workloadOf(100_000);
    const peer = await collector.load(workload, 9);
    const churn = new Churn(peer, workload);
    await work(collector, churn);
    ok(peer.isUp, 'the session was lost');
  });
}

/** Makes 1,000 changes a second. Gives the milliseconds from the write of each until a NATS subscriber has it. */
async function delaysOf(
  collector: Collector,
  churn: Churn,
  seconds: number,
  atStart?: () => void,
): Promise<number[]> {
  const first = FIRST_METRIC + churn.sent;
  const sentAt: number[] = [];
  const delays = new Map<number, number>();
  churn.onSend = () => sentAt.push(performance.now());
  await collector.onChange(({ decoded }) => {
    const index = (decodeDecodedRoute(decoded).linkState?.teMetric ?? 0) - first;
    const at = sentAt[index];
    if (at !== undefined && !delays.has(index)) delays.set(index, performance.now() - at);
  });
  atStart?.();
  await churn.run(1000, seconds);
  await waitFor(() => delays.size === sentAt.length);
  return sentAt.map((_, index) => delays.get(index) ?? Number.NaN);
}

export function latency({ runs }: Options): Promise<void> {
  return withChurn(async (collector, churn) => {
    await churn.run(1000, 5);
    const rounds = await repeat(runs, () => delaysOf(collector, churn, 30));
    await collector.verify(churn.workload);
    for (const fraction of [0.5, 0.99, 0.999]) {
      const values = rounds.map((delays) => percentile(delays, fraction));
      report(`p${fraction * 100} of 30,000 changes`, values, 'ms');
    }
  });
}

/** Fast enough to fill both streams within the first minutes. */
export function soak({ minutes }: Options): Promise<void> {
  return withChurn(async (collector, churn) => {
    for (let minute = 1; minute <= minutes; minute++) {
      await churn.run(6000, 60);
      const [nats, redis] = ['nats', 'redis'].map((name) =>
        Number.parseInt(
          execFileSync('du', ['-sm', `${collector.stack.dataDir}/${name}`], { encoding: 'utf8' }),
          10,
        ),
      );
      const memory = Math.round(await megabytes(collector.pid));
      console.log(
        `  minute ${minute}: memory ${memory} MB, disk ${nats} MB for NATS and ${redis} MB for Redis`,
      );
    }
    await waitFor(() => collector.verify(churn.workload).then(() => true), LONG_WAIT);
  });
}

/** Freezes each server for two minutes under churn, at a hold time of 9 s. */
export function outage(): Promise<void> {
  return withChurn(async (collector, churn) => {
    for (const server of ['nats', 'redis']) {
      const { [server]: pid, session, rib } = collector.stack.pids();
      ok(pid && session && rib, 'a process is missing');
      const before = [await megabytes(session), await megabytes(rib)];
      process.kill(pid, 'SIGSTOP');
      const [[, ofSession], ofRib] = await withPeakMemory(rib, () =>
        withPeakMemory(session, () => churn.run(1000, 120)),
      ).finally(() => process.kill(pid, 'SIGCONT'));
      report(`${server} away: growth of the session service`, ofSession - (before[0] ?? 0), 'MB');
      report(`${server} away: growth of the RIB service`, ofRib - (before[1] ?? 0), 'MB');
      const check = (): Promise<boolean> => collector.verify(churn.workload).then(() => true);
      report(
        `${server} back: until a full check of the table has passed`,
        await secondsFor(() => waitFor(check, LONG_WAIT)),
        's',
      );
    }
  });
}

/** Kills the only RIB instance, which `up` starts again. The lease must lapse, as it would for a second instance. */
export function failover({ runs }: Options): Promise<void> {
  return withChurn(async (collector, churn) => {
    const kill = (): void => void process.kill(collector.stack.pids().rib as number, 'SIGKILL');
    const rounds = await repeat(runs, () => delaysOf(collector, churn, 15, kill));
    await collector.verify(churn.workload);
    // A change is made each millisecond, so its index is the time since the kill.
    const current = rounds.map((delays) =>
      Math.max(...delays.map((delay, sentAt) => (delay > LATE_MS ? sentAt + delay : 0))),
    );
    report(
      'from the kill until the last late change is out',
      current.map((ms) => ms / 1000),
      's',
    );
    report(
      'the longest delay of a change',
      rounds.map((delays) => Math.max(...delays) / 1000),
      's',
    );
  });
}
