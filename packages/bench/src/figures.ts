export function percentile(values: readonly number[], fraction: number): number {
  return (
    values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * fraction))] ??
    Number.NaN
  );
}

function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function repeat<Result>(times: number, work: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < times) results.push(await work());
  return results;
}

function format(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** Prints the median, with the range if there are several values, and gives the median. */
export function report(name: string, values: number | readonly number[], unit = ''): number {
  const all = [values].flat();
  const range = all.length > 1 ? `  (${format(Math.min(...all))} to ${format(Math.max(...all))})` : '';
  console.log(`  ${name.padEnd(58)}${format(median(all)).padStart(8)} ${unit}${range}`);
  return median(all);
}
