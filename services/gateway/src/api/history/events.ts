import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckedInput, EventPage, NetworkEvent, StreamEvent, UnstableLinks } from '@bgpls/api';
import { HEARTBEAT_MS } from '@bgpls/api/client';
import { type Archive, eventsOf, type HistoryView, readNotes, type Search, WORDS } from '@bgpls/archive';
import { compareText } from '@bgpls/graph/internal';
import type { Topology } from '../../model/topology.ts';
import { frame } from '../changes/events.ts';
import { type Filter, filterOf } from './filter.ts';
import { fetching, periodOf, readCursor, writeCursor } from './period.ts';

const POLL_MS = 300;

/** The latest revision of each event that touches the period, a record's worth at a time. */
async function* latestRevisions(
  view: HistoryView,
  search: Required<Pick<Search, 'since' | 'until'>>,
  filter: Filter,
  signal: AbortSignal,
): AsyncGenerator<NetworkEvent[]> {
  const [seen, { since, until }] = [new Set<string>(), search];
  const entries = view.find(Object.assign(search, { type: 'events' as const, words: filter.words }));
  for await (const { record } of fetching(view, entries, signal)) {
    const events = eventsOf(readNotes(record)).filter(({ id }) => !seen.has(id));
    for (const { id } of events) seen.add(id);
    yield events.filter(
      (event) =>
        Date.parse(event.time) <= until && Date.parse(event.updatedAt) >= since && filter.event(event),
    );
  }
}

type Position = Pick<NetworkEvent, 'time' | 'id'>;

function newestFirst(a: Position, b: Position): number {
  return compareText(b.time, a.time) || compareText(b.id, a.id);
}

export async function listEvents(
  topology: Topology,
  query: CheckedInput<'GET /history/events'>,
  signal: AbortSignal,
  archive: Archive,
): Promise<EventPage> {
  const { view, since, until, heading } = await periodOf(topology, query, signal, archive);
  const [time, id = ''] = query.after ? readCursor(query.after, /^([\d.:TZ-]{24}) (\S+)$/) : [];
  const search = { since, until: time ? Math.min(until, Date.parse(time)) : until };
  let found: NetworkEvent[] = [];
  for await (const events of latestRevisions(view, search, await filterOf(topology, view, query), signal)) {
    found.push(...events.filter((event) => !time || newestFirst({ time, id }, event) < 0));
    if (found.length <= query.limit) continue;
    found = found.sort(newestFirst).slice(0, query.limit + 1);
    search.since = Math.max(since, Date.parse(found.at(-1)?.time ?? ''));
  }
  const events = found.sort(newestFirst).slice(0, query.limit);
  const last = found.length > query.limit ? events.at(-1) : undefined;
  return { ...heading, next: last && writeCursor(last.time, last.id), events };
}

export async function unstableLinks(
  topology: Topology,
  query: CheckedInput<'GET /history/unstable'>,
  signal: AbortSignal,
  archive: Archive,
): Promise<UnstableLinks> {
  const { view, since, until, heading } = await periodOf(topology, query, signal, archive);
  const filter = await filterOf(topology, view, { ...query, kind: 'link-down' });
  const ranked = new Map<string, UnstableLinks['links'][number]>();
  for await (const events of latestRevisions(view, { since, until }, filter, signal)) {
    for (const { nodes, links, areas, details, count, durationMs = 0, state, updatedAt } of events) {
      const [key, down] = [links.toSorted()[0] ?? '', state === 'open'];
      const title = `${details?.title}`;
      const link = ranked.get(key) ?? {
        title,
        nodes,
        links,
        areas,
        failures: 0,
        downMs: 0,
        lastAt: updatedAt,
        down,
      };
      link.failures += count;
      link.downMs +=
        durationMs + (down ? Math.max(0, Math.min(until, Date.now()) - Date.parse(updatedAt)) : 0);
      ranked.set(key, link);
    }
  }
  const links = [...ranked.values()].sort((a, b) => b.failures - a.failures || b.downMs - a.downMs);
  return { ...heading, total: links.length, links: links.slice(0, query.limit) };
}

/** Server-sent events: each revision of an event as the history gets it. */
export async function* toldFrames(
  { speaker }: Topology,
  signal: AbortSignal,
  archive: Archive,
): AsyncGenerator<string> {
  let view: HistoryView = await archive.viewUntil(undefined, signal);
  let [sentAt, sentProblem, after] = [0, undefined as string | undefined, view.state.last];
  for (; ; view = (await archive.view()) ?? view) {
    const frames: StreamEvent[] = [];
    const problem = view.problem ?? '';
    if (problem !== sentProblem)
      frames.push(problem ? { type: 'out-of-date', reason: problem } : { type: 'synced', speaker });
    const search = {
      type: 'events' as const,
      after: Math.max(after, view.state.first - 1),
      words: [[WORDS.speaker(speaker)]],
    };
    for await (const { record } of fetching(view, [...view.find(search)].reverse().values(), signal))
      for (const event of eventsOf(readNotes(record)))
        if (event.speaker === speaker) frames.push({ type: 'event', event });
    [sentProblem, after] = [problem, view.state.last];
    if (frames.length > 0 || performance.now() - sentAt >= HEARTBEAT_MS) {
      sentAt = performance.now();
      yield frames.map(frame).join('') || ':\n\n';
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}
