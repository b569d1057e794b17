/** The summaries of all records, by which a reader finds the few that it needs. */
import { keyOf, type RecordType, readSummary, type Summary, summaryEnd } from './record.ts';

export interface Entry extends Summary {
  sequence: number;
}

/** The summaries of consecutive records, as the body of a `catalog` record holds those just before it. */
export class CatalogPage {
  readonly bytes: Buffer;
  readonly first: number;
  readonly last: number;
  readonly from: number = Infinity;
  readonly to: number = 0;
  readonly sealed: number = 0;
  /** Those that mark checkpoints and periods. */
  readonly marks: Entry[] = [];

  constructor(bytes: Buffer, last: number) {
    let count = 0;
    for (let start = 0; start < bytes.length; start = summaryEnd(bytes, start)) count++;
    this.bytes = bytes;
    this.first = last - count + 1;
    this.last = last;
    for (const entry of this.entries()) {
      this.from = Math.min(this.from, entry.from);
      this.to = Math.max(this.to, entry.to);
      this.sealed = Math.max(this.sealed, entry.sealed);
      if (['begin', 'end', 'gap', 'simulated'].includes(entry.type)) this.marks.push(entry);
    }
  }

  entries(): Entry[] {
    const entries: Entry[] = [];
    for (let start = 0; start < this.bytes.length; start = summaryEnd(this.bytes, start))
      entries.push(Object.assign(readSummary(this.bytes, start), { sequence: this.first + entries.length }));
    return entries;
  }
}

export interface Search {
  type: RecordType;
  /** The record must be about some time in this period. It may be narrowed while the search goes on. */
  since?: number;
  until?: number;
  /** Only records after this sequence. */
  after?: number;
  /** The record must have a word of each list. */
  words?: readonly (readonly string[])[];
}

/** The newest first. A hash can match by chance, so it may give records that have none of the words. */
export function* searchCatalog(pages: readonly CatalogPage[], search: Search): Generator<Entry> {
  const { type, after = 0, words = [] } = search;
  const keys = words.map((list) => list.map(keyOf));
  const has = (bytes: Buffer): boolean => keys.every((list) => list.some((key) => bytes.includes(key)));
  const touches = ({ from, to }: Pick<Summary, 'from' | 'to'>): boolean =>
    to >= (search.since ?? 0) && from <= (search.until ?? Infinity);
  for (const page of pages.toReversed()) {
    if (page.last <= after) return;
    if (!touches(page) || !has(page.bytes)) continue;
    for (const entry of page.entries().reverse())
      if (entry.type === type && entry.sequence > after && touches(entry) && has(entry.keys)) yield entry;
  }
}
