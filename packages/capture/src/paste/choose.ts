/** Chooses, message by message, among the ways in which the runs may join. */
import { type Span, spans } from '../byte-stream.ts';
import { isSound } from '../senders.ts';
import { type Fragment, FragmentFinder } from './fragments.ts';
import type { Run } from './run.ts';
import { bytesOf, lineOf, readings, runsOf, type Stream, type Stretch } from './stream.ts';

export interface Candidate extends Stretch {
  /** Bytes of its first and last run that belong to no message. */
  before: number;
  after: number;
  problem?: string;
}

/** The messages that begin on one line, in one reading. */
interface Choice {
  candidates: Candidate[];
  grade: number;
}

/** To end where the text does is the best sign. A sound message is a weaker one, as people paste the faulty ones. */
const GRADE = { message: 1, exactStart: 1, sound: 2, exactEnd: 4 };
const BEST_GRADE = 8;

function* candidatesIn(stream: Stream): Generator<Candidate> {
  const all = [...spans(stream.bytes)];
  const isJunk = (span: Span | undefined): span is Span => span?.hasHeader === false;
  for (const [index, { start, end, problem, hasHeader }] of all.entries()) {
    if (!hasHeader) continue;
    const [previous, next] = [all[index - 1], all[index + 1]];
    const runStart = stream.starts[stream.indexAt(start)] as number;
    const runEnd = stream.starts[stream.indexAt(end - 1) + 1] as number;
    const before = isJunk(previous) ? start - Math.max(runStart, previous.start) : 0;
    const after = isJunk(next) ? Math.min(runEnd, next.end) - end : 0;
    yield { stream, start, end, before, after, problem };
  }
}

function gradeOf(candidate: Candidate): number {
  // Of two readings in which a message is cut short, the one with more of it.
  if (candidate.problem) return (candidate.end - candidate.start) / 2 ** 20;
  return (
    GRADE.message +
    (candidate.before === 0 ? GRADE.exactStart : 0) +
    (candidate.after === 0 ? GRADE.exactEnd : 0) +
    (isSound(bytesOf(candidate)) ? GRADE.sound : 0)
  );
}

type Part = { from: number; to: number };

/** Which bytes of which runs the messages take up. */
function partsOf({ candidates }: Choice): Map<Run, Part> {
  const parts = new Map<Run, Part>();
  for (const { stream, start, end } of candidates) {
    for (let index = stream.indexAt(start); (stream.starts[index] as number) < end; index++) {
      const run = stream.runs[index] as Run;
      const origin = (stream.starts[index] as number) - (stream.skipped * run.width) / 2;
      parts.set(run, { from: parts.get(run)?.from ?? start - origin, to: end - origin });
    }
  }
  return parts;
}

/** A wrong reading can make a marker of the end of one message and the start of the next. The better one keeps the bytes. */
function withoutOverlaps(choices: Choice[]): Choice[] {
  const taken = new Map<Run, Part[]>();
  const quality = ({ grade, candidates }: Choice): number => grade / candidates.length;
  return choices
    .sort((a, b) => quality(b) - quality(a))
    .filter((choice) => {
      const parts = [...partsOf(choice)];
      if (
        parts.some(([run, { from, to }]) =>
          taken.get(run)?.some((other) => other.from < to && from < other.to),
        )
      )
        return false;
      for (const [run, part] of parts) taken.set(run, [...(taken.get(run) ?? []), part]);
      return true;
    });
}

/** For each line, the best that any reading makes of the messages that begin on it. */
export function wholeMessages(runs: readonly Run[]): Candidate[] {
  const best = new Map<number, Choice>();
  for (const streams of readings(runs)) {
    const choices = new Map<number, Choice>();
    let bytesToExplain = 0;
    for (const stream of streams) {
      bytesToExplain += stream.bytes.length;
      for (const candidate of candidatesIn(stream)) {
        const grade = gradeOf(candidate);
        const choice = choices.get(lineOf(candidate)) ?? { candidates: [], grade: 0 };
        choices.set(lineOf(candidate), choice);
        choice.candidates.push(candidate);
        choice.grade += grade;
        if (grade === BEST_GRADE) bytesToExplain -= candidate.end - candidate.start;
      }
    }
    for (const [line, choice] of choices)
      if (choice.grade > (best.get(line)?.grade ?? 0)) best.set(line, choice);
    if (bytesToExplain === 0) break;
  }
  return withoutOverlaps([...best.values()])
    .flatMap(({ candidates }) => candidates)
    .sort((a, b) => lineOf(a) - lineOf(b));
}

/** The longest at each run, in the order of the text. A fragment that begins inside another is left out. */
export function fragmentsAmong(runs: readonly Run[], used: Set<Run>): (Stretch & Fragment)[] {
  const longest = new Map<Run, Stretch & Fragment>();
  for (const streams of readings(runs)) {
    for (const stream of streams) {
      const finder = new FragmentFinder(stream);
      let end = 0;
      for (const [index, run] of stream.runs.entries()) {
        const start = stream.starts[index] as number;
        const fragment = start >= end && start !== stream.starts[index + 1] ? finder.at(start) : undefined;
        if (!fragment) continue;
        end = fragment.end;
        const known = longest.get(run);
        const isLonger = known && stream.skipped === 0 && end - start > known.end - known.start;
        if (!known || isLonger) longest.set(run, { ...fragment, stream, start });
      }
    }
  }
  return runs.flatMap((run) => {
    const fragment = longest.get(run);
    if (!fragment || used.has(run)) return [];
    for (const own of runsOf(fragment)) used.add(own);
    return fragment;
  });
}
