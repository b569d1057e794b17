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
    cell: (it) => notes(it.outOfDate && 'out of date', it.staleRoutes > 0 && 'stale routes'),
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

/** The reasons for which nothing is being collected. */
function problemsOf({ sessionInstances, speakers }: Status): string[] {
  if (sessionInstances.length === 0) return ['no session service is running, so no peer can connect'];
  if (speakers.length === 0) return [NO_PEER];
  return speakers
    .filter(({ establishedPeers }) => establishedPeers === 0)
    .map(({ name }) => `no peer of ${name} is up; see bgpls peers`);
}

export async function showStatus(api: Api, { json }: SettingsOf<typeof statusFlags>): Promise<void> {
  const status = await api.request('GET /status', {});
  const speakers = await withProgress(
    'Reading the topology…',
    Promise.all(status.speakers.map(async (it) => ({ ...it, ...(await readTopology(api, it.name)) }))),
  );
  const problems = problemsOf(status);
  if (problems.length > 0) answerIsNo();
  await printAnswer({ ...status, speakers, problems }, json, ({ user, sessionInstances }) =>
    paragraphs([
      nameValueLines([
        ['Gateway', api.url],
        ['User', `${user.name} (${user.role})`],
        ['Session services', sessionInstances.join(', ') || 'none'],
      ]),
      table(COLUMNS, speakers),
    ]),
  );
  problems.forEach(warn);
  warnUnlessFresh({
    outOfDate: speakers.find((it) => it.outOfDate)?.outOfDate,
    staleRoutes: speakers.reduce((sum, it) => sum + it.staleRoutes, 0),
  });
}
