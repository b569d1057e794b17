import type { Status } from '@bgpls/api';
import type { SettingsOf } from '@bgpls/runtime/base';
import { GatewayError } from '../../gateway/client.ts';
import type { Api } from '../api.ts';
import { NO_PEER } from '../peers/peers.ts';
import {
  answerIsNo,
  type Freshness,
  printAnswer,
  warn,
  warnUnlessFresh,
  withProgress,
} from '../terminal/report.ts';
import { type Column, nameValueLines, notes, paragraphs, table } from '../terminal/table.ts';
import type { statusFlags } from './flags.ts';

interface Topology extends Freshness {
  nodes?: number;
  links?: number;
  prefixes?: number;
}

type Speaker = Status['speakers'][number] & Topology;

const COLUMNS: Column<Speaker>[] = [
  { title: 'SPEAKER', cell: (it) => it.name },
  { title: 'AS', align: 'right', cell: (it) => it.as },
  { title: 'ROUTER ID', cell: (it) => it.routerId },
  { title: 'PEERS UP', align: 'right', cell: (it) => `${it.establishedPeers}/${it.peers}` },
  { title: 'ROUTES', align: 'right', cell: (it) => it.routes },
  { title: 'NODES', align: 'right', cell: (it) => it.nodes },
  { title: 'LINKS', align: 'right', cell: (it) => it.links },
  { title: 'PREFIXES', align: 'right', cell: (it) => it.prefixes },
  {
    title: 'NOTES',
    cell: (it) =>
      notes(
        it.outOfDate && 'out of date',
        it.staleRoutes > 0 && 'stale routes',
        it.peers === 0 && 'no peers',
      ),
  },
];

/** Its freshness is what shows a fault of NATS or the RIB service. */
async function readTopology(api: Api, speaker: string): Promise<Topology> {
  const query = { speaker, limit: 1 };
  try {
    const [{ total, outOfDate, staleRoutes }, links, prefixes] = await Promise.all([
      api.request('GET /nodes', query),
      api.request('GET /links', query),
      api.request('GET /prefixes', query),
    ]);
    return { nodes: total, links: links.total, prefixes: prefixes.total, staleRoutes, outOfDate };
  } catch (error) {
    if (error instanceof GatewayError && error.status === 503)
      return { staleRoutes: 0, outOfDate: error.message };
    throw error;
  }
}

/** One line for each message, with the instances that give it. */
function linesOf(health: Status['health']): string[] {
  return [...new Set(health.map(({ message }) => message))].map((line) => {
    const givers = health.filter(({ message, instance }) => message === line && instance !== undefined);
    const names = new Set(
      givers.map(({ service, instance }) => (service === instance ? service : `${service} ${instance}`)),
    );
    return names.size > 0 ? `${line} (${[...names].join(', ')})` : line;
  });
}

/** `problems` keep routes from being collected, and fail the command. */
function judge({ sessionInstances, speakers, health = [] }: Status): {
  problems: string[];
  warnings: string[];
} {
  const errors = new Set(health.flatMap(({ severity, message }) => (severity === 'error' ? message : [])));
  const problems = linesOf(health.filter(({ message }) => errors.has(message)));
  const warnings = linesOf(health.filter(({ message }) => !errors.has(message)));
  if (sessionInstances.length === 0)
    return {
      problems: problems.length > 0 ? problems : ['no session service is running, so no peer can connect'],
      warnings,
    };
  if (speakers.every(({ peers }) => peers === 0)) problems.push(NO_PEER);
  for (const { name, peers, establishedPeers } of speakers) {
    if (peers > 0 && establishedPeers === 0) problems.push(`no peer of ${name} is up; see bgpls peers`);
  }
  return { problems, warnings };
}

export async function showStatus(api: Api, { json }: SettingsOf<typeof statusFlags>): Promise<void> {
  const status = await api.request('GET /status', {});
  const speakers = await withProgress(
    'Reading the topology…',
    Promise.all(status.speakers.map(async (it) => ({ ...it, ...(await readTopology(api, it.name)) }))),
  );
  const { problems, warnings } = judge(status);
  if (problems.length > 0) answerIsNo();
  await printAnswer({ ...status, speakers, problems, warnings }, json, ({ user, sessionInstances }) =>
    paragraphs([
      nameValueLines([
        ['Gateway', api.url],
        ['User', `${user.name} (${user.role})`],
        ['Session services', sessionInstances.join(', ') || 'none'],
      ]),
      table(COLUMNS, speakers),
    ]),
  );
  for (const line of [...problems, ...warnings]) warn(line);
  warnUnlessFresh({
    outOfDate: speakers.find((it) => it.outOfDate)?.outOfDate,
    staleRoutes: speakers.reduce((sum, it) => sum + it.staleRoutes, 0),
  });
}
