/**
 * Finds BGP in any text. Plain hex and dumps are read as they are. Where that leaves something unread, the text is
 * searched for runs of bytes in several styles, and the reading that explains most of it wins.
 */
import { type CaptureEntry, warning } from '../entry.ts';
import { isComment, linesOf, readHex } from '../hex.ts';
import type { Line } from '../hex-dump.ts';
import { isSound } from '../senders.ts';
import { assemble } from './assemble.ts';
import { unwrap, withListsJoined } from './literals.ts';
import { withoutDumpPrefix } from './prefixed-dump.ts';
import { findRuns } from './scan.ts';

/** The search reads the text several times over. */
const MAX_SEARCHED_MIB = 32;
const MAX_SEARCHED_LINES = 500_000;

function unwrapped(lines: readonly Line[]): Line[] {
  return withListsJoined(
    lines.flatMap(({ text, position }) => unwrap(text).map((part) => ({ text: part, position }))),
  );
}

function noted(entries: CaptureEntry[], assumed: string): CaptureEntry[] {
  return entries.map((entry) => (entry.kind === 'warning' ? entry : { ...entry, assumed: [assumed] }));
}

type Data = Exclude<CaptureEntry, { kind: 'warning' }>;

const dataOf = (entries: CaptureEntry[]): Data[] => entries.filter((entry) => entry.kind !== 'warning');

const isFromPackets = (entries: CaptureEntry[]): boolean =>
  entries.some((entry) => entry.kind === 'message' && entry.direction.from !== undefined);

/** Bytes count for more the less likely it is that a wrong reading gave them by chance. */
function weightOf(entry: Data): number {
  if (entry.kind !== 'message') return entry.bytes.length;
  return entry.bytes.length * (entry.isCompleted ? 2 : 6) * (isSound(entry.bytes) ? 3 : 1);
}

class Reading {
  readonly entries: CaptureEntry[];
  readonly data: Data[];
  readonly weight: number;
  /** Warnings of bytes that were found and not understood. */
  readonly losses: number;

  constructor(entries: CaptureEntry[]) {
    this.entries = entries;
    this.data = dataOf(entries);
    this.weight = this.data.reduce((sum, entry) => sum + weightOf(entry), 0);
    this.losses = entries.filter((entry) => entry.kind === 'warning' && !entry.isHarmless).length;
  }

  /** A wrong reading may give a whole message by chance, but hardly a sound one. */
  get isDoubtful(): boolean {
    const isFaulty = (entry: Data): boolean => entry.kind === 'message' && !isSound(entry.bytes);
    return this.losses > 0 || this.data.length === 0 || this.data.some(isFaulty);
  }

  beats(other: Reading): boolean {
    if (this.weight !== other.weight) return this.weight > other.weight;
    const isSame = this.data.every(({ bytes }, index) => other.data[index]?.bytes.equals(bytes));
    return !isSame && this.losses < other.losses;
  }
}

function search(lines: Line[], plain: CaptureEntry[]): CaptureEntry[] {
  const readings = [new Reading(plain)];
  const dump = withoutDumpPrefix(lines);
  if (dump) {
    const entries = noted(readHex(dump), 'the text before the offset of each row is no data');
    if (isFromPackets(entries)) return entries;
    readings.push(new Reading(entries));
  }
  const even = new Reading(assemble(findRuns(lines, 'even')));
  readings.push(even);
  if (even.isDoubtful)
    for (const style of ['ragged', 'decimal'] as const)
      readings.push(new Reading(assemble(findRuns(lines, style))));
  const best = readings.reduce((winner, reading) => (reading.beats(winner) ? reading : winner));
  // With nothing found, the warnings are all that people get, and those about bytes say more than those about lines.
  const hasCause = (entry: CaptureEntry): boolean =>
    entry.kind === 'warning' && /cut short|begins like/.test(entry.text);
  return best.data.length === 0 && even.entries.some(hasCause) ? even.entries.filter(hasCause) : best.entries;
}

export function readPaste(text: string): CaptureEntry[] {
  const all = [...linesOf(text)];
  const lines = all.filter((line) => !isComment(line));
  const plain = readHex(lines);
  if (isFromPackets(plain) || (plain.length > 0 && dataOf(plain).length === plain.length)) return plain;
  if (text.length > MAX_SEARCHED_MIB * 2 ** 20 || all.length > MAX_SEARCHED_LINES) {
    const size = `${MAX_SEARCHED_MIB} MiB or ${MAX_SEARCHED_LINES.toLocaleString('en')} lines`;
    const advice = `only plain hex and dumps are read in a text of over ${size}; split it to have it searched`;
    return [warning({ unit: 'line', index: 1 }, advice), ...plain];
  }
  const found = search(unwrapped(lines), plain);
  // A message that is commented out stays out, unless the comments are all there is.
  return dataOf(found).length > 0 || lines.length === all.length ? found : search(unwrapped(all), found);
}
