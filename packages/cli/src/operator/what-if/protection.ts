import type { Input, Protection } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, warnOfAssumptions, warnUnlessFresh } from '../terminal/report.ts';
import { type Column, indented, nameValueLines, paragraphs, table } from '../terminal/table.ts';
import { withScenario } from './flags.ts';
import { runWithProgress } from './run.ts';

type Coverage = Protection['routers'][number];

const PREFIXES_SHOWN = 3;

/** Rounded down, so that only full coverage shows as 100%. */
function share({ repaired, ecmp, unprotected }: Coverage): string | undefined {
  const routes = repaired + ecmp + unprotected;
  return routes > 0 ? `${Math.floor((100 * (repaired + ecmp)) / routes)}%` : undefined;
}

const COLUMNS: Column<Coverage>[] = [
  { title: 'ROUTER', cell: ({ node }) => node.name },
  { title: 'COVERAGE', align: 'right', cell: share },
  { title: 'REPAIRED', align: 'right', cell: ({ repaired }) => repaired },
  { title: 'ECMP', align: 'right', cell: ({ ecmp }) => ecmp },
  { title: 'UNPROTECTED', align: 'right', cell: ({ unprotected }) => unprotected },
];

function protectionLines({ routers }: Protection): string[] {
  const gaps = routers.flatMap(({ node, gaps: own }) =>
    own.map(({ message, count, prefixes }): [string, string] => [
      node.name,
      `${message}: ${prefixes.slice(0, PREFIXES_SHOWN).join(', ')}${count > PREFIXES_SHOWN ? `, and ${formatCount(count - PREFIXES_SHOWN, 'other')}` : ''}`,
    ]),
  );
  return paragraphs([
    table(COLUMNS, routers),
    gaps.length > 0 ? ['Unprotected:', ...indented(nameValueLines(gaps))] : [],
  ]);
}

export async function showProtection(
  api: Api,
  { json, ...settings }: Input<'GET /protection'> & { json?: boolean },
  [node]: string[],
): Promise<void> {
  const answer = await runWithProgress(api, 'GET /protection', { ...withScenario(settings), node });
  if (answer.routers.some(({ unprotected }) => unprotected > 0)) answerIsNo();
  await printAnswer(answer, json, protectionLines);
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}
