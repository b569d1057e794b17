import { setTimeout as sleep } from 'node:timers/promises';
import type { Changes, CheckedInput } from '@bgpls/api';
import {
  type Archive,
  type Entry,
  type HistoryView,
  type RecordedChange,
  readRoutes,
  type Search,
} from '@bgpls/archive';
import type { Topology } from '../../model/topology.ts';
import { recentChanges } from '../changes/changes.ts';
import { describeRecorded } from './describe.ts';
import { filterOf } from './filter.ts';
import { fetching, periodOf, readCursor, writeCursor } from './period.ts';

const CATCH_UP_MS = 2000;
const POLL_MS = 20;

/** Changes of one time are in the order of the record. */
interface Position {
  time: number;
  sequence: number;
  place: number;
}

function newestFirst(a: Position, b: Position): number {
  return b.time - a.time || b.sequence - a.sequence || b.place - a.place;
}

function* entriesAfter(entries: Iterable<Entry>, cursor: Position | undefined): Generator<Entry> {
  for (const entry of entries)
    if (!cursor || entry.from < cursor.time || entry.sequence <= cursor.sequence) yield entry;
}

/** The history may be a moment behind this gateway, whose caller may just have heard of a change. */
async function awaitLatest({ recent }: Topology, first: HistoryView, archive: Archive): Promise<void> {
  const since = recent.entry(recent.count - 1)?.time ?? 0;
  const end = Math.min(since, Date.now()) + CATCH_UP_MS;
  for (
    let view = first;
    view.sealed < since && !view.problem && Date.now() < end;
    view = (await archive.view()) ?? view
  ) {
    if (!view.find({ type: 'changes', since }).next().done) return;
    await sleep(POLL_MS);
  }
}

/** A request for just the latest is answered from memory while nothing records them. */
export async function listChanges(
  topology: Topology,
  query: CheckedInput<'GET /changes'>,
  signal: AbortSignal,
  archive: Archive,
): Promise<Changes> {
  const { speaker: _, limit, ...narrowing } = query;
  if (Object.keys(narrowing).length === 0) {
    const latest = await archive.view().catch(() => undefined);
    if (latest?.oldest === undefined || !latest.hasWriter) return recentChanges(topology, query);
    await awaitLatest(topology, latest, archive);
  }
  const { view, since, until, heading } = await periodOf(topology, query, signal, archive);
  const filter = await filterOf(topology, view, query);
  const [time, sequence = 0, place = 0] = query.after
    ? readCursor(query.after, /^(\d+) (\d+) (\d+)$/).map(Number)
    : [];
  const cursor = time === undefined ? undefined : { time, sequence, place };
  const search = {
    type: 'changes',
    since,
    until: Math.min(until, time ?? until),
    words: filter.words,
  } satisfies Search;
  let found: (RecordedChange & Position)[] = [];
  for await (const { sequence, record } of fetching(view, entriesAfter(view.find(search), cursor), signal)) {
    const block = readRoutes(
      record,
      (at, label) => at >= search.since && at <= search.until && filter.label(label),
    );
    if (block.speaker !== topology.speaker) continue;
    for (const change of block.changes) {
      const placed = Object.assign(change, { sequence });
      if ((!cursor || newestFirst(cursor, placed) < 0) && filter.change(change)) found.push(placed);
    }
    if (found.length <= limit) continue;
    found = found.sort(newestFirst).slice(0, limit + 1);
    // An earlier record can still hold a later change, as partitions do not keep step.
    search.since = (found.at(-1)?.time ?? 0) + 1;
  }
  const page = found.sort(newestFirst).slice(0, limit);
  const last = found.length > limit ? page.at(-1) : undefined;
  return {
    ...heading,
    history: true,
    next: last && writeCursor(last.time, last.sequence, last.place),
    changes: page.map((change) => describeRecorded(topology.viewer, change)),
  };
}
