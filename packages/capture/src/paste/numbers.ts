/** Bytes that are written as a row of numbers. */
import { decimalByte } from './literals.ts';
import type { Match } from './run.ts';

/**
 * `even`: hex numbers of one width with one kind of gap, which sets them apart from a time or an offset beside them.
 * `ragged`: hex numbers of any width between spaces, as people group fields. `decimal`: a number for each byte.
 */
export type Style = 'even' | 'ragged' | 'decimal';

interface Word {
  start: number;
  end: number;
  text: string;
}

interface NumberWord extends Word {
  digits: string;
  /** A single digit counts as a byte. */
  width: number;
  isPrefixed: boolean;
  isUnpadded: boolean;
}

/** With accented letters, so that no part of `décédé` is hex. Other scripts may touch the bytes, with no space between. */
const LETTERS = String.raw`[\w\u00c0-\u024f\u0300-\u036f]+`;
const WORD = new RegExp(LETTERS, 'g');
const SIGNED_WORD = new RegExp(String.raw`(?:(?<!\w)-(?=\d))?${LETTERS}`, 'g');
const HEX_WORD = /^(0x)?([0-9a-f]+)(?:u8?)?$/i;
const MAX_GAP = 12;
/** The widest numbers of which a dump cuts the last one short. */
const WIDEST_GROUP = 16;

export function wordAt(text: string, from: number, style: Style): Word | undefined {
  const pattern = style === 'decimal' ? SIGNED_WORD : WORD;
  pattern.lastIndex = from;
  const match = pattern.exec(text);
  return match ? { start: match.index, end: pattern.lastIndex, text: match[0] } : undefined;
}

function numberAt(text: string, from: number, style: Style): NumberWord | undefined {
  const word = wordAt(text, from, style);
  if (!word || word.start - from > MAX_GAP) return undefined;
  const [, prefix, written] =
    style === 'decimal' ? [0, '', decimalByte(word.text)] : (HEX_WORD.exec(word.text) ?? []);
  if (typeof written !== 'string') return undefined;
  const digits = written.padStart(2, '0');
  const { start, end } = word;
  const isUnpadded = written.length === 1 && !prefix;
  return {
    start,
    end,
    text: word.text,
    digits,
    width: digits.length,
    isPrefixed: Boolean(prefix),
    isUnpadded,
  };
}

/** `hexdump -C`, Wireshark and OpenSSL mark the middle of a row. What follows a gap at its end are the characters. */
function isMiddleGap(text: string, gap: string, count: number, next: NumberWord): boolean {
  const marksMiddle = gap === '  ' || gap === '-' || gap === ' - ' || gap === ',  ';
  return marksMiddle && next.width === 2 && count % 4 === 0 && /^[\s,]?$/.test(text.charAt(next.end));
}

function areAlike(a: NumberWord, b: NumberWord | undefined): boolean {
  return a.width === b?.width && a.isPrefixed === b.isPrefixed;
}

/** Says of each next number whether it continues the row that `first` begins. */
function evenRow(text: string, first: NumberWord): (last: NumberWord, next: NumberWord) => boolean {
  let usualGap: string | undefined;
  let count = 0;
  return (last, next) => {
    count++;
    const gap = text.slice(last.end, next.start);
    if (!areAlike(first, last) || first.width % 2 === 1) return false;
    if (usualGap !== undefined && gap !== usualGap)
      return areAlike(first, next) && isMiddleGap(text, gap, count, next);
    if (usualGap !== undefined && areAlike(first, next)) return true;
    const isFirstGap = usualGap === undefined;
    usualGap = gap;
    const after = numberAt(text, next.end, 'even');
    // Where `next` begins a row of its own, what came before was an offset or a time.
    const ownGap = after && areAlike(next, after) ? text.slice(next.end, after.start) : undefined;
    if (areAlike(first, next)) return ownGap === undefined || ownGap === gap || /\s\s|\t/.test(ownGap);
    const isShortLast =
      next.width < first.width &&
      next.width % 2 === 0 &&
      first.width <= WIDEST_GROUP &&
      first.isPrefixed === next.isPrefixed;
    return isShortLast && (!isFirstGap || gap === ' ') && (ownGap === undefined || /\s\s|\t/.test(ownGap));
  };
}

function continuation(
  text: string,
  first: NumberWord,
  style: Style,
): (last: NumberWord, next: NumberWord) => boolean {
  if (style === 'even') return evenRow(text, first);
  const gaps = style === 'ragged' ? /^\s+$/ : /^[\s,]+$/;
  return (last, next) =>
    gaps.test(text.slice(last.end, next.start)) && last.width % 2 === 0 && next.width % 2 === 0;
}

/** The longest row of numbers that begins with the word at `start`. */
export function rowAt(text: string, start: number, style: Style): Match | undefined {
  const first = numberAt(text, start, style);
  if (!first) return undefined;
  const continues = continuation(text, first, style);
  const digits = [first.digits];
  let last = first;
  let isUnpadded = first.isUnpadded;
  for (
    let next = numberAt(text, last.end, style);
    next && continues(last, next);
    next = numberAt(text, last.end, style)
  ) {
    digits.push(next.digits);
    isUnpadded ||= next.isUnpadded;
    last = next;
  }
  const hex = isUnpadded ? 'unpadded' : 'hex';
  const width = first.width > WIDEST_GROUP ? 0 : first.width;
  return {
    isList: width === 2 && /^[\s,]/.test(text.charAt(first.end)),
    start,
    end: last.end,
    digits: digits.join(''),
    notation: style === 'decimal' ? 'decimal' : hex,
    width,
  };
}
