import { isDump, type Line } from '../hex-dump.ts';
import { wordAt } from './numbers.ts';
import { NO_WORDS, withWord } from './scan.ts';

/** The offset of a dump's first row, with bytes after it. */
const FIRST_ROW = /(?<![\w.])(?:0x)?0{3,16}:?\s{1,9}(?:- )?[0-9a-f]{2}(?:[0-9a-f]{2}){0,3}\s/i;
const LONGEST_PREFIX = 300;

/** The form of the first words of a line, and where the last of them ends. */
function prefixOf(
  text: string,
  isPart: (count: number, start: number) => boolean,
): { form: number; count: number; end: number } {
  const prefix = { form: NO_WORDS, count: 0, end: 0 };
  for (
    let word = wordAt(text, 0, 'even');
    word && isPart(prefix.count, word.start);
    word = wordAt(text, word.end, 'even')
  ) {
    prefix.form = withWord(prefix.form, word.text);
    prefix.count++;
    prefix.end = word.end;
  }
  return prefix;
}

/**
 * The lines without the prefix that a log or a mail has put before each row of a dump, so that offsets, `*` lines and
 * whole packets can be read as usual. Undefined if no dump has a prefix.
 */
export function withoutDumpPrefix(lines: readonly Line[]): Line[] | undefined {
  const offsetIn = ({ text }: Line): number => text.slice(0, LONGEST_PREFIX).search(FIRST_ROW);
  const first = lines.find((line) => offsetIn(line) >= 0);
  if (!first || offsetIn(first) === 0) return undefined;
  const offset = offsetIn(first);
  const { form, count } = prefixOf(first.text, (_count, start) => start < offset);
  const rows = lines.flatMap(({ text, position }) => {
    const own = prefixOf(text, (words) => words < count);
    const rest = own.form === form ? text.slice(own.end).replace(/^[^\w*]+/, '') : text;
    return rest === '' ? [] : { text: rest, position };
  });
  return isDump(rows) ? rows : undefined;
}
