import type { NextHop, RoutePage, RouterRoute, Trace } from '@bgpls/api';
import { formatLabels, TRACE_ENDINGS, traceVerdict } from '@bgpls/api/format';
import type { SettingsOf } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import {
  answerIsNo,
  printAnswer,
  tell,
  warnOfAssumptions,
  warnUnlessFresh,
  withProgress,
} from '../terminal/report.ts';
import { type Column, notes, paragraphs, table } from '../terminal/table.ts';
import { interfaceName } from '../topology/columns.ts';
import { withScenario } from '../what-if/flags.ts';
import type { tableFlags } from './flags.ts';

type Settings = SettingsOf<typeof tableFlags>;
type Step = Trace['steps'][number];

const PAGE_SIZE = 5000;

/** A line for each next hop. Only the first repeats what they belong to. */
interface Row<Owner> {
  owner?: Owner;
  hop?: NextHop;
  /** For a repair: the metric after convergence. */
  backupMetric?: number;
}

function rowsOf<Owner extends { nextHops: NextHop[] }>(owner: Owner): Row<Owner>[] {
  const [hop, ...others] = owner.nextHops;
  return [{ owner, hop }, ...others.map((other) => ({ hop: other }))];
}

function routeRows(route: RouterRoute): Row<RouterRoute>[] {
  const { metric: backupMetric, nextHops = [] } = route.backup ?? {};
  return [...rowsOf(route), ...nextHops.map((hop) => ({ hop, backupMetric }))];
}

const HOP_COLUMNS: Column<Row<unknown>>[] = [
  { title: 'NEXT HOP', cell: ({ hop }) => hop?.node.name },
  { title: 'ADDRESS', cell: ({ hop }) => hop?.address },
  { title: 'INTERFACE', cell: ({ hop }) => interfaceName(hop?.localAddress, hop?.localId) },
];

const ROUTE_COLUMNS: Column<Row<RouterRoute>>[] = [
  { title: 'PREFIX', cell: ({ owner }) => owner?.prefix },
  { title: 'TYPE', cell: ({ owner, backupMetric }) => (backupMetric === undefined ? owner?.type : 'backup') },
  { title: 'METRIC', align: 'right', cell: ({ owner, backupMetric }) => backupMetric ?? owner?.metric },
  ...HOP_COLUMNS,
  { title: 'LABELS', cell: ({ hop }) => formatLabels(hop?.labels) },
  { title: 'AREA', cell: ({ owner }) => owner?.area },
  {
    title: 'NOTES',
    cell: ({ owner }) =>
      owner &&
      notes(
        owner.algorithm > 0 && `algorithm ${owner.algorithm}`,
        owner.connected && 'its connected route wins',
        owner.ecmp && 'its next hops cover for each other',
        owner.unprotected && `no backup: ${owner.unprotected.message}`,
        owner.stale && 'stale',
      ),
  },
];

const STEP_COLUMNS: Column<Row<Step>>[] = [
  { title: 'HOP', align: 'right', cell: ({ owner }) => owner?.depth },
  { title: 'ROUTER', cell: ({ owner }) => owner?.node.name },
  { title: 'ROUTE', cell: ({ owner }) => owner?.route?.prefix },
  { title: 'TYPE', cell: ({ owner }) => owner?.route?.type },
  { title: 'METRIC', align: 'right', cell: ({ owner }) => owner?.route?.metric },
  ...HOP_COLUMNS,
  {
    title: 'NOTES',
    cell: ({ owner }) =>
      owner &&
      notes(owner.action !== 'forwards' && TRACE_ENDINGS[owner.action], owner.route?.stale && 'stale'),
  },
];

/** All pages as one, with the worst that any said of its freshness. */
async function readTable(
  api: Api,
  query: Omit<Settings, 'json'> & { node: string; address?: string },
): Promise<RoutePage> {
  const pages: RoutePage[] = [];
  for await (const page of api.pages('GET /routes', { ...query, limit: PAGE_SIZE })) pages.push(page);
  const items = pages.flatMap((page) => page.items);
  return {
    ...(pages[0] as RoutePage),
    outOfDate: pages.find(({ outOfDate }) => outOfDate)?.outOfDate,
    staleRoutes: Math.max(...pages.map(({ staleRoutes }) => staleRoutes)),
    total: items.length,
    next: undefined,
    items,
  };
}

export async function showRoutes(
  api: Api,
  { json, ...query }: Settings,
  [node = '', address]: string[],
): Promise<void> {
  const answer = await withProgress('Computing…', readTable(api, { ...withScenario(query), node, address }));
  await printAnswer(answer, json, ({ items }) => table(ROUTE_COLUMNS, items.flatMap(routeRows)));
  if (answer.total === 0) {
    answerIsNo();
    tell(`${answer.node.name} has no route${address ? ` to ${address}` : 's'}`);
  }
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}

export async function showTrace(
  api: Api,
  { json, ...query }: Settings,
  [node = '', address = '']: string[],
): Promise<void> {
  const answer = await withProgress(
    'Tracing…',
    api.request('GET /trace', { ...withScenario(query), node, address }),
  );
  if (answer.outcome === 'loop' || answer.outcome === 'black-hole') answerIsNo();
  await printAnswer(answer, json, (trace) =>
    paragraphs([table(STEP_COLUMNS, trace.steps.flatMap(rowsOf)), [traceVerdict(trace)]]),
  );
  warnOfAssumptions(answer.assumptions);
  warnUnlessFresh(answer);
}
