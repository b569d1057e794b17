/** The ways in which runs may join into streams of bytes. Only the lengths inside the bytes can tell which is right. */
import type { Run } from './run.ts';

const BEGINS_MESSAGE = /^f{32}[^f]/i;

export class Stream {
  readonly runs: readonly Run[];
  readonly bytes: Buffer;
  /** Where each run begins, and then the end. */
  readonly starts: number[] = [];
  /** How many numbers at the start of each run are left out. */
  readonly skipped: number;

  constructor(runs: readonly Run[], skipped = 0) {
    this.runs = runs;
    this.skipped = skipped;
    const parts: string[] = [];
    let count = 0;
    for (const { digits, width } of runs) {
      const own = digits.slice(skipped * width);
      // A line may be wrapped in the middle of a byte, but a message does not begin there.
      if (count % 2 === 1 && BEGINS_MESSAGE.test(own)) {
        parts.push(parts.pop()?.slice(0, -1) ?? '');
        count--;
      }
      this.starts.push(count >> 1);
      if (own !== '') parts.push(own);
      count += own.length;
    }
    this.starts.push(count >> 1);
    this.bytes = Buffer.from(parts.join(''), 'hex');
  }

  /** The index of the run that holds this byte. */
  indexAt(offset: number): number {
    let [low, high] = [0, this.runs.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Whether a run, or the stream, begins or ends here. */
  isBoundary(offset: number): boolean {
    return offset === this.bytes.length || this.starts[this.indexAt(offset)] === offset;
  }
}

/** Some bytes of a stream. */
export interface Stretch {
  stream: Stream;
  start: number;
  end: number;
}

export function bytesOf({ stream, start, end }: Stretch): Buffer {
  return stream.bytes.subarray(start, end);
}

export function runsOf({ stream, start, end }: Stretch): Run[] {
  return stream.runs.slice(stream.indexAt(start), stream.indexAt(end - 1) + 1);
}

export function lineOf({ stream, start }: Stretch): number {
  return (stream.runs[stream.indexAt(start)] as Run).line;
}

/** An offset or a process ID may have the width of the bytes after it. */
const SKIPPED_NUMBERS = [1, 2];

/** Each reading is a set of streams that hold all the runs between them. The likeliest comes first. */
export function* readings(runs: readonly Run[]): Generator<Stream[]> {
  const byLane = new Map<string, Run[]>();
  for (const run of runs) {
    const lane = byLane.get(run.lane);
    if (lane) lane.push(run);
    else byLane.set(run.lane, [run]);
  }
  const lanes = [...byLane.values()];
  yield lanes.map((lane) => new Stream(lane));
  if (lanes.length > 1) yield [new Stream(runs)];
  for (const skipped of SKIPPED_NUMBERS) yield lanes.map((lane) => new Stream(lane, skipped));
}
