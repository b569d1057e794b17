/** Bytes as programs print them: strings with escapes, lists of decimal numbers, and base64. */
import type { Line } from '../hex-dump.ts';
import type { Match, Notation } from './run.ts';

const ONE_BYTE = String.raw`\\(?:x[0-9a-f]{2}|[0-3][0-7]{2}|u00[0-9a-f]{2})`;
/** BGP has two unprintable bytes in a row in each of its parts. The characters beside a dump have no such thing. */
const ESCAPE_PAIR = new RegExp(`${ONE_BYTE}[ ,]{0,2}${ONE_BYTE}|ÿÿ`, 'gi');
const PAIR_ESCAPED_TWICE = new RegExp(String.raw`\\${ONE_BYTE}\\${ONE_BYTE}`, 'i');
/** A line that is one string, as when a long one is wrapped. */
const STRING_ALONE = /^(?![\s(]*"\w+":)[\s(+]*b?['"](?=.*['"][\s)\\,;+]*$)/;
const LONGEST_WRAPPED_LINE = 400;
const ESCAPE_OR_TEXT = /\\(?:x([0-9a-f]{2})|([0-7]{1,3})|u([0-9a-f]{4}|0{2}[0-9a-f]{6})|(.))|[^\\]+/gis;
const BYTE_ESCAPE = /(?<!\\)(?:\\\\)*\\(?:x[0-9a-f]{2}|[0-3][0-7]{2})/i;
const NAMED_ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const QUOTES = `'"`;

function bytesMatch(start: number, end: number, bytes: Buffer, notation: Notation): Match {
  return { start, end, digits: bytes.toString('hex'), notation, width: 0 };
}

/** Go prints what is valid UTF-8 as characters. A string with no escape for a byte, as in JSON, has one character a byte. */
function unescaped(text: string): Buffer {
  const encoding = BYTE_ESCAPE.test(text) ? 'utf8' : 'latin1';
  const asOctets = (characters: string): string => Buffer.from(characters, encoding).toString('latin1');
  const octets = text.replace(ESCAPE_OR_TEXT, (whole, hex, octal, unicode, named) => {
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    if (unicode) return asOctets(String.fromCodePoint(Math.min(Number.parseInt(unicode, 16), 0x10_ffff)));
    return named ? (NAMED_ESCAPES[named] ?? named) : asOctets(whole);
  });
  return Buffer.from(octets, 'latin1');
}

function closingQuote(text: string, from: number, quote: string): number {
  let at = from;
  while (at < text.length && text[at] !== quote) at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

/** The quote that opens the string in which `inside` lies. A string may hold the other kind of quote, and prose an apostrophe. */
function openingQuote(text: string, from: number, inside: number): number {
  let nearest = -1;
  for (let at = inside - 1; at >= from; at--) {
    if (!QUOTES.includes(text.charAt(at)) || text[at - 1] === '\\') continue;
    if (/(?:^|[\s=:,([{+])b?$|['"]b$/.test(text.slice(Math.max(0, at - 2), at))) return at;
    if (nearest < 0) nearest = at;
  }
  return nearest;
}

function startOfStringAlone(text: string): number | undefined {
  return text.length > LONGEST_WRAPPED_LINE ? undefined : STRING_ALONE.exec(text)?.[0].length;
}

/** Undoes what syslog and JSON do to a text of several lines, or to a string that has escapes of its own. */
export function unwrap(text: string): string[] {
  if (text.search(ESCAPE_PAIR) >= 0) return [text];
  if (PAIR_ESCAPED_TWICE.test(text)) return [text.replace(/\\([\\"])/g, '$1')];
  if (startOfStringAlone(text) !== undefined) return [text];
  const breaks: Record<string, string> = {
    '#011': '\t',
    '#012': '\n',
    '#015': '\n',
    '\\t': '\t',
    '\\n': '\n',
    '\\r': '\n',
  };
  const plain = text.replace(/#01[125]|\\[\\/"tnr]/g, (found) => breaks[found] ?? found.charAt(1));
  return plain.split('\n').filter((part) => part !== '');
}

/** As Python, Go, C, Rust, JSON and protobuf's text format write them. */
function* escapedStrings(text: string, continues: boolean): Generator<Match> {
  let from = 0;
  for (;;) {
    ESCAPE_PAIR.lastIndex = from;
    const first =
      (continues && from === 0 ? startOfStringAlone(text) : undefined) ?? ESCAPE_PAIR.exec(text)?.index;
    if (first === undefined) return;
    const opening = openingQuote(text, from, first);
    const start = opening < 0 ? first : opening + 1;
    const end = closingQuote(text, start, opening < 0 ? '\n' : text.charAt(opening));
    const inner = text.slice(start, end);
    // `\xff \xff` is a list of bytes, and not a string with spaces.
    const isList = opening < 0 && /^\\x\w\w[ ,]+\\x/.test(inner);
    yield bytesMatch(start, end, unescaped(isList ? inner.replace(/[ ,]/g, '') : inner), 'escapes');
    from = Math.max(end, first) + 1;
  }
}

const BRACKETED_NUMBERS = /[[{(<][-\d, ]{38,}[\]})>]/g;

export function decimalByte(text: string): string | undefined {
  const value = Number(text);
  const isByte = /^-?(?:0|[1-9]\d{0,2})$/.test(text) && value >= -128 && value <= 255;
  return isByte ? (value & 0xff).toString(16).padStart(2, '0') : undefined;
}

/** A whole list on one line. It cannot be hex if a number has a sign or three digits. */
function* decimalLists(text: string): Generator<Match> {
  for (const { 0: list, index } of text.matchAll(BRACKETED_NUMBERS)) {
    if (!/-\d|\d{3}/.test(list)) continue;
    const bytes = (list.match(/[-\d]+/g) ?? []).map(decimalByte);
    if (bytes.includes(undefined)) continue;
    yield {
      start: index + 1,
      end: index + list.length - 1,
      digits: bytes.join(''),
      notation: 'decimal',
      width: 0,
    };
  }
}

/** It begins like a marker, or with the first octet of a body, an NLRI or a path attribute. */
const BASE64 = /(?<![\w+/-])(?:[/_]{21}|AA|QA|gA|kA)[\w+/-]{2,}={0,2}/g;
const SHORTEST_BASE64 = 20;
const BASE64_REST = /(?<![\w+/-])[\w+/-]{2,}={0,2}(?=[\s"',]{0,9}$)/g;

function* base64Words(text: string, continues: boolean): Generator<Match> {
  for (const { 0: word, index } of text.matchAll(continues ? BASE64_REST : BASE64)) {
    if (!continues && (word.length < SHORTEST_BASE64 || /^[\da-f-]+$/i.test(word))) continue;
    yield bytesMatch(index, index + word.length, Buffer.from(word, 'base64'), 'base64');
  }
}

/** The usual widths of base64 that is wrapped: `base64`, MIME, PEM and Ruby. */
const WRAPPED_BASE64 = [76, 72, 64, 60];

/** The literals of a line, in their order. `before` is the last match of the line before it. */
export function literalsIn(text: string, before: Match | undefined): Match[] {
  const isWrapped = before?.notation === 'base64' && WRAPPED_BASE64.includes((before.digits.length * 2) / 3);
  const all = [
    ...escapedStrings(text, before?.notation === 'escapes'),
    ...decimalLists(text),
    ...(isWrapped ? base64Words(text, true) : []),
    ...base64Words(text, false),
  ];
  const apart: Match[] = [];
  for (const match of all.sort((a, b) => a.start - b.start))
    if (match.digits !== '' && match.start >= (apart.at(-1)?.end ?? 0)) apart.push(match);
  return apart;
}

const OPENS_LIST = /[[{(][-\d, ]*$/;
const NUMBERS_ALONE = /^[-\d, ]+$/;
const CLOSES_LIST = /^[-\d, ]*[\]})]/;

/** Puts each list of decimal numbers that is spread over lines, as in indented JSON, on its first line. */
export function withListsJoined(lines: readonly Line[]): Line[] {
  const joined: Line[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    let last = index + 1;
    if (OPENS_LIST.test(line.text)) while (NUMBERS_ALONE.test(lines[last]?.text ?? '')) last++;
    const isList = last > index + 1 && CLOSES_LIST.test(lines[last]?.text ?? '');
    const text = isList
      ? lines
          .slice(index, last + 1)
          .map((one) => one.text)
          .join(' ')
      : '';
    if (decimalLists(text).next().done) {
      joined.push(line);
    } else {
      joined.push({ text, position: line.position });
      index = last;
    }
  }
  return joined;
}
