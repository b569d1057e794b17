// CPU time and memory of other processes, from Linux's /proc.
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Repeater } from '@bgpls/runtime/base';

const TICKS_PER_SECOND = 100;
const SAMPLE_MS = 2000;

/** User and system time, with that of ended children, such as Redis's rewrites. */
export function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
}

/** The proportional set size of a process and its descendants, so that shared pages count once. */
export async function megabytes(pid: number): Promise<number> {
  const [rollup = '', children = ''] = await Promise.all(
    ['smaps_rollup', `task/${pid}/children`].map((file) =>
      readFile(`/proc/${pid}/${file}`, 'utf8').catch(() => ''),
    ),
  );
  const below = await Promise.all(children.split(' ').filter(Boolean).map(Number).map(megabytes));
  return below.reduce((sum, size) => sum + size, Number(/^Pss:\s+(\d+)/m.exec(rollup)?.[1] ?? 0) / 1024);
}

/** Runs the work, and gives the most memory seen while it ran and just after. */
export async function withPeakMemory<Result>(
  pid: number,
  work: () => Promise<Result>,
): Promise<[Result, number]> {
  let peak = 0;
  const sample = async (): Promise<void> => {
    peak = Math.max(peak, await megabytes(pid));
  };
  const sampler = new Repeater(SAMPLE_MS, sample, () => {});
  const result = await work().finally(() => sampler.stop());
  await sample();
  return [result, peak];
}
