import type { NodeDetail, Route } from '@bgpls/api';
import { type SettingsOf, UserError } from '@bgpls/runtime/base';
import { print } from '../../output.ts';
import type { Api } from '../api.ts';
import { printAnswer, printLines, tell, warnUnlessFresh } from '../terminal/report.ts';
import { indented, nameValueLines, paragraphs, table } from '../terminal/table.ts';
import { linkColumns, NODE_COLUMNS, PREFIX_COLUMNS } from './columns.ts';
import type { linkFlags, listFlags } from './flags.ts';
import { type Items, type ListName, TopologyReader } from './reader.ts';

type Settings = SettingsOf<typeof listFlags>;

async function showList<Name extends ListName>(
  api: Api,
  name: Name,
  { json, ...query }: Settings & { node?: string },
  describe: (items: Items[Name][]) => string[],
): Promise<void> {
  const reader = new TopologyReader(api, query);
  if (json) {
    await print(reader.jsonArray(name));
    await print(['\n']);
  } else {
    const items: Items[Name][] = [];
    for await (const page of reader.pages(name)) items.push(...page);
    await printLines(describe(items));
    const isFiltered = (query.node ?? query.area ?? query.match) !== undefined;
    if (items.length === 0)
      tell(isFiltered ? `no ${name} match` : `there are no ${name} yet; see bgpls peers`);
  }
  warnUnlessFresh(reader);
}

function routeLines({ area, stale, attributes }: Route): string[] {
  const pairs = attributes.map(({ name, value }): [string, string] => [name, value.replaceAll('\n', '; ')]);
  return [`In ${area}${stale ? ' (stale)' : ''}:`, ...indented(nameValueLines(pairs))];
}

function nodeLines({ node, routes, srv6Sids, evidence }: NodeDetail): string[] {
  return paragraphs([
    table(NODE_COLUMNS, [node]),
    ...routes.map(routeLines),
    srv6Sids.length > 0 ? ['SRv6 SIDs:', ...indented(srv6Sids)] : [],
    evidence.length > 0
      ? ['Taken for one router because:', ...indented(evidence.map(({ message }) => message))]
      : [],
  ]);
}

export async function showNodes(api: Api, settings: Settings, [name]: string[]): Promise<void> {
  if (name === undefined) {
    return showList(api, 'nodes', settings, (nodes) =>
      table(
        NODE_COLUMNS,
        nodes.sort((a, b) => Number(a.kind !== 'router') - Number(b.kind !== 'router')),
      ),
    );
  }
  if (settings.match ?? settings.area)
    throw new UserError('give a router, or --match and --area, but not both');
  const detail = await api.request('GET /node', { name, speaker: settings.speaker, at: settings.at });
  await printAnswer(detail, settings.json, nodeLines);
  warnUnlessFresh(detail);
}

export function showLinks(
  api: Api,
  { wide, ...settings }: SettingsOf<typeof linkFlags>,
  [node]: string[],
): Promise<void> {
  return showList(api, 'links', { ...settings, node }, (links) => table(linkColumns(wide), links));
}

export function showPrefixes(api: Api, settings: Settings, [node]: string[]): Promise<void> {
  return showList(api, 'prefixes', { ...settings, node }, (prefixes) => table(PREFIX_COLUMNS, prefixes));
}
