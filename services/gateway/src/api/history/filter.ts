/** From a request's `node`, `neighbor`, `link`, `area` and `kind` to the records and the items that it wants. */
import type { NetworkEvent } from '@bgpls/api';
import { areaWords } from '@bgpls/api/format';
import { agree, type HistoryView, type Label, type RecordedChange, readRoutes, WORDS } from '@bgpls/archive';
import { NameError } from '@bgpls/graph';
import { identifyNode, linkOf, type Router, resolveRouter } from '@bgpls/graph/internal';
import { decodeNlri } from '@bgpls/linkstate';
import type { Topology } from '../../model/topology.ts';
import { Refusal } from '../protocol/refusal.ts';

export interface FilterQuery {
  node?: string;
  neighbor?: string;
  link?: string;
  area?: string;
  kind?: string;
}

export interface Filter {
  words: string[][];
  label(label: Label | undefined): boolean;
  /** For one whose label is wanted. */
  change(change: RecordedChange): boolean;
  event(event: NetworkEvent): boolean;
}

type LinkNlri = NonNullable<ReturnType<typeof linkOf>>;

function idsOf({ id, presences }: Router): string[] {
  return [id, ...presences.map(({ identity }) => identity.id)];
}

/** A router that is gone is found by the name or the ID that it had. */
async function resolve({ network, speaker }: Topology, view: HistoryView, name: string): Promise<string[]> {
  try {
    return idsOf(resolveRouter(network, name));
  } catch (error) {
    if (!(error instanceof NameError) || error.kind !== 'unknown') throw error;
    const words = [[WORDS.speaker(speaker)], [WORDS.name(name), WORDS.node(name)]];
    const isNamed = (_: number, label?: Label): boolean =>
      label?.node.id === name || label?.node.name.toLowerCase() === name.toLowerCase();
    for (const { sequence } of view.find({ type: 'changes', words })) {
      const id = readRoutes(await view.fetch(sequence), isNamed).changes[0]?.label?.node.id;
      if (id) return [id];
    }
    throw error;
  }
}

function linkWithId(id: string): LinkNlri | undefined {
  const bytes = Buffer.from(id, 'base64');
  return bytes.length >= 4 && bytes.readUInt16BE(2) === bytes.length - 4
    ? linkOf(decodeNlri(bytes))
    : undefined;
}

function endsOf({ link, remote }: LinkNlri): [string, string] {
  return [identifyNode(link, link.local).id, remote().id];
}

function faces(a: LinkNlri, b: LinkNlri): boolean {
  return (
    endsOf(a)[0] === endsOf(b)[1] &&
    agree(a.link.ipv4InterfaceAddress, b.link.ipv4NeighborAddress) &&
    agree(a.link.ipv6InterfaceAddress, b.link.ipv6NeighborAddress) &&
    agree(a.link.linkIds?.local, b.link.linkIds?.remote)
  );
}

export async function filterOf(topology: Topology, view: HistoryView, query: FilterQuery): Promise<Filter> {
  const { node, neighbor, area, kind } = query;
  if (neighbor && !node) throw new Refusal(400, 'invalid-value', 'neighbor goes with node');
  const linkId = query.link?.replaceAll(' ', '+');
  const link = linkId === undefined ? undefined : linkWithId(linkId);
  if (linkId && !link) throw new Refusal(400, 'invalid-value', "link must be a link's ID");
  const named = await Promise.all(
    [node, neighbor].flatMap((name) => (name ? resolve(topology, view, name) : [])),
  );
  const ends = (link ? endsOf(link) : []).map((id) => {
    const router = topology.network.routers.get(id);
    return router ? [id, ...idsOf(router)] : [id];
  });
  const routers = [...named, ...ends];
  const wantedArea = area && areaWords(area);
  const isWanted = (itsKind: string, ids: (string | undefined)[], areas: string[]): boolean =>
    itsKind === (kind ?? itsKind) &&
    routers.every((any) => any.some((id) => ids.includes(id))) &&
    (!wantedArea || areas.some((title) => areaWords(title).includes(wantedArea)));
  const single = [
    WORDS.speaker(topology.speaker),
    ...(kind ? [WORDS.kind(kind)] : []),
    ...(area ? WORDS.area(area) : []),
  ];
  return {
    words: [...routers.map((ids) => [...new Set(ids)].map(WORDS.node)), ...single.map((word) => [word])],
    label: (label) =>
      label !== undefined && isWanted(label.kind, [label.node.id, label.far?.id], [label.area]),
    change({ key }): boolean {
      const other = link && key !== linkId ? linkWithId(key) : undefined;
      return !link || key === linkId || (other !== undefined && faces(link, other) && faces(other, link));
    },
    event: (event) =>
      event.speaker === topology.speaker &&
      isWanted(
        event.kind,
        event.nodes.map(({ id }) => id),
        event.areas,
      ) &&
      (!linkId || event.links.includes(linkId)),
  };
}
