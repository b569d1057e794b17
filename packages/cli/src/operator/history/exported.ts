/** Compares topologies in the form that `bgpls export` writes. */
import { readFile } from 'node:fs/promises';
import type { Change } from '@bgpls/api';
import { areaWords } from '@bgpls/api/format';
import { errorMessage, readText, UserError } from '@bgpls/runtime/base';
import type { Api } from '../api.ts';
import type { Freshness } from '../terminal/report.ts';
import { type Items, type ListName, TopologyReader } from '../topology/reader.ts';

export type Lists = { [Name in ListName]: Items[Name][] } & Partial<Freshness>;

type Item = Items[ListName];
type Difference = Omit<Change, 'time'>;

const LISTS = ['nodes', 'links', 'prefixes'] as const;
/** They follow from other items, or tell of the feed and not of the network. */
const DERIVED = new Set([
  'name',
  'from',
  'to',
  'node',
  'reverse',
  'oneWay',
  'doubtful',
  'links',
  'prefixes',
  'stale',
]);
/** An earlier release did not export them. */
const LATER_MEMBERS = ['hostname', 'unreservedBandwidth'];

export async function readExport(file: string): Promise<Lists> {
  let lists: Partial<Lists> | null;
  try {
    lists = JSON.parse(readText(await readFile(file)));
  } catch (error) {
    const reason =
      error instanceof SyntaxError ? 'it is not the JSON that bgpls export writes' : errorMessage(error);
    throw new UserError(`${file}: ${reason}`);
  }
  for (const name of LISTS) {
    const items: unknown = lists?.[name];
    const hasEnds = (item: Item): boolean =>
      name === 'nodes' ? 'areas' in item : (name === 'links' ? 'from' : 'node') in item;
    if (!Array.isArray(items) || !items.every((item) => typeof item?.id === 'string' && hasEnds(item)))
      throw new UserError(`${file}: it lacks the list of ${name} that bgpls export writes`);
  }
  return lists as Lists;
}

export async function readLists(
  api: Api,
  speaker: string | undefined,
  at: string | undefined,
): Promise<Lists> {
  const reader = new TopologyReader(api, { speaker, at });
  const lists: Record<ListName, Item[]> = { nodes: [], links: [], prefixes: [] };
  for (const name of LISTS) for await (const page of reader.pages(name)) lists[name].push(...page);
  return { ...(lists as Lists), outOfDate: reader.outOfDate, staleRoutes: reader.staleRoutes };
}

function subjectOf(item: Item): Pick<Change, 'kind' | 'id' | 'title' | 'node' | 'to' | 'area'> {
  const { id } = item;
  if ('from' in item)
    return {
      kind: 'link',
      id,
      title: `${item.from.name} → ${item.to.name}`,
      node: item.from,
      to: item.to,
      area: item.area,
    };
  if ('prefix' in item) return { kind: 'prefix', id, title: item.prefix, node: item.node, area: item.area };
  return { kind: 'node', id, title: item.name, node: { id, name: item.name }, area: item.areas.join(', ') };
}

function valuesOf(item: Item, skipped: ReadonlySet<string>): Map<string, string> {
  const members = Object.entries(item).filter(
    ([name, value]) => name !== 'id' && !skipped.has(name) && `${value}` !== '',
  );
  return new Map(
    members.map(([name, value]) => [name, typeof value === 'object' ? JSON.stringify(value) : `${value}`]),
  );
}

function compareItems(before: readonly Item[], after: readonly Item[]): Difference[] {
  const unknown = LATER_MEMBERS.filter((name) =>
    [before, after].some((items) => !items.some((item) => name in item)),
  );
  const skipped = new Set([...DERIVED, ...unknown]);
  const remaining = new Map(before.map((item) => [item.id, item]));
  const differences = after.flatMap((item): Difference | [] => {
    const former = remaining.get(item.id);
    remaining.delete(item.id);
    if (!former) return { ...subjectOf(item), action: 'added', fields: [] };
    const [old, current] = [valuesOf(former, skipped), valuesOf(item, skipped)];
    const fields = [...new Set([...current.keys(), ...old.keys()])]
      .map((name) => ({ name, old: old.get(name), new: current.get(name) }))
      .filter((field) => field.old !== field.new);
    return fields.length > 0 ? { ...subjectOf(item), action: 'changed', fields } : [];
  });
  const unsaid = new Set([...skipped, 'area', 'areas', 'topology', 'kind', 'prefix']);
  for (const item of remaining.values()) {
    const last = [...valuesOf(item, unsaid)].map(([name, value]) => ({ name, value }));
    differences.push({ ...subjectOf(item), action: 'removed', fields: [], last });
  }
  return differences;
}

export function compareLists(
  before: Lists,
  after: Lists,
  { node, kind, area }: { node?: string; kind?: string; area?: string },
): Difference[] {
  const routers = [...before.nodes, ...after.nodes].filter((router) =>
    [router.id, router.name, router.igpId, ...router.routerIds].some(
      (name) => name.toLowerCase() === node?.toLowerCase(),
    ),
  );
  if (node && routers.length === 0) throw new UserError(`neither side has a router "${node}"`);
  return LISTS.flatMap((name) => compareItems(before[name], after[name])).filter(
    (change) =>
      change.kind === (kind ?? change.kind) &&
      (!node || routers.some(({ id }) => id === change.node.id || id === change.to?.id)) &&
      (!area || areaWords(change.area.replaceAll(',', '')).includes(areaWords(area))),
  );
}
