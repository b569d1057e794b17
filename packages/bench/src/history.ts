// The history: what it costs a load, and how fast and how large it is with a million changes.
import { ok } from 'node:assert';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DecodedRoute } from '@bgpls/linkstate';
import { type SimulatedPeer, seededRandom } from '@bgpls/simulator';
import { waitFor } from '@bgpls/testkit';
import { Collector, LONG_WAIT } from './collector.ts';
import { repeat, report, secondsFor } from './figures.ts';
import type { Options } from './throughput.ts';
import { megabytes } from './usage.ts';
import { updateOf, type Workload, workloadOf } from './workload.ts';

const ROUTES = 100_000;
/** Changes go in rounds of this many, each once the history has the one before. */
const ROUND = 10_000;
const SINGLE_CHANGES = 500;
const SAMPLES = 9;
const LIMIT_MEGABYTES = 32;

interface State {
  oldest: string;
  completeUntil: string;
  bytes: number;
  gaps: { to?: string }[];
}

interface Answer {
  gap?: unknown;
  items?: { localAddress: string; igpMetric: number }[];
  changes?: unknown[];
}

function ask<Result = Answer>({ stack }: Collector, request: string): Promise<Result> {
  return stack.json<Result>(`/api/v1${request}`);
}

/** What the files of the history's stream take up. */
function diskBytes({ stack }: Collector): number {
  const files = readdirSync(stack.dataDir, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.includes('/BGPLS_HISTORY/'),
  );
  return files.reduce(
    (sum, file) => sum + (statSync(join(stack.dataDir, file), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
}

/** Gives a time at which the history is whole, and has all that was sent before the call. */
async function recorded(collector: Collector): Promise<string> {
  const now = new Date().toISOString();
  const wait = { ...LONG_WAIT, intervalMs: 100 };
  return waitFor(async () => {
    const { completeUntil, gaps } = await ask<State>(collector, '/history');
    return completeUntil > now && gaps.every(({ to = '~' }) => to < completeUntil) && completeUntil;
  }, wait);
}

/** Gives random links new metrics, and remembers those of one. */
class Churn {
  readonly #links: DecodedRoute[];
  readonly #random = seededRandom(1);
  #count = 0;

  constructor(workload: Workload) {
    this.#links = [...workload.decoded()].filter(({ nlri }) => nlri.kind === 'link');
  }

  /** Each has a metric that its link has never had, and no link comes twice. The first is a link of r0. */
  next(length: number): { bytes: Buffer; metric: number } {
    const chosen = new Set([0]);
    while (chosen.size < length) chosen.add(this.#random(this.#links.length));
    const metric = 2000 + this.#count;
    const updates = [...chosen].map((index) => {
      const link = this.#links[index] as DecodedRoute;
      return updateOf({ ...link, linkState: { ...link.linkState, igpMetric: 2000 + this.#count++ } });
    });
    return { bytes: Buffer.concat(updates), metric };
  }
}

/** Gives the metric that a link of r0 had after each round. */
async function churn(
  collector: Collector,
  peer: SimulatedPeer,
  source: Churn,
  changes: number,
  onRound?: () => Promise<void>,
): Promise<{ at: string; metric: number }[]> {
  return repeat(Math.ceil(changes / ROUND), async () => {
    const { bytes, metric } = source.next(ROUND);
    await collector.secondsToPublish(ROUND, () => peer.send(bytes));
    const at = await recorded(collector);
    await onRound?.();
    return { at, metric };
  });
}

export async function historyLoad({ runs }: Options): Promise<void> {
  const workload = workloadOf(ROUTES);
  const load = (args: string[]): Promise<number> =>
    Collector.use(async (collector) => {
      const [peer] = (await collector.connectPeers(1)) as [SimulatedPeer];
      return collector.secondsToPublish(workload.routes, () => peer.send(workload.bytes));
    }, args);
  const pairs = await repeat(runs, async () => [await load(['--without-history']), await load([])] as const);
  const without = report(
    'a load of 100,000 routes, without the history',
    pairs.map(([seconds]) => seconds),
    's',
  );
  const withIt = report(
    'with it',
    pairs.map(([, seconds]) => seconds),
    's',
  );
  report('so it is slower by', 100 * (withIt / without - 1), '%');
}

export function history({ changes }: Options): Promise<void> {
  const workload = workloadOf(ROUTES);
  return Collector.use(async (collector) => {
    const peer = await collector.load(workload);
    report('from the end of a load until it is recorded', await secondsFor(() => recorded(collector)), 's');
    const disk = (): number => diskBytes(collector);
    const [before, source, random] = [disk(), new Churn(workload), seededRandom(2)];
    const rounds = await churn(collector, peer, source, changes);
    report(
      `disk for each of ${changes.toLocaleString('en-US')} changes, checkpoints included`,
      (disk() - before) / changes,
      'B',
    );
    report('memory of the history service', await megabytes(collector.stack.pids().history ?? 0), 'MB');
    report('gaps', (await ask<State>(collector, '/history')).gaps.length);

    const past = await repeat(Math.min(SAMPLES, rounds.length), () => {
      // Another time for each, so that none is answered from memory.
      const [{ at, metric } = { at: '', metric: 0 }] = rounds.splice(random(rounds.length), 1);
      return secondsFor(async () => {
        const { items, gap } = await ask(collector, `/links?node=r0&at=${at}`);
        ok(!gap && items?.some(({ igpMetric }) => igpMetric === metric), `the topology at ${at} is wrong`);
      });
    });
    report('the topology at a random time', past, 's');
    await ask(collector, '/nodes?limit=1');
    const pages = await repeat(SAMPLES, () =>
      secondsFor(async () => {
        const page = await ask(collector, `/changes?node=r${random(ROUTES / 10)}`);
        ok((page.changes?.length ?? 0) > 0, 'a router has no changes');
      }),
    );
    report(
      "a page of one router's changes",
      pages.map((seconds) => 1000 * seconds),
      'ms',
    );

    const single = disk();
    await repeat(SINGLE_CHANGES, () => peer.send(source.next(1).bytes).then(() => sleep(30)));
    await recorded(collector);
    report('disk for a change that comes alone', (disk() - single) / SINGLE_CHANGES, 'B');
  });
}

export function historyLimit({ changes }: Options): Promise<void> {
  const workload = workloadOf(ROUTES / 5);
  return Collector.use(
    async (collector) => {
      const peer = await collector.load(workload);
      const { oldest } = await ask<State>(collector, '/history');
      const sizes: number[] = [];
      const measure = async (): Promise<void> => void sizes.push(diskBytes(collector) / 2 ** 20);
      await churn(collector, peer, new Churn(workload), changes / 2, measure);
      ok((await ask<State>(collector, '/history')).oldest > oldest, 'nothing was trimmed');
      report(
        `disk in the second half, with a limit of ${LIMIT_MEGABYTES} MiB`,
        sizes.slice(sizes.length / 2),
        'MiB',
      );
    },
    ['--history-megabytes', `${LIMIT_MEGABYTES}`],
  );
}
