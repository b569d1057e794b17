/** Bandwidths as spreadsheets write them, in any country. */
import { WhatIfError } from '@bgpls/graph';
import { parseBandwidth } from '@bgpls/linkstate/units';

type Mark = '.' | ',';

const AMOUNT = /^\+?(\d[\d.,'’\s]*|[.,]\d+)(e[+-]?\d{1,2})?\s*([kmgt]?(?:bit\/s|bit|bps|b\/s|b)?)$/i;
const OCTETS = /[kMGT]B(\/s|ps)|[Bb]ytes?\b/;

/** The prefix of a unit in a title, such as `M` for "Traffic (Mbit/s)". */
export function unitIn(title: string): string | undefined {
  if (OCTETS.test(title))
    throw new WhatIfError(`${JSON.stringify(title)} speaks of bytes, but demands are in bit/s`);
  const prefix = /(?<![a-z])([kmgt])(?:bit(?:\/s|s)?|bps|b\/s)(?![a-z])|[([]([kmgt])b?[)\]]/i
    .exec(title)
    ?.slice(1)
    .join('');
  return prefix?.toUpperCase().replace('K', 'k');
}

/** The digits without any marks of thousands, if they are a number with this decimal mark. */
function plainNumber(digits: string, decimal: Mark): string | undefined {
  const [whole = '', fraction, more] = digits.trim().split(decimal);
  const isGrouped = /^[1-9]\d{0,2}([.,'’\s]\d{2,3})*[.,'’\s]\d{3}$/.test(whole);
  if (more !== undefined || !/^\d*$/.test(fraction ?? '') || !(isGrouped || /^\d*$/.test(whole)))
    return undefined;
  return `${whole.replace(/\D/g, '') || '0'}.${fraction || '0'}`;
}

function marksOf(text: string): Mark[] {
  const [, digits = '', exponent] = AMOUNT.exec(text) ?? [];
  const fitting = (['.', ','] as const).filter((mark) => plainNumber(digits, mark));
  // Nobody groups the digits of a mantissa.
  return exponent && fitting.length > 1 && /[.,]/.test(digits)
    ? fitting.filter((mark) => digits.includes(mark))
    : fitting;
}

/** The amounts of one file. `1,500` is read as its other numbers show. */
export class Amounts {
  hasBareNumbers = false;
  readonly #decimal: Mark | undefined;
  readonly #unit: string;

  constructor(all: readonly string[], separator: string, unit = '') {
    const [shown, rival] = new Set(all.map(marksOf).flatMap((marks) => (marks.length === 1 ? marks : [])));
    // Where commas part the cells and none is in a number, the file is from a country with decimal points.
    const usual = separator === ',' && !all.some((text) => text.includes(',')) ? '.' : undefined;
    this.#decimal = rival ? undefined : (shown ?? usual);
    this.#unit = unit;
  }

  static mayBe(text: string): boolean {
    return AMOUNT.test(text.replace(/^-(?=.)/, '')) && !/^\d+(\.\d+){3}$|^\d{4}(\.\d{4}){2}$/.test(text);
  }

  /** In bit/s. */
  read(text: string, line: number): number {
    const fault = (problem: string): WhatIfError =>
      new WhatIfError(`line ${line}: ${JSON.stringify(text)} ${problem}`);
    if (OCTETS.test(text)) throw fault('is in bytes, but demands are in bit/s');
    const [, digits = '', exponent = '', unit] = AMOUNT.exec(text) ?? [];
    const marks = unit === undefined ? [] : marksOf(text);
    const chosen = marks.length > 1 && this.#decimal ? [this.#decimal] : marks;
    const [value, rival] = new Set(chosen.map((mark) => Number(`${plainNumber(digits, mark)}${exponent}`)));
    if (value === undefined) throw fault('is no bandwidth: write it as 2500000, 2.5M or 2.5 Mbit/s');
    if (rival !== undefined)
      throw fault(
        `may be ${value} or ${rival}: write it without a mark of thousands, and with fewer or more decimals`,
      );
    this.hasBareNumbers ||= !unit;
    return value * (parseBandwidth(`1${unit || this.#unit}`) ?? 1);
  }
}
