import type { EventPage } from '@bgpls/api';
import { type Archive, type Entry, type HistoryView, isoTime } from '@bgpls/archive';
import type { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';

const MAX_FETCHES = 64;

export interface Period {
  view: HistoryView;
  since: number;
  until: number;
  heading: Omit<EventPage, 'events' | 'next'>;
}

/** One that begins before the history is cut to it, and one that ends before it is refused. */
export async function periodOf(
  topology: Topology,
  query: { since?: number; until?: number },
  signal: AbortSignal,
  archive: Archive,
): Promise<Period> {
  const { since: asked = 0, until = Infinity } = query;
  if (asked > until) throw new Refusal(400, 'invalid-value', 'since must not be later than until');
  const view = await archive.viewUntil(until <= Date.now() ? until : undefined, signal);
  view.checkpointFor(until);
  const since = Math.max(asked, view.oldest);
  const simulated = since <= (view.simulatedUntil ?? 0) || undefined;
  const gaps = await view.gaps(since, until);
  return { view, since, until, heading: { ...topology.heading, simulated, since: isoTime(since), gaps } };
}

/** The records of a search, in its order. Several are fetched at once, and more as it goes on. */
export async function* fetching(
  view: HistoryView,
  entries: Iterator<Entry>,
  signal: AbortSignal,
): AsyncGenerator<{ sequence: number; record: Buffer }> {
  for (let count = 2; ; count = Math.min(2 * count, MAX_FETCHES)) {
    signal.throwIfAborted();
    const sequences: number[] = [];
    for (let next = entries.next(); !next.done; next = entries.next())
      if (sequences.push(next.value.sequence) === count) break;
    yield* await Promise.all(
      sequences.map(async (sequence) => ({ sequence, record: await view.fetch(sequence) })),
    );
    if (sequences.length < count) return;
  }
}

export function writeCursor(...parts: (number | string)[]): string {
  return Buffer.from(parts.join(' ')).toString('base64url');
}

/** The groups of `form`. */
export function readCursor(cursor: string, form: RegExp): string[] {
  const parts = form.exec(Buffer.from(cursor, 'base64url').toString());
  if (!parts) throw new Refusal(400, 'invalid-value', 'after must be the next of an earlier page');
  return parts.slice(1);
}
