/** From runs to entries: whole messages first, and then fragments among the runs that are left. */
import { skippedBytes } from '../byte-stream.ts';
import { type CaptureEntry, type Direction, inInputOrder, type Position, warning } from '../entry.ts';
import { type Candidate, fragmentsAmong, wholeMessages } from './choose.ts';
import { FragmentFinder } from './fragments.ts';
import { NOTATIONS, type Run } from './run.ts';
import { bytesOf, lineOf, runsOf, Stream, type Stretch } from './stream.ts';

/** How many messages back a log may repeat a part of one. */
const REPEAT_DISTANCE = 4;

const atLine = (index: number): Position => ({ unit: 'line', index });

class Assembly {
  readonly entries: CaptureEntry[] = [];
  readonly #runs: readonly Run[];
  readonly #used = new Set<Run>();
  readonly #direction: Direction = {};
  readonly #linesWithRuns: Map<number, number>;

  constructor(runs: readonly Run[]) {
    this.#runs = runs;
    this.#linesWithRuns = new Map(
      [...new Set(runs.map(({ line }) => line))].map((line, index) => [line, index]),
    );
    const whole = wholeMessages(runs);
    for (const candidate of whole) this.#addWhole(candidate);
    this.#addFragments(whole);
    this.#reportRest();
  }

  #warn(line: number, text: string): void {
    this.entries.push(warning(atLine(line), text));
  }

  #assumedOf(stretch: Stretch): string[] {
    const runs = runsOf(stretch);
    const notations = new Set(runs.map(({ notation }) => notation));
    if (notations.has('unpadded')) notations.delete('hex');
    const assumed = [
      `the bytes are ${[...notations].map((one) => NOTATIONS[one]).join(' and ')}, and other text on their lines is no data`,
    ];
    const { skipped } = stretch.stream;
    if (skipped > 0)
      assumed.push(
        `the first ${skipped === 1 ? 'number' : `${skipped} numbers`} of each row ${skipped === 1 ? 'is' : 'are'} no data`,
      );
    const places = [...new Set(runs.map(({ line }) => this.#linesWithRuns.get(line) ?? 0))];
    if ((places.at(-1) ?? 0) - (places[0] ?? 0) >= places.length)
      assumed.push('the bytes on lines of another form in between are no part of it');
    return assumed;
  }

  #addWhole(candidate: Candidate): void {
    const runs = runsOf(candidate);
    for (const run of runs) this.#used.add(run);
    const line = lineOf(candidate);
    if (candidate.before > 0) this.#warn(line, skippedBytes(candidate.before));
    if (candidate.problem) {
      this.#warn(line, candidate.problem);
      return;
    }
    const assumed = this.#assumedOf(candidate);
    this.entries.push({
      kind: 'message',
      bytes: bytesOf(candidate),
      position: atLine(line),
      direction: this.#direction,
      assumed,
    });
    if (
      candidate.after > 0 &&
      candidate.end + candidate.after === candidate.stream.starts[candidate.stream.indexAt(candidate.end) + 1]
    )
      this.#warn(runs.at(-1)?.line ?? line, skippedBytes(candidate.after));
  }

  /** Logs print a message, and then its body or its NLRIs again as they parse it. Some print the parts first. */
  #addFragments(whole: Stretch[]): void {
    const fragments = this.#unusedBlocks().flatMap((block) => fragmentsAmong(block, this.#used));
    const recent: Stretch[] = [];
    let next = 0;
    for (const fragment of fragments) {
      const line = lineOf(fragment);
      for (; whole[next] && lineOf(whole[next] as Stretch) <= line; next++)
        recent.push(whole[next] as Stretch);
      const bytes = bytesOf(fragment);
      const holder = [...recent.slice(-REPEAT_DISTANCE).reverse(), ...whole.slice(next, next + 1)].find(
        (other) => other.end - other.start > bytes.length && bytesOf(other).includes(bytes),
      );
      if (holder) {
        const text = `skipped ${bytes.length} bytes that repeat a part of the message at line ${lineOf(holder)}`;
        this.entries.push({ ...warning(atLine(line), text), isHarmless: true });
        continue;
      }
      recent.push(fragment);
      const position = atLine(line);
      const assumed = [...this.#assumedOf(fragment), fragment.assumed];
      const made = fragment.complete();
      if ('attribute' in made) {
        this.entries.push({ kind: 'attribute', bytes: made.attribute, position, assumed });
      } else {
        const layout = made.addPath === undefined ? undefined : { twoOctetAs: false, addPath: made.addPath };
        this.entries.push({
          kind: 'message',
          bytes: made.message,
          position,
          direction: this.#direction,
          layout,
          isCompleted: true,
          assumed,
        });
      }
    }
  }

  /** The runs that are left, split where a used one stands between them. */
  #unusedBlocks(): Run[][] {
    const blocks: Run[][] = [[]];
    for (const run of this.#runs) {
      if (!this.#used.has(run)) blocks.at(-1)?.push(run);
      else if (blocks.at(-1)?.length) blocks.push([]);
    }
    return blocks;
  }

  /** A run beside data, such as an ID in a log's prefix, gets no warning. */
  #reportRest(): void {
    const dataLines = new Set([...this.#used].map(({ line }) => line));
    for (const block of this.#unusedBlocks()) {
      const rest = block.filter(({ line }) => !dataLines.has(line));
      if (rest[0]) this.#warn(rest[0].line, describeRest(new Stream(rest)));
    }
  }
}

function describeRest(stream: Stream): string {
  const { length } = stream.bytes;
  const stated = new FragmentFinder(stream).statedSize(0);
  return stated && stated.size !== length
    ? `this begins like ${stated.what} of ${stated.size} bytes, but has ${length}`
    : skippedBytes(length);
}

export function assemble(runs: readonly Run[]): CaptureEntry[] {
  return inInputOrder(new Assembly(runs).entries);
}
