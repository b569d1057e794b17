import type { SearchHit } from '@bgpls/api';
import type { SettingsOf } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, tell, warnUnlessFresh, withProgress } from '../terminal/report.ts';
import { type Column, notes, table } from '../terminal/table.ts';
import type { searchFlags } from './flags.ts';

const COLUMNS: Column<SearchHit>[] = [
  { title: 'KIND', cell: (hit) => hit.kind },
  { title: 'FOUND', cell: (hit) => hit.title },
  { title: 'ROUTER', cell: (hit) => hit.node.name },
  { title: 'BY', cell: ({ matched }) => `${matched.name}: ${matched.value}` },
  { title: 'NOTES', cell: (hit) => notes(hit.down && 'down') },
];

export async function search(
  api: Api,
  { json, ...query }: SettingsOf<typeof searchFlags>,
  [q = '']: string[],
): Promise<void> {
  const answer = await withProgress('Searching…', api.request('GET /search', { ...query, q }));
  await printAnswer(answer, json, ({ hits }) => table(COLUMNS, hits));
  if (answer.total === 0) {
    answerIsNo();
    tell(`nothing matches ${JSON.stringify(q)}`);
  } else if (answer.total > answer.hits.length)
    tell(`these are the best ${answer.hits.length} of ${answer.total}`);
  warnUnlessFresh(answer);
}
