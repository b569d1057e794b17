import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { LinkLoad, Loads, WorstFailures } from '@bgpls/api';
import { formatBandwidth, formatCount, formatUtilisation } from '@bgpls/api/format';
import { errorMessage, type SettingsOf, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import { answerIsNo, printAnswer, tell, warnOfAssumptions, warnUnlessFresh } from '../terminal/report.ts';
import { type Column, indented, paragraphs, table } from '../terminal/table.ts';
import { formatted } from '../topology/columns.ts';
import { type failuresFlags, type loadFlags, withScenario } from './flags.ts';
import { runWithProgress } from './run.ts';

type Part = Omit<Loads['unrouted'][number], 'at'>;
type Failure = WorstFailures['failures'][number];

const LINK_COLUMNS: Column<LinkLoad>[] = [
  { title: 'FROM', cell: ({ from }) => from.name },
  { title: 'TO', cell: ({ to }) => to.name },
  { title: 'INTERFACE', cell: ({ localAddress }) => localAddress },
  { title: 'CAPACITY', align: 'right', cell: ({ capacity }) => formatted(capacity, formatBandwidth) },
  { title: 'LOAD', align: 'right', cell: ({ load }) => formatted(load, formatBandwidth) },
  { title: 'USED', align: 'right', cell: ({ utilisation }) => formatted(utilisation, formatUtilisation) },
  {
    title: 'BEFORE',
    align: 'right',
    cell: ({ before }) =>
      formatted(before?.utilisation, formatUtilisation) ?? formatted(before?.load, formatBandwidth),
  },
];

function partColumns(title: string): Column<Part>[] {
  return [
    { title: 'FROM', cell: ({ from }) => from.name },
    { title: 'TO', cell: ({ to }) => to.name },
    { title: 'DEMAND', align: 'right', cell: ({ bandwidth }) => formatBandwidth(bandwidth) },
    { title, align: 'right', cell: ({ part }) => formatBandwidth(part) },
  ];
}

function fullestText(link: LinkLoad | undefined): string | undefined {
  const amount = formatted(link?.utilisation, formatUtilisation) ?? formatted(link?.load, formatBandwidth);
  return link && `${amount} on ${link.from.name} → ${link.to.name}`;
}

const FAILURE_COLUMNS: Column<Failure>[] = [
  { title: 'KIND', cell: ({ kind }) => kind },
  { title: 'FAILURE', cell: ({ title }) => title },
  { title: 'ROUTERS CUT OFF', align: 'right', cell: ({ cutOff }) => cutOff },
  {
    title: 'TRAFFIC LOST',
    align: 'right',
    cell: ({ unrouted }) => formatted(unrouted || undefined, formatBandwidth),
  },
  { title: 'FULLEST LINK', cell: ({ fullest }) => fullestText(fullest) },
];

async function fileOf(path: string | undefined): Promise<string | undefined> {
  if (path === undefined) return undefined;
  try {
    return (await (path === '-' ? buffer(process.stdin) : readFile(path))).toString('base64');
  } catch (error) {
    throw new UserError(`cannot read ${path}: ${errorMessage(error)}`);
  }
}

function loadLines({ links, behind, unrouted, totalUnrouted }: Loads): string[] {
  const ends: Column<Loads['unrouted'][number]> = {
    title: 'ENDS AT',
    cell: ({ at }) => at?.name ?? 'a router that is down',
  };
  return paragraphs([
    table(
      LINK_COLUMNS,
      links.filter(({ load, before }) => load !== undefined && (load > 0 || before?.load)),
    ),
    behind
      ? [
          'The demands on that link:',
          ...indented(behind.length > 0 ? table(partColumns('ON IT'), behind) : ['none']),
        ]
      : [],
    totalUnrouted > 0
      ? [
          `${formatCount(totalUnrouted, 'demand has', 'demands have')} no route:`,
          ...indented(table([...partColumns('LOST'), ends], unrouted)),
        ]
      : [],
  ]);
}

export async function showLoad(
  api: Api,
  { json, ...settings }: SettingsOf<typeof loadFlags>,
  [path]: string[],
): Promise<void> {
  const answer = await runWithProgress(api, 'POST /load', {
    ...withScenario(settings),
    file: await fileOf(path),
  });
  if (answer.totalUnrouted > 0 || answer.links.some(({ utilisation = 0 }) => utilisation > 1)) answerIsNo();
  await printAnswer(answer, json, loadLines);
  for (const note of answer.notes) tell(note);
  if (answer.links.every(({ load }) => load === undefined))
    tell('no router advertises the utilisation of a link: give a file of demands');
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}

function failureLines({ failures, normal, tried }: WorstFailures): string[] {
  const usual = normal.fullest ? ` With none, the fullest link has ${fullestText(normal.fullest)}.` : '';
  return paragraphs([
    table(FAILURE_COLUMNS, failures),
    [`These are the worst of ${formatCount(tried, 'single failure')}.${usual}`],
  ]);
}

export async function showFailures(
  api: Api,
  { json, ...settings }: SettingsOf<typeof failuresFlags>,
  [path]: string[],
): Promise<void> {
  const answer = await runWithProgress(api, 'POST /failures', { ...settings, file: await fileOf(path) });
  if (
    answer.failures.some(
      ({ cutOff, unrouted, fullest }) => cutOff > 0 || unrouted > 0 || (fullest?.utilisation ?? 0) > 1,
    )
  )
    answerIsNo();
  await printAnswer(answer, json, failureLines);
  for (const note of answer.notes) tell(note);
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}
