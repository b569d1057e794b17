import { existsSync } from 'node:fs';
import type { Change, Diff } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, tell, warnUnlessFresh, withProgress } from '../terminal/report.ts';
import { compareLists, type Lists, readExport, readLists } from './exported.ts';
import type { diffFlags } from './flags.ts';
import { changeText } from './lines.ts';
import { readTime, TIME_FORMS, zonedTime } from './time.ts';

type Query = Omit<SettingsOf<typeof diffFlags>, 'json'>;
type Side = { file: string } | { time: string } | 'now';
type Answer = Pick<Diff, 'staleRoutes' | 'outOfDate' | 'total'> & { changes: Omit<Change, 'time'>[] };

function sideOf(text: string): Side {
  if (text.trim().toLowerCase() === 'now') return 'now';
  const time = readTime(text);
  if (time !== undefined) return { time: new Date(time).toISOString() };
  if (existsSync(text)) return { file: text };
  throw new UserError(`"${text}" is neither a file nor a time such as ${TIME_FORMS}`);
}

function wording(side: Side): string {
  if (side === 'now') return side;
  return 'file' in side ? side.file : zonedTime(side.time);
}

async function betweenTimes(api: Api, query: Query, from: string, to: string | undefined): Promise<Answer> {
  const all = await api.request('GET /diff', { ...query, from, to });
  while (all.next) {
    const page = await api.request('GET /diff', { ...query, from, to: all.to, after: all.next });
    all.changes.push(...page.changes);
    all.next = page.next;
  }
  return { ...all, staleRoutes: 0 };
}

async function betweenLists(api: Api, { speaker, ...filter }: Query, sides: Side[]): Promise<Answer> {
  const read = (side: Side): Promise<Lists> =>
    side !== 'now' && 'file' in side
      ? readExport(side.file)
      : readLists(api, speaker, side === 'now' ? undefined : side.time);
  const [before, after] = (await Promise.all(sides.map(read))) as [Lists, Lists];
  const changes = compareLists(before, after, filter);
  const staleRoutes = Math.max(before.staleRoutes ?? 0, after.staleRoutes ?? 0);
  return { staleRoutes, outOfDate: before.outOfDate ?? after.outOfDate, total: changes.length, changes };
}

export async function showDiff(
  api: Api,
  { json, ...query }: SettingsOf<typeof diffFlags>,
  [first = '', second = 'now']: string[],
): Promise<void> {
  const [from, to] = [sideOf(first), sideOf(second)];
  const areTimes =
    from !== 'now' && 'time' in from && (to === 'now' || ('time' in to && from.time <= to.time));
  const comparing = areTimes
    ? betweenTimes(api, query, from.time, to === 'now' ? undefined : (to as { time: string }).time)
    : betweenLists(api, query, [from, to]);
  const answer = await withProgress('Comparing…', comparing);
  if (answer.total > 0) answerIsNo();
  await printAnswer(answer, json, ({ changes }) =>
    changes.map((change) => changeText({ ...change, inGap: undefined })),
  );
  tell(
    `${answer.total > 0 ? formatCount(answer.total, 'difference') : 'no difference'} from ${wording(from)} to ${wording(to)}`,
  );
  warnUnlessFresh(answer);
}
