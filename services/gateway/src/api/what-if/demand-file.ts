/** Demands from a file: JSON, or CSV in list or matrix form as spreadsheets save it. What could mean two things is refused. */
import { Demands } from '@bgpls/api';
import { type Demand, WhatIfError } from '@bgpls/graph';
import { readText } from '@bgpls/runtime/base';
import { parse } from 'csv-parse/sync';
import { Amounts, unitIn } from './amounts.ts';

const SEPARATORS = [',', ';', '\t', '|'];
/** The header is looked for among this many rows. */
const MOST_TITLE_ROWS = 10;
const COLUMNS = {
  from: /^(from|source|src|origin|ingress|head ?end)\b/,
  to: /^(to|destination|dest|dst|target|egress|tail ?end)\b/,
  bandwidth: /^(bandwidth|demand|traffic|rate|load|bw|value|volume|[kmgt]?(bps|bit\/s))\b/,
};
const NO_DEMAND = /^[-–—]?$/;

export interface DemandFile {
  demands: Demand[];
  /** What was assumed. */
  notes: string[];
}

interface Row {
  line: number;
  cells: string[];
}

/** A demand whose amount is still text. */
type Entry = Omit<Demand, 'bandwidth' | 'line'> & { line: number; amount: string };

function rowsOf(text: string, delimiter: string, last?: number): Row[] {
  const options = {
    delimiter,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    to: last,
  };
  const records = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
  return records
    .map(({ record, info }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean) && !cells[0]?.startsWith('#'));
}

/** The one that parts the most rows into three cells or more. A comma counts least, as it may be a decimal one. */
function separatorOf(text: string): string {
  const fit = (separator: string): number => {
    try {
      return (
        rowsOf(text, separator, 100).filter(({ cells }) => cells.length >= 3).length -
        Number(separator === ',') / 2
      );
    } catch {
      return -1;
    }
  };
  return (
    /^"?sep=(.)"?$/im.exec(text.slice(0, 20))?.[1] ?? SEPARATORS.reduce((a, b) => (fit(b) > fit(a) ? b : a))
  );
}

/** Without the columns that are empty in every row. */
function withoutMargins(rows: Row[]): Row[] {
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, at) => (cell ? at : []))));
  const columns = [...used].sort((a, b) => a - b);
  return rows.map(({ line, cells }) => ({
    line,
    cells: columns.filter((at) => at < cells.length).map((at) => cells[at] ?? ''),
  }));
}

function columnsOf({ cells }: Row): [from: number, to: number, bandwidth: number] | undefined {
  const titles = cells.map((cell) => cell.toLowerCase().replace(/[_\s]+/g, ' '));
  const found = Object.values(COLUMNS).map((pattern) =>
    titles.flatMap((title, at) => (pattern.test(title) ? at : [])),
  );
  const [[from] = [], [to] = [], amounts = []] = found;
  if (from === undefined || to === undefined) return undefined;
  const others = titles.flatMap((title, at) => (title && at !== from && at !== to ? at : []));
  const [bandwidth, rival] = amounts.length > 0 ? amounts : others;
  if (bandwidth !== undefined && rival === undefined) return [from, to, bandwidth];
  throw new WhatIfError('the header must have just one column for the amount: name that one "bandwidth"');
}

function checkWidth({ line, cells }: Row, width: number): void {
  if (cells.slice(width).some(Boolean))
    throw new WhatIfError(
      `line ${line} has more than ${width} cells; a number with a comma in it needs quotes`,
    );
}

function listEntries(rows: Row[], columns: readonly number[], header?: Row): Entry[] {
  const isHeader = ({ cells }: Row): boolean => cells.join() === header?.cells.join();
  return rows.flatMap((row) => {
    const [from = '', to = '', amount = ''] = columns.map((at) => row.cells[at]);
    checkWidth(row, header ? header.cells.findLastIndex(Boolean) + 1 : 3);
    if (!from || !to) throw new WhatIfError(`line ${row.line}: a demand needs two routers and a bandwidth`);
    return isHeader(row) ? [] : { line: row.line, from, to, amount };
  });
}

function matrixEntries(header: Row, rows: Row[]): Entry[] {
  const widest = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
  const titles = header.cells.slice(0, header.cells.findLastIndex(Boolean) + 1);
  // Some programs write no corner cell.
  const hasCorner = widest <= titles.length || titles[0]?.toLowerCase() !== rows[0]?.cells[0]?.toLowerCase();
  const targets = hasCorner ? titles.slice(1) : titles;
  return rows.flatMap((row) => {
    const [from = '', ...amounts] = row.cells;
    checkWidth(row, targets.length + 1);
    if (!from) throw new WhatIfError(`line ${row.line}: its first cell must name a router`);
    return targets.map((to, at) => ({ line: row.line, from, to, amount: amounts[at] ?? '' }));
  });
}

