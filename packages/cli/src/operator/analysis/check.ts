import type { Checks } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, warnUnlessFresh, withProgress } from '../terminal/report.ts';
import { indented, nameValueLines, notes, paragraphs, table } from '../terminal/table.ts';
import { withScenario } from '../what-if/flags.ts';
import type { checkFlags } from './flags.ts';

/** The most that the gateway gives for one check. */
const MAX_FINDINGS = 100_000;

function tally({ errors, warnings }: Checks['checks'][number]): string {
  return (
    notes(errors > 0 && formatCount(errors, 'error'), warnings > 0 && formatCount(warnings, 'warning')) ||
    'none'
  );
}

/** The summary comes last, where a long list cannot scroll it away. */
function reportLines({ checks, findings }: Checks): string[] {
  const details = checks.map(({ check, title }) => {
    const found = findings.filter((finding) => finding.check === check);
    const lines = nameValueLines(found.map(({ severity, message }) => [severity, message]));
    return found.length > 0 ? [`${title}:`, ...indented(lines)] : [];
  });
  return paragraphs([
    ...details,
    table(
      [
        { title: 'CHECK', cell: ({ title }) => title },
        { title: 'FOUND', cell: tally },
      ],
      checks,
    ),
  ]);
}

export async function runChecks(
  api: Api,
  { speaker, at, strict, json, ...scenario }: SettingsOf<typeof checkFlags>,
): Promise<void> {
  const [answer, nodes] = await withProgress(
    'Checking…',
    Promise.all([
      api.request('GET /checks', { ...withScenario(scenario), speaker, at, limit: MAX_FINDINGS }),
      api.request('GET /nodes', { speaker, at, limit: 1 }),
    ]),
  );
  // A lost feed must not pass for a sound network.
  if (nodes.total === 0)
    throw new UserError('there is nothing to check, as the topology is empty; see bgpls peers');
  if (answer.checks.some(({ errors, warnings }) => errors > 0 || (strict && warnings > 0))) answerIsNo();
  await printAnswer(answer, json, reportLines);
  warnUnlessFresh(answer);
}
