import type { Input, Path, Paths } from '@bgpls/api';
import { formatCount, formatDelay } from '@bgpls/api/format';
import { hyphenated, PATH_PARAMETERS } from '@bgpls/api/path-parameters';
import { UserError } from '@bgpls/runtime/base';
import { GatewayError } from '../../gateway/client.ts';
import type { Api } from '../api.ts';
import {
  answerIsNo,
  printAnswer,
  warn,
  warnOfAssumptions,
  warnUnlessFresh,
  withProgress,
} from '../terminal/report.ts';
import { indented, nameValueLines, notes, paragraphs, table } from '../terminal/table.ts';
import { linkColumns } from '../topology/columns.ts';
import { withScenario } from '../what-if/flags.ts';

const COSTS: Record<Paths['metric'], (cost: number) => string | undefined> = {
  igp: (cost) => `IGP metric ${cost}`,
  te: (cost) => `TE metric ${cost}`,
  delay: (cost) => `delay ${formatDelay(cost)}`,
  hops: () => undefined,
};

function segmentLines({ segments = [], segmentsProblem }: Path): string[] {
  if (segmentsProblem) return [`No segments: ${segmentsProblem}`];
  if (segments.length === 0) return [];
  return [
    typeof segments[0]?.sid === 'number' ? 'Label stack, from the top:' : 'SRv6 SIDs, first to last:',
    ...indented(nameValueLines(segments.map(({ type, to, sid }) => [`${sid}`, `${type} SID to ${to.name}`]))),
  ];
}

function pathLines(path: Path, title: string, metric: Paths['metric']): string[] {
  const { hops, links, cost, stale } = path;
  const summary = notes(COSTS[metric](cost), formatCount(links.length, 'hop'), stale && 'stale');
  // Across a LAN a link ends at the pseudonode, but the hop at the next router.
  const rows = links.map((link, index) => ({ ...link, to: hops[index + 1] ?? link.to }));
  return paragraphs([
    [`${title}${hops.map(({ name }) => name).join(' → ')} (${summary})`],
    indented(table(linkColumns(), rows)),
    indented(segmentLines(path)),
  ]);
}

function answerLines({ paths, metric, noPath, morePaths }: Paths): string[] {
  return paragraphs([
    noPath ? [noPath.message.replace(/^no /, 'No ')] : [],
    ...paths.map((path, index) => pathLines(path, paths.length > 1 ? `Path ${index + 1}: ` : '', metric)),
    morePaths ? ['There are more paths of the same cost; --max-paths shows them.'] : [],
  ]);
}

/** The gateway checks lists and bandwidths, and speaks of `excludeSrlgs` where the user wrote `--exclude-srlgs`. */
export function inTermsOfFlags(error: unknown): never {
  if (!(error instanceof GatewayError) || error.status !== 400) throw error;
  const toFlag = (word: string): string =>
    Object.hasOwn(PATH_PARAMETERS, word) ? `--${hyphenated(word)}` : word;
  throw new UserError(error.message.replace(/(?<=^|; )\w+(?= must |:)/g, toFlag));
}

export async function showPath(
  api: Api,
  { json, ...constraints }: Omit<Input<'GET /paths'>, 'from' | 'to'> & { json?: boolean },
  [from = '', to = '']: string[],
): Promise<void> {
  const request = api.request('GET /paths', { ...withScenario(constraints), from, to });
  const answer = await withProgress('Computing…', request).catch(inTermsOfFlags);
  if (answer.paths.length === 0) answerIsNo();
  await printAnswer(answer, json, answerLines);
  if (answer.cutShort) warn('the search reached its limit, so a path, or a cheaper one, may exist');
  warnOfAssumptions(answer.paths.flatMap(({ assumptions = [] }) => assumptions));
  warnUnlessFresh(answer);
}