function isWide({ cells }: Row): boolean {
  return cells.filter(Boolean).length >= 2;
}

/** Gives the text around the table too, which may name a unit. */
function tableIn(rows: Row[]): { entries: Entry[]; captions: string[]; form: string } {
  const start = rows.slice(0, MOST_TITLE_ROWS);
  const named = start.findIndex((row) => columnsOf(row));
  const hasAmount = ({ cells }: Row): boolean => cells.slice(1).some((cell) => Amounts.mayBe(cell));
  const isListRow = ({ cells }: Row): boolean =>
    Boolean(cells[1]) && !Amounts.mayBe(cells[1] ?? '') && !NO_DEMAND.test(cells[1] ?? '');
  const firstData = rows.findIndex((row) => isWide(row) && hasAmount(row) && Boolean(row.cells[0]));
  const titlesBefore = (at: number): string[] => rows.slice(0, at).flatMap(({ cells }) => cells);
  const header = rows[named];
  const columns = header && columnsOf(header);
  if (columns) {
    const captions = [...titlesBefore(named), header.cells[columns[2]] ?? ''];
    return { entries: listEntries(rows.slice(named + 1), columns, header), captions, form: 'a list' };
  }
  const data = rows[firstData];
  if (data && isListRow(data)) {
    // A row that names routers of the list is a demand with a bad amount, and no title.
    const names = new Set(rows.slice(firstData).flatMap(({ cells }) => cells.slice(0, 2)));
    const first = rows.findIndex(
      (row) => isWide(row) && row.cells.slice(0, 2).some((cell) => names.has(cell)),
    );
    return {
      entries: listEntries(rows.slice(first), [0, 1, 2]),
      captions: titlesBefore(first),
      form: 'a list of from, to and bandwidth',
    };
  }
  const top = rows
    .slice(0, Math.max(firstData, 0))
    .findLastIndex((row) => isWide(row) && row.cells.slice(1).some((cell) => !NO_DEMAND.test(cell)));
  const targets = rows[top];
  if (!targets)
    throw new WhatIfError(
      'the file has no demands: give lines of from, to and bandwidth, or a matrix with routers along its top and its left',
    );
  const captions = [...titlesBefore(top), targets.cells[0] ?? ''];
  return {
    entries: matrixEntries(targets, rows.slice(top + 1)),
    captions,
    form: 'a matrix, from each row to each column',
  };
}

function readCsv(text: string): DemandFile {
  const separator = separatorOf(text);
  let rows: Row[];
  try {
    rows = rowsOf(text, separator).filter(({ cells }, at) => at > 0 || !/^sep=/i.test(cells[0] ?? ''));
  } catch (error) {
    throw new WhatIfError(`the file is no valid CSV: ${(error as Error).message}`);
  }
  const { entries, captions, form } = tableIn(withoutMargins(rows));
  const filled = entries.filter(({ amount }) => !NO_DEMAND.test(amount));
  const blank = form.startsWith('a list') ? entries.find(({ amount }) => NO_DEMAND.test(amount)) : undefined;
  const unit = captions.map(unitIn).findLast(Boolean);
  const amounts = new Amounts(
    filled.map(({ amount }) => amount),
    separator,
    unit,
  );
  const demands = filled.map(({ amount, ...demand }) => ({
    ...demand,
    bandwidth: amounts.read(amount, demand.line),
  }));
  return {
    demands,
    notes: [
      `the file was read as ${form}${amounts.hasBareNumbers ? `, with plain numbers in ${unit ?? ''}bit/s` : ''}`,
      ...(blank ? [`lines without a bandwidth were left out, the first being line ${blank.line}`] : []),
    ],
  };
}

function readJson(text: string): DemandFile {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new WhatIfError(`the file is no valid JSON: ${(error as Error).message}`);
  }
  const { data, error } = Demands.safeParse(
    Array.isArray(value) ? value : (value as { demands?: unknown }).demands,
  );
  if (data) return { demands: data, notes: [] };
  const { path: [at, member] = [], message = '' } = error.issues[0] ?? {};
  if (typeof at !== 'number')
    throw new WhatIfError(
      `the file must hold a list of demands, each with from, to and bandwidth: ${message}`,
    );
  throw new WhatIfError(`demand ${at + 1}: ${String(member ?? '')} ${message}`);
}

/** Throws a `WhatIfError`. */
export function readDemandFile(bytes: Buffer): DemandFile {
  const text = readText(bytes).normalize().replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new WhatIfError('the file is no text: save the sheet as CSV');
  const file = /^\s*[[{]/.test(text) ? readJson(text) : readCsv(text);
  if (file.demands.length === 0) throw new WhatIfError('the file has no demands');
  return file;
}
