/** Finds the runs of bytes in lines of any text. It knows nothing of BGP but the marker and the header's length. */
import type { Line } from '../hex-dump.ts';
import { checkCount } from '../limits.ts';
import { literalsIn } from './literals.ts';
import { rowAt, type Style, wordAt } from './numbers.ts';
import type { Match, Run } from './run.ts';

/** No time, IPv4 address or process ID has eight bytes, or four with spaces or commas between them. */
const LONG_RUN_DIGITS = 16;
const LONG_LIST_DIGITS = 8;
const MARKER_PIECE = /^f{8,}$/i;
const HEADER_ALONE = /^f{32}([0-9a-f]{4})0[1-5]$/i;
const HEADER_DIGITS = 38;

/** What languages put around a byte. */
const CASTS = /\((?:byte|char|u8|uint8_t)\) ?|\bbyte(?=\()|\.toByte(?:\(\))?/g;
const COMMENT = /^\W{0,9}?\s(?:#|\/\/|\/\*)/;
/** The end of the line, or what sets off a column of characters, a comment or the next field. */
const AFTER_DATA = /^(?:\W*$|\W?(?:\s\s|\t|\s[|>]|<|\s?(?:#|\/\/|\/\*)|["'\]}]))/;
const ADDRESS = /(?<![\w.])(?:\d{1,3}\.){3}\d{1,3}|(?<![\w:])[0-9a-f:]{0,30}::[0-9a-f]{1,4}/gi;
const LOOKAHEAD = 16;
const LONGEST_PREFIX = 300;

function isLong({ digits, isList }: Match): boolean {
  return (
    (isList && digits.length >= LONG_LIST_DIGITS) ||
    digits.length >= LONG_RUN_DIGITS ||
    MARKER_PIECE.test(digits)
  );
}

/** A hash of the words so far. All that could be numbers count as one word, so times and offsets make no difference. */
export function withWord(form: number, word: string): number {
  const counted = /\d|^[a-f]+$/i.test(word) ? '0' : word;
  let hash = Math.imul(form ^ 0x2f, 0x0100_0193);
  for (let at = 0; at < counted.length; at++) hash = Math.imul(hash ^ counted.charCodeAt(at), 0x0100_0193);
  return hash;
}

export const NO_WORDS = 0;

interface Found extends Match {
  form: number;
}

class Scanner {
  readonly #style: Style;
  /** Of the text before each long run so far. A short run counts only after one of these, as a dump's last line does. */
  readonly #forms = new Set<number>();
  #before: Match | undefined;
  /** After a header that stood alone, the size of its body. */
  #bodyDigits = 0;

  constructor(style: Style) {
    this.#style = style;
  }

  read(text: string): Found[] {
    const literals = literalsIn(text, this.#before);
    const found = this.#runs(masked(text, literals), literals);
    const last = found.at(-1);
    // After one long number, a lone digit is the end of that number and no byte of its own.
    if (last?.notation === 'unpadded' && last.digits.length === 2 && this.#before?.width === 0)
      Object.assign(last, { digits: last.digits.slice(1), notation: 'hex' });
    this.#before = last;
    return found;
  }

  #runs(text: string, literals: Match[]): Found[] {
    let literalsSeen = 0;
    const found: Found[] = [];
    let bare: Found | undefined;
    let hasShort = false;
    let form = NO_WORDS;
    for (let word = wordAt(text, 0, this.#style); word; ) {
      const literal = literals[literalsSeen];
      if (literal && literal.start < word.end) {
        found.push({ ...literal, form });
        literalsSeen++;
        form = withWord(form, '0');
        word = wordAt(text, literal.end, this.#style);
        continue;
      }
      const row = rowAt(text, word.start, this.#style);
      const isShort = row !== undefined && !isLong(row) && endsData(text, row);
      const isExpected =
        isShort && (row.digits.length === this.#bodyDigits || (!hasShort && this.#forms.has(form)));
      const isTaken = row && (isLong(row) || isExpected);
      if (isTaken) {
        found.push({ ...row, form });
        hasShort ||= isShort;
        if (form !== NO_WORDS) this.#forms.add(form);
        this.#bodyDigits = 2 * Number.parseInt(HEADER_ALONE.exec(row.digits)?.[1] ?? '0', 16) - HEADER_DIGITS;
        if (COMMENT.test(text.slice(row.end, row.end + LOOKAHEAD))) break;
      } else if (isShort && form === NO_WORDS) {
        bare = { ...row, form };
      }
      form = withWord(form, isTaken ? '0' : word.text);
      word = wordAt(text, isTaken ? row.end : word.end, this.#style);
    }
    // A short row with no word before it may be an offset, so it counts only where the line has nothing else.
    return found.length === 0 && bare ? [bare] : found;
  }
}

/** Each literal as one word that is no number. */
function masked(text: string, literals: Match[]): string {
  const parts = literals.map(
    ({ start, end }, index) => text.slice(literals[index - 1]?.end ?? 0, start) + 'z'.repeat(end - start),
  );
  return parts.join('') + text.slice(literals.at(-1)?.end ?? 0);
}

function endsData(text: string, row: Match): boolean {
  return AFTER_DATA.test(text.slice(row.end, row.end + LOOKAHEAD));
}

export function findRuns(lines: readonly Line[], style: Style): Run[] {
  const scanner = new Scanner(style);
  const runs: Run[] = [];
  for (const { text: written, position } of lines) {
    const text = written.replace(CASTS, '');
    const found = scanner.read(text);
    if (!found[0]) continue;
    // Two sessions may write to one log at the same time.
    const addresses = text.slice(0, Math.min(found[0].start, LONGEST_PREFIX)).match(ADDRESS) ?? '';
    for (const { digits, notation, width, form } of found) {
      checkCount(
        runs.push({ digits, notation, width, lane: `${form} ${addresses}`, line: position.index }),
        'lines',
      );
    }
  }
  return runs;
}
