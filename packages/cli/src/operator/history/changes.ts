import type { EventPage, Input, UnstableLinks } from '@bgpls/api';
import { EVENT_KINDS } from '@bgpls/api/event-kinds';
import { formatDuration } from '@bgpls/api/format';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { printAnswer, tell, warn, warnUnlessFresh, withProgress } from '../terminal/report.ts';
import { type Column, table } from '../terminal/table.ts';
import type { changesFlags } from './flags.ts';
import { changeText, eventText, gapText } from './lines.ts';
import { localTime, requireTime, zonedTime } from './time.ts';

const PAGE_SIZE = 1000;

const RANKING: Column<UnstableLinks['links'][number]>[] = [
  { title: 'LINK', cell: (link) => link.title },
  { title: 'FAILURES', cell: (link) => link.failures, align: 'right' },
  { title: 'DOWN FOR', cell: (link) => formatDuration(link.downMs), align: 'right' },
  { title: 'LAST', cell: (link) => localTime(link.lastAt) },
  { title: 'NOTES', cell: (link) => (link.down ? 'still down' : '') },
];

type Period = Omit<EventPage, 'events'>;

/** Up to `limit` items as one page. */
async function readPages<Member extends string, Page extends Period & Record<Member, unknown[]>>(
  member: Member,
  { limit, after }: { limit: number; after?: string },
  request: (page: { limit: number; after?: string }) => Promise<Page>,
): Promise<Page> {
  const all = await withProgress('Reading…', request({ limit: Math.min(limit, PAGE_SIZE), after }));
  while (all.next && all[member].length < limit) {
    const page = await request({ limit: Math.min(limit - all[member].length, PAGE_SIZE), after: all.next });
    all[member].push(...page[member]);
    all.next = page.next;
  }
  return all;
}

function tellOfPeriod(answer: Period, asked: { since?: string; until?: string }, isEmpty: boolean): void {
  const period = `from ${zonedTime(answer.since)} to ${asked.until ? zonedTime(asked.until) : 'now'}`;
  tell(isEmpty ? `nothing was recorded ${period}` : `that is ${period}`);
  if (asked.since && asked.since < answer.since) warn(`the history begins at ${zonedTime(answer.since)}`);
  if (answer.simulated) tell("the start of that is the demo's simulated past");
  if (answer.next) tell(`there are earlier ones: raise --limit, or add --after ${answer.next}`);
  for (const gap of answer.gaps ?? []) warn(`the history has a gap ${gapText(gap)}`);
  warnUnlessFresh({ ...answer, staleRoutes: 0 });
}

/** The oldest is printed first, as in a log. */
export async function showChanges(
  api: Api,
  { json, events, unstable, limit, after, ...given }: SettingsOf<typeof changesFlags>,
  [node, neighbor]: string[],
): Promise<void> {
  const since = given.since && requireTime(given.since, '--since');
  const until = given.until && requireTime(given.until, '--until');
  const query: Input<'GET /changes'> = { ...given, since, until, node, neighbor };
  const isEventKind = Object.hasOwn(EVENT_KINDS, given.kind ?? '');
  if (unstable) {
    if (neighbor ?? given.link ?? given.kind ?? after)
      throw new UserError('--unstable goes with one router, --area, --since, --until and --limit');
    const answer = await api.request('GET /history/unstable', {
      ...query,
      limit: Math.min(limit, PAGE_SIZE),
    });
    await printAnswer(answer, json, ({ links }) => table(RANKING, links));
    return tellOfPeriod(answer, query, answer.total === 0);
  }
  if (events || isEventKind) {
    if (given.kind && !isEventKind)
      throw new UserError(`with --events, --kind takes ${Object.keys(EVENT_KINDS).join(', ')}`);
    const answer = await readPages('events', { limit, after }, (page) =>
      api.request('GET /history/events', { ...query, ...page }),
    );
    await printAnswer(answer, json, (it) =>
      it.events.map((event) => `${localTime(event.time)}  ${eventText(event)}`).reverse(),
    );
    return tellOfPeriod(answer, query, answer.events.length === 0);
  }
  const answer = await readPages('changes', { limit, after }, (page) =>
    api.request('GET /changes', { ...query, ...page }),
  );
  await printAnswer(answer, json, (it) =>
    it.changes.map((change) => `${localTime(change.time)}  ${changeText(change)}`).reverse(),
  );
  if (!answer.history)
    warn('no history is being recorded, so these are only the changes that this gateway has seen');
  tellOfPeriod(answer, query, answer.changes.length === 0);
}
