import type { GatewayClient } from '@bgpls/testkit';
import { LOC_RIB_TABLE, type RestconfRoute, SPEAKER, tableOf } from './deployment.ts';
import type { Follower } from './follower.ts';
import type { History, Table } from './history.ts';

/** An answer that is further behind the routers than this must say so. */
const LIMIT_MS = 5000;
const ASK_MS = 400;
/** The gateways are asked at every so many turns, as their answers cost more. */
const GATEWAY_TURNS = 3;

export const SOURCES = ['client', 'API', 'RESTCONF'] as const;
export type Source = (typeof SOURCES)[number];

interface Answer {
  table: Table;
  marked: boolean;
}

export interface Tally {
  answers: number;
  /** Those that were over the limit. */
  behind: number;
  /** Those of them that did not say so. */
  unmarked: number;
}

function hasStale(table: Table): boolean {
  return Object.values(table).some((metric) => metric < 0);
}

async function askRestconf(gateway: GatewayClient): Promise<Answer> {
  type Entry = {
    attributes: { uptodate: boolean };
    'bgp-linkstate:linkstate-routes'?: { 'linkstate-route': RestconfRoute[] };
  };
  const [entry] = (await gateway.json<{ 'bgp-rib:tables': [Entry] }>(LOC_RIB_TABLE))['bgp-rib:tables'];
  const table = tableOf(entry['bgp-linkstate:linkstate-routes']?.['linkstate-route'] ?? []);
  return { table, marked: !entry.attributes.uptodate || hasStale(table) };
}

async function askApi(gateway: GatewayClient): Promise<Answer> {
  type List = { items: { prefix: string; metric: number }[]; outOfDate?: string; staleRoutes: number };
  const { items, outOfDate, staleRoutes } = await gateway.json<List>(
    `/api/v1/prefixes?speaker=${SPEAKER}&limit=1000`,
  );
  const table = Object.fromEntries(items.map(({ prefix, metric }) => [prefix, metric]));
  return { table, marked: outOfDate !== undefined || staleRoutes > 0 };
}

/** Keeps asking while faults last, and dates each answer by the routers' history. A refusal is no answer. */
export class Witness {
  readonly #history: History;
  readonly #timer: NodeJS.Timeout;
  readonly tallies = Object.fromEntries(
    SOURCES.map((source) => [source, { answers: 0, behind: 0, unmarked: 0 }]),
  ) as Record<Source, Tally>;
  #complaints: string[] = [];

  constructor(history: History, follower: Follower, gateways: GatewayClient[]) {
    this.#history = history;
    let turn = 0;
    this.#timer = setInterval(() => {
      void this.#judge('client', async () => {
        const { table, synced } = follower;
        return { table, marked: !synced || hasStale(table) };
      });
      const gateway = gateways[Math.floor(++turn / GATEWAY_TURNS) % gateways.length] as GatewayClient;
      if (turn % GATEWAY_TURNS === 0) void this.#judge('RESTCONF', () => askRestconf(gateway));
      if (turn % GATEWAY_TURNS === 1) void this.#judge('API', () => askApi(gateway));
    }, ASK_MS);
  }

  /** The unmarked answers since the last call. */
  takeComplaints(): string[] {
    const complaints = this.#complaints;
    this.#complaints = [];
    return complaints;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #judge(source: Source, ask: () => Promise<Answer>): Promise<void> {
    const askedAt = performance.now();
    const answer = await ask().catch(() => undefined);
    if (!answer) return;
    const table = Object.fromEntries(
      Object.entries(answer.table).map(([prefix, metric]) => [prefix, Math.abs(metric)]),
    );
    const old = this.#history.unexplained(table, askedAt - LIMIT_MS, performance.now());
    const tally = this.tallies[source];
    tally.answers++;
    if (old.length === 0) return;
    tally.behind++;
    if (answer.marked) return;
    tally.unmarked++;
    const examples = old.slice(0, 3).map((prefix) => `${prefix} is ${table[prefix]}`);
    this.#complaints.push(
      `at ${new Date().toISOString()} the ${source} gave as fresh ${old.length} routes that were over ${LIMIT_MS} ms old: ${examples.join('; ')}`,
    );
  }
}
