import type { Impact, Input, Rerouting } from '@bgpls/api';
import { formatCount, formatDelay } from '@bgpls/api/format';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, warnOfAssumptions, warnUnlessFresh } from '../terminal/report.ts';
import { indented, nameValueLines, paragraphs } from '../terminal/table.ts';
import { withScenario } from './flags.ts';
import { runWithProgress } from './run.ts';

const NAMES_SHOWN = 20;

function listed(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : '';
  return names.slice(0, NAMES_SHOWN).join(', ') + more || 'none';
}

function changeLines(title: string, changes: Rerouting[], format: (value: number) => string): string[] {
  const path = ({ hops, value }: Rerouting['before']): string =>
    `${hops.map(({ name }) => name).join(' → ')} (${format(value)})`;
  const lines = changes.flatMap(({ before, after }): [string, string][] => [
    ['before', path(before)],
    [' after', path(after)],
  ]);
  return changes.length > 0 ? [title, ...indented(nameValueLines(lines))] : [];
}

function impactLines({
  cutOff,
  reroutedPairs,
  lostPairs,
  worstCost,
  worstDelay,
  newFindings,
  policies,
}: Impact): string[] {
  const findings = nameValueLines(newFindings.map(({ severity, message }) => [severity, message]));
  return paragraphs([
    nameValueLines([
      ['Routers cut off', listed(cutOff.routers.map(({ name }) => name))],
      ['Prefixes cut off', listed(cutOff.prefixes)],
      ['Traffic lost', formatCount(lostPairs, 'pair of routers', 'pairs of routers')],
      ['Traffic rerouted', formatCount(reroutedPairs, 'pair of routers', 'pairs of routers')],
    ]),
    changeLines('The cost grows most for:', worstCost, String),
    changeLines('The delay grows most for:', worstDelay, formatDelay),
    policies.length > 0
      ? [
          'Policies:',
          ...indented(
            nameValueLines(
              policies.map(({ name, headEnd, effect, reason }) => [
                `${name} at ${headEnd.name}`,
                `${effect}: ${reason}`,
              ]),
            ),
          ),
        ]
      : [],
    findings.length > 0 ? ['New findings:', ...indented(findings)] : [],
  ]);
}

export async function showImpact(
  api: Api,
  { json, ...settings }: Input<'GET /impact'> & { json?: boolean },
): Promise<void> {
  const answer = await runWithProgress(api, 'GET /impact', withScenario(settings));
  if (answer.lostPairs + answer.cutOff.routers.length + answer.cutOff.prefixes.length > 0) answerIsNo();
  await printAnswer(answer, json, impactLines);
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}
