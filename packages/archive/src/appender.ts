import type { HistoryBus } from '@bgpls/bus';
import { CATALOG_RECORDS } from './archive.ts';
import { BODY_BYTES, type Draft, encodeRecord, summaryEnd } from './record.ts';
import type { HistoryView } from './view.ts';

/** Writes records one after another, and their catalog. It fails if anyone else has written since its last. */
export class Appender {
  readonly #sink: Pick<HistoryBus, 'append'>;
  /** The summaries that no `catalog` record holds yet. */
  #summaries: Buffer[] = [];
  #summaryBytes = 0;
  last = 0;
  /** Each record says it. See `Summary`. */
  sealed = 0;
  /** How much it has written. */
  bytes = 0;

  /** Goes on from the end of a view, or begins a stream that has never held a record. */
  constructor(sink: Pick<HistoryBus, 'append'>, view?: HistoryView) {
    this.#sink = sink;
    if (!view) return;
    this.last = view.state.last;
    this.sealed = view.sealed;
    for (let rest = view.pages.at(-1)?.bytes; rest?.length; rest = rest.subarray(summaryEnd(rest)))
      this.#note(rest);
  }

  /** Gives its sequence. */
  async append(draft: Draft): Promise<number> {
    if (this.#summaries.length >= CATALOG_RECORDS || this.#summaryBytes >= BODY_BYTES) {
      await this.#write({ type: 'catalog', from: 0, to: 0, body: Buffer.concat(this.#summaries) });
      [this.#summaries, this.#summaryBytes] = [[], 0];
    }
    this.#note(await this.#write(draft));
    return this.last;
  }

  #note(record: Buffer): void {
    this.#summaries.push(record.subarray(0, summaryEnd(record)));
    this.#summaryBytes += summaryEnd(record);
  }

  async #write(draft: Draft): Promise<Buffer> {
    const record = encodeRecord(draft, this.sealed);
    this.last = await this.#sink.append(draft.type, record, this.last);
    this.bytes += record.length;
    return record;
  }
}
