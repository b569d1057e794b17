import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import { print } from '../../output.ts';
import type { Api } from '../api.ts';
import { jsonText, warnUnlessFresh } from '../terminal/report.ts';
import { type ListName, TopologyReader } from '../topology/reader.ts';
import { csv } from './csv.ts';
import { dot } from './dot.ts';
import type { exportFlags } from './flags.ts';
import { graphml } from './graphml.ts';

async function* json(reader: TopologyReader): AsyncGenerator<string> {
  yield '{';
  for (const name of ['nodes', 'links', 'prefixes'] as const) {
    yield `\n"${name}": `;
    yield* reader.jsonArray(name);
    yield ',';
  }
  const { speaker, at, staleRoutes, outOfDate } = reader;
  yield `\n${jsonText({ speaker, at, staleRoutes, outOfDate }).slice(1, -1)}\n}\n`;
}

const WRITERS = { json, graphml, dot, csv };

export async function exportTopology(
  api: Api,
  { format, table, ...query }: SettingsOf<typeof exportFlags>,
): Promise<void> {
  if (table && format !== 'csv') throw new UserError('--table goes with --format csv');
  const reader = new TopologyReader(api, query);
  await print(WRITERS[format as keyof typeof WRITERS](reader, (table ?? 'links') as ListName));
  warnUnlessFresh(reader);
}
