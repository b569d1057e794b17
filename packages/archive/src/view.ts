import type { Gap } from '@bgpls/api';
import type { HistoryBus, StreamState } from '@bgpls/bus';
import { type CatalogPage, type Entry, type Search, searchCatalog } from './catalog.ts';
import { type Head, LEASE_MS, vouchesFor } from './head.ts';
import { HistoryError, readJson } from './record.ts';

/** Fewer records than this are fetched one by one, which spares setting up a consumer. */
const FEW_RECORDS = 24;
const LISTED_GAPS = 100;

/** All routes as they stood after the records before it. It answers for `time` and later. */
export interface Checkpoint {
  time: number;
  first: number;
  last: number;
}

export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

export function missingRecord(sequence: number): HistoryError {
  return new HistoryError(
    'unreadable',
    `record ${sequence} of the history is gone: it was just trimmed, or NATS lost it`,
  );
}

export async function fetchRecord(bus: HistoryBus, sequence: number): Promise<Buffer> {
  const message = await bus.records.message({ seq: sequence });
  if (!message) throw missingRecord(sequence);
  return asBuffer(message.data);
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** The history as it stood at one moment. */
export class HistoryView {
  readonly #bus: HistoryBus;
  readonly #gaps: Entry[];
  readonly state: StreamState;
  readonly head: Head | undefined;
  /** The last one holds the records that no `catalog` record covers yet. */
  readonly pages: readonly CatalogPage[];
  /** The whole ones, oldest first. */
  readonly checkpoints: Checkpoint[] = [];
  /** Up to this time, the history is complete or marks a gap. */
  readonly sealed: number;
  readonly simulatedUntil: number | undefined;

  constructor(bus: HistoryBus, state: StreamState, head: Head | undefined, pages: readonly CatalogPage[]) {
    this.#bus = bus;
    this.state = state;
    this.head = head;
    this.pages = pages;
    this.sealed = pages.reduce(
      (max, page) => Math.max(max, page.sealed),
      vouchesFor(head, state) ? head.sealed : 0,
    );
    const marks = pages.flatMap((page) => page.marks).filter(({ sequence }) => sequence >= state.first);
    this.#gaps = marks.filter(({ type }) => type === 'gap');
    this.simulatedUntil = marks.findLast(({ type }) => type === 'simulated')?.to;
    let begin: Entry | undefined;
    for (const mark of marks) {
      if (mark.type === 'end' && begin)
        this.checkpoints.push({ time: mark.to, first: begin.sequence, last: mark.sequence });
      begin = mark.type === 'begin' ? mark : undefined;
    }
  }

  /** Absent while there is nothing to read. */
  get oldest(): number | undefined {
    return this.checkpoints[0]?.time;
  }

  /** It has never had a route. */
  get isBlank(): boolean {
    return (['changes', 'routes'] as const).every((type) => this.find({ type }).next().done);
  }

  get hasWriter(): boolean {
    return this.head !== undefined && !this.head.released && Date.now() - this.head.writtenAt < 2 * LEASE_MS;
  }

  /** Why the time after `sealed` is a gap, if it is. */
  get problem(): string | undefined {
    return this.hasWriter ? this.head?.problem : 'no history service is recording';
  }

  find(search: Search): Generator<Entry> {
    search.after ??= this.state.first - 1;
    return searchCatalog(this.pages, search);
  }

  fetch(sequence: number): Promise<Buffer> {
    return fetchRecord(this.#bus, sequence);
  }

  /** Every record from `first` to `last`. It throws rather than skip one. */
  async *records(first: number, last: number): AsyncGenerator<{ sequence: number; record: Buffer }> {
    let next = first;
    if (last - first < FEW_RECORDS) {
      const fetching = Array.from({ length: last - first + 1 }, (_, place) => this.fetch(first + place));
      for (const record of await Promise.all(fetching)) yield { sequence: next++, record };
      return;
    }
    for await (const { sequence, data } of this.#bus.read(first, last)) {
      if (sequence !== next++) throw missingRecord(next - 1);
      yield { sequence, record: asBuffer(data) };
    }
    if (next <= last) throw missingRecord(next);
  }

  /** Refuses a time for which nothing is kept. */
  checkpointFor(time: number): Checkpoint {
    const checkpoint = this.checkpoints.findLast((each) => each.time <= time);
    if (checkpoint) return checkpoint;
    throw new HistoryError(
      'before-history',
      `${isoTime(time)} is before the history, which begins at ${isoTime(this.oldest ?? Date.now())}`,
    );
  }

  /** The latest gaps that touch a period, oldest first. A gap leaves out its `from`, and takes in its `to`. */
  async gaps(since: number, until: number): Promise<Gap[]> {
    const marks = this.#gaps.filter(({ from, to }) => from < until && to >= since).slice(-LISTED_GAPS);
    const gaps: Gap[] = await Promise.all(
      marks.map(async ({ sequence, from, to }) => ({
        from: isoTime(from),
        to: isoTime(to),
        reason: readJson<{ reason: string }>(await this.fetch(sequence)).reason,
      })),
    );
    const { problem, sealed } = this;
    return problem && until > sealed ? [...gaps, { from: isoTime(sealed), reason: problem }] : gaps;
  }
}
