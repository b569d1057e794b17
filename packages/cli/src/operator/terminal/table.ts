import { terminalText } from '@bgpls/runtime/base';
import stringWidth from 'string-width';

type Cell = string | number | undefined;

export interface Column<Row> {
  title: string;
  cell(row: Row): Cell;
  align?: 'right';
}

const GAP = '  ';

function isBlank(cell: Cell): boolean {
  return cell === undefined || cell === '';
}

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

function aligned(cells: Cell[], align?: 'right'): string[] {
  const texts = cells.map((cell) => terminalText(`${cell}`));
  const widest = texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  return texts.map((text) => {
    const padding = ' '.repeat(widest - widthOf(text));
    return align === 'right' ? padding + text : text + padding;
  });
}

/** A heading and a line for each row. A column with nothing in it is left out. */
export function table<Row>(columns: Column<Row>[], rows: readonly Row[]): string[] {
  const filled = columns.flatMap(({ title, cell, align }, index) => {
    const cells = rows.map(cell);
    const blank = index === columns.length - 1 ? '' : '-';
    return cells.every(isBlank)
      ? []
      : [aligned([title, ...cells.map((it) => (isBlank(it) ? blank : it))], align)];
  });
  return (filled[0] ?? []).map((_, line) =>
    filled
      .map((texts) => texts[line])
      .join(GAP)
      .trimEnd(),
  );
}

/** Names with their values beside them. A name without a value is left out. */
export function nameValueLines(pairs: [name: string, value: Cell][]): string[] {
  const known = pairs.filter(([, value]) => !isBlank(value));
  const names = aligned(known.map(([name]) => name));
  return known.map(([, value], index) => `${names[index]}${GAP}${value}`);
}

export function indented(lines: string[]): string[] {
  return lines.map((line) => GAP + line);
}

/** Puts an empty line between the paragraphs that have any text. */
export function paragraphs(parts: string[][]): string[] {
  return parts
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

/** The notes that apply, as in `notes(isStale && 'stale')`. */
export function notes(...all: (string | false | undefined)[]): string {
  return all.filter(Boolean).join(', ');
}
