import { setTimeout as sleep } from 'node:timers/promises';
import type { HistoryBus } from '@bgpls/bus';
import { CatalogPage } from './catalog.ts';
import { readHead } from './head.ts';
import { HistoryError, readBody, readSummary, summaryEnd } from './record.ts';
import { asBuffer, fetchRecord, HistoryView, isoTime, missingRecord } from './view.ts';

/** A writer puts a `catalog` record after at most this many others. */
export const CATALOG_RECORDS = 128;
/** How long a question about a moment ago waits for the history to reach it. */
const PATIENCE_MS = 8000;
const POLL_MS = 100;
/** A caller's clock may be a little ahead. */
const SKEW_MS = 2000;

export const NO_HISTORY = 'this collector has no history, as no history service has run';

/** A reader of the history. It keeps the catalog, and reads only what is new of that. */
export class Archive {
  readonly #open: () => Promise<HistoryBus>;
  #bus: HistoryBus | undefined;
  /** A new writer may follow a loss of records, after which their sequences are used again. */
  #term = '';
  #pages: CatalogPage[] = [];
  #tail: Buffer[] = [];
  #last = 0;
  #reading: Promise<unknown> = Promise.resolve();
  #waiting: Promise<HistoryView | undefined> | undefined;

  /** `open` is called at the first read. */
  constructor(open: () => Promise<HistoryBus>) {
    this.#open = open;
  }

  /** As it is at some moment after this call. Absent if its streams do not exist. */
  view(): Promise<HistoryView | undefined> {
    this.#waiting ??= this.#reading.then(() => {
      this.#waiting = undefined;
      // The writer may trim the stream during a read.
      return this.#read().catch(() => this.#read());
    });
    this.#reading = this.#waiting.catch(() => {});
    return this.#waiting;
  }

  /** One that has something to read. With a `time`, it waits a while for one that is complete until then. */
  async viewUntil(time: number | undefined, signal?: AbortSignal): Promise<HistoryView & { oldest: number }> {
    if (time !== undefined && time > Date.now() + SKEW_MS)
      throw new HistoryError(
        'in-the-future',
        `${isoTime(time)} is in the future: it is ${isoTime(Date.now())}`,
      );
    for (const end = performance.now() + PATIENCE_MS; ; await sleep(POLL_MS, undefined, { signal })) {
      const view = await this.view();
      if (view?.oldest === undefined) throw new HistoryError('no-history', view?.problem ?? NO_HISTORY);
      if (view.sealed >= (time ?? 0) || view.problem || performance.now() > end)
        return view as HistoryView & { oldest: number };
    }
  }

  async #read(): Promise<HistoryView | undefined> {
    this.#bus ??= await this.#open();
    const bus = this.#bus;
    if (!(await bus.head.find())) return undefined;
    // The head first, so that the records which it speaks of are among those that are read.
    const { head } = await readHead(bus);
    const state = await bus.records.find();
    if (!state) return undefined;
    const term = `${state.id} ${head?.term}`;
    if (term !== this.#term || state.last < this.#last || state.first > this.#last + 1)
      [this.#pages, this.#tail, this.#last] = [[], [], Math.max(0, state.first - 1)];
    // Until the read has succeeded.
    this.#term = '';
    if (state.last - this.#last > CATALOG_RECORDS) {
      for await (const { sequence, data } of bus.read(this.#last + 1, state.last, 'catalog'))
        this.#addPage(sequence, asBuffer(data));
    }
    while (this.#last < state.last) {
      const length = Math.min(CATALOG_RECORDS, state.last - this.#last);
      const fetching = Array.from({ length }, (_, place) => fetchRecord(bus, this.#last + 1 + place));
      for (const record of await Promise.all(fetching)) {
        if (readSummary(record).type === 'catalog') this.#addPage(this.#last + 1, record);
        else {
          this.#tail.push(Buffer.from(record.subarray(0, summaryEnd(record))));
          this.#last++;
        }
      }
    }
    this.#term = term;
    this.#pages = this.#pages.filter(({ last }) => last >= state.first);
    const tail = new CatalogPage(Buffer.concat(this.#tail), this.#last);
    return new HistoryView(bus, state, head, [...this.#pages, tail]);
  }

  #addPage(sequence: number, record: Buffer): void {
    const page = new CatalogPage(Buffer.from(readBody(record)), sequence - 1);
    const expected = this.#last - this.#tail.length + 1;
    if (page.first > expected) throw missingRecord(expected);
    this.#pages.push(page);
    [this.#tail, this.#last] = [[], sequence];
  }
}
